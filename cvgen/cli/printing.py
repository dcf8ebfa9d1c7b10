"""Print an answer for each series of a file: in full, as JSON, or as a row."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Annotated, Any

import typer

from cvgen.cli import files
from cvgen.cli.plain_pvalue import print_json
from cvgen.core.series import FailedSeries, Series
from cvgen.core.text_tables import render
from cvgen.workflows.row_tables import Rows

Format = Annotated[
    str | None,
    typer.Option(
        help="table, csv, markdown or latex for a row a series; text, the default, for all details."
    ),
]


def print_answers(
    found: Sequence[Series | FailedSeries], answers: Sequence[Any], format: str, rows: Rows[Any]
) -> None:
    """Exits 2 afterwards if some series has no answer."""
    if format == "json":
        print_json(answers[0].to_dict() if len(answers) == 1 else [answer.to_dict() for answer in answers])
    elif format != "text" and (
        tables := [answer._table() for answer in answers if hasattr(answer, "_table")]
    ):
        print(*(render(table, "text" if format == "table" else format) for table in tables), sep="\n\n")
    elif format != "text":
        names = [series.display_name if isinstance(series, Series) else series.name or "" for series in found]
        print(rows.render(names, answers, format))
    elif complete := [answer for answer in answers if not isinstance(answer, FailedSeries)]:
        print(*complete, sep="\n\n")
    files.finish(answers)

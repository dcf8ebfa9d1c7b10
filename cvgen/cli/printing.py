"""Print or save an answer for each series of a file: in full, as JSON, or as a row."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from cvgen.cli import files
from cvgen.cli.arguments import chosen_format
from cvgen.cli.plain_pvalue import print_json
from cvgen.core.errors import InputError
from cvgen.core.series import FailedSeries, Series
from cvgen.results.answers import Answers
from cvgen.results.exhibits.exports import exported, format_for, write_file
from cvgen.workflows.row_tables import ROW_FORMATS, Rows

Format = Annotated[
    str | None,
    typer.Option(help="table, csv, markdown, latex or html for a table; text, the default, for all details."),
]
Output = Annotated[
    Path | None, typer.Option(help="Write to this .csv, .md, .tex, .html, .docx or .txt file.")
]


def format_of(context: typer.Context) -> str:
    """From --format, --json and --output. Call it before the work, so that a bad flag costs no wait."""
    format, json, output = (context.params.get(name) for name in ("format", "json", "output"))
    if output is None:
        return chosen_format(format, ROW_FORMATS, json=bool(json))
    if json or format == "json":
        raise InputError("output", str(output), "it without JSON, which the shell's > can save")
    return chosen_format(format, [*ROW_FORMATS, "docx"], json=False) if format else format_for(output)


def print_answers(
    found: Sequence[Series | FailedSeries],
    answers: Sequence[Any],
    format: str,
    rows: Rows[Any] | None = None,
    output: Path | None = None,
) -> None:
    """Without `rows`, the answers' own tables are stacked. Exits 2 afterwards if some series has none."""
    if format == "json":
        print_json(answers[0].to_dict() if len(answers) == 1 else [answer.to_dict() for answer in answers])
    else:
        names = [series.display_name if isinstance(series, Series) else series.name or "" for series in found]
        content = _rendered(names, answers, format, rows)
        if output is not None:
            write_file(output, content)
        elif content:
            print(content)
    files.finish(answers)


def _rendered(names: list[str], answers: Sequence[Any], format: str, rows: Rows[Any] | None) -> str | bytes:
    if format == "text":
        return "\n\n".join(repr(answer) for answer in answers if not isinstance(answer, FailedSeries))
    if rows is not None and format in ("csv", "table"):
        return (rows.as_csv if format == "csv" else rows.as_table)(names, answers)
    if len(answers) == 1:
        exhibit = answers[0]._exhibit()
    else:
        exhibit = Answers(names, answers)._exhibit() if rows is None else rows.exhibit(names, answers)
    return exported([exhibit], "text" if format == "table" else format)

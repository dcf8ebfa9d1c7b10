"""`cvgen breaks`: whether each series of a file changed, and when."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any

import typer

from cvgen.cli import files
from cvgen.cli.arguments import Db, Json, with_options
from cvgen.cli.printing import Format, Output, format_of, print_answers
from cvgen.core.errors import InputError
from cvgen.core.plotting import check_target
from cvgen.engine.routine_calls import for_each
from cvgen.nulls.backends import backend_from
from cvgen.workflows.breaks.options import BREAKS_OPTIONS, break_settings
from cvgen.workflows.breaks.result import Breaks
from cvgen.workflows.breaks.search import find_breaks


def register(app: typer.Typer) -> None:
    app.command()(breaks)


@files.with_file_flags
@with_options(BREAKS_OPTIONS)
def breaks(
    context: typer.Context,
    file: files.File = "-",
    format: Format = None,
    json: Json = False,
    output: Output = None,
    plot: Annotated[
        Path | None, typer.Option(help="Draw the series and its regimes in this .png, .svg or .pdf file.")
    ] = None,
    db: Db = None,
    **options: Any,
) -> None:
    """The breaks in each series' mean or trend, with their dates."""
    format, settings, backend = format_of(context), break_settings(options), backend_from(None, db)
    if plot is not None:
        check_target(plot)
    found = files.load(context)
    if plot is not None and len(found) > 1:
        problem = f"--plot draws one series, and there are {len(found)}"
        raise InputError("plot", str(plot), "one series, chosen with --column", problem=problem)
    answers = for_each(found, lambda series: find_breaks(series, settings, backend))
    if plot is not None and isinstance(answers[0], Breaks):
        answers[0].plot(plot)
    print_answers(found, answers, format, None, output)

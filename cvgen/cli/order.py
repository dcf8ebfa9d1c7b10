"""`cvgen order`: how often each series of a file must be differenced."""

from __future__ import annotations

import sys
from typing import Annotated, Any

import typer

from cvgen.cli import files
from cvgen.cli.arguments import Db, Json, with_options
from cvgen.cli.printing import Format, Output, format_of, print_answers
from cvgen.core.errors import SeriesError
from cvgen.core.text import printable
from cvgen.engine.routine_calls import for_each
from cvgen.nulls.backends import backend_from
from cvgen.workflows.order.rows import ORDER_ROWS
from cvgen.workflows.order.search import ORDER_OPTIONS, find_order, order_settings
from cvgen.workflows.panel_order.search import find_panel_order, panel_settings, suits_panel

Panel = Annotated[
    bool | None,
    typer.Option(
        help="One table of panel tests for each variable. It is the default for a file that names five "
        "units or more, except as JSON or CSV.",
        show_default=False,
    ),
]


def register(app: typer.Typer) -> None:
    app.command()(order)


@files.with_file_flags
@with_options(ORDER_OPTIONS)
def order(
    context: typer.Context,
    file: files.File = "-",
    panel: Panel = None,
    format: Format = None,
    json: Json = False,
    output: Output = None,
    db: Db = None,
    **options: Any,
) -> None:
    """The order of integration of each series: how often to difference it."""
    format, backend = format_of(context), backend_from(None, db)
    (panel_settings if panel else order_settings)(options)  # before waiting on standard input
    found = files.load(context)
    # Programs that read JSON or CSV expect a row for each series.
    if panel or (panel is None and format not in ("json", "csv") and suits_panel(found, options)):
        try:
            table = find_panel_order(found, options, backend)
        except SeriesError as refusal:
            if panel:
                raise
            print(printable(f"cvgen: the units are tested one by one, since {refusal}"), file=sys.stderr)
        else:
            print_answers(found[:1], [table], format, None, output)
            raise typer.Exit(2 if table.problems else 0)
    answers = for_each(found, lambda series: find_order(series, options, backend))
    print_answers(found, answers, format, ORDER_ROWS, output)

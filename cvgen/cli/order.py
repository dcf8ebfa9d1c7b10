"""`cvgen order`: how often each series of a file must be differenced."""

from __future__ import annotations

from typing import Any

import typer

from cvgen.cli import files
from cvgen.cli.arguments import Db, Json, chosen_format, with_options
from cvgen.cli.printing import Format, print_answers
from cvgen.engine.routine_calls import for_each
from cvgen.nulls.backends import backend_from
from cvgen.workflows.order.search import ORDER_OPTIONS, find_order, order_settings
from cvgen.workflows.row_tables import ORDER_ROWS, ROW_FORMATS


def register(app: typer.Typer) -> None:
    app.command()(order)


@files.with_file_flags
@with_options(ORDER_OPTIONS)
def order(
    context: typer.Context,
    file: files.File = "-",
    format: Format = None,
    json: Json = False,
    db: Db = None,
    **options: Any,
) -> None:
    """The order of integration of each series: how often to difference it."""
    format, backend = chosen_format(format, ROW_FORMATS, json=json), backend_from(None, db)
    order_settings(options)  # before waiting on standard input
    found = files.load(context)
    print_answers(
        found, for_each(found, lambda series: find_order(series, options, backend)), format, ORDER_ROWS
    )

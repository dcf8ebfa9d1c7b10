"""`cvgen order`: how often each series of a file must be differenced."""

from __future__ import annotations

from typing import Any

import typer

from cvgen.cli import files
from cvgen.cli.arguments import Db, Json, with_options
from cvgen.cli.printing import Format, Output, format_of, print_answers
from cvgen.engine.routine_calls import for_each
from cvgen.nulls.backends import backend_from
from cvgen.workflows.order.rows import ORDER_ROWS
from cvgen.workflows.order.search import ORDER_OPTIONS, find_order, order_settings


def register(app: typer.Typer) -> None:
    app.command()(order)


@files.with_file_flags
@with_options(ORDER_OPTIONS)
def order(
    context: typer.Context,
    file: files.File = "-",
    format: Format = None,
    json: Json = False,
    output: Output = None,
    db: Db = None,
    **options: Any,
) -> None:
    """The order of integration of each series: how often to difference it."""
    format, backend = format_of(context), backend_from(None, db)
    order_settings(options)  # before waiting on standard input
    found = files.load(context)
    answers = for_each(found, lambda series: find_order(series, options, backend))
    print_answers(found, answers, format, ORDER_ROWS, output)

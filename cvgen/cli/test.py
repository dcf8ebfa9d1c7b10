"""`cvgen test`: run one test on the columns of a file."""

from __future__ import annotations

from typing import Any

import typer

from cvgen.cli import files
from cvgen.cli.arguments import Db, Json, TestId, chosen_format, with_options, with_test_options
from cvgen.cli.printing import Format, print_answers
from cvgen.families.registry import find_test
from cvgen.inference.analysis import analyse
from cvgen.inference.backends import backend_from
from cvgen.inference.null_options import NULL_OPTIONS
from cvgen.inference.row_tables import RESULT_ROWS, ROW_FORMATS


def register(app: typer.Typer) -> None:
    app.command("test")(run_test)


@files.with_file_flags
@with_options(NULL_OPTIONS)
@with_test_options(without=["nobs"])
def run_test(
    context: typer.Context,
    test: TestId,
    file: files.File = "-",
    format: Format = None,
    json: Json = False,
    db: Db = None,
    **options: Any,
) -> None:
    """Run a test on a series, with a p-value that allows for its searches."""
    definition, backend = find_test(test), backend_from(None, db)
    format = chosen_format(format, ROW_FORMATS, json=json)
    found = files.load(context)
    answers = files.for_each(found, lambda series: analyse(definition.id, series, options, backend))
    print_answers(found, answers, format, RESULT_ROWS)

"""`cvgen test`: run one test on the columns of a file."""

from __future__ import annotations

from typing import Any

import typer

from cvgen.cli import files
from cvgen.cli.arguments import Db, Json, TestId, print_json, with_test_options
from cvgen.core.errors import SeriesError, brief
from cvgen.families.registry import find_test
from cvgen.inference.analysis import analyse
from cvgen.inference.backends import backend_from


def register(app: typer.Typer) -> None:
    app.command("test")(run_test)


@with_test_options(without=["nobs"])
def run_test(
    context: typer.Context,
    test: TestId,
    file: files.File = "-",
    column: files.Columns = None,
    log: files.Log = False,
    diff: files.Diff = False,
    json: Json = False,
    db: Db = None,
    date_column: files.DateColumn = None,
    sheet: files.Sheet = None,
    encoding: files.Encoding = None,
    delimiter: files.Delimiter = None,
    decimal: files.Decimal = None,
    date_order: files.DateOrder = None,
    header: files.Header = None,
    **options: Any,
) -> None:
    """Run a test on a series, with a p-value that allows for its searches."""
    definition, backend = find_test(test), backend_from(None, db)
    results = []
    for series in files.load(context):
        try:
            results.append(analyse(definition.id, series, options, backend))
        except SeriesError as refusal:
            problem = f"column {brief(series.name)}: {refusal.problem}"
            raise SeriesError(refusal.field, refusal.value, refusal.allowed, problem=problem) from None
    if json:
        print_json(results[0].to_dict() if len(results) == 1 else [result.to_dict() for result in results])
    else:
        print(*results, sep="\n\n")

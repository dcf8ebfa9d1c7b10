"""`cvgen test`: run one test on the columns of a file."""

from __future__ import annotations

from typing import Any

import typer

from cvgen.cli import files
from cvgen.cli.arguments import Db, Json, TestId, print_json, with_options, with_test_options
from cvgen.core.series import FailedSeries
from cvgen.families.registry import find_test
from cvgen.inference.analysis import analyse
from cvgen.inference.backends import backend_from
from cvgen.inference.null_options import NULL_OPTIONS


def register(app: typer.Typer) -> None:
    app.command("test")(run_test)


@files.with_file_flags
@with_options(NULL_OPTIONS)
@with_test_options(without=["nobs"])
def run_test(
    context: typer.Context,
    test: TestId,
    file: files.File = "-",
    json: Json = False,
    db: Db = None,
    **options: Any,
) -> None:
    """Run a test on a series, with a p-value that allows for its searches."""
    definition, backend = find_test(test), backend_from(None, db)
    answers = files.for_each(
        files.load(context), lambda series: analyse(definition.id, series, options, backend)
    )
    if json:
        print_json(answers[0].to_dict() if len(answers) == 1 else [answer.to_dict() for answer in answers])
    elif results := [answer for answer in answers if not isinstance(answer, FailedSeries)]:
        print(*results, sep="\n\n")
    files.finish(answers)

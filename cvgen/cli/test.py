"""`cvgen test`: run one test on the columns of a file."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any

import typer

from cvgen.cli import files
from cvgen.cli.arguments import Db, Json, TestId, chosen_format, with_options, with_test_options
from cvgen.cli.json_output import print_json
from cvgen.cli.printing import Format, print_answers
from cvgen.core.errors import InputError
from cvgen.core.plotting import check_target
from cvgen.core.text_tables import render
from cvgen.families.registry import ALIASES, find_test
from cvgen.inference.analysis import analyse
from cvgen.inference.backends import backend_from
from cvgen.inference.null_options import NULL_OPTIONS
from cvgen.inference.rank_search import find_rank
from cvgen.inference.result import Result
from cvgen.inference.row_tables import RESULT_ROWS, ROW_FORMATS
from cvgen.reading.alignment import aligned
from cvgen.reading.units import gathered


def register(app: typer.Typer) -> None:
    app.command("test")(run_test)


@files.with_file_flags
@with_options(NULL_OPTIONS)
@with_test_options(without=["nobs", "variables", "units", "bound"])
def run_test(
    context: typer.Context,
    test: TestId,
    file: files.File = "-",
    format: Format = None,
    json: Json = False,
    plot: Annotated[
        Path | None, typer.Option(help="Save a bubble test's episodes as .png, .svg or .pdf.")
    ] = None,
    db: Db = None,
    **options: Any,
) -> None:
    """Run a test on a series, with a p-value that allows for its searches.

    A test for cointegration takes all the series together, with the first as y. `johansen` tests every rank.
    A panel test takes them as its units.
    """
    backend, format = backend_from(None, db), chosen_format(format, ROW_FORMATS, json=json)
    if plot is not None:
        if test == "johansen" or "sequence" not in find_test(ALIASES.get(test, test)).options:
            raise InputError("plot", str(plot), "it only with sadf or gsadf")
        check_target(plot)
    if test == "johansen":
        rank = find_rank(aligned(files.load(context)), options, backend)
        if format == "json":
            print_json(rank.to_dict())
        else:
            print(
                rank if format == "text" else render(rank._table(), "text" if format == "table" else format)
            )
        return
    definition = find_test(ALIASES.get(test, test))
    found = files.load(context)
    if plot is not None and len(found) > 1:
        raise InputError("plot", str(plot), f"one series, not {len(found)}; choose it with --column")
    if definition.takes == "y":
        answers = files.for_each(found, lambda series: analyse(definition.id, series, options, backend))
    else:
        found = [system := gathered(definition, found)]
        answers = [analyse(definition.id, system, options, backend)]
    print_answers(found, answers, format, RESULT_ROWS)
    if plot is not None and isinstance(answers[0], Result):
        answers[0].plot(plot)

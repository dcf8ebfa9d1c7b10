"""`cvgen test`: run one test on the columns of a file."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any

import typer

from cvgen.cli import files
from cvgen.cli.arguments import Db, Json, with_flags, with_options
from cvgen.cli.printing import Format, Output, format_of, print_answers
from cvgen.core.definition import Routine
from cvgen.core.errors import InputError
from cvgen.core.further_terms import Dates, names_series
from cvgen.core.null_options import NULL_OPTIONS
from cvgen.core.parsing import listed
from cvgen.core.plotting import check_target
from cvgen.core.registry import OPTIONS_ON_DATA, ROUTINES, find_routine
from cvgen.core.series import FailedSeries
from cvgen.engine.further_columns import named_columns, pieces_for
from cvgen.engine.pipeline import analyse
from cvgen.engine.routine_calls import for_each
from cvgen.families.runner import answer_type
from cvgen.nulls.backends import backend_from
from cvgen.results.result import Result
from cvgen.workflows.row_tables import RESULT_ROWS

_REPEATED = [
    name for name, one in OPTIONS_ON_DATA.items() if names_series(one) or isinstance(one.numbers, Dates)
]


def register(app: typer.Typer) -> None:
    app.command("test")(run_test)


@files.with_file_flags
@with_options(NULL_OPTIONS)
@with_flags({name: option.help for name, option in OPTIONS_ON_DATA.items()}, _REPEATED)
def run_test(
    context: typer.Context,
    test: Annotated[str, typer.Argument(metavar="TEST", help=f"One of {', '.join(ROUTINES)}.")],
    file: files.File = "-",
    format: Format = None,
    json: Json = False,
    output: Output = None,
    plot: Annotated[
        Path | None, typer.Option(help="Save a bubble test's episodes as .png, .svg or .pdf.")
    ] = None,
    db: Db = None,
    **options: Any,
) -> None:
    """Run a test on a series, with a p-value that allows for its searches.

    A test for cointegration takes all the series together, with the first as y, and a panel test takes them
    as its units. Given several units and several variables, a test runs once for each that it does not take.
    """
    backend, format = backend_from(None, db), format_of(context)
    routine = find_routine(test)
    if plot is not None:
        if not _has_plot(routine):
            plotted = [each.id for each in ROUTINES.values() if _has_plot(each)]
            raise InputError("plot", str(plot), f"it only with {listed(plotted)}")
        check_target(plot)
    options |= {name: options[name] or None for name in _REPEATED}
    found, options = pieces_for(routine, files.load(context, *named_columns(routine, options)), options)
    if plot is not None and len(found) > 1:
        raise InputError("plot", str(plot), f"one series, not {len(found)}; choose it with --column")
    answers = for_each(found, lambda data: analyse(routine.id, data, options, backend))
    print_answers(
        found, answers, format, RESULT_ROWS if issubclass(answer_type(routine), Result) else None, output
    )
    if plot is not None and not isinstance(answers[0], FailedSeries):
        answers[0].plot(plot)


def _has_plot(routine: Routine) -> bool:
    return hasattr(answer_type(routine), "plot")

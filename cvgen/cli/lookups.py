"""`cvgen pvalue`, `cvgen critical-values` and `cvgen tests`."""

from __future__ import annotations

from typing import Annotated, Any

import typer

from cvgen.api.lookup import distribution
from cvgen.cli.arguments import (
    DEFAULT_LEVELS,
    Db,
    Json,
    Levels,
    TestId,
    parse_levels,
    with_test_options,
)
from cvgen.cli.plain_pvalue import print_json, print_pvalues, provenance
from cvgen.core.definition import Definition
from cvgen.core.errors import InputError
from cvgen.core.registry import ROUTINES
from cvgen.core.text_tables import Table, render
from cvgen.results.lookup_json import critical_values_answer


def register(app: typer.Typer) -> None:
    # Unknown flags pass through as arguments, so that a negative statistic is not taken for one.
    app.command(context_settings={"ignore_unknown_options": True})(pvalue)
    app.command()(critical_values)
    app.command()(tests)


@with_test_options()
def pvalue(
    test: TestId,
    statistics: Annotated[list[str], typer.Argument(metavar="STATISTIC...", help="One or more values.")],
    json: Json = False,
    db: Db = None,
    **options: Any,
) -> None:
    """The p-value of a statistic."""
    for word in (test, *statistics):
        if word.startswith("--"):
            raise InputError(
                "option", word, "a flag that `cvgen pvalue --help` lists", problem=f"no such option: {word}"
            )
    print_pvalues(test, statistics, options, json=json, db=db)


@with_test_options()
def critical_values(
    test: TestId, levels: Levels = DEFAULT_LEVELS, json: Json = False, db: Db = None, **options: Any
) -> None:
    """Critical values, with their standard errors."""
    alphas = parse_levels(levels)
    null = distribution(test, db=db, **options)
    answer = critical_values_answer(null, alphas)
    if json:
        print_json(answer)
        return
    rows = [
        (f"{100 * float(level):g}%", f"{value:.4f}", f"{answer['critical_values_se'][level]:.2g}")
        for level, value in answer["critical_values"].items()
    ]
    notes = ("Levels outside 0.0001 to 0.9999 are extrapolated.",) * answer["extrapolated"]
    print(render(Table(("level", "critical value", "s.e."), rows, notes=(*notes, provenance(null))), "text"))


def tests() -> None:
    """List the tests and the options that each takes."""
    rows = [
        (test.id, test.title, test.tail, ", ".join(test.arguments.trends), ", ".join(test.arguments.options))
        if isinstance(test, Definition)
        else (test.id, test.title, "", "", ", ".join(test.option_names))
        for test in ROUTINES.values()
    ]
    print(render(Table(("test", "statistic", "rejects", "trends", "own options"), rows), "text"))

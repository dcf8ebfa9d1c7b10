"""`cvgen pvalue`, `cvgen critical-values` and `cvgen tests`."""

from __future__ import annotations

from typing import Annotated, Any

import typer

from cvgen.cli.arguments import (
    DEFAULT_LEVELS,
    Db,
    Json,
    Levels,
    TestId,
    parse_levels,
    print_json,
    with_test_options,
)
from cvgen.core.errors import InputError
from cvgen.core.text import describe_critical_values, describe_decision, describe_pvalue
from cvgen.core.text_tables import Table, render
from cvgen.families.registry import TESTS
from cvgen.inference.lookup import distribution
from cvgen.inference.lookup_json import critical_values_answer, pvalue_answer
from cvgen.tables.distribution import Distribution, finite_numbers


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
    values = [finite_numbers("statistic", text) for text in statistics]
    null = distribution(test, db=db, **options)
    answers = [pvalue_answer(null, value) for value in values]
    if json:
        print_json(answers[0] if len(answers) == 1 else answers)
        return
    definition = TESTS[null.test]
    print(f"Null: {definition.null_hypothesis}.")
    for answer in answers:
        described = describe_pvalue(answer["pvalue"], answer["pvalue_se"], answer["extrapolated"])
        print(f"p = {described} for {answer['statistic']:g}")
        print(describe_decision(answer["pvalue"], 0.05, definition.alternative))
    print(f"critical values   {describe_critical_values(null.critical_values())}")
    print(_provenance(null))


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
    print(render(Table(("level", "critical value", "s.e."), rows, notes=(*notes, _provenance(null))), "text"))


def tests() -> None:
    """List the tests and the options that each takes."""
    rows = [
        (test.id, test.title, test.tail, ", ".join(test.trends), ", ".join(test.options))
        for test in TESTS.values()
    ]
    print(render(Table(("test", "statistic", "rejects", "trends", "own options"), rows), "text"))


def _provenance(null: Distribution) -> str:
    options = ", ".join(f"{name}={value}" for name, value in null.options.items())
    return (
        f"{null.test} ({options}) rejects {null.rejects}; source: {null.source}, tables {null.table_version}"
    )

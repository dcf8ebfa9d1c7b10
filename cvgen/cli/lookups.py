"""`cvgen pvalue`, `cvgen critical-values` and `cvgen tests`."""

from __future__ import annotations

from typing import Annotated, Any

import typer

from cvgen.api.lookup import distribution
from cvgen.api.lookup_text import critical_values_text
from cvgen.cli.arguments import (
    DEFAULT_LEVELS,
    Db,
    Json,
    Levels,
    TestId,
    parse_levels,
    with_flags,
)
from cvgen.cli.plain_pvalue import lookup_format, print_json, print_pvalues, provenance_lines
from cvgen.core.definition import Definition
from cvgen.core.errors import InputError
from cvgen.core.registry import OPTIONS, ROUTINES
from cvgen.core.text_tables import Table, render
from cvgen.families.rows import ROW_OPTIONS
from cvgen.results.lookup_json import critical_values_answer

Format = Annotated[str | None, typer.Option(help="text, the default; json; csv; or value, the bare number.")]
_with_lookup_options = with_flags({name: option.help for name, option in (OPTIONS | ROW_OPTIONS).items()})


def register(app: typer.Typer) -> None:
    # Unknown flags pass through as arguments, so that a negative statistic is not taken for one.
    app.command(context_settings={"ignore_unknown_options": True})(pvalue)
    app.command()(critical_values)
    app.command()(tests)


@_with_lookup_options
def pvalue(
    test: TestId,
    statistics: Annotated[list[str], typer.Argument(metavar="STATISTIC...", help="One or more values.")],
    json: Json = False,
    format: Format = None,
    db: Db = None,
    **options: Any,
) -> None:
    """The p-value of a statistic."""
    for word in (test, *statistics):
        if word.startswith("--"):
            raise InputError(
                "option", word, "a flag that `cvgen pvalue --help` lists", problem=f"no such option: {word}"
            )
    print_pvalues(test, statistics, options, format=lookup_format(format, json=json), db=db)


@_with_lookup_options
def critical_values(
    test: TestId,
    levels: Levels = DEFAULT_LEVELS,
    json: Json = False,
    format: Format = None,
    db: Db = None,
    **options: Any,
) -> None:
    """Critical values, with their standard errors."""
    alphas, format = parse_levels(levels), lookup_format(format, json=json)
    null = distribution(test, db=db, **options)
    if format in ("csv", "value"):
        print(critical_values_text(null, alphas, format))
        return
    answer = critical_values_answer(null, alphas)
    if format == "json":
        print_json(answer)
        return
    rows = [
        (f"{100 * float(level):g}%", f"{value:.4f}", f"{answer['critical_values_se'][level]:.2g}")
        for level, value in answer["critical_values"].items()
    ]
    notes = ("Levels outside 0.0001 to 0.9999 are extrapolated.",) * answer["extrapolated"]
    table = Table(("level", "critical value", "s.e."), rows, notes=(*notes, *provenance_lines(null)))
    print(render(table, "text"))


def tests() -> None:
    """List the tests and the options that each takes."""
    rows = [
        (test.id, test.title, test.tail, ", ".join(test.arguments.trends), ", ".join(test.arguments.options))
        if isinstance(test, Definition)
        else (test.id, test.title, "", "", ", ".join(test.option_names))
        for test in ROUTINES.values()
    ]
    print(render(Table(("test", "statistic", "rejects", "trends", "own options"), rows), "text"))

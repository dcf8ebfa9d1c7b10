"""`cvgen table`: critical values over a grid of options, ready for a paper."""

from __future__ import annotations

from typing import Annotated, Any

import typer

from cvgen.cli.arguments import (
    DEFAULT_LEVELS,
    Db,
    Json,
    Levels,
    TestId,
    chosen_format,
    parse_levels,
    split_options,
    with_test_options,
)
from cvgen.cli.plain_pvalue import print_json
from cvgen.core.parsing import whole
from cvgen.core.registry import find_test
from cvgen.core.table_plan import combinations
from cvgen.core.text_tables import FORMATS, Table, render
from cvgen.families.validation import specify
from cvgen.results.lookup_json import critical_values_answer
from cvgen.tables.catalogue import open_catalogue

_DEFAULT_SIZES = ["25", "50", "100", "250", "500", "inf"]


def register(app: typer.Typer) -> None:
    app.command()(table)


@with_test_options(lists=True)
def table(
    test: TestId,
    levels: Levels = DEFAULT_LEVELS,
    format: Annotated[str | None, typer.Option(help=f"One of {', '.join(FORMATS)}.")] = None,
    digits: Annotated[int, typer.Option(help="Decimal places.")] = 4,
    json: Json = False,
    db: Db = None,
    **options: Any,
) -> None:
    """A table of critical values, with a row for each combination of the options."""
    definition, alphas = find_test(test), parse_levels(levels)
    format, digits = chosen_format(format, FORMATS, json=json), whole("digits", digits, 0, 12)
    grid = {"nobs": _DEFAULT_SIZES} | split_options(options)
    specs = [
        specify(test, combination) for combination in combinations(**grid)
    ]  # all are checked before any runs
    catalogue = open_catalogue(db)
    answers = [critical_values_answer(catalogue.distribution(spec), alphas) for spec in specs]
    if json:
        print_json(answers)
        return

    settings = [spec.options() for spec in specs]
    names = list(dict.fromkeys(name for setting in settings for name in setting))
    # CSV has no title, so every option gets a column there.
    varying = [
        n
        for n in names
        if format == "csv" or n == "nobs" or len({setting.get(n) for setting in settings}) > 1
    ]
    constant = ", ".join(f"{name} = {settings[0][name]}" for name in names if name not in varying)
    rows = [
        [
            *(str(setting.get(name, "")) for name in varying),
            *(f"{value:.{digits}f}" for value in answer["critical_values"].values()),
            f"{max(answer['critical_values_se'].values()):.{digits}f}",
            answer["source"],
        ]
        for setting, answer in zip(settings, answers, strict=True)
    ]
    header = [
        *varying,
        *(f"{100 * float(level):g}%" for level in answers[0]["critical_values"]),
        "max s.e.",
        "source",
    ]
    notes = [f"Rejects for {definition.tail} values. Simulated by cvgen, tables {catalogue.version}."]
    notes += ["Levels outside 0.0001 to 0.9999 are extrapolated."] * answers[0]["extrapolated"]
    title = f"{definition.title}: critical values" + f" ({constant})" * bool(constant)
    print(render(Table(header, rows, title, notes), format))

"""`cvgen power`: rejection rates on a chosen process, or the length that reaches a power."""

from __future__ import annotations

import inspect
import math
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Any

import typer

from cvgen.cli.arguments import Db, Json, Workers, chosen_format, split, with_test_options
from cvgen.cli.plain_pvalue import print_json
from cvgen.core.errors import InputError
from cvgen.core.parsing import as_number
from cvgen.core.plotting import check_target
from cvgen.core.registry import ONE_SERIES_TESTS
from cvgen.core.text_tables import FORMATS
from cvgen.workflows.power.curves import horizontal_axis
from cvgen.workflows.power.grid import DEFAULT_REPLICATIONS, FITTED_REPLICATIONS, MOST_SETTINGS, Grid
from cvgen.workflows.power.process import PROCESS_OPTIONS


def register(app: typer.Typer) -> None:
    app.command()(power)


def _with_process_options(command: Any) -> Any:
    flags = {
        name: Annotated[str | None, typer.Option(help=f"Process: {option.help}")]
        for name, option in PROCESS_OPTIONS.items()
    }
    added = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=flag)
        for name, flag in flags.items()
    ]
    command.__signature__ = inspect.Signature([*command.__signature__.parameters.values(), *added])
    command.__annotations__ |= flags
    return command


@_with_process_options
@with_test_options()
def power(
    test: Annotated[
        str, typer.Argument(metavar="TEST", help=f"One or more of {', '.join(ONE_SERIES_TESTS)}.")
    ],
    alpha: Annotated[str, typer.Option(help="Significance level.")] = "0.05",
    wave: Annotated[
        list[str] | None, typer.Option(help="A wave as frequency,sine,cosine. Repeat the flag for several.")
    ] = None,
    target: Annotated[str | None, typer.Option(help="Find the length that reaches this power.")] = None,
    max_nobs: Annotated[str | None, typer.Option(help="Longest series that --target tries.")] = None,
    errors: Annotated[
        str | None,
        typer.Option(help="What judges each series: gaussian or fitted; by default as in the test."),
    ] = None,
    draws: Annotated[
        str | None, typer.Option(help="Draws from each series' fitted null; by default 199 at usual levels.")
    ] = None,
    replications: Annotated[
        int | None,
        typer.Option(
            help=f"Series for each rate: {DEFAULT_REPLICATIONS:,}, or {FITTED_REPLICATIONS:,} if fitted."
        ),
    ] = None,
    seed: Annotated[int, typer.Option(help="The same seed gives the same rates.")] = 0,
    workers: Workers = None,
    format: Annotated[str | None, typer.Option(help=f"One of {', '.join(FORMATS)}.")] = None,
    json: Json = False,
    plot: Annotated[Path | None, typer.Option(help="Save the power curve as .png, .svg or .pdf.")] = None,
    x: Annotated[str | None, typer.Option(help="The option along the plot's horizontal axis.")] = None,
    db: Db = None,
    **options: Any,
) -> None:
    """How often a test rejects on a chosen process, or how long a series it needs.

    The test, --alpha, --errors and each option of the test or the process take a list (50,100,200) or
    a range with its step (0.8:1:0.02), for a row at each combination.
    """
    format = chosen_format(format, FORMATS, json=json)
    flags = {"test": test, **options, "errors": errors, "draws": draws, "alpha": alpha}
    given = {name: _values(name, text) for name, text in flags.items() if text is not None}
    if wave:
        waves = [split("wave", text) for text in wave]
        given["wave"] = waves if len(waves) > 1 else waves[0]
    if max_nobs is not None and target is None:
        raise InputError("max_nobs", max_nobs, "it only with --target")
    if x is not None and plot is None:
        raise InputError("x", x, "it only with --plot")
    if plot is not None:
        check_target(plot)
        x = x and x.replace("-", "_")
        horizontal_axis(Grid.parse(given).axes if target is None else {"nobs": ()}, x)

    from cvgen.workflows.power.length_search import required_length
    from cvgen.workflows.power.rates import power as rejection_rates

    given |= {"replications": replications, "seed": seed, "workers": workers, "db": db}
    result: Any
    if target is None:
        result = curve = rejection_rates(**given)
    else:
        search: dict[str, Any] = {"power": target, "max_nobs": max_nobs}
        result = required_length(**given, **search)
        curve = result.curve
    if json:
        print_json(result.to_dict())
    else:
        print(result.table(format))
    if plot is not None:
        curve.plot(plot, x=x)


def _values(name: str, text: str) -> Any:
    """One value, or the list that commas and ranges spell."""
    if "," not in text and ":" not in text:
        return text
    return [value for item in split(name, text) for value in (_range(name, item) if ":" in item else [item])]


def _range(name: str, text: str) -> list[str]:
    numbers = [as_number(part) for part in text.split(":")]
    if len(numbers) == 3 and all(map(math.isfinite, numbers)) and numbers[2]:
        # In decimal, so that 0.8:1:0.1 ends at exactly 1.
        start, stop, step = (Decimal(repr(number)) for number in numbers)
        if 0 <= (steps := (stop - start) / step) < MOST_SETTINGS:
            return [str(start + index * step) for index in range(int(steps) + 1)]
    raise InputError(
        name, text, f"a range first:last:step of 1 to {MOST_SETTINGS} values, such as 0.8:1:0.02"
    )

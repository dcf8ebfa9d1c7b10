"""The options of `breaks`, declared once for the library, the command line and HTTP."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from cvgen.core.errors import InputError
from cvgen.core.null_options import DEFAULT_SEED, NULL_OPTIONS
from cvgen.core.options import ALPHA, SEASONAL, TREND, Option
from cvgen.core.values import Wholes
from cvgen.families.breaks.sup_f.definitions import (
    MOST_BREAKS,
    SHORTEST_REGIME,
    USUAL_BREAKS,
    USUAL_TRIM,
    breaks_that_fit,
)
from cvgen.families.draws import USUAL_REPLICATIONS
from cvgen.families.validation import refuse_foreign_options

BREAKS_OPTIONS = {
    option.name: option
    for option in (
        replace(TREND, meaning="What may break, a mean or a linear trend", words=("c", "ct"), default="c"),
        Option(
            "max_breaks",
            f"Most breaks, by default {USUAL_BREAKS} or as many as the trim has room for",
            numbers=Wholes(1, MOST_BREAKS),
            title="Most breaks",
        ),
        replace(SHORTEST_REGIME, default=USUAL_TRIM),
        ALPHA,
        replace(SEASONAL, meaning="Period of the seasons to remove, in place of any that the series shows"),
        replace(
            NULL_OPTIONS["replications"],
            meaning="Draws from each fitted null, by default 1,999",
            only_with=None,
        ),
        replace(NULL_OPTIONS["seed"], only_with=None),
    )
}


@dataclass(frozen=True, kw_only=True)
class BreakSettings:
    """Checked options."""

    trend: str
    max_breaks: int
    trim: float
    alpha: float
    seasonal: int | None = None
    replications: int | None = None
    seed: int = DEFAULT_SEED

    def draws_for(self, in_the_tail: int) -> int:
        """The fewest with which so many fall in the rejection region of a test at half of `alpha`."""
        return math.ceil(2 * in_the_tail / self.alpha - 1e-9) - 1


def breaks_allowed_for(max_breaks: int, trim: float) -> list[int]:
    """In each unit-root test. One has the most power, but any that is left out looks like a unit root."""
    return sorted({1, max(max_breaks, min(USUAL_BREAKS, breaks_that_fit(trim)))})


def break_settings(options: Mapping[str, Any]) -> BreakSettings:
    """Check options, given as values or as text, and fill in the defaults. None means not given."""
    foreign = {name: value for name, value in options.items() if name not in BREAKS_OPTIONS}
    refuse_foreign_options("breaks", foreign, BREAKS_OPTIONS)
    values = {
        name: option.default if options.get(name) is None else option.parse(options[name])
        for name, option in BREAKS_OPTIONS.items()
    }
    room = breaks_that_fit(values["trim"])
    values["max_breaks"] = values["max_breaks"] or min(USUAL_BREAKS, room)
    settings = BreakSettings(**values)
    if settings.max_breaks > room:
        problem = f"trim = {settings.trim} leaves no room for {settings.max_breaks} breaks"
        raise InputError(
            "max_breaks", settings.max_breaks, f"at most {room}, or a smaller trim", problem=problem
        )
    if (most := settings.replications or USUAL_REPLICATIONS) < settings.draws_for(1):
        problem = f"alpha = {settings.alpha:g} is too small for {most:,} draws"
        raise InputError("alpha", settings.alpha, "at least 2 / (replications + 1)", problem=problem)
    return settings

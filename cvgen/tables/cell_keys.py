"""Where in a store a specification's quantiles are kept."""

from __future__ import annotations

from cvgen.core.registry import TESTS
from cvgen.core.specification import AUTO, Specification
from cvgen.numerics.curve import LEVELS, Curve
from cvgen.numerics.lag_rules import pilot_bandwidth
from cvgen.simulation.revisions import generator_of
from cvgen_db.records import Cell, Family, Place

_COORDINATES = ("nobs", "max_lags", "break_fraction")


def family_of(spec: Specification) -> Family:
    options = spec.options()
    # In the limit no lag matters, however it was chosen.
    if isinstance(spec.lags, int) or spec.asymptotic:
        options["lags"] = "fixed"
    if spec.known_fraction is not None:
        options["break_at"] = "known"
    for option in TESTS[spec.test].arguments.declares:
        if options.get(option.name) == option.implied or (option.matters and not option.matters(spec)):
            options.pop(option.name, None)
        elif option.same_as and option.name in options:
            options[option.name] = option.same_as(options[option.name])
    words = (
        f"{name}={','.join(map(str, value)) if isinstance(value, tuple) else value}"
        for name, value in sorted(options.items())
        if name not in _COORDINATES
    )
    return Family(" ".join([spec.test, *words]), generator_of(spec.test))


def place_of(spec: Specification) -> Place:
    if spec.asymptotic:
        return Place(0, 0, spec.break_fraction or 0)
    lags = pilot_bandwidth(spec.nobs) if spec.lags == AUTO else spec.top_lag
    return Place(spec.length, lags, spec.break_at if isinstance(spec.break_at, int) else 0)


def family_options(family: Family) -> tuple[str, dict[str, str]]:
    """The test and the options, as text, that a family's name spells."""
    test, *words = family.name.split()
    return test, {name: value for name, _, value in (word.partition("=") for word in words)}


def options_at(family: Family, place: Place) -> tuple[str, dict[str, object]]:
    """The inverse of `family_of` and `place_of`, for a finite sample."""
    test, spelled = family_options(family)
    options: dict[str, object] = {**spelled, "nobs": place.nobs}
    if spelled["lags"] != AUTO:
        options["lags" if spelled["lags"] == "fixed" else "max_lags"] = place.lags
    for option in TESTS[test].arguments.declares:
        if option.implied is not None and (option.only_with is None or option.only_with.holds(spelled)):
            options.setdefault(option.name, option.implied)
    if place.break_at:
        options["break_at"] = place.break_at
    return test, options


def curve_of(cell: Cell) -> Curve:
    positive = TESTS[family_options(cell.family)[0]].statistic.positive
    return Curve(LEVELS if cell.levels is None else cell.levels, cell.quantiles, positive=positive)

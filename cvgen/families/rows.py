"""Look-ups by the regression's rows, which most programs print in place of the series' length."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from cvgen.core.definition import Definition
from cvgen.core.errors import InputError
from cvgen.core.options import SEARCH_RULES, OnlyWith, Option
from cvgen.core.registry import find_test
from cvgen.core.specification import Specification
from cvgen.core.values import Wholes
from cvgen.families.validation import specify

NOBS_USED = Option(
    "nobs_used",
    "In place of nobs, the regression's rows, which Stata, EViews and R print",
    numbers=Wholes(1),
)
LAGS_USED = Option(
    "lags_used",
    "With nobs_used, the lags that the search chose",
    numbers=Wholes(0),
    only_with=OnlyWith("lags", SEARCH_RULES),
)
ROW_OPTIONS = {option.name: option for option in (NOBS_USED, LAGS_USED)}


def specify_lookup(test: object, options: Mapping[str, object]) -> Specification:
    """As `specify`, but the sample may also be given by `nobs_used`."""
    options = dict(options)
    rows, chosen = (options.pop(name, None) for name in ROW_OPTIONS)
    if rows is None:
        if chosen is not None:
            raise InputError("lags_used", chosen, "it only with nobs_used")
        return specify(test, options)
    if options.get("nobs") is not None:
        raise InputError("nobs_used", rows, "nobs or nobs_used, not both")
    count, definition = NOBS_USED.parse(rows), find_test(test)
    values = _settled(definition, options)
    if values["lags"] in SEARCH_RULES and _has_several_lag_counts(definition):
        problem = f"a lag search in {definition.id} chooses for each series, so nobs_used does not give T"
        raise InputError("nobs_used", count, "nobs, the length of the series", problem=problem)
    lags = _lags_of_regression(values["lags"], chosen, count)
    if (lost := presample(definition, values | {"lags": lags})) is None:
        problem = f"the rows that {definition.id} uses depend on the data, so nobs_used does not give T"
        raise InputError("nobs_used", count, "nobs, the length of the series", problem=problem)
    try:
        spec = specify(test, options | {"nobs": count + lost})
    except InputError as refusal:
        if refusal.field != "nobs":
            raise
        problem = f"nobs_used = {count} means nobs = {count + lost}, which {definition.id} does not allow"
        raise InputError("nobs_used", count, f"nobs to be {refusal.allowed}", problem=problem) from None
    if chosen is not None and lags > spec.top_lag:
        raise InputError("lags_used", lags, f"at most max_lags, which is {spec.top_lag}")
    return spec


def presample(definition: Definition, options: Mapping[str, Any]) -> int | None:
    """The observations before the regression's first row. `options` have a number for `lags`.

    A stationarity test uses them all. Any other loses one to differencing, and one for each lagged difference
    of the variable that has the most. A bandwidth costs none, and neither does a dummy.
    """
    if definition.statistic.presample is not None:
        return definition.statistic.presample(options)
    if definition.null.kinds == ("white-noise",):
        return 0
    if not definition.searches_lags:
        return 1
    of_x = options.get("x_lags") or 0
    return 1 + int(max(options["lags"], *(of_x if isinstance(of_x, tuple | list) else [of_x])))


def _has_several_lag_counts(definition: Definition) -> bool:
    return definition.data.several_units or "x_lags" in definition.accepted


def _settled(definition: Definition, options: Mapping[str, object]) -> dict[str, Any]:
    """With their defaults. An option that the test does not take is left for `specify` to refuse."""
    given = {
        name: definition.accepted[name].parse(value, f" for {definition.id}")
        for name, value in options.items()
        if value is not None and name in definition.accepted
    }
    defaults = {name: value for name, value in definition.defaults.items() if not callable(value)}
    for name, default in defaults.items():
        if default is None and name != "nobs" and name not in given:
            specify(definition.id, {**options, "nobs": 10**6})  # which says what is missing
    return defaults | given


def _lags_of_regression(lags: int | str, chosen: object, rows: int) -> int:
    if lags not in SEARCH_RULES:
        if chosen is not None:
            raise InputError("lags_used", chosen, f"it only with {LAGS_USED.only_with}")
        return lags if isinstance(lags, int) else 0
    if chosen is None:
        problem = f"with lags = {lags}, nobs_used = {rows} does not give T without the lags that were chosen"
        raise InputError("lags_used", None, "lags_used as well, or nobs in place of both", problem=problem)
    return int(LAGS_USED.parse(chosen))

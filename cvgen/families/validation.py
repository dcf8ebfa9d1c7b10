"""From a caller's options to a feasible specification, or to an error that says why not."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from cvgen.core.definition import Definition
from cvgen.core.errors import InputError, brief
from cvgen.core.options import SEARCH_RULES, SHARED_OPTIONS, settle_dependants
from cvgen.core.outcome import Outcome
from cvgen.core.registry import OPTIONS, OPTIONS_ON_DATA, TESTS, find_test
from cvgen.core.specification import AUTO, Specification
from cvgen.numerics.lag_rules import long_bandwidth, schwert_lags, short_bandwidth
from cvgen.numerics.terms import frequency_sets

_BANDWIDTH_RULES = {"short": short_bandwidth, "long": long_bandwidth}


def specify(test: object, options: Mapping[str, object], *, on_series: bool = False) -> Specification:
    """Check options, given as values or as text, and fill in the defaults. None means not given."""
    definition = find_test(test)
    given = _parse(definition, options, on_series)
    if stand_in := definition.arguments.stand_in(given):
        return specify(stand_in, options, on_series=on_series)
    values = defaults_for(definition, given, on_series=on_series)
    _settle_break(definition, values, given)
    for name, value in values.items():
        if value is None:
            problem = f"{name} is required for {definition.id}"
            raise InputError(name, None, _as_phrase(definition.accepted[name].help), problem=problem)
    settle_dependants(definition.accepted, values, given)
    _check_frequency(values)
    if (lags := values["lags"]) in _BANDWIDTH_RULES:
        # No bandwidth that grows more slowly than T changes the limit.
        values["lags"] = 0 if values["nobs"] == math.inf else _BANDWIDTH_RULES[lags](values["nobs"])
    spec = _specification(definition, values)
    try:
        definition.arguments.check(spec)
    except InputError as refusal:
        if refusal.field != "break_at" or "break_fraction" not in given:
            raise
        fraction = given["break_fraction"]
        problem = f"break_fraction = {fraction} puts the break after observation {spec.break_at}"
        raise InputError(
            "break_fraction", fraction, f"observation {refusal.allowed}", problem=problem
        ) from None
    return spec if spec.asymptotic else _fit_to_sample(definition, spec)


def defaults_for(definition: Definition, given: Mapping[str, Any], *, on_series: bool) -> dict[str, Any]:
    """The given options, and the defaults of the rest. Those that depend on others are settled last."""
    values = (
        definition.defaults | (dict(definition.arguments.series_defaults) if on_series else {}) | dict(given)
    )
    for name, default in values.items():
        if callable(default):
            values[name] = default(values)
    return values


def revised(spec: Specification, **changes: Any) -> Specification:
    """With these options changed, unchecked, and without those that then no longer apply."""
    definition = TESTS[spec.test]
    values = spec.options() | {"nobs": spec.nobs} | changes
    settle_dependants(definition.accepted, values, {})
    return _specification(definition, values)


def as_tabulated(spec: Specification, outcome: Outcome) -> Specification:
    """The procedure whose Gaussian null gives the p-value."""
    return (
        revised(spec, frequency=outcome.frequency) if TESTS[spec.test].null.conditions_on_frequency else spec
    )


def without_searches(spec: Specification, outcome: Outcome) -> Specification:
    """The conventional view, in which the chosen lags and frequency were given."""
    spec, definition = revised(spec, frequency=outcome.frequency), TESTS[spec.test]
    # An automatic bandwidth can end where no fixed one may be, and a panel's lags differ by unit.
    if definition.data.several_units or definition.statistic.freedom(spec, outcome.lags) < 1:
        return spec
    return revised(spec, lags=outcome.lags)


def _specification(definition: Definition, values: Mapping[str, Any]) -> Specification:
    shared = {name: value for name, value in values.items() if name in SHARED_OPTIONS}
    declared = tuple(sorted((name, value) for name, value in values.items() if name not in shared))
    return Specification(definition.id, **shared, family_options=declared)


def default_max_lags(definition: Definition, spec: Specification) -> int:
    """Schwert's rule, lowered until a third of T remains as residual degrees of freedom."""
    lags = (definition.arguments.search_length or schwert_lags)(spec.nobs)
    while lags > 0 and (
        3 * definition.statistic.freedom(spec, lags) < spec.nobs or _loses_a_dummy(definition, spec, lags)
    ):
        lags -= 1
    return lags


def _loses_a_dummy(definition: Definition, spec: Specification, max_lags: int) -> bool:
    """Long lags use up the first dates, and a dummy may need those."""
    try:
        if spec.has_fixed_columns:
            definition.arguments.check(replace(spec, max_lags=max_lags))
    except InputError:
        return True
    return False


def refuse_foreign_options(test: str, foreign: Mapping[str, object], taken: Iterable[str]) -> None:
    """Another test's option may be None, which means not given."""
    for name, value in foreign.items():
        if value is not None or name not in OPTIONS | OPTIONS_ON_DATA:
            problem = f"{test} takes no option {brief(name)} (given as {brief(value)})"
            raise InputError(name, value, f"only {', '.join(taken)}", problem=problem)


def _parse(definition: Definition, options: Mapping[str, object], on_series: bool) -> dict[str, Any]:
    foreign = {name: value for name, value in options.items() if name not in definition.accepted}
    refuse_foreign_options(
        definition.id, foreign, definition.option_names if on_series else definition.accepted
    )
    return {
        name: definition.accepted[name].parse(value, f" for {definition.id}")
        for name, value in options.items()
        if value is not None
    }


def _as_phrase(sentence: str) -> str:
    return (sentence if sentence.startswith("Fourier") else sentence[0].lower() + sentence[1:]).rstrip(".")


def _settle_break(definition: Definition, values: dict[str, Any], given: Mapping[str, Any]) -> None:
    if "break_at" not in definition.arguments.options:
        return
    nobs = values["nobs"] or math.inf
    if "break_fraction" in given:
        if "break_at" in given:
            raise InputError(
                "break_fraction", given["break_fraction"], "break_at or break_fraction, not both"
            )
        del values["break_at"]
        if nobs < math.inf:
            values["break_at"] = round(values.pop("break_fraction") * nobs)
    elif values["break_at"] == AUTO:
        return
    elif "break_at" in given and values["nobs"] == math.inf:
        raise InputError("break_at", given["break_at"], "break_fraction in its place when nobs is inf")
    if "trim" in given:
        raise InputError("trim", given["trim"], "no trim when the break date is given")
    values.pop("trim", None)


def _check_frequency(values: Mapping[str, Any]) -> None:
    if "frequency" not in values:
        return
    highest = frequency_sets(values["frequency"], values.get("max_frequency"))[-1][-1]
    if highest >= values["nobs"] / 2:
        name = "max_frequency" if values["frequency"] == AUTO else "frequency"
        raise InputError(name, values[name], f"a frequency below T/2 = {values['nobs'] / 2:g}")


def _fit_to_sample(definition: Definition, spec: Specification) -> Specification:
    if definition.statistic.freedom(spec, 0) < 1:
        longer = range(spec.length, spec.length + 10_000)
        least = next((n for n in longer if definition.statistic.freedom(replace(spec, nobs=n), 0) >= 1), None)
        problem = f"nobs = {spec.nobs} is too few observations for {spec.test} with these options"
        raise InputError("nobs", spec.nobs, f"at least {least}" if least else "more", problem=problem)
    if spec.lags in SEARCH_RULES and spec.max_lags is None:
        return replace(spec, max_lags=default_max_lags(definition, spec))
    if definition.statistic.freedom(spec, spec.top_lag) < 1:
        name = "lags" if spec.max_lags is None else "max_lags"
        too_many = bisect_left(
            range(spec.top_lag), True, key=lambda p: definition.statistic.freedom(spec, p) < 1
        )
        problem = f"{name} = {spec.top_lag} is too many for {spec.nobs} observations"
        raise InputError(name, spec.top_lag, f"at most {too_many - 1}", problem=problem)
    return spec

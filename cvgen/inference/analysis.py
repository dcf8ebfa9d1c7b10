"""Run a test on a series: the statistic, then the distribution of the procedure that was run."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.definition import DATED_DETAILS, Definition, Outcome
from cvgen.core.errors import InputError, SeriesError, brief
from cvgen.core.parsing import as_word
from cvgen.core.series import Series
from cvgen.core.specification import AUTO, Specification
from cvgen.families.registry import TESTS, find_test
from cvgen.families.validation import specify
from cvgen.inference.result import Break, Result
from cvgen.numerics.regression import standardise
from cvgen.numerics.terms import Detrending, Terms, frequency_sets
from cvgen.tables.distribution import Distribution

# Where distributions come from: the embedded tables, a server, or a server's own tables.
Nulls = Callable[[Specification], Distribution]


def specify_for(test: str, series: Series, options: Mapping[str, Any]) -> Specification:
    """The test as it will be run on this series."""
    if options.get("nobs") is not None:
        raise InputError("nobs", options["nobs"], "no nobs with a series: its length is used")
    resolved = {**options, "nobs": len(series)}
    date = options.get("break_at")
    if date is not None and as_word(date) != AUTO and "break_at" in find_test(test).options:
        resolved["break_at"] = series.position(date)
    try:
        return specify(test, resolved, on_series=True)
    except InputError as refusal:
        if refusal.field == "break_at" and resolved.get("break_at") != date:
            problem = f"break_at = {brief(date)} is number {resolved['break_at']} of the values tested"
            raise InputError("break_at", date, refusal.allowed, problem=problem) from None
        if refusal.field != "nobs":
            raise
        problem = f"the series is too short for {test} with these options: it has {len(series)} observations"
        raise SeriesError("series", len(series), refusal.allowed, problem=problem) from None


def analyse(test: str, series: Series, options: Mapping[str, Any], nulls: Nulls) -> Result:
    spec = specify_for(test, series, options)
    definition = TESTS[spec.test]
    outcome = definition.compute(standardise(series.values, centre=spec.trend != "n"), spec)

    as_chosen = replace(spec, frequency=outcome.frequency, max_frequency=None)
    null = nulls(as_chosen if definition.conditions_on_frequency else spec)
    conventional = nulls(
        replace(as_chosen, lags=outcome.lags, max_lags=None)
        if _can_fix(definition, as_chosen, outcome)
        else as_chosen
    )
    dates = tuple(date + series.skipped for date in outcome.break_dates)
    rule = as_word(options.get("lags") or _default_rule(definition, options))
    result = Result(
        test=spec.test,
        title=definition.title,
        name=series.name,
        statistic=outcome.statistic,
        pvalue=null.pvalue(outcome.statistic),
        pvalue_se=null.pvalue_se(outcome.statistic),
        pvalue_fixed=conventional.pvalue(outcome.statistic),
        critical_values=null.critical_values(),
        rejects=definition.tail,
        null_hypothesis=definition.null_hypothesis,
        alternative=definition.alternative,
        nobs=len(series),
        nobs_used=outcome.rows,
        trend=spec.trend,
        lags=outcome.lags,
        lag_rule=spec.lags if isinstance(spec.lags, str) else rule if rule in definition.lag_rules else None,
        max_lags=spec.max_lags,
        frequency=outcome.frequency,
        max_frequency=spec.max_frequency,
        break_in=spec.break_in,
        break_at=dates[0] if len(dates) == 1 else dates or None,
        break_dates=tuple(Break(series.label(date), series.label(date + 1)) for date in outcome.break_dates),
        break_searched=bool(dates) and spec.known_fraction is None,
        breaks=spec.breaks,
        shift=spec.shift,
        trim=spec.trim,
        source=null.source,
        extrapolated=null.extrapolated(outcome.statistic),
        table_version=null.table_version,
        notes=(*series.notes, *outcome.notes),
        details=_in_users_positions(outcome.details, series),
        fitted_trend=None
        if outcome.frequency is None
        else _fourier_trend(series.values, spec.trend, outcome.frequency),
        null=null,
    )
    return result if definition.f_test is None else _with_f_test(result, definition, series, options, nulls)


def _in_users_positions(details: Mapping[str, Any], series: Series) -> Mapping[str, Any]:
    """As in `break_at`, values lost to trimming or differencing still count."""
    dated = details.keys() & DATED_DETAILS
    return {**details, **{name: np.add(details[name], series.skipped).tolist() for name in dated}}


def _can_fix(definition: Definition, spec: Specification, outcome: Outcome) -> bool:
    """An automatic bandwidth can end where no fixed one may be."""
    return definition.freedom(spec, outcome.lags) >= 1


def _default_rule(definition: Definition, options: Mapping[str, Any]) -> object:
    return definition.series_defaults.get("lags") if options.get("lags") is None else None


def _fourier_trend(values: Floats, trend: str, frequency: float | str) -> Floats:
    """The least-squares fit of the trend and the waves to the series' levels."""
    return values - Detrending(Terms(trend, frequency_sets(frequency, None)[0]))(values)


def _with_f_test(
    result: Result, definition: Definition, series: Series, options: Mapping[str, Any], nulls: Nulls
) -> Result:
    companion = find_test(definition.f_test)
    shared = {name: value for name, value in options.items() if companion.lag_rules or name != "lags"}
    try:
        return replace(result, f_test=analyse(companion.id, replace(series, notes=()), shared, nulls))
    except InputError as refusal:
        return replace(
            result, notes=(*result.notes, f"The F test for the Fourier terms was not run: {refusal}.")
        )

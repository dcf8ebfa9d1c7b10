"""One statistic of a series, and then the distribution of the procedure that was run."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.definition import Definition
from cvgen.core.errors import InputError, SeriesError, brief
from cvgen.core.parsing import as_word
from cvgen.core.progress import announce_wait
from cvgen.core.series import Series, System
from cvgen.core.specification import AUTO, Specification
from cvgen.families.registry import TESTS, find_test
from cvgen.families.series_costs import statistic_seconds
from cvgen.families.validation import revised, specify
from cvgen.inference.null_sources import Judgement, NullSource, Trial
from cvgen.inference.perfect_fits import compute_or_shorten
from cvgen.inference.result import Break, Result, option_fields
from cvgen.numerics.terms import Detrending, Terms, frequency_sets
from cvgen.reading.dates.periodicity import period_of_dates


def specify_for(test: str, series: Series, options: Mapping[str, Any]) -> Specification:
    """The test as it will be run on this series."""
    if options.get("nobs") is not None:
        raise InputError("nobs", options["nobs"], "no nobs with a series: its length is used")
    definition, resolved = find_test(test), {**options, "nobs": len(series)}
    for name in definition.lookup_only:
        if options.get(name) is not None:
            raise InputError(name, options[name], f"no {name} on data: only a look-up takes it")
    if definition.from_data is not None:
        resolved |= definition.from_data(series.values, options)
    if "period" in definition.options and options.get("period") is None:
        resolved["period"] = period_of_dates(series)
        if resolved["period"] is None:
            problem = f"period is required for {test}, since the series has no dates that show one"
            raise InputError(
                "period", None, "4 for quarters, 12 for months, or any from 2 to 60", problem=problem
            )
    date = options.get("break_at")
    if date is not None and as_word(date) != AUTO and "break_at" in definition.options:
        resolved["break_at"] = series.position(date)
    try:
        return specify(test, resolved, on_series=True)
    except InputError as refusal:
        if refusal.field == "break_at" and resolved.get("break_at") != date:
            problem = f"break_at = {brief(date)} is number {resolved['break_at']} of the values tested"
            raise InputError("break_at", date, refusal.allowed, problem=problem) from None
        if refusal.field in ("variables", "units"):
            problem = f"{test} was given {len(series.values)} series"
            raise SeriesError("series", len(series.values), refusal.allowed, problem=problem) from None
        if refusal.field != "nobs":
            raise
        problem = f"the series is too short for {test} with these options: it has {len(series)} observations"
        if isinstance(series, System):
            problem = f"{series.name} are too short for {test} with these options: T = {len(series)}"
        raise SeriesError("series", len(series), refusal.allowed, problem=problem) from None


def analyse_alone(test: str, series: Series, options: Mapping[str, Any], nulls: NullSource) -> Result:
    """Without any companion."""
    trial = run_trial(test, series, options)
    result = result_of(trial, nulls.judge(trial), series, options)
    return replace(result, **bound) if (bound := _lower_bound(trial, nulls)) else result


def run_trial(test: str, series: Series, options: Mapping[str, Any]) -> Trial:
    spec = specify_for(test, series, options)
    definition = TESTS[spec.test]
    announce_wait(
        f"the {spec.test} statistic of {spec.nobs:,} values", statistic_seconds(spec, series.values)
    )
    spec, outcome = compute_or_shorten(series.values, spec, options)
    if definition.suggested is not None:
        suggested = definition.suggested(series.values, spec).items()
        spec = revised(spec, **{name: value for name, value in suggested if options.get(name) is None})
    return Trial(series.values, spec, outcome, series.names if isinstance(series, System) else ())


def result_of(trial: Trial, judgement: Judgement, series: Series, options: Mapping[str, Any]) -> Result:
    spec, outcome, names, definition = trial.spec, trial.outcome, trial.names, TESTS[trial.spec.test]
    return Result(
        test=spec.test,
        title=definition.title,
        name=series.name,
        names=names,
        transformations=series.transformations,
        statistic=outcome.statistic,
        rejects=definition.tail,
        null_hypothesis=definition.null_hypothesis,
        alternative=definition.alternative,
        nobs_used=outcome.rows,
        options=spec.options(),
        **option_fields(spec) | _choices(trial, series) | _judged(trial, judgement, series.notes),
        lag_rule=_lag_rule(definition, spec, options),
        details=_in_users_positions(definition, outcome.details, series),
        fitted_trend=None
        if outcome.frequency is None or names
        else _fourier_trend(series.values, spec.trend, outcome.frequency),
        _trial=None if definition.design is None else trial,
    )


def rejudged(result: Result, nulls: NullSource) -> Result:
    """The same statistic against another null, without the series' own notes."""
    trial = result._trial
    assert trial is not None
    return replace(result, **_judged(trial, nulls.judge(trial), ()), **_lower_bound(trial, nulls))


def _lower_bound(trial: Trial, nulls: NullSource) -> dict[str, Any]:
    if trial.spec.option("bound") is None:
        return {}
    null = nulls.judge(replace(trial, spec=revised(trial.spec, bound="i0"))).null
    return {"pvalue_i0": null.pvalue(trial.outcome.statistic), "critical_values_i0": null.critical_values()}


def _judged(trial: Trial, judgement: Judgement, notes: tuple[str, ...]) -> dict[str, Any]:
    """The fields of a Result that depend on the null."""
    null, statistic = judgement.null, trial.outcome.statistic
    return {
        "null": null,
        "pvalue": null.pvalue(statistic),
        "pvalue_se": null.pvalue_se(statistic),
        "pvalue_fixed": judgement.pvalue_fixed,
        "pvalue_gaussian": judgement.pvalue_gaussian,
        "critical_values": null.critical_values(),
        "source": null.source,
        "extrapolated": null.extrapolated(statistic),
        "table_version": judgement.table_version,
        "errors": judgement.errors,
        "error_model": judgement.error_model,
        "errors_doubtful": judgement.doubtful,
        "notes": (*notes, *trial.outcome.notes, *judgement.notes),
    }


def _choices(trial: Trial, series: Series) -> dict[str, Any]:
    """What the searches chose, or what was given in their place."""
    outcome = trial.outcome
    dates = tuple(date + series.skipped for date in outcome.break_dates)
    return {
        "lags": outcome.lags,
        "frequency": outcome.frequency,
        "break_at": dates[0] if len(dates) == 1 else dates or None,
        "break_dates": tuple(Break(series.label(at), series.label(at + 1)) for at in outcome.break_dates),
        "break_searched": bool(dates) and trial.spec.known_fraction is None,
    }


def _in_users_positions(definition: Definition, details: Mapping[str, Any], series: Series) -> dict[str, Any]:
    """As in `break_at`, values lost to trimming or differencing still count."""
    return {
        name: np.add(value, series.skipped).tolist() if definition.details[name].dated else value
        for name, value in details.items()
    }


def _lag_rule(definition: Definition, spec: Specification, options: Mapping[str, Any]) -> str | None:
    """A rule that depends on T alone has become a number in the specification."""
    asked = definition.series_defaults.get("lags") if options.get("lags") is None else options["lags"]
    rule = spec.lags if isinstance(spec.lags, str) else as_word(asked)
    return rule if rule in definition.lag_rules else None


def _fourier_trend(values: Floats, trend: str, frequency: float | str) -> Floats:
    """The least-squares fit of the trend and the waves to the series' levels."""
    return values - Detrending(Terms(trend, frequency_sets(frequency, None)[0]))(values)

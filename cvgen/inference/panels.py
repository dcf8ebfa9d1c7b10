"""Tests on a panel: each unit's own test, and one statistic for them all."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.definition import Outcome
from cvgen.core.errors import InputError
from cvgen.core.series import FailedSeries, Panel, System
from cvgen.core.specification import Specification
from cvgen.core.text import p_equals
from cvgen.families.registry import TESTS
from cvgen.inference.backends import Backend
from cvgen.inference.fitted.distribution import BootstrapDistribution
from cvgen.inference.fitted.null import beyond_all_draws
from cvgen.inference.null_sources import FittedNulls, GaussianNulls, Judgement, NullSource, Trial
from cvgen.inference.one_test import analyse_alone, result_of, run_trial, specify_for
from cvgen.inference.panel_doubts import panel_doubts
from cvgen.inference.result import Result
from cvgen.tables.distribution import Distribution
from cvgen.tables.pooled import chi_square_null, moments, null_of_mean

_ALPHA = 0.05
_MOST_LISTED = 30
_LEAST_PVALUE = 1e-300


class _Unit(NamedTuple):
    trial: Trial
    judgement: Judgement
    result: Result


def analyse_panel(
    test: str, panel: System, options: Mapping[str, Any], nulls: NullSource, backend: Backend
) -> Result:
    assert isinstance(panel, Panel)
    spec = specify_for(test, panel, options)
    if TESTS[test].pools is None:
        result = analyse_alone(test, panel, options, nulls)
        result = replace(result, pvalue_fixed=None) if result.lag_rule else result
        lags = {"lags": spec.lags, "max_lags": options.get("max_lags")}
        units = _units(panel, {"trend": spec.trend, **lags}, GaussianNulls(backend))
    else:
        units = _units(panel, options, nulls)
        result = _pooled(spec, panel, units, options, nulls, backend)
    own = [unit.result for unit in units]
    if result.errors == "gaussian":
        doubts = panel_doubts(panel, own, assumes_independence=TESTS[test].pools is not None)
        result = replace(result, errors_doubtful=bool(doubts), notes=(*result.notes, *doubts))
    return replace(result, parts=dict(zip(panel.names, own, strict=True)), findings=_listed(panel.names, own))


def _units(panel: Panel, options: Mapping[str, Any], nulls: NullSource) -> list[_Unit]:
    """A unit that cannot be tested stops the test, since leaving it out would change the question."""
    units = []
    for member, dates in zip(panel.members, panel.places, strict=True):
        try:
            trial = replace(run_trial("adf", member, options), dates=dates)
            judgement = nulls.judge(trial)
        except InputError as refusal:
            raise FailedSeries(member.name, refusal).named_error() from None
        units.append(_Unit(trial, judgement, result_of(trial, judgement, member, options)))
    return units


def _pooled(
    spec: Specification,
    panel: Panel,
    units: Sequence[_Unit],
    options: Mapping[str, Any],
    nulls: NullSource,
    backend: Backend,
) -> Result:
    pools, trials = TESTS[spec.test].pools, [unit.trial for unit in units]
    assert pools is not None
    wanted = [trial.spec for trial in trials], [trial.without_searches for trial in trials]
    known = {
        unit_spec: backend.distribution(unit_spec) for unit_spec in dict.fromkeys([*wanted[0], *wanted[1]])
    }
    searched, fixed = ([known[unit_spec] for unit_spec in specs] for specs in wanted)

    def pool(statistics: Sequence[Any], unit_nulls: list[Distribution]) -> Floats:
        if pools.of == "statistics":
            return np.asarray(np.mean(statistics, axis=0))
        pvalues = [null.pvalue(values) for null, values in zip(unit_nulls, statistics, strict=True)]
        return np.asarray(-2 * np.log(np.maximum(pvalues, _LEAST_PVALUE)).sum(axis=0))

    def null_of(unit_nulls: list[Distribution]) -> Distribution:
        if pools.of == "statistics":
            return null_of_mean(spec, Counter(unit_nulls))
        return chi_square_null(spec, unit_nulls[0].table_version)

    observed = [trial.outcome.statistic for trial in trials]
    statistic, null = float(pool(observed, searched)), null_of(searched)
    judgement = Judgement(
        null=null,
        errors="gaussian",
        pvalue_gaussian=null.pvalue(statistic),
        pvalue_fixed=null_of(fixed).pvalue(float(pool(observed, fixed))),
        table_version=null.table_version,
    )
    if isinstance(nulls, FittedNulls):
        draws = [unit.judgement.fitted.draws for unit in units if unit.judgement.fitted]
        count = min(map(len, draws))
        null = BootstrapDistribution(spec, [pool([each[:count] for each in draws], searched)], nulls.seed)
        model = "each unit's own fitted null, with one sign a date for all, which keeps their correlation"
        notes = tuple(beyond_all_draws(null, statistic))
        judgement = replace(judgement, null=null, errors="fitted", error_model=model, notes=notes)
    mean, spread = moments(Counter(searched))
    outcome = Outcome(
        statistic,
        max(trial.outcome.rows for trial in trials),
        max(trial.outcome.lags for trial in trials),
        details={"standardised": (statistic - mean) / spread} if pools.of == "statistics" else {},
        notes=tuple(f"{unit.result.name}: {note}" for unit in units for note in unit.trial.outcome.notes),
    )
    return result_of(Trial(panel.values, spec, outcome, panel.names), judgement, panel, options)


def _listed(names: Sequence[str], own: Sequence[Result]) -> tuple[tuple[str, str], ...]:
    rejecting = sum(result.pvalue <= _ALPHA for result in own)
    rows = [("Units' own ADF", f"{rejecting} of {len(own)} reject at 5%")]
    rows += [
        (name, f"{one.statistic:.3f}, {p_equals(one.pvalue)} (T = {one.nobs}, lags {one.lags})")
        for name, one in zip(names, own, strict=True)
        if len(own) <= _MOST_LISTED
    ]
    return tuple(rows)

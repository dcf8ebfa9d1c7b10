"""What a test's statistic costs on one series, judged before it is computed."""

from __future__ import annotations

from cvgen.core.arrays import Floats
from cvgen.core.errors import SeriesError
from cvgen.core.options import searches_at_each_date
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.numerics.one_break import lags_without_break
from cvgen.numerics.regression import standardise
from cvgen.numerics.terms import candidate_terms

_TYPICAL_LAGS = 2
_NUMPY_OVER_KERNEL = 150
_NEGLIGIBLE_SECONDS = 1.0


def statistic_seconds(spec: Specification, values: Floats | None = None) -> float:
    """Seconds on one core, to within a factor of two.

    A search for dates costs more with each lag that a rule chooses. Where that matters, and the series'
    `values` are given, the rule is tried on them first. Without them a few lags are assumed.
    """
    if spec.variables > 1:
        search = TESTS[spec.test].cost.search_work
        return 1e-9 * (
            search(spec, _likely_lags(spec))
            if search
            else TESTS[spec.test].cost.work(spec) * _NUMPY_OVER_KERNEL
        )
    search_work, regressions = TESTS[spec.test].cost.search_work, _regression_seconds(spec)
    if search_work is None:
        return regressions
    lags = spec.top_lag
    if isinstance(spec.lags, str) and not searches_at_each_date(spec):
        worth_trying = search_work(spec, lags) * 1e-9 > _NEGLIGIBLE_SECONDS > regressions
        lags = _chosen_lags(spec, values) if worth_trying and values is not None else _likely_lags(spec)
    return regressions + search_work(spec, lags) * 1e-9


def _regression_seconds(spec: Specification) -> float:
    """A QR decomposition for each searched frequency, which slows as its rows outgrow the cache."""
    candidates = candidate_terms(spec)
    columns, passes = len(candidates[-1]) + 2, spec.top_lag
    if TESTS[spec.test].searches_lags:  # otherwise the lags are a bandwidth
        columns, passes = columns + spec.top_lag, 0
    each = 15 * len(candidates[-1]) + 30 + 0.5 * passes + columns**2 * min(0.1 + 0.0015 * columns, 0.25)
    return len(candidates) * spec.nobs * each * 1e-9


def _likely_lags(spec: Specification) -> int:
    return spec.top_lag // 2 if spec.lags == "t-stat" else min(spec.top_lag, _TYPICAL_LAGS)


def _chosen_lags(spec: Specification, values: Floats) -> int:
    try:
        return lags_without_break(standardise(values, centre=True), spec)
    except SeriesError:
        return 0  # the statistic will be refused at once

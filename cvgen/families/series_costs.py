"""What a test's statistic costs on one series, judged before it is computed."""

from __future__ import annotations

from cvgen.core.arrays import Floats
from cvgen.core.errors import SeriesError
from cvgen.core.options import searches_at_each_date
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.families.draws import fitting_seconds
from cvgen.families.sizes import BLOCK_ROWS, SYSTEM_MODEL_LAGS, Sizes
from cvgen.numerics.one_break import lags_without_break
from cvgen.numerics.regression import standardise

_TYPICAL_LAGS = 2
_SECONDS_A_REGRESSION, _SECONDS_A_RESULT, _SECONDS_A_FIT = 0.0003, 0.002, 0.003
_NEGLIGIBLE_SECONDS = 1.0


def statistic_seconds(spec: Specification, values: Floats | None = None) -> float:
    """Seconds on one core, to within a factor of three.

    A search for dates costs more with each lag that a rule chooses. Where that matters, and the series'
    `values` are given, the rule is tried on them first. Without them a few lags are assumed.
    """
    search_work, regressions = TESTS[spec.test].cost.search_work, _regression_seconds(spec)
    if search_work is None:
        return regressions
    lags = spec.top_lag
    if isinstance(spec.lags, str) and not searches_at_each_date(spec):
        worth_trying = search_work(spec, lags) * 1e-9 > _NEGLIGIBLE_SECONDS > regressions
        lags = _likely_lags(spec)
        if worth_trying and values is not None and values.ndim == 1:
            lags = _chosen_lags(spec, values)
    return regressions + search_work(spec, lags) * 1e-9


def checking_seconds(spec: Specification) -> float:
    """Beside the statistic and its tables: the checks of the data, and the result with its regression."""
    if spec.is_panel:
        return _SECONDS_A_RESULT + 500e-9 * spec.length * spec.variables
    return _SECONDS_A_RESULT + 1e-9 * (_system_model_work(spec) if spec.variables > 1 else 150 * spec.length)


def fit_seconds(spec: Specification) -> float:
    """To fit the null's model to one set of data, before any draws."""
    definition, sizes = TESTS[spec.test], Sizes.of(spec)
    if definition.cost.fit_work is not None:
        return _SECONDS_A_FIT + 1e-9 * definition.cost.fit_work(spec)
    if sizes.series > 1 and not spec.is_panel:
        return _SECONDS_A_FIT + 1e-9 * _system_model_work(spec)
    return sizes.units * (_SECONDS_A_FIT + sizes.series * fitting_seconds(spec))


def _system_model_work(spec: Specification) -> float:
    """A vector autoregression is fitted afresh at each lag."""
    sizes, longest = Sizes.of(spec), min(SYSTEM_MODEL_LAGS, spec.length // 12)
    columns = (sizes.system_columns(lags) for lags in range(longest + 1))
    return spec.length * sum(45 * count + 0.3 * count**2 for count in columns)


def _regression_seconds(spec: Specification) -> float:
    """A QR decomposition for each unit and each searched frequency."""
    sizes, definition = Sizes.of(spec), TESTS[spec.test]
    one_by_one = spec.max_lags is not None and "x_lags" in definition.accepted
    compared = sizes.system_columns(0) if one_by_one else sizes.columns
    each = sizes.candidates * (45 * sizes.terms + 1.7 * sizes.terms**2 + _row_work(spec, compared))
    if not definition.searches_lags:
        each += 0.25 * spec.top_lag * sizes.series  # a pass for each lag of the bandwidth
    elif one_by_one:  # the frequency is chosen without lags, and then each series' lags in turn
        each += sizes.series * (spec.top_lag + 1) * _row_work(spec, sizes.columns / 2)
    calls = 1 if definition.cost.search_work else sizes.units  # such a family counts its own
    return calls * _SECONDS_A_REGRESSION + sizes.units * spec.length * each * 1e-9


def _row_work(spec: Specification, columns: float) -> float:
    """QR slows as its rows outgrow the cache. One long series is spared it, by cross products."""
    if spec.variables > (spec.option("units") or 1):
        return 30 * columns + 0.25 * columns**2
    return 30 + columns**2 * (0.1 if spec.length > BLOCK_ROWS else min(0.1 + 0.0015 * columns, 0.25))


def _likely_lags(spec: Specification) -> int:
    return spec.top_lag // 2 if spec.lags == "t-stat" else min(spec.top_lag, _TYPICAL_LAGS)


def _chosen_lags(spec: Specification, values: Floats) -> int:
    try:
        return lags_without_break(standardise(values, centre=True), spec)
    except SeriesError:
        return 0  # the statistic will be refused at once

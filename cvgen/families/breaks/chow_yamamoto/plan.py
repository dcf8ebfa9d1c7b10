"""The cells that the shipped tables hold."""

from __future__ import annotations

import math
from collections.abc import Iterable

from cvgen.core.specification import Specification
from cvgen.core.table_plan import TablePlan, combinations
from cvgen.families.breaks.chow_yamamoto.statistic import candidate_dates, degrees_of_freedom
from cvgen.families.standard_plan import LONG_SAMPLE
from cvgen.numerics.lag_rules import schwert_lags


def irregularity(spec: Specification) -> float:
    """What rounding and the lags add to the searched stretch, in log-odds: the largest F depends on those."""
    dates, trim = candidate_dates(spec, spec.lags if isinstance(spec.lags, int) else 0), spec.trim or 0.0
    first, last = (dates[0] - 0.5) / spec.length, (dates[-1] + 0.5) / spec.length
    return math.log(last / (1 - last) * (1 - first) / first * (trim / (1 - trim)) ** 2)


# Up to here the artificial regressors make the distribution too rough in T for a surface.
_LAST_ROUGH_SIZE = 99
_MIDDLE_SIZES = (113, 133, 160, 199, 240, 313, 500, 700, 1000)
# Past this length a replication costs milliseconds, so there are fewer, and the promise is wider.
_LAST_PRECISE_SIZE = 1500
# The lags that default searches pick nine times in ten; and those up to a year of months.
_FEW_LAGS, _MONTHLY_LAGS = 2, 13
# Long lags are simulated where they are cheap, and a surface over all lags carries them to long series.
_LONG_SAMPLE_LAGS = {
    1500: (*range(7), 9, 13, 18, 24, 31, 38, 46),
    3000: (0, 1, 2, 3, 5, 9, 13, 24, 46),
    7000: (0, 1, 2, 3, 5),
    20_000: (0, 1, 2),
}


def _tabulated_lags(nobs: int) -> Iterable[int]:
    """Those that a default search can pick."""
    if nobs in _LONG_SAMPLE_LAGS:
        return _LONG_SAMPLE_LAGS[nobs]
    most = schwert_lags(nobs) + (nobs >= _LAST_ROUGH_SIZE)
    return [0, *(lags for lags in range(1, most + 1) if 3 * degrees_of_freedom(nobs, lags)[1] >= nobs)]


def _replications(spec: Specification) -> int:
    nobs, lags = spec.nobs, spec.lags if isinstance(spec.lags, int) else 0
    if nobs < _LAST_PRECISE_SIZE:
        if lags > _MONTHLY_LAGS:
            return 2**17 if nobs < 500 else 2**16 if nobs < 1000 else 2**15
        return 2**19 if nobs <= 60 and spec.lags in ("aic", "bic", 0, 1, 2) else 2**18
    if nobs == _LAST_PRECISE_SIZE:
        return 2**18 if lags <= _FEW_LAGS else 2**14
    if lags > _FEW_LAGS:
        return 2**14
    return 2**16 if nobs <= 3000 else 2**15


def _widening(spec: Specification) -> float:
    lags = spec.lags if isinstance(spec.lags, int) else 0
    if spec.nobs > _LAST_PRECISE_SIZE or (spec.nobs > 1000 and lags > _MONTHLY_LAGS):
        return 4 if lags <= _FEW_LAGS else 6
    return 2 if lags > (_MONTHLY_LAGS if spec.nobs <= 1000 else _FEW_LAGS) else 1


PLAN = TablePlan(
    families=combinations(trend=("ct",), trim=(0.15,)),
    replications=_replications,
    sizes=(*range(20, _LAST_ROUGH_SIZE + 1), *_MIDDLE_SIZES, *_LONG_SAMPLE_LAGS),
    lags=_tabulated_lags,
    include=lambda spec: spec.lags != "t-stat" or spec.nobs <= 60,
    reaches_limit=False,
    lag_by_lag_until=LONG_SAMPLE - 1,
    restrictions=3,
    first_null_from=200,
    widening=_widening,
)

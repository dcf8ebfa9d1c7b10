"""The cells that the shipped tables hold."""

from __future__ import annotations

import math

from cvgen.core.specification import Specification
from cvgen.core.table_plan import TablePlan, combinations
from cvgen.families.chow_yamamoto.statistic import candidate_dates, degrees_of_freedom
from cvgen.numerics.lag_rules import schwert_lags


def irregularity(spec: Specification) -> float:
    """What rounding and the lags add to the searched stretch, in log-odds: the largest F depends on those."""
    dates, trim = candidate_dates(spec, spec.lags if isinstance(spec.lags, int) else 0), spec.trim or 0.0
    first, last = (dates[0] - 0.5) / spec.length, (dates[-1] + 0.5) / spec.length
    return math.log(last / (1 - last) * (1 - first) / first * (trim / (1 - trim)) ** 2)


# Up to here the artificial regressors make the distribution too rough in T for a surface.
_LAST_ROUGH_SIZE = 99


def _tabulated_lags(nobs: int) -> list[int]:
    """Those that a default search can pick, up to a year of months; fewer where each is dearest."""
    most = schwert_lags(nobs) if nobs < _LAST_ROUGH_SIZE else 13 if nobs <= 1000 else 2
    return [0, *(lags for lags in range(1, most + 1) if 3 * degrees_of_freedom(nobs, lags)[1] >= nobs)]


def _replications(spec: Specification) -> int:
    return 2**19 if spec.nobs <= 60 and spec.lags in ("aic", "bic", 0, 1, 2) else 2**18


PLAN = TablePlan(
    families=combinations(trend=("ct",), trim=(0.15,)),
    replications=_replications,
    sizes=(*range(20, _LAST_ROUGH_SIZE + 1), 113, 133, 160, 199, 240, 313, 500, 700, 1000, 1500),
    lags=_tabulated_lags,
    include=lambda spec: spec.lags != "t-stat" or spec.nobs <= 60,
    reaches_limit=False,
)

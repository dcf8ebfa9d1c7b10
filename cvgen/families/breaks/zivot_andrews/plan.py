"""The cells that the shipped tables hold."""

from __future__ import annotations

import math

from cvgen.core.options import BREAK_KINDS
from cvgen.core.specification import Specification
from cvgen.core.table_plan import TablePlan, combinations
from cvgen.families.breaks.zivot_andrews.statistic import candidate_dates
from cvgen.families.standard_plan import standard_lags

# The longer sizes differ in what rounding takes off each trim, so that a surface can measure its effect.
_SIZES = (
    *range(20, 61),
    *(64, 69, 73, 79, 80, 87, 99, 100, 113, 126, 140, 159, 181),
    *(200, 239, 300, 399, 560, 1000, 2000),
)
# Thousands of replications for sizes up to each length.
_THOUSANDS = ((60, 512), (199, 384), (560, 192), (1000, 128), (math.inf, 64))
_LONGEST_AT_EACH_DATE = 399
# In 1/sqrt(T) this is as far from 2000 as from the limit, so that predicting it tests the limit too.
_LONGEST, _LAGS_AT_LONGEST = 8000, (0, 18, 36)


def _anew(spec: Specification) -> bool:
    return bool(spec.option("lag_search") == "each-date")


def _is_tabulated(spec: Specification) -> bool:
    if spec.nobs == _LONGEST and not isinstance(spec.lags, int):
        return False
    return not _anew(spec) or (isinstance(spec.lags, str) and spec.nobs <= _LONGEST_AT_EACH_DATE)


def irregularity(spec: Specification) -> float:
    """The share of dates that rounding the trim adds, less those that the lags take away."""
    dates = candidate_dates(spec, spec.top_lag if isinstance(spec.lags, int) or _anew(spec) else 0)
    return len(dates) / spec.length - (1 - 2 * (spec.trim or 0.0))


def _replications(spec: Specification) -> int:
    """Most for the cells without lags, which cost little and hold the limit in place."""
    if spec.nobs == _LONGEST:
        return 2**19 if spec.lags == 0 else 2**14
    if spec.lags == 0:
        return 2**21 if spec.nobs >= 200 else 2**20
    thousands = next(count for longest, count in _THOUSANDS if spec.nobs <= longest)
    if _anew(spec):
        return 2**18 if spec.nobs <= 60 else 1024 * thousands // 3
    return 1024 * (max(thousands, 256) if spec.lags in ("aic", "bic") else thousands)


PLAN = TablePlan(
    families=(
        *combinations(trend=("ct",), break_in=BREAK_KINDS, trim=(0.05, 0.1, 0.15)),
        *combinations(trend=("ct",), break_in=BREAK_KINDS, trim=(0.15,), lag_search=("each-date",)),
    ),
    include=_is_tabulated,
    replications=_replications,
    sizes=(*_SIZES, _LONGEST),
    lags=lambda nobs: _LAGS_AT_LONGEST if nobs == _LONGEST else standard_lags(nobs),
    runs_on_from=_SIZES[-1],
)

"""The cells that the shipped tables hold."""

from __future__ import annotations

from collections.abc import Iterable

from cvgen.core.specification import AUTO, Specification
from cvgen.core.table_plan import TablePlan, combinations
from cvgen.families.breaks.saikkonen_lutkepohl.shifts import SHIFTS
from cvgen.families.standard_plan import standard_lags
from cvgen.numerics.lag_rules import schwert_lags
from cvgen.numerics.one_break import trimmed

TRENDS = ("c", "ct")
# The shift's columns use up degrees of freedom, so surfaces start later than for other tests.
_LAST_CONSECUTIVE = 47
# 53, 66 and 86 round the default trim down the most, which shows a surface what rounding does.
SIZES = (
    *range(20, _LAST_CONSECUTIVE + 1),
    *(50, 53, 55, 61, 66, 69, 80, 86, 95, 115, 140, 170),
    *(200, 280, 450, 1000),
)


def rounded_trim(spec: Specification) -> float:
    return trimmed(spec) / spec.nobs - (spec.trim or 0.0)


def _replications(spec: Specification) -> int:
    return 1024 * (512 if spec.nobs <= _LAST_CONSECUTIVE else 256)


def _lags(nobs: int) -> Iterable[int]:
    """Each lag costs a pass over the series, so stop just past what a default search can choose."""
    return [lags for lags in standard_lags(nobs) if lags <= schwert_lags(nobs) + 3]


PLAN = TablePlan(
    families=combinations(trend=TRENDS, shift=SHIFTS, break_at=(AUTO,)),
    replications=_replications,
    sizes=SIZES,
    lags=_lags,
    include=lambda spec: spec.lags != "t-stat" or spec.nobs <= 280,  # it fits almost every lag
)

"""The cells that the shipped tables hold."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from cvgen.core.specification import AUTO, Specification
from cvgen.core.table_plan import TablePlan
from cvgen.families.standard_plan import (
    LAST_DENSE_SIZE,
    LONG_SAMPLE_LAGS,
    SIZES,
    standard_lags,
    standard_plan,
)

TRENDS = ("c", "ct")

# A Bartlett window sweeping across the waves makes the quantiles swing with bandwidth/T, and the
# automatic bandwidth's distribution jumps at T = 141 and 512. So KPSS takes a finer grid than other tests.
_MORE_SIZES = (42, 45, 48, 52, 58, 65, 74, 87, 105, 127, 141, 155, 185, 215, 240, 290, 320, 430, 511)


def _every_bandwidth(nobs: int) -> Iterable[int]:
    return range(LONG_SAMPLE_LAGS + 1) if 170 <= nobs <= 430 else standard_lags(nobs)


def _widening(spec: Specification) -> float:
    """Automatic bandwidths near T put a comb of spikes around 0.5, finer than the histogram's bins."""
    return 4 if spec.lags == AUTO and spec.nobs <= LAST_DENSE_SIZE else 1


def plan_for(**options: Any) -> TablePlan:
    sizes = tuple(sorted(SIZES + _MORE_SIZES))
    plan = standard_plan(trend=TRENDS, **options)
    return replace(plan, sizes=sizes, lags=_every_bandwidth, widening=_widening)

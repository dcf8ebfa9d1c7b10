"""The cells that the shipped tables hold: the default window, without lags."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from cvgen.core.specification import Specification
from cvgen.core.table_plan import TablePlan
from cvgen.families.bubbles.sup_adf.statistic import default_window, least_rows

# The longer sizes differ in what rounding takes off the window, so that a surface can measure its effect.
_SIZES = (
    *range(20, 101),
    *(105, 110, 111, 122, 125, 136, 147, 160, 174, 187, 200, 218, 240, 262, 300, 345, 400, 470, 560, 700),
    *(1000, 1400, 2000, 3000, 4500, 7000, 10_000, 20_000),
)
_LONGEST_FOR_GSADF = 10_000
# Thousands of replications for GSADF, for sizes up to each length.
_THOUSANDS = ((300, 384), (700, 192), (1400, 96), (3000, 32), (math.inf, 10))


def rounded_window(spec: Specification) -> float:
    """What rounding takes off the window, as a share of T."""
    return (default_window(spec.length) - least_rows(spec)) / spec.length


def _plan(replications: Callable[[Specification], int], longest: int, **more: Any) -> TablePlan:
    sizes = tuple(size for size in _SIZES if size <= longest)
    return TablePlan(
        families=({},),
        replications=replications,
        sizes=sizes,
        lags=lambda nobs: (0,),
        rules=(),
        reaches_limit=False,
        **more,
    )


PLANS = {
    "sadf": _plan(lambda spec: 2**20 if spec.nobs <= 1000 else 2**18, _SIZES[-1]),
    "gsadf": _plan(
        lambda spec: 1024 * next(count for longest, count in _THOUSANDS if spec.nobs <= longest),
        _LONGEST_FOR_GSADF,
        widening=lambda spec: 1 if spec.nobs <= 1000 else 2 if spec.nobs <= 3000 else 3,
    ),
}

"""The grid of lengths, lags and replications that most tests tabulate."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from cvgen.core.specification import Specification
from cvgen.core.table_plan import TablePlan, combinations
from cvgen.numerics.lag_rules import schwert_lags

# No polynomial follows a regression that is running out of degrees of freedom, so each short
# length is tabulated. Surfaces are fitted to the rest.
LAST_DENSE_SIZE = 40
SIZES = (
    *range(20, LAST_DENSE_SIZE + 1),
    *(43, 46, 50, 55, 61, 69, 80, 95, 115, 140, 170),
    *(200, 260, 360, 550, 1000, 2000),
)
FREQUENCIES = (1, 2, 3, 4, 5, "1-2", "1-3", "1-4", "1-5")
LONG_SAMPLE = 200
LONG_SAMPLE_LAGS = 24


def promised_lags(nobs: float) -> int:
    """The tables cover every fixed lag up to this."""
    return max(schwert_lags(nobs), LONG_SAMPLE_LAGS if nobs >= LONG_SAMPLE else 0)


def standard_lags(nobs: int) -> Iterable[int]:
    """Fixed lags to simulate: a little past the promise, so that no surface has to extrapolate."""
    if nobs < 170:
        return range(schwert_lags(nobs) + 1 + (nobs > 34))
    return (*range(7), 8, 9, 11, 12, 15, 16, 19, 20, 23, 24, *((31, 32) if nobs >= 2000 else ()))


def standard_replications(spec: Specification) -> int:
    """Most for what is asked most: no wave or the first frequency, and few lags."""
    boost = 1
    if isinstance(spec.lags, int) and spec.lags <= 4 and spec.frequency in (None, 1):
        boost = 5 if spec.frequency is None and spec.lags == 0 else 2
    # A tabulated length stands alone; the others are pooled by a surface.
    thousands = (
        1536
        if spec.nobs <= LAST_DENSE_SIZE
        else 1024
        if spec.nobs <= 260
        else 768
        if spec.nobs <= 1000
        else 512
    )
    return 1024 * thousands * boost


def standard_plan(**values: Iterable[Any]) -> TablePlan:
    """The standard grid, for every combination of these options' values."""
    return TablePlan(
        families=combinations(**values), replications=standard_replications, sizes=SIZES, lags=standard_lags
    )


# For a test that is simulated on the spot. The grid is for users who generate tables of their own.
NO_TABLES = TablePlan(families=(), replications=lambda spec: 2**19, sizes=SIZES, lags=lambda nobs: (0,))


def lighter_plan(**values: Iterable[Any]) -> TablePlan:
    """The standard grid, with the replications that a tolerance of 0.002 needs."""
    return replace(
        standard_plan(**values), replications=lambda spec: standard_replications(spec) // 3 // 1024 * 1024
    )

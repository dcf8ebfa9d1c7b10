"""Cross-products of two different series, both of which vary from lane to lane."""

from __future__ import annotations

from cvgen.lanes.arrays import LaneArray
from cvgen.lanes.jit import helper
from cvgen.lanes.vector import Lanes, splat


@helper
def product(left: LaneArray, right: LaneArray, start: int) -> Lanes:
    """The sum over t >= start of left[t] * right[t], in two chains of additions."""
    end = len(left)
    even = odd = splat(0.0)
    for t in range(start, end - 1, 2):
        even += left[t] * right[t]
        odd += left[t + 1] * right[t + 1]
    if (end - start) % 2:
        even += left[end - 1] * right[end - 1]
    return even + odd


@helper
def products_with_lags(column: LaneArray, dy: LaneArray, start: int, lags: int, out: LaneArray) -> None:
    """out[lag] = the sum over t >= start of column[t] * dy[t + 1 - lag], for lags 0..lags."""
    # Four lags at a time, handing each value of dy on from one lag to the next.
    for lag in range(0, lags + 1, 4):
        s0 = s1 = s2 = s3 = splat(0.0)
        newest = start + 1 - lag
        x1, x2, x3 = dy[max(newest - 1, 1)], dy[max(newest - 2, 1)], dy[max(newest - 3, 1)]
        for t in range(start, len(dy) - 1):
            x0 = dy[t + 1 - lag]
            s0 += column[t] * x0
            s1 += column[t] * x1
            s2 += column[t] * x2
            s3 += column[t] * x3
            x1, x2, x3 = x0, x1, x2
        # Sums past the last lag mean nothing: they are written first, to be overwritten.
        out[min(lag + 3, lags)], out[min(lag + 2, lags)], out[min(lag + 1, lags)], out[lag] = s3, s2, s1, s0

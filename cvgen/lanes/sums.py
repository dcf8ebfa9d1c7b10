"""Passes over a series: projections, detrending and autocovariances.

Each loop feeds several accumulators at once, because one alone would wait on its own additions.
Scalar matrices here hold one column of a regression in each row, with time along the row.
"""

from __future__ import annotations

from cvgen.core.arrays import Floats
from cvgen.lanes.arrays import LaneArray
from cvgen.lanes.jit import helper
from cvgen.lanes.vector import Lanes, splat


@helper
def project(y: LaneArray, columns: Floats, count: int, start: int, out: LaneArray) -> None:
    """out[i] = sum over t >= start of columns[i, t] * y[t], for the first `count` columns."""
    for i in range(0, count, 2):
        partner = min(i + 1, count - 1)
        first = second = splat(0.0)
        for t in range(max(start, 0), len(y)):
            first += columns[i, t] * y[t]
            second += columns[partner, t] * y[t]
        out[i] = first
        out[partner] = second


@helper
def subtract(y: LaneArray, columns: Floats, count: int, coefficients: LaneArray, out: LaneArray) -> None:
    """out = y less the first `count` columns times their coefficients; out may be y."""
    source = y
    for i in range(0, max(count, 1), 4):
        # Past the last column, repeat it with a zero coefficient.
        last = max(count - 1, 0)
        i1, i2, i3 = min(i + 1, last), min(i + 2, last), min(i + 3, last)
        zero = splat(0.0)
        b0 = coefficients[i] if i < count else zero
        b1 = coefficients[i1] if i + 1 < count else zero
        b2 = coefficients[i2] if i + 2 < count else zero
        b3 = coefficients[i3] if i + 3 < count else zero
        if count - i <= 2:
            for t in range(len(y)):
                out[t] = source[t] - columns[i, t] * b0 - columns[i1, t] * b1
        else:
            for t in range(len(y)):
                fitted = columns[i, t] * b0 + columns[i1, t] * b1 + columns[i2, t] * b2 + columns[i3, t] * b3
                out[t] = source[t] - fitted
        source = out


@helper
def lagged_product(x: LaneArray, lag: int, start: int) -> Lanes:
    """The sum over t >= start of x[t] * x[t - lag]."""
    total = splat(0.0)
    for t in range(max(start, lag, 0), len(x)):
        total += x[t] * x[t - lag]
    return total


@helper
def lagged_products(x: LaneArray, first: int, last: int, start: int, out: LaneArray) -> None:
    """out[lag] = sum over t >= max(start, lag) of x[t] * x[t - lag], for lags first..last."""
    lag = first
    while lag + 3 <= last:
        s0 = s1 = s2 = s3 = x1 = x2 = x3 = splat(0.0)
        begin = max(start, lag, 0)
        if begin - lag >= 1:
            x1 = x[begin - lag - 1]
        if begin - lag >= 2:
            x2 = x[begin - lag - 2]
        if begin - lag >= 3:
            x3 = x[begin - lag - 3]
        for t in range(begin, len(x)):
            now, x0 = x[t], x[t - lag]
            s0 += now * x0
            s1 += now * x1
            s2 += now * x2
            s3 += now * x3
            x1, x2, x3 = x0, x1, x2
        out[lag], out[lag + 1], out[lag + 2], out[lag + 3] = s0, s1, s2, s3
        lag += 4
    for remaining in range(lag, last + 1):
        out[remaining] = lagged_product(x, remaining, start)


@helper
def bartlett_sums(products: LaneArray, top: int, out: LaneArray) -> None:
    """out[l] = the Bartlett-weighted sum of the lagged products at bandwidth l, for l = 0..top."""
    plain, weighted = products[0], splat(0.0)
    out[0] = plain
    for lag in range(1, top + 1):
        plain += 2 * products[lag]
        weighted += 2 * lag * products[lag]
        out[lag] = plain - weighted * (1 / (lag + 1))

"""GSADF without lags: sums run back from each last date, and skip stretches of starts that cannot win.

With levels measured from the last one, m their mean, x the first and Q the sum of squared changes, the t
ratio's numerator is (m² - (m - x)² - Q) / 2. Over a stretch of earlier starts Q and both variances only grow,
and m moves no further than the stretch's extremes allow. That bounds every t ratio in it, so the
result is exact.
"""

from __future__ import annotations

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.lanes.arrays import LaneArray, as_lanes, matrix
from cvgen.lanes.jit import block_kernel, helper
from cvgen.lanes.vector import Lanes, absolute, any_lane, splat, sqrt, where
from cvgen.numerics.windows import LEAST_SHARE

NONE_YET = -1e30
_STRETCH = 16
# Columns that describe a stretch. Its squares are about its own mean.
_LOW, _HIGH, _MEAN, _SQUARES, _CHANGES = range(5)
# A window's sums of the levels, of their squares and of the changes' squares.
_Sums = tuple[Lanes, Lanes, Lanes]


@block_kernel(arrays=2)
def without_lags(least: int, running: bool, per_row: Floats, series: Floats, out: Floats) -> None:
    """`best` is t |t|. With `running` it carries over from one last date to the next."""
    blocks, path, stretches = as_lanes(series), as_lanes(out), matrix(series.shape[1] // _STRETCH + 1, 5)
    for block in range(len(blocks)):
        y, best, zero = blocks[block], splat(NONE_YET), splat(0.0)
        _describe_stretches(y, stretches)
        for last in range(least, len(y)):
            best, origin, whole = best if running else splat(NONE_YET), y[last], last // _STRETCH
            best, sums = _scan(y, last, last, whole * _STRETCH, least, per_row, best, (zero, zero, zero))
            for k in range(whole - 1, -1, -1):
                stop = (k + 1) * _STRETCH
                rows, (total, squares, changes) = last - stop, sums
                mean = total * per_row[rows]
                low, high = (
                    (total + _STRETCH * (stretches[k, _LOW] - origin)) * per_row[rows + _STRETCH],
                    (total + _STRETCH * (stretches[k, _HIGH] - origin)) * per_row[rows + _STRETCH],
                )
                furthest = _larger(mean * mean, _larger(low * low, high * high))
                cross, first = 0.5 * _larger(furthest - changes, zero), y[stop] - origin
                variances = (squares - mean * total) * (changes - first * first * per_row[rows])
                margin = where(best < 0.0, 1.0, cross * cross * (best + (rows + _STRETCH)) - best * variances)
                if rows + _STRETCH >= least and any_lane(margin >= 0.0):
                    best, sums = _scan(y, last, stop, stop - _STRETCH, least, per_row, best, sums)
                else:
                    level = stretches[k, _MEAN] - origin
                    squares += stretches[k, _SQUARES] + _STRETCH * level * level
                    sums = total + _STRETCH * level, squares, changes + stretches[k, _CHANGES]
            size = sqrt(absolute(best))
            path[block, last - least] = where(best == NONE_YET, np.nan, where(best < 0.0, -size, size))


@helper
def _larger(one: Lanes, other: Lanes) -> Lanes:
    return where(one > other, one, other)


@helper
def _describe_stretches(y: LaneArray, stretches: LaneArray) -> None:
    for k in range((len(y) - 1) // _STRETCH):
        low = high = y[k * _STRETCH]
        total = squares = changes = splat(0.0)
        for t in range(k * _STRETCH, (k + 1) * _STRETCH):
            low, high = where(y[t] < low, y[t], low), _larger(y[t], high)
            total, changes = total + y[t], changes + (y[t + 1] - y[t]) * (y[t + 1] - y[t])
        mean = total * (1 / _STRETCH)
        for t in range(k * _STRETCH, (k + 1) * _STRETCH):
            squares += (y[t] - mean) * (y[t] - mean)
        stretches[k, _LOW], stretches[k, _HIGH], stretches[k, _MEAN] = low, high, mean
        stretches[k, _SQUARES], stretches[k, _CHANGES] = squares, changes


@helper
def _scan(
    y: LaneArray, last: int, stop: int, start: int, least: int, per_row: Floats, best: Lanes, sums: _Sums
) -> tuple[Lanes, _Sums]:
    """The windows that start from stop - 1 down to `start`. Only a new record costs a division."""
    (total, squares, changes), origin = sums, y[last]
    for first in range(stop - 1, start - 1, -1):
        rows, level, change = last - first, y[first] - origin, y[first + 1] - y[first]
        total, squares, changes = total + level, squares + level * level, changes + change * change
        if rows < least:
            continue
        mean, end = total * per_row[rows], level * level
        cross = mean * level - 0.5 * (end + changes)
        above = (rows - 2.0) * cross * absolute(cross)
        below = (squares - mean * total) * (changes - end * per_row[rows]) - cross * cross
        if any_lane(above > best * below):
            best = _larger(where(below > LEAST_SHARE * squares * changes, above / below, NONE_YET), best)
    return best, (total, squares, changes)

"""The Lee-Strazicich regression with lags on one series, with a pair of dates in each lane.

The lanes' dates differ, so the values near them are copied into a short series whose edges are fixed.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.families.breaks.lee_strazicich.lane_lags import REGIME_COLUMNS, describe_regime, factor_at_dates
from cvgen.lanes.arrays import LaneArray, load_run, matrix, store_run, vector
from cvgen.lanes.jit import allocating_helper, helper, kernel
from cvgen.lanes.vector import LANES, Lanes, lane, splat, where

# Rows of a series' table, which is padded with zeros: t, y, Δy, one where t is in the sample, minus
# infinity at dates that are not to be scored, and the sums of y, t y and y² before t.
TIME, Y, CHANGE, LIVE, BARRED, SUM, TIMED, SQUARES = range(8)


class Pairs(NamedTuple):
    """One series, a number of lags, and room to fit LANES pairs of dates."""

    table: Floats
    end: int
    lags: int
    slope_breaks: bool
    products: LaneArray
    edges: Integers
    # dates[break, lane], and the table's sums at the periods before and at those dates.
    dates: Floats
    sums: Floats
    near_edges: Floats
    y: LaneArray
    s: LaneArray
    e: LaneArray
    regimes: LaneArray
    factor: LaneArray
    row: LaneArray


@allocating_helper
def room_for_pairs(nobs: int, lags: int, slope_breaks: bool) -> Pairs:
    width = 2 * lags + 3
    length = 3 * width
    return Pairs(
        np.zeros((SQUARES + 1, nobs + lags + 3 * LANES)),
        nobs - 1,
        lags,
        slope_breaks,
        vector(lags + 1),
        np.arange(0, length + 1, width),
        np.zeros((2, LANES)),
        np.zeros((3, 6, LANES)),
        np.zeros((length, LANES)),
        vector(length),
        vector(length + lags),
        vector(length + lags),
        matrix(3, REGIME_COLUMNS),
        matrix(lags + 3, lags + 3),
        vector(lags + 3),
    )


@helper
def take_series(pairs: Pairs, series: Floats, block: int, index: int) -> None:
    """Fill the table from series[block, :, index], less the line through its end points."""
    table, end, lags = pairs.table, pairs.end, pairs.lags
    start = series[block, 0, index]
    drift = (series[block, end, index] - start) / end
    total = timed = squares = before = 0.0
    for t in range(end + 1):
        value = series[block, t, index] - start - t * drift
        table[Y, t], table[CHANGE, t], table[LIVE, t] = value, value - before, 1.0
        table[SUM, t], table[TIMED, t], table[SQUARES, t] = total, timed, squares
        total, timed, squares, before = total + value, timed + t * value, squares + value * value, value
    for t in range(table.shape[1]):
        table[TIME, t] = t
    for gap in range(lags + 1):
        parts = splat(0.0)
        for t in range(lags + 1, end + 1, LANES):
            parts += load_run(table, (CHANGE, t)) * load_run(table, (CHANGE, t - gap))
        pairs.products[gap] = splat(sum_of_lanes(parts))
    for t in range(lags):
        pairs.s[len(pairs.y) + t] = pairs.e[len(pairs.y) + t] = splat(0.0)


@helper
def sum_of_lanes(values: Lanes) -> float:
    total = 0.0
    for index in range(LANES):
        total += lane(values, index)
    return total


@helper
def factor_pairs(pairs: Pairs) -> None:
    """Fill `pairs.factor` for `pairs.dates`."""
    end, lags, edges, y, s, e = pairs.end, pairs.lags, pairs.edges, pairs.y, pairs.s, pairs.e
    _copy_near_edges(pairs)
    for slot in range(len(y)):
        y[slot] = load_run(pairs.near_edges, (slot, 0))
    first, second = load_run(pairs.dates, (0, 0)), load_run(pairs.dates, (1, 0))
    starts, ends = (splat(0.0), first, second), (first - 1.0, second - 1.0, splat(end))
    rises = y[edges[1] - 1], y[edges[2] - 1] - y[edges[1]], y[edges[3] - 1] - y[edges[2]]
    jumps = y[edges[1]] - y[edges[1] - 1], y[edges[2]] - y[edges[2] - 1]
    if pairs.slope_breaks:
        slopes = rises[0] / ends[0], rises[1] / (ends[1] - first), rises[2] / (ends[2] - second)
    else:
        shared = (rises[0] + rises[1] + rises[2]) * (1 / (end - 2))
        slopes = shared, shared, shared

    for r in range(4):
        # An edge's neighbours can lie in any regime.
        at_edge = starts[r] if r < 3 else splat(end + 1)
        for slot in range(max(edges[r] - lags - 2, 0), min(edges[r] + lags + 1, len(y))):
            t = at_edge + (slot - edges[r])
            trend = where(t < first, 0.0, jumps[0]) + where(t < second, 0.0, jumps[1])
            for k in range(3):
                inside = where(t < ends[k], t, ends[k]) - starts[k]
                trend += slopes[k] * where(inside > 0.0, inside, 0.0)
            s[slot] = y[slot] - trend
            e[slot] = s[slot] - s[max(slot - 1, 0)]

    for r in range(3):
        start, slot = (starts[r], edges[r]) if r else (splat(lags), lags)
        sums = (
            load_run(pairs.sums, (0, 2 * r + 1, 0)) - load_run(pairs.sums, (0, 2 * r, 0)),
            load_run(pairs.sums, (1, 2 * r + 1, 0)) - load_run(pairs.sums, (1, 2 * r, 0)),
            load_run(pairs.sums, (2, 2 * r + 1, 0)) - load_run(pairs.sums, (2, 2 * r, 0)),
        )
        describe_regime(pairs.regimes, r, start, ends[r], slopes[r], y[slot] - s[slot], sums)
    factor_at_dates(
        y, pairs.products, edges, pairs.slope_breaks, lags, pairs.regimes, s, e, pairs.factor, pairs.row
    )


@helper
def _copy_near_edges(pairs: Pairs) -> None:
    table, end, lags, edges, near = pairs.table, pairs.end, pairs.lags, pairs.edges, pairs.near_edges
    for t in range(lags + 1):
        store_run(near, (t, 0), splat(table[Y, t]))
    for back in range(lags + 2):
        store_run(near, (len(near) - 1 - back, 0), splat(table[Y, end - back]))
    for k in range(3):
        store_run(pairs.sums, (k, 0, 0), splat(table[SUM + k, lags]))
        store_run(pairs.sums, (k, 5, 0), splat(table[SUM + k, end]))
    for r in range(2):
        for index in range(LANES):
            # Unsigned, which spares the test for an index that counts from the end.
            date, slot = np.uint64(pairs.dates[r, index] - lags - 2), np.uint64(edges[r + 1] - lags - 2)
            for offset in range(np.uint64(2 * lags + 3)):
                near[slot + offset, index] = table[Y, date + offset]
            before = date + np.uint64(lags + 1)
            for k in range(3):
                pairs.sums[k, 2 * r + 1, index] = table[SUM + k, before]
                pairs.sums[k, 2 * r + 2, index] = table[SUM + k, before + np.uint64(1)]


@kernel
def products_at(series: Floats, lags: int, slope_breaks: bool, dates: Integers, out: Floats) -> None:
    """The `Products` of series[0, :, 0] at dates[break, pair], in out[product, pair] with LANES to spare."""
    pairs, level = room_for_pairs(series.shape[1], lags, slope_breaks), lags + 1
    take_series(pairs, series, 0, 0)
    for start in range(0, dates.shape[1], LANES):
        for index in range(LANES):
            for r in range(2):
                pairs.dates[r, index] = dates[r, min(start + index, dates.shape[1] - 1)]
        factor_pairs(pairs)
        spread, slope = pairs.factor[level, level], pairs.factor[level, level + 1]
        store_run(out, (0, start), spread)
        store_run(out, (1, start), spread * slope)
        store_run(out, (2, start), pairs.factor[level + 1, level + 1] + spread * slope * slope)

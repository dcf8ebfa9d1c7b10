"""The Lee-Strazicich regression with lags at given dates, from running sums and no pass over the series.

Notation is that of `moments`. The factor's columns are those of `lag_regression`: the
first regime's constant, lags of e, S_{t-1} and e_t. The rest of ΔZ is swept out beforehand.
"""

from __future__ import annotations

from cvgen.core.arrays import Integers
from cvgen.families.breaks.lee_strazicich.lane_regimes import SQUARES, SUM, TIMED
from cvgen.lanes.arrays import LaneArray
from cvgen.lanes.factors import factorise
from cvgen.lanes.jit import helper
from cvgen.lanes.vector import Lanes, splat

# Columns that describe a regime: its slope, its rows and one over them, and the sums of S_{t-1} and its
# square over those rows.
SLOPE, ROWS, PER_ROW, LEVEL_SUM, LEVEL_SQUARES = range(5)
REGIME_COLUMNS = 5


@helper
def detrend_near_edges(
    y: LaneArray,
    running: LaneArray,
    edges: Integers,
    slope_breaks: bool,
    lags: int,
    regimes: LaneArray,
    s: LaneArray,
    e: LaneArray,
) -> None:
    """Regime r spans edges[r]..edges[r + 1] - 1. Fill S and e within `lags` + 1 of each regime's ends."""
    count = len(edges) - 1
    rise = splat(0.0)
    for r in range(count):
        rise += y[edges[r + 1] - 1] - y[edges[r]]
    level = splat(0.0)
    for r in range(count):
        start, end = edges[r], edges[r + 1] - 1
        slope = (y[end] - y[start]) * (1 / (end - start)) if slope_breaks else rise * (1 / (len(y) - count))
        offset = y[start] - level
        s[start], e[start] = level, splat(0.0)
        for low, high in ((start + 1, min(start + lags + 1, end)), (max(end - lags, start + lags + 2), end)):
            for t in range(low, high + 1):
                s[t] = y[t] - offset - slope * (t - start)
                e[t] = y[t] - y[t - 1] - slope
        level = s[end]
        start = max(start, lags)
        sums = (
            running[end, SUM] - running[start, SUM],
            running[end, TIMED] - running[start, TIMED],
            running[end, SQUARES] - running[start, SQUARES],
        )
        describe_regime(regimes, r, start, end, slope, y[start] - s[start], sums)


@helper
def describe_regime(
    regimes: LaneArray,
    r: int,
    start: Lanes,
    end: Lanes,
    slope: Lanes,
    trend_at_start: Lanes,
    sums: tuple[Lanes, Lanes, Lanes],
) -> None:
    """From the sums of y, t y and y² over start..end - 1, where S = y - offset - slope * (t - the middle)."""
    count, middle = end - start, (start + end - 1) * 0.5
    total, timed, squares = sums
    offset = trend_at_start + slope * (middle - start)
    squares += offset * (count * offset - 2.0 * total)
    time_squares = count * (count * count - 1) / 12
    regimes[r, SLOPE], regimes[r, ROWS], regimes[r, PER_ROW] = slope, splat(count), splat(1 / count)
    regimes[r, LEVEL_SUM] = total - count * offset
    regimes[r, LEVEL_SQUARES] = squares + slope * (slope * time_squares - 2.0 * (timed - middle * total))


@helper
def factor_at_dates(
    y: LaneArray,
    products: LaneArray,
    edges: Integers,
    slope_breaks: bool,
    lags: int,
    regimes: LaneArray,
    s: LaneArray,
    e: LaneArray,
    gram: LaneArray,
    row: LaneArray,
) -> None:
    """`products[gap]` sums Δy_t Δy_{t-gap} over the rows. S and e must be zero for `lags` past the end.

    Only values within `lags` + 1 of an edge are read, so the rest of each regime may be left out.
    """
    level, dependent = lags + 1, lags + 2
    _autocovariances(y, products, edges, lags, regimes, s, e, row)
    _lag_products(s, e, lags, len(y) - 1, row, gram)
    for r in range(1, len(edges) - 1):
        for lag in range(1, lags + 1):
            row[lag] = e[edges[r] - lag]
        row[level], row[dependent] = s[edges[r] - 1], splat(0.0)
        _sweep(gram, lags, row, splat(1.0))
    # The level's squares are summed regime by regime, which leaves the jumps' rows out already.
    gram[level, level] = splat(0.0)

    rows = splat(0.0)
    for j in range(dependent + 1):
        gram[0, j] = splat(0.0)
    for r in range(len(edges) - 1):
        start, end = max(edges[r], lags), edges[r + 1] - 1
        row[level] = regimes[r, LEVEL_SUM]
        gram[level, level] += regimes[r, LEVEL_SQUARES]
        row[dependent] = s[end] - s[start]
        for lag in range(1, lags + 1):
            row[lag] = s[end - lag] - s[start - lag]
        if slope_breaks and r:
            _sweep(gram, lags, row, regimes[r, PER_ROW])
        else:
            rows += regimes[r, ROWS]
            for j in range(1, dependent + 1):
                gram[0, j] += row[j]
    gram[0, 0], per_row = rows, 1.0 / rows
    for j in range(1, dependent + 1):
        gram[0, j] *= per_row
    factorise(gram, dependent + 1, 1, row)


@helper
def _autocovariances(
    y: LaneArray,
    products: LaneArray,
    edges: Integers,
    lags: int,
    regimes: LaneArray,
    s: LaneArray,
    e: LaneArray,
    out: LaneArray,
) -> None:
    """With m the fitted slope, e_t e_{t-h} = Δy_t Δy_{t-h} - m_t Δy_{t-h} - e_t m_{t-h}; sums telescope."""
    for gap in range(lags + 1):
        total = products[gap]
        for r in range(len(edges) - 1):
            start, end = edges[r], edges[r + 1] - 1
            behind = y[end - gap] - y[max(start, lags) - gap]
            total -= regimes[r, SLOPE] * (behind + s[end + gap] - s[max(start + gap, lags)])
            if r:
                total -= (y[start] - y[start - 1]) * (y[start - gap] - y[start - gap - 1] + e[start + gap])
        out[gap] = total


@helper
def _lag_products(
    s: LaneArray, e: LaneArray, lags: int, end: int, products: LaneArray, gram: LaneArray
) -> None:
    """Each product with a lag differs from the one a period later by its end terms alone."""
    level, dependent = lags + 1, lags + 2
    for gap in range(lags + 1):
        total = products[gap]
        gram[gap if gap else dependent, dependent] = total
        for lag in range(1, lags - gap + 1):
            head, tail = level - lag, end + 1 - lag
            total += e[head] * e[head - gap] - e[tail] * e[tail - gap]
            gram[lag, lag + gap] = total
    total = -0.5 * (s[lags] * s[lags] + products[0])
    gram[level, dependent] = total
    for lag in range(1, lags + 1):
        total += s[lags - 1] * e[level - lag] - s[end - 1] * e[end + 1 - lag] + gram[1, lag]
        gram[lag, level] = total


@helper
def _sweep(gram: LaneArray, lags: int, sums: LaneArray, weight: Lanes) -> None:
    """Remove a dummy, given the columns' sums over its rows and one over their number."""
    for i in range(1, lags + 3):
        mean = sums[i] * weight
        for j in range(i, lags + 3):
            gram[i, j] -= mean * sums[j]

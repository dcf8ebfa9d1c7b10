"""The Lee-Strazicich statistic without lags, in a few operations for each date or pair of dates.

Time counts from 0, so a break date is the index of the new regime's first observation, and y has
been made to start and end at zero. The detrended series S does too, so the sum of S_{t-1} ΔS_t is
minus half the sum of ΔS_t². The t ratio thus falls as ΣΔS² / Σ(S - its mean)² rises, and these
functions return the largest such ratio.
"""

from __future__ import annotations

from cvgen.core.arrays import Floats
from cvgen.lanes.arrays import LaneArray
from cvgen.lanes.jit import helper
from cvgen.lanes.vector import Lanes, absolute, splat, sqrt, where

# Rows of the running sums: of y, t * y and y² before t, and of Δy² up to and including t.
SUM, TIMED, SQUARES, CHANGES = range(4)


@helper
def accumulate(y: LaneArray, dy: LaneArray, running: LaneArray) -> None:
    total = timed = squares = changes = splat(0.0)
    for t in range(len(y)):
        running[t, SUM], running[t, TIMED] = total, timed
        running[t, SQUARES], running[t, CHANGES] = squares, changes
        total += y[t]
        timed += t * y[t]
        squares += y[t] * y[t]
        if t + 1 < len(y):
            changes += dy[t + 1] * dy[t + 1]


@helper
def t_from_ratio(ratio: Lanes, freedom: int) -> Lanes:
    return -sqrt(freedom * ratio / (absolute(4.0 - ratio) + 1e-100))


@helper
def _bridge(y: LaneArray, running: LaneArray, scales: Floats, start: int, end: int) -> tuple[Lanes, Lanes]:
    """ΣΔS² and Σ(S - its mean)² for a regime with its own slope; scales[n] = 1/n and n(n² - 1)/12."""
    inverse, time_squares = scales[end - start, 0], scales[end - start, 1]
    rise = y[end] - y[start]
    slope = rise * inverse
    total = running[end, SUM] - running[start, SUM]
    twice_timed = 2.0 * (running[end, TIMED] - running[start, TIMED]) - (start + end - 1) * total
    spread = running[end, SQUARES] - running[start, SQUARES] - total * total * inverse
    changes = running[end, CHANGES] - running[start, CHANGES] - slope * rise
    return changes, spread + slope * (slope * time_squares - twice_timed)


@helper
def best_slope_breaks(
    y: LaneArray, running: LaneArray, scales: Floats, first: int, last: int, gap: int, tails: LaneArray
) -> Lanes:
    """Model C, where the regimes' sums add. A gap of 0 asks for one break."""
    for date in range(first, last + 1):
        tails[date, 0], tails[date, 1] = _bridge(y, running, scales, date, len(y) - 1)
    best = splat(0.0)
    for date in range(first, last - gap + 1):
        changes, spread = _bridge(y, running, scales, 0, date - 1)
        if not gap:
            ratio = (changes + tails[date, 0]) / (spread + tails[date, 1])
            best = where(ratio > best, ratio, best)
            continue
        for later in range(date + gap, last + 1):
            middle_changes, middle_spread = _bridge(y, running, scales, date, later - 1)
            ratio = (changes + middle_changes + tails[later, 0]) / (spread + middle_spread + tails[later, 1])
            best = where(ratio > best, ratio, best)
    return best


@helper
def best_level_breaks(
    y: LaneArray, dy: LaneArray, running: LaneArray, first: int, last: int, gap: int, effects: LaneArray
) -> Lanes:
    """Model A. A gap of 0 asks for one break.

    Dropping the jumps' rows closes up the series, which leaves one regime of `rows` periods. Each
    jump takes its own share from the sums over that series, and two jumps interact in one term.
    """
    end = len(y) - 1
    rows = end - (2 if gap else 1)
    inverse, time_squares, middle = 1 / rows, rows * (rows * rows - 1) / 12, (rows - 1) / 2
    for date in range(first, last + 1):
        # Values from the date on move down by the jump, and one period back; the one before it goes.
        after, count = running[end, SUM] - running[date, SUM], end - date
        jump, gone = dy[date], y[date - 1]
        effects[date, SUM] = gone + count * jump
        effects[date, TIMED] = (date - 1) * gone + after + (count * (date + end - 3) / 2) * jump
        effects[date, SQUARES] = gone * gone + jump * (2.0 * after - count * jump)
        effects[date, CHANGES] = jump * jump

    best = splat(0.0)
    for date in range(first, last - gap + 1):
        jump = dy[date]
        total = running[end, SUM] - effects[date, SUM]
        timed = running[end, TIMED] - effects[date, TIMED]
        squares = running[end, SQUARES] - effects[date, SQUARES]
        changes = running[end, CHANGES] - effects[date, CHANGES]
        if not gap:
            ratio = _closed_up(jump, total, timed, squares, changes, inverse, time_squares, middle)
            best = where(ratio > best, ratio, best)
            continue
        for later in range(date + gap, last + 1):
            lost, count = effects[later, SUM], end - later
            ratio = _closed_up(
                jump + dy[later],
                total - lost + jump,
                timed - effects[later, TIMED] + lost + (count + later - 2) * jump,
                squares - effects[later, SQUARES] + jump * (2.0 * lost - jump),
                changes - effects[later, CHANGES],
                inverse,
                time_squares,
                middle,
            )
            best = where(ratio > best, ratio, best)
    return best


@helper
def _closed_up(
    fall: Lanes,
    total: Lanes,
    timed: Lanes,
    squares: Lanes,
    changes: Lanes,
    inverse: float,
    time_squares: float,
    middle: float,
) -> Lanes:
    """The ratio for one regime that ends `fall` below its start, from its sums."""
    decline = fall * inverse
    spread = squares - total * total * inverse
    spread += decline * (decline * time_squares + 2.0 * (timed - middle * total))
    return (changes - decline * fall) / spread

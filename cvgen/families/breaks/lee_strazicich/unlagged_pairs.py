"""Two breaks without lags, in a few array operations for a block of pairs. `lane_regimes` derives it."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.numerics.date_search import Dates, Products

# ΣΔS² and Σ(S - its mean)², for first and second dates.
_Sums = Callable[[Integers, Integers], tuple[Floats, Floats]]


def unlagged_products(y: Floats, slope_breaks: bool) -> Products:
    """The series must start and end at zero."""
    level_scale, change_scale = np.linalg.norm(y), np.linalg.norm(np.diff(y))
    sums = (_with_slopes if slope_breaks else _in_level)(y / level_scale)
    ratio = float(level_scale / change_scale)

    def products(dates: Dates) -> tuple[Floats, Floats, Floats]:
        changes, spread = sums(*dates)
        return spread, changes * (-ratio / 2), changes * ratio**2

    return products


def _running(y: Floats) -> Floats:
    """The sums of y, t y and y² before t, and of Δy² up to t."""
    summands = np.array([y, np.arange(len(y)) * y, y * y, np.diff(y, append=y[-1]) ** 2])
    return np.asarray(np.cumsum(summands, axis=1) - summands)


def _with_slopes(y: Floats) -> _Sums:
    running, dates = _running(y), np.arange(len(y))

    def regime(start: Integers, end: Integers) -> tuple[Floats, Floats]:
        total, timed, squares, changes = (row[end] - row[start] for row in running)
        rows, rise = end.astype(np.float64) - start, y[end] - y[start]
        slope = rise / rows
        trend = slope * rows * (rows * rows - 1) / 12 - 2 * timed + (rows + (2.0 * start - 1)) * total
        return changes - slope * rise, squares - total * total / rows + slope * trend

    with np.errstate(all="ignore"):  # dates at the very ends are never asked for
        heads, tails = regime(dates[:1], dates - 1), regime(dates, dates[-1:])

    def sums(first: Integers, second: Integers) -> tuple[Floats, Floats]:
        changes, spread = regime(first, second - 1)
        return changes + heads[0][first] + tails[0][second], spread + heads[1][first] + tails[1][second]

    return sums


def _in_level(y: Floats) -> _Sums:
    running, dates, end = _running(y), np.arange(len(y)), len(y) - 1
    rows, jumps, gone, later = end - 2, np.diff(y, prepend=y[0]), np.roll(y, 1), end - dates
    after = running[0, end] - running[0]
    # What a jump at each date takes from the sums of y, of (t - its middle) y, of y² and of Δy².
    lost = gone + later * jumps
    middle = (rows - 1) / 2
    lost_timed = (dates - 1) * gone + after + later * (dates + end - 3) / 2 * jumps - middle * lost
    lost_squares = gone * gone + jumps * (2 * after - later * jumps)
    total, timed, squares, changes = running[:, end]
    timed -= middle * total

    def sums(first: Integers, second: Integers) -> tuple[Floats, Floats]:
        jump, last_jump, last_lost = jumps[first], jumps[second], lost[second]
        fall = jump + last_jump
        level = (total - lost[first] + jump) - last_lost
        tilt = (timed - lost_timed[first] + (rows - middle) * jump) + (last_lost - lost_timed[second])
        spread = (squares - lost_squares[first] - jump * jump) - lost_squares[second] + 2 * jump * last_lost
        spread += (fall * (fall * ((rows * rows - 1) / 12) + 2 * tilt) - level * level) / rows
        return (changes - jump * jump) - last_jump * last_jump - fall * fall / rows, spread

    return sums

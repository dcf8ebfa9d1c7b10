"""The date and the theta of a level shift, which differ from lane to lane.

`profiles`, `lead` and `fitted` are those of the shift's `Shape`. `supports[theta]` bounds
the periods where a profile is not zero. A date is held as the row of Δy that jumps.
"""

from __future__ import annotations

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.lanes.arrays import LaneArray, as_lanes
from cvgen.lanes.jit import helper, on_numpy_instead
from cvgen.lanes.vector import Lanes, absolute, lane, splat, where


@helper
def best_date(
    centred: LaneArray, pilots: Floats, reaches: Integers, scales: Floats, first: int, last: int
) -> Lanes:
    """The row among first..last where a pilot explains most of Δy, which is already free of its drift."""
    best, most = splat(first), splat(-1.0)
    for row in range(first, last + 1):
        for pilot in range(len(pilots)):
            origin, score = row - reaches[pilot], splat(0.0)
            for t in range(max(origin, 0), min(row + reaches[pilot] + 1, len(centred))):
                score += pilots[pilot, t - origin] * centred[t]
            fit = absolute(score) * scales[pilot, row]
            best = where(fit > most, row, best)
            most = where(fit > most, fit, most)
    return best


@helper
def best_theta(
    y: Floats,
    rows: Lanes,
    profiles: Floats,
    supports: Integers,
    lead: int,
    fitted: int,
    drift: int,
    window: Floats,
) -> Lanes:
    """The index of each lane's least-SSR theta. `y[t, lane]` is the series in levels."""
    changes, impulses = len(y) - 1, fitted - 1
    count = changes - impulses
    aligned = as_lanes(window)
    first, last = _align(y, rows, lead, impulses, drift, window)
    best, most = splat(0.0), splat(-1.0)
    for theta in range(len(profiles)):
        score = total = squares = splat(0.0)
        for k in range(max(first, supports[theta, 0]), min(last, supports[theta, 1])):
            value = profiles[theta, impulses, k]
            inside = value * aligned[1, k]
            score += value * aligned[0, k]
            total += inside
            squares += value * inside
        explained = score * score / (squares - total * total * (drift / count))
        best = where(explained > most, theta, best)
        most = where(explained > most, explained, most)
    return best


def _align_all(
    y: Floats, rows: Lanes, lead: int, impulses: int, drift: int, window: Floats
) -> tuple[int, int]:
    changes, lanes = np.diff(y, axis=0), np.arange(y.shape[1])
    row = np.broadcast_to(rows.values, lanes.shape).astype(int)
    changes -= drift * (y[-1] - y[0] - impulses * changes[row, lanes]) / (len(changes) - impulses)
    first, last = max(lead - row.max(), 0), min(len(changes) + lead - row.min(), window.shape[1])
    for k in range(first, last):
        t = row + (k - lead)
        window[1, k] = inside = (t >= 0) & (t < len(changes))
        window[0, k] = changes[t * inside, lanes] * inside
    return first, last


@on_numpy_instead(_align_all)
@helper
def _align(y: Floats, rows: Lanes, lead: int, impulses: int, drift: int, window: Floats) -> tuple[int, int]:
    """Shift each lane so that all dates coincide; return the periods that any lane covers.

    window[0] becomes Δy less the drift, and window[1] one; both are zero outside the sample.
    """
    changes = len(y) - 1
    first, last = window.shape[1], 0
    for i in range(y.shape[1]):
        origin = int(lane(rows, i)) - lead
        first, last = min(first, max(-origin, 0)), max(last, min(changes - origin, window.shape[1]))
    aligned = as_lanes(window)
    for k in range(first, last):
        aligned[0, k] = aligned[1, k] = splat(0.0)
    for i in range(y.shape[1]):
        row = int(lane(rows, i))
        rise = y[changes, i] - y[0, i] - impulses * (y[row + 1, i] - y[row, i])
        mean, origin = drift * rise / (changes - impulses), row - lead
        for k in range(max(-origin, 0), min(changes - origin, last)):
            window[0, k, i] = y[origin + k + 1, i] - y[origin + k, i] - mean
            window[1, k, i] = 1.0
    return first, last


def _place_all(
    rows: Lanes, thetas: Lanes, profiles: Floats, supports: Integers, lead: int, columns: Floats
) -> None:
    start, theta = lead - rows.values.astype(int), thetas.values.astype(int)
    first, end = supports[theta].T
    for t in range(columns.shape[1]):
        inside = (first <= start + t) & (start + t < end)
        for column in range(len(columns)):
            columns[column, t] = profiles[theta, column, (start + t) * inside] * inside


@on_numpy_instead(_place_all)
@helper
def place_shift(
    rows: Lanes, thetas: Lanes, profiles: Floats, supports: Integers, lead: int, columns: Floats
) -> None:
    """columns[column, t, lane] = Δf and Δg at that lane's date and theta."""
    changes, cleared = columns.shape[1], as_lanes(columns)
    for column in range(len(columns)):
        for t in range(changes):
            cleared[column, t] = splat(0.0)
        for i in range(columns.shape[2]):
            origin, theta = int(lane(rows, i)) - lead, int(lane(thetas, i))
            for k in range(max(-origin, supports[theta, 0]), min(changes - origin, supports[theta, 1])):
                columns[column, origin + k, i] = profiles[theta, column, k]

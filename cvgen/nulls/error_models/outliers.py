"""How large the shocks are around each date, and the outliers that bypass the errors' dynamics."""

from __future__ import annotations

import math

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.nulls import tuning
from cvgen.nulls.error_models.filters import clipped, lagged, whiten
from cvgen.numerics.regression import NOISE_FLOOR

# Each outlier costs a pass over the series, so this bounds the work. Any others stay among the shocks.
_MOST_OUTLIERS = 8
# The variance of a normal's absolute value, over its squared mean.
_RELATIVE_VARIANCE = math.pi / 2 - 1


def local_scale(shocks: Floats) -> Floats:
    """A moving standard deviation, flattened as far as chance could explain its movement."""
    nobs, sizes = shocks.shape[1], np.abs(clipped(shocks)) + NOISE_FLOOR
    width = min(2 * max(tuning.LEAST_SCALE_REACH, int(tuning.SCALE_REACH * math.sqrt(nobs))) + 1, nobs)
    # Clipped again by their neighbours, so that a turbulent stretch is not taken for a run of outliers.
    sizes = np.minimum(np.abs(shocks) + NOISE_FLOOR, tuning.CLIP * _moving_mean(sizes, width))
    overall = sizes.mean(axis=1, keepdims=True)
    logs = np.log(np.maximum(_moving_mean(sizes, width) / overall, tuning.LEAST_SCALE))
    chance = tuning.SCALE_SHRINKAGE * _RELATIVE_VARIANCE / width
    real_share = 1 - chance / np.maximum(logs.var(axis=1, keepdims=True), chance)
    return np.asarray(math.sqrt(math.pi / 2) * overall * np.exp(real_share * logs))


def _moving_mean(rows: Floats, width: int) -> Floats:
    nobs, sums = rows.shape[1], np.pad(rows.cumsum(axis=1), ((0, 0), (1, 0)))
    starts = np.clip(np.arange(nobs) - width // 2, 0, nobs - width)
    return np.asarray((sums[:, starts + width] - sums[:, starts]) / width)


def find_outliers(
    errors: Floats, ar: Floats, ma: Floats, scale: Floats, integrated: bool
) -> tuple[Floats, Floats]:
    """Pulses and spikes, largest first, after Chen and Liu (1993).

    A pulse is added to one error: in differences, a jump in the level. A spike is added to one level
    of an integrated series. A large shock that the dynamics carry on is neither, and stays in the errors.
    """
    count, nobs = errors.shape
    found, errors = np.zeros((2, count, nobs)), errors.copy()
    response = whiten(np.repeat(np.eye(1, nobs), count, axis=0), ar, ma)
    # For each kind and date, the sum of squares of a unit outlier's trace in the shocks.
    norms = (np.array([response, response - lagged(response)]) ** 2).cumsum(axis=2)[:, :, ::-1]
    ordinary = np.zeros((count, nobs), bool)
    # Without dynamics a pulse is the same thing as an ordinary shock.
    penalties = np.outer(ar.any(axis=1) | (ma != 0), [tuning.PULSE_PENALTY, 0, 0])
    penalties[:, 1] = tuning.SPIKE_PENALTY
    rows = np.arange(count)
    for _ in range(_MOST_OUTLIERS):
        shocks = np.where(ordinary[rows], 0, whiten(errors[rows], ar[rows], ma[rows]))
        backward = whiten(shocks[:, ::-1], ar[rows], ma[rows])
        products = np.array([backward, (backward - lagged(backward)) * integrated])[:, :, ::-1]
        squares = np.concatenate([products**2 / norms[:, rows], [shocks**2]]) / scale[rows] ** 2
        dates = squares.max(axis=0).argmax(axis=1)
        at_date = squares[:, np.arange(len(rows)), dates].T
        kinds = (at_date - penalties[rows]).argmax(axis=1)
        outlying = np.flatnonzero(at_date.max(axis=1) > tuning.OUTLIER_THRESHOLD**2)
        for index in outlying:
            row, kind, date = rows[index], kinds[index], dates[index]
            if kind == len(found):
                ordinary[row, date] = True
                continue
            size = products[kind, index, date] / norms[kind, row, date]
            found[kind, row, date] += size
            errors[row, date] -= size
            errors[row, date + 1 : date + 1 + kind] += size
        if not len(rows := rows[outlying]):
            break
    return found[0], found[1]

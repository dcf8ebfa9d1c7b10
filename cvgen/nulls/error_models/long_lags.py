"""Autoregressions longer than the grid's, for series whose memory two lags cannot describe."""

from __future__ import annotations

import math

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.nulls import tuning
from cvgen.nulls.error_models.selection import Choice


def longer_autoregressions(choice: Choice, gains: tuple[float, float]) -> Floats:
    """Yule-Walker coefficients where three lags or more beat the chosen model; elsewhere a row of zeros."""
    count, nobs = len(choice.model), choice.periodogram.shape[1] + 1
    longest = min(tuning.MOST_LAGS, nobs // tuning.OBSERVATIONS_PER_LAG)
    best, least = np.zeros((count, max(longest, 2))), np.full(count, np.inf)
    if longest < 3:
        return best
    covariances = np.fft.irfft(np.pad(choice.periodogram, ((0, 0), (1, 1))))[:, : longest + 1]
    ar, variance = np.zeros((count, longest)), covariances[:, 0].copy()
    penalties = np.zeros(count)
    for order in range(1, longest + 1):  # Levinson's recursion
        known = ar[:, : order - 1]
        predicted = np.einsum("ij,ij->i", known, covariances[:, order - 1 : 0 : -1])
        partial = np.clip((covariances[:, order] - predicted) / variance, -0.999, 0.999)
        known -= partial[:, None] * known[:, ::-1]
        ar[:, order - 1], variance = partial, variance * (1 - partial**2)
        if order >= 3:
            penalty = tuning.AR2_PENALTY + math.log(nobs / 100) + (order - 2) * math.log(nobs / 2)
            criterion, gain = nobs * np.log(variance) + penalty, 1 / (1 - ar.sum(axis=1))
            better = (criterion < least) & (gains[0] <= gain) & (gain <= gains[1])
            best[better], least[better], penalties[better] = ar[better], criterion[better], penalty
    best[_deviance(best, choice) + penalties >= choice.deviance] = 0
    return best


def _deviance(ar: Floats, choice: Choice) -> Floats:
    """The Whittle deviance, comparable with the grid's once a penalty is added."""
    nobs = choice.periodogram.shape[1] + 1
    transform = np.fft.rfft(np.column_stack([np.ones(len(ar)), -ar]), 2 * nobs)[:, 1:nobs]
    precision, count = transform.real**2 + transform.imag**2, choice.counted.sum(axis=1)
    variance = (choice.periodogram * precision).sum(axis=1) / count
    return np.asarray(count * np.log(variance) - (choice.counted * np.log(precision)).sum(axis=1))

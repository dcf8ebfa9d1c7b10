"""Lag polynomials on many series at once: a series in each row, zero before its first value."""

from __future__ import annotations

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.nulls import tuning

_NEGLIGIBLE = 1e-17


def lagged(rows: Floats) -> Floats:
    shifted = np.zeros_like(rows)
    shifted[:, 1:] = rows[:, :-1]
    return shifted


def whiten(rows: Floats, ar: Floats, ma: Floats) -> Floats:
    """The e_t of x_t = sum_k ar[:, k - 1] x_{t-k} + e_t + ma e_{t-1}."""
    shocks = rows.copy()
    for lag in (np.flatnonzero(ar.any(axis=0)) + 1).tolist():
        shocks[:, lag:] -= ar[:, lag - 1, None] * rows[:, :-lag]
    # 1/(1 - cL) = (1 + cL)(1 + c²L²)(1 + c⁴L⁴)..., which takes log T passes rather than T steps.
    weight, lag = -ma[:, None], 1
    while lag < rows.shape[1] and np.abs(weight).max() > _NEGLIGIBLE:
        shocks[:, lag:] += weight * shocks[:, :-lag]
        weight, lag = weight**2, 2 * lag
    return shocks


def long_run_gain(ar: Floats, ma: Floats) -> Floats:
    """The sum of a shock's effects on all later errors."""
    return np.asarray((1 + ma) / (1 - ar.sum(axis=-1)))


def clipped(rows: Floats) -> Floats:
    """With outliers clipped, so that no single value decides an estimate."""
    bound = tuning.CLIP / rows.shape[1] * np.abs(rows).sum(axis=1, keepdims=True)
    return np.asarray(np.minimum(np.maximum(rows, -bound), bound))


def without_gross_outliers(rows: Floats) -> Floats:
    """Clip only values far outside the bulk, at a bound that does not grow with them."""
    middle, ninth_decile = rows.shape[1] // 2, 9 * (rows.shape[1] - 1) // 10
    centre = np.partition(rows, middle)[:, middle, None]
    bound = tuning.GROSS_CLIP * np.partition(np.abs(rows - centre), ninth_decile)[:, ninth_decile, None]
    return np.asarray(np.minimum(np.maximum(rows, centre - bound), centre + bound))


def sums_of_squares(rows: Floats) -> Floats:
    """Never zero, so that a row without variation gives ratios of 0."""
    return np.asarray(np.einsum("ij,ij->i", rows, rows) + 1e-200)

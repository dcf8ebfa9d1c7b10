"""Null models that use a test's own lags."""

from __future__ import annotations

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cvgen.core.arrays import Floats
from cvgen.core.definition import Autoregression


def own_lags_model(y: Floats, lags: int) -> Autoregression:
    """A unit root whose changes follow an autoregression. A drift must satisfy BIC to be kept."""
    changes = sliding_window_view(np.diff(y), lags + 1)[:, ::-1]
    centred = changes - changes.mean(axis=0)
    coefficients = np.linalg.lstsq(centred[:, 1:], centred[:, 0], rcond=None)[0]
    shocks, rows = centred[:, 0] - centred[:, 1:] @ coefficients, len(changes)
    drift, polynomial = changes[:, 0].mean(), without_explosive_roots(np.append(1, -coefficients))
    drifts = (rows * drift * polynomial.sum()) ** 2 > math.log(rows) * (shocks @ shocks)
    # The first rows, which have no residual, borrow those that follow.
    shocks = np.append(np.resize(shocks, lags + 1), shocks)
    return Autoregression(-np.convolve(polynomial, [1, -1])[1:], shocks, drifts * drift * np.arange(len(y)))


def without_explosive_roots(polynomial: Floats) -> Floats:
    """The lag polynomial with any explosive root moved onto the unit circle."""
    roots = np.roots(polynomial)
    if not (np.abs(roots) > 1 + 1e-6).any():
        return polynomial
    # Multiplying the factors' values keeps the digits that multiplying their coefficients would lose.
    circle = np.exp(-2j * np.pi * np.arange(len(polynomial)) / len(polynomial))
    values = np.prod(1 - np.outer(roots / np.maximum(np.abs(roots), 1), circle), axis=0)
    return np.asarray(np.fft.ifft(values).real)

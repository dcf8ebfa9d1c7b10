"""Null models that are plain autoregressions."""

from __future__ import annotations

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from cvgen.core.arrays import Floats
from cvgen.core.definition import Autoregression
from cvgen.numerics.lag_rules import short_bandwidth

_ROWS_A_COEFFICIENT = 5


def own_lags_model(y: Floats, least: int, typical: NDArray[np.bool_] | None = None) -> Autoregression:
    """A unit root whose changes follow an autoregression, with `least` lags or as many as AIC wants.

    Only changes at `typical` dates decide the coefficients and the drift. A drift must satisfy AIC too.
    """
    typical = np.ones(len(y), bool) if typical is None else typical
    lags = max(least, _lags_by_aic(y, typical))
    changes, used = _changes(y, lags, typical)
    centred, rows = changes - changes[used].mean(axis=0), used.sum()
    coefficients = np.linalg.lstsq(centred[used, 1:], centred[used, 0], rcond=None)[0]
    shocks = centred[:, 0] - centred[:, 1:] @ coefficients
    drift, polynomial = changes[used, 0].mean(), without_explosive_roots(np.append(1, -coefficients))
    drifts = (rows * drift * polynomial.sum()) ** 2 > 2 * (shocks[used] @ shocks[used])
    # The first rows, which have no residual, borrow those that follow.
    shocks = np.append(np.resize(shocks, lags + 1), shocks)
    return Autoregression(-np.convolve(polynomial, [1, -1])[1:], shocks, drifts * drift * np.arange(len(y)))


def _changes(y: Floats, lags: int, typical: NDArray[np.bool_]) -> tuple[Floats, NDArray[np.bool_]]:
    """Rows of Δy_t and its lags, and which of them are wholly typical; all, if too few are."""
    changes = sliding_window_view(np.diff(y), lags + 1)[:, ::-1]
    used = np.asarray(sliding_window_view(typical[1:], lags + 1).all(axis=1))
    return changes, used | (used.sum() < _ROWS_A_COEFFICIENT * (lags + 1))


def _lags_by_aic(y: Floats, typical: NDArray[np.bool_]) -> int:
    longest = min(short_bandwidth(len(y)), len(y) // (2 * _ROWS_A_COEFFICIENT))
    changes, used = _changes(y, longest, typical)
    centred, rows = changes[used] - changes[used].mean(axis=0), used.sum()
    unexplained = np.asarray(np.linalg.qr(np.roll(centred, -1, axis=1), mode="r"))[:, -1] ** 2
    ssr = np.cumsum(unexplained[::-1])[::-1] + 1e-300
    return int(np.argmin(rows * np.log(ssr) + 2 * np.arange(len(ssr))))


def without_explosive_roots(polynomial: Floats) -> Floats:
    """The lag polynomial with any explosive root moved onto the unit circle."""
    roots = np.roots(polynomial)
    if not (np.abs(roots) > 1 + 1e-6).any():
        return polynomial
    # Multiplying the factors' values keeps the digits that multiplying their coefficients would lose.
    circle = np.exp(-2j * np.pi * np.arange(len(polynomial)) / len(polynomial))
    values = np.prod(1 - np.outer(roots / np.maximum(np.abs(roots), 1), circle), axis=0)
    return np.asarray(np.fft.ifft(values).real)

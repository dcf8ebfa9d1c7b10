"""Null models that are plain autoregressions."""

from __future__ import annotations

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from cvgen.core.arrays import Floats
from cvgen.core.processes import Autoregression
from cvgen.numerics.lag_rules import short_bandwidth

_ROWS_A_COEFFICIENT = 5
_LEAST_VARIANCE = 0.1


def own_lags_model(y: Floats, least: int, typical: NDArray[np.bool_] | None = None) -> Autoregression:
    """A unit root whose changes follow an autoregression, with `least` lags or as many as AIC wants.

    Only changes at `typical` dates decide the coefficients and the drift. A drift must satisfy AIC too.
    """
    changes, typical = np.diff(y), np.ones(len(y), bool) if typical is None else typical
    longest = max(least, min(short_bandwidth(len(y)), len(y) // (2 * _ROWS_A_COEFFICIENT)))
    used = ~padded_lags(np.append(~typical[1:], 0), longest + 1)[1:].any(axis=1)
    used |= used.sum() < _ROWS_A_COEFFICIENT * (longest + 1)
    mean = changes[used].mean()
    columns = np.column_stack([np.ones(len(changes)), padded_lags(changes - mean, longest), changes - mean])
    scale = shock_scale(columns[used])
    lags = least + int(
        np.argmin((nested_misfits(columns[used], scale)[1:] + 2 * np.arange(longest + 1))[least:])
    )
    columns = columns[:, [*range(lags + 1), -1]]
    coefficients = weighted_fit(columns[used], scale)[0]
    shocks = columns[:, -1] - columns[:, :-1] @ coefficients
    polynomial = without_explosive_roots(np.append(1, -coefficients[1:]))
    drift = np.average(changes[used], weights=scale**-2)
    drifts = (drift * polynomial.sum()) ** 2 * np.sum(scale**-2) > 2 * np.mean((shocks[used] / scale) ** 2)
    # The first row has no change, and borrows the second's shock.
    shocks = np.append(shocks[0], shocks)
    return Autoregression(-np.convolve(polynomial, [1, -1])[1:], shocks, drifts * drift * np.arange(len(y)))


def padded_lags(values: Floats, lags: int) -> Floats:
    """A column for each lag, with zeros before the start, so that the first shocks are not lost."""
    return sliding_window_view(np.append(np.zeros(lags), values), lags + 1)[:, ::-1][:, 1:]


def weighted_fit(columns: Floats, scale: Floats) -> tuple[Floats, Floats]:
    """The coefficients and the unweighted residuals of the last column on the others."""
    weighted = columns / scale[:, None]
    coefficients: Floats = np.asarray(
        np.linalg.lstsq(weighted[:, :-1], weighted[:, -1], rcond=None)[0], float
    )
    return coefficients, columns[:, -1] - columns[:, :-1] @ coefficients


def nested_misfits(columns: Floats, scale: Floats) -> Floats:
    """N ln SSR of the last column on none of the others, on the first, on the first two, and so on."""
    unexplained = np.asarray(np.linalg.qr(columns / scale[:, None], mode="r"))[:, -1] ** 2
    return np.asarray(len(columns) * np.log(np.cumsum(unexplained[::-1])[::-1] + 1e-300))


def shock_scale(columns: Floats) -> Floats:
    """The residuals' moving standard deviation. Unweighted, a fit would take turbulence for dynamics."""
    rows = len(columns)
    width, scale = 0.5 * math.sqrt(rows), np.ones(rows)
    reach = min(int(4 * width), rows - 1)
    kernel = np.exp(-0.5 * (np.arange(-reach, reach + 1) / width) ** 2)
    for _ in range(2):
        squares = np.pad(weighted_fit(columns, scale)[1] ** 2, reach, mode="symmetric")
        variance = np.convolve(squares, kernel / kernel.sum(), mode="valid")
        scale = np.sqrt(variance / (variance.mean() + 1e-300) + _LEAST_VARIANCE)
    return scale


def without_explosive_roots(polynomial: Floats) -> Floats:
    """The lag polynomial with any explosive root moved onto the unit circle."""
    roots = np.roots(polynomial)
    if not (np.abs(roots) > 1 + 1e-6).any():
        return polynomial
    # Multiplying the factors' values keeps the digits that multiplying their coefficients would lose.
    circle = np.exp(-2j * np.pi * np.arange(len(polynomial)) / len(polynomial))
    values = np.prod(1 - np.outer(roots / np.maximum(np.abs(roots), 1), circle), axis=0)
    return np.asarray(np.fft.ifft(values).real)

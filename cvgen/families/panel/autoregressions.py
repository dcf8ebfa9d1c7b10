"""An autoregression for each unit of a panel, estimated from all of them together.

A panel test multiplies whatever bias the units share by the root of their number, so fitting each unit on
its own would not do. The coefficients are pooled and corrected for detrending. A unit departs from them only
as far as the units are seen to differ (empirical Bayes).

Arrays are errors[unit, variable, date], which are zero where `present[unit, date]` is not.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvgen.core.arrays import Floats
from cvgen.families.panel.unit_regression import term_rows

Mask = NDArray[np.bool_]

# The normal score at which a lag is clear.
_SCORE = 2.5
# Past a first coefficient of this size they die away slowly, and the lag after the last clear one matters.
_STRONG = 0.2
# The bias is found at this length at most, and scaled as 1/T beyond it.
_LONGEST_EXACT = 100
_LARGEST_ROOT = 0.995
_TINY = 1e-12


class Dynamics(NamedTuple):
    """ar[unit, lag, equation, variable], and the normal score of each variable's pooled first lag."""

    ar: Floats
    scores: Floats


class _Pooled(NamedTuple):
    """Indexed [equation, regressor], after the unit where there is one. Regressors go lag by lag."""

    fitted: Floats
    corrected: Floats
    errors: Floats
    # Each unit's weighted products, and its regressors' products with the pooled residuals.
    grams: Floats
    pulls: Floats


def lagged(errors: Floats, present: Mask, order: int) -> Floats:
    units, size, nobs = errors.shape
    lags = np.zeros((units, order, size, nobs))
    for lag in range(1, order + 1):
        lags[:, lag - 1, :, lag:] = errors[:, :, :-lag]
    return np.asarray(lags.reshape(units, -1, nobs) * present[:, None])


def fit_dynamics(errors: Floats, present: Mask, terms: int, longest: int) -> Dynamics:
    """`errors` are uncorrelated across variables, of variance one, and residuals on so many terms."""
    units, size, _ = errors.shape
    pooled = _pool(errors, present, terms, longest)
    # Under a common factor the units' deviations are correlated, and their number says too much.
    evidence = np.maximum(_by_lag((pooled.corrected / pooled.errors) ** 2), _by_lag(_spread(pooled)[1] ** 2))
    clear = np.flatnonzero(evidence > size**2 + _SCORE * math.sqrt(2) * size)
    lingers = bool(np.abs(np.diagonal(pooled.corrected)).max() > _STRONG)
    if (order := min(1 + int(clear.max(initial=0)) + lingers, longest)) < longest:
        pooled = _pool(errors, present, terms, order)
    precision = 1 / (_spread(pooled)[0] + _TINY)[..., None] * np.eye(size * order)
    own = pooled.corrected + np.linalg.solve(pooled.grams + precision, pooled.pulls[..., None])[..., 0]
    ar = own.reshape(units, size, order, size).transpose(0, 2, 1, 3)
    return Dynamics(ar, np.diagonal(pooled.corrected / pooled.errors))


def _by_lag(values: Floats) -> Floats:
    return np.asarray(values.reshape(len(values), -1, len(values)).sum(axis=(0, 2)))


def _pool(errors: Floats, present: Mask, terms: int, order: int) -> _Pooled:
    size, rows = errors.shape[1], present.sum(axis=1)
    regressors = lagged(errors, present, order)
    grams, products = regressors @ regressors.transpose(0, 2, 1), errors @ regressors.transpose(0, 2, 1)
    weights = np.ones(errors.shape[:2])
    for _ in range(3):
        inverse = np.linalg.inv(np.einsum("ue,ujk->ejk", weights, grams) + _TINY * np.eye(size * order))
        fitted = np.einsum("ejk,ue,uek->ej", inverse, weights, products)
        residuals = errors - fitted @ regressors
        used, weights = weights, rows[:, None] / (np.sum(residuals**2, axis=2) + _TINY)
    # Dates are the independent observations, whatever the units share.
    by_date = inverse @ np.einsum("uet,ujt->ejt", used[..., None] * residuals, regressors)
    corrected = fitted.copy()
    for variable in range(size):
        own = corrected[variable, variable::size]
        own += _bias_removed(own, round(rows.mean()), terms)
    pulls = used[..., None] * (residuals @ regressors.transpose(0, 2, 1))
    standard_errors = np.sqrt(np.sum(by_date**2, axis=2)) + _TINY
    return _Pooled(fitted, corrected, standard_errors, used[..., None, None] * grams[:, None], pulls)


def _spread(pooled: _Pooled) -> tuple[Floats, Floats]:
    """The variance of each coefficient across the units, beyond sampling error; and its normal score."""
    units, _, width = pooled.pulls.shape
    inverse = np.linalg.inv(pooled.grams + 1e-6 * np.eye(width))
    deviations, precision = (inverse @ pooled.pulls[..., None])[..., 0], 1 / np.einsum("uejj->uej", inverse)
    excess = np.maximum(np.sum(precision * deviations**2, axis=0) - (units - 1), 0)
    return excess / precision.sum(axis=0), excess / math.sqrt(2 * units)


def _bias_removed(fitted: Floats, nobs: int, terms: int) -> Floats:
    """The step to the coefficients that would give these in endless units, once detrended (Nickell 1981)."""
    length, order = max(min(nobs, _LONGEST_EXACT), len(fitted) + terms + 2), len(fitted)
    basis = np.linalg.qr(term_rows(terms, length).T)[0]
    gaps, true = np.abs(np.arange(length) - np.arange(length)[:, None]), fitted
    for _ in range(5):
        true = stable(true[None, :, None, None])[0, :, 0, 0]
        covariances = np.fft.irfft(np.abs(np.fft.rfft(np.append(1, -true), 1024)) ** -2)[gaps]
        covariances -= basis @ (basis.T @ covariances)
        covariances -= covariances @ basis @ basis.T
        products = np.empty((order + 1, order + 1))
        for gap in range(order + 1):
            sums, at = np.cumsum(covariances.diagonal(gap))[::-1], np.arange(order + 1 - gap)
            products[at, at + gap] = products[at + gap, at] = sums[at]
        true = true + fitted - np.linalg.solve(products[1:, 1:], products[1:, 0])
    return np.asarray((true - fitted) * min(_LONGEST_EXACT / nobs, 1))


def stable(ar: Floats) -> Floats:
    """With each unit's roots drawn inside the unit circle, if they are not."""
    units, order, size, _ = ar.shape
    if np.abs(ar).sum(axis=(1, 3)).max() < _LARGEST_ROOT:
        return ar
    companion = np.tile(np.eye(order * size, k=-size), (units, 1, 1))
    companion[:, :size] = ar.transpose(0, 2, 1, 3).reshape(units, size, -1)
    shrinkage = _LARGEST_ROOT / np.maximum(np.abs(np.linalg.eigvals(companion)).max(axis=1), _LARGEST_ROOT)
    return np.asarray(ar * (shrinkage[:, None] ** np.arange(1, order + 1))[..., None, None])

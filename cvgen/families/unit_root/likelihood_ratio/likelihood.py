"""Exact Gaussian likelihoods of many models at once, free of a series' deterministic terms and units.

Each is the density of the direction of the detrended series (King 1980). An ARMA(2, 1) process has a
tridiagonal covariance once its autoregression is filtered out (Ansley 1979), so a model costs O(T).
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.families.unit_root.likelihood_ratio.models import Model
from cvgen.numerics.regression import refuse_perfect_fit

_LAGS = 3


@dataclass(frozen=True, eq=False)
class Likelihoods:
    """Under a model the innovations v_t are independent and of one variance, where

        v_t = sum over j of filters[model, t, j] y_{t-j}, for j up to 3, + filters[model, t, 4] v_{t-1}.

    `terms[term, t]` is an orthonormal basis of the deterministic terms, and `bases[model]` is one of those
    terms filtered in the same way.
    """

    terms: Floats
    filters: Floats
    bases: Floats
    constants: Floats

    @classmethod
    def of(cls, models: Sequence[Model], columns: Floats) -> Likelihoods:
        terms, filters = np.ascontiguousarray(np.linalg.qr(columns)[0].T), _filters(models, len(columns))
        bases, triangles = np.linalg.qr(innovations(filters, columns))
        constants = np.log(filters[:, :, 0]).sum(axis=1)
        constants -= np.log(np.abs(np.diagonal(triangles, axis1=1, axis2=2))).sum(axis=1)
        return cls(terms, filters, np.ascontiguousarray(bases.transpose(0, 2, 1)), constants)

    def logs(self, y: Floats) -> Floats:
        """Each model's log likelihood, up to a constant that they share."""
        residuals = y - self.terms @ y @ self.terms
        refuse_perfect_fit(float(residuals @ residuals), len(y))
        white = innovations(self.filters, residuals[:, None])
        squares = (white**2).sum(axis=1) - ((self.bases @ white) ** 2).sum(axis=1)
        return self.from_squares(squares)[:, 0]

    def likeliest_shocks(self, y: Floats) -> Floats:
        best = int(self.logs(y).argmax())
        white = innovations(self.filters[best : best + 1], y[:, None])[0, :, 0]
        return np.asarray(white - self.bases[best] @ white @ self.bases[best])

    def from_squares(self, squares: Floats) -> Floats:
        """From GLS residual sums of squares, a row for each model and a column for each series."""
        freedom = self.filters.shape[1] - len(self.terms)
        return np.asarray(self.constants[:, None] - freedom / 2 * np.log(squares))


def log_weights(weights: Iterable[float]) -> Floats:
    """Of weights scaled to sum to one."""
    values = np.array(list(weights), dtype=np.float64)
    return np.asarray(np.log(values / values.sum()))


def log_sum(logs: Floats) -> Floats:
    """The logarithm of the sum of exp(logs) over the first axis."""
    largest = logs.max(axis=0)
    return np.asarray(largest + np.log(np.exp(logs - largest).sum(axis=0)))


def innovations(filters: Floats, columns: Floats) -> Floats:
    """result[model, t, column], for series in the columns."""
    padded = np.pad(columns, ((_LAGS, 0), (0, 0)))
    lagged = np.stack([padded[_LAGS - lag : len(padded) - lag] for lag in range(_LAGS + 1)], axis=1)
    by_date = filters.transpose(1, 0, 2)
    white = by_date[:, :, :-1] @ lagged
    for t in range(1, len(white)):
        white[t] += by_date[t, :, -1:] * white[t - 1]
    return np.asarray(white.transpose(1, 0, 2))


def _filters(models: Sequence[Model], nobs: int) -> Floats:
    summed, first, second, ma = np.array([model[:4] for model in models]).T
    variance, covariance = _autocovariances(first, second, ma)
    shapes = {shape: np.array(shape).T for shape in {model.volatility for model in models}}
    shares = np.arange(nobs) / nobs
    paths = {shape: np.interp(shares, knots, 2 * np.log(sizes)) for shape, (knots, sizes) in shapes.items()}
    shocks = np.exp([paths[model.volatility] for model in models]).T

    # Dates count from the ARMA process's first value. Before it a summed series has a starting value, whose
    # variance does not matter because the constant absorbs it.
    age = np.arange(nobs)[:, None] - summed
    shocks = np.where(age < 2, shocks[0], shocks)
    earlier = np.roll(shocks, 1, axis=0)
    diagonal = np.select([age < 0, age < 2], [1.0, variance * shocks], shocks + ma**2 * earlier)
    beside = np.select([age < 1, age < 2], [0.0, covariance * shocks], ma * earlier)
    for t in range(1, nobs):
        diagonal[t] -= beside[t] ** 2 / diagonal[t - 1]

    first, second = first * (age >= 2), second * (age >= 2)
    carried = -beside / np.sqrt(np.roll(diagonal, 1, axis=0))
    taps = [np.ones_like(first), -first - summed, summed * first - second, summed * second, carried]
    return np.ascontiguousarray((np.array(taps) / np.sqrt(diagonal)).T)


def _autocovariances(first: Floats, second: Floats, ma: Floats) -> tuple[Floats, Floats]:
    """At lags 0 and 1, for shocks of unit variance; from those of the autoregression alone."""
    at_0 = (1 - second) / ((1 + second) * ((1 - second) ** 2 - first**2))
    at_1 = at_0 * first / (1 - second)
    at_2 = first * at_1 + second * at_0
    return (1 + ma**2) * at_0 + 2 * ma * at_1, (1 + ma**2) * at_1 + ma * (at_0 + at_2)

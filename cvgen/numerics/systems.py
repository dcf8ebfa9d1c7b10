"""Regressions among several series, which are the rows of z."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.numerics.regression import refuse_perfect_fit
from cvgen.numerics.terms import Terms


def checked_factor(columns: Floats) -> Floats:
    """R in the QR decomposition, where no column may be fitted perfectly by those before it."""
    factor: Floats = np.asarray(np.linalg.qr(columns, mode="r"))
    refuse_perfect_fit(float((factor.diagonal() ** 2).min()), len(columns))
    return factor


def residuals_of(explained: Floats, regressors: Floats) -> Floats:
    basis = np.linalg.qr(regressors)[0]
    return np.asarray(explained - basis @ (basis.T @ explained))


def level_residuals(z: Floats, terms: Terms) -> Floats:
    """Of the first series on the terms and the others, over all T rows."""
    return residuals_of(z[0], np.hstack([terms.columns(z.shape[1]), z[1:].T]))


def lagged_changes(z: Floats, lags: int) -> Floats:
    """changes[lag, row, series] for lags 0..lags, on rows t = lags + 2..T."""
    changes = np.diff(z).T
    return np.array([changes[lags - lag : len(changes) - lag] for lag in range(lags + 1)])


@dataclass(frozen=True)
class Estimates:
    """Δz_t = loadings vectors' (z_{t-1}, any restricted term) + the sum of dynamics[j] Δz_{t-1-j} + ..."""

    loadings: Floats
    vectors: Floats
    dynamics: Floats
    # A row for each row of the regression: what all the deterministic terms add, and what is left.
    path: Floats
    shocks: Floats


@dataclass(frozen=True, eq=False)
class ErrorCorrection:
    """Johansen's reduced-rank regression, by QR and a singular value decomposition.

    Weakly exogenous series come first in z. Their `given` changes are regressors, and are not explained.
    """

    changes: Floats
    levels: Floats
    free: Floats
    lags: int
    given: Floats

    @classmethod
    def of(
        cls, z: Floats, terms: Terms, case: int | None, lags: int, rows_of: int = 0, exogenous: int = 0
    ) -> ErrorCorrection:
        """On the rows that `lags` leaves, or `rows_of` lags if that is more."""
        start, restricted = max(lags, rows_of) + 1, terms.restricted(case)
        changes, fixed = lagged_changes(z, start - 1), terms.columns(z.shape[1])[start:]
        levels = np.hstack([z[:, start - 1 : -1].T, fixed[:, restricted]])
        free = np.hstack([np.delete(fixed, restricted, 1), *changes[1 : lags + 1]])
        return cls(changes[0, :, exogenous:], levels, free, lags, changes[0, :, :exogenous])

    @property
    def rows(self) -> int:
        return len(self.changes)

    @cached_property
    def _solved(self) -> tuple[Floats, Floats, float]:
        """λ/(1 - λ) for each eigenvalue λ, the eigenvectors, and log |Σ| at full rank."""
        factor = checked_factor(np.hstack([self.free, self.given, self.levels, self.changes]))
        first, last = self.free.shape[1] + self.given.shape[1], -self.changes.shape[1]
        explained = np.linalg.solve(factor[last:, last:].T, factor[first:last, last:].T).T
        directions, roots, _ = np.linalg.svd(explained, full_matrices=False)
        vectors = np.linalg.solve(factor[first:last, first:last], directions)
        return roots**2, vectors, float(np.log(factor.diagonal()[last:] ** 2 / self.rows).sum())

    @property
    def eigenvalues(self) -> Floats:
        return self._solved[0] / (1 + self._solved[0])

    @property
    def gains(self) -> Floats:
        """-N log(1 - λ): what each further rank adds to twice the log likelihood."""
        return self.rows * np.log1p(self._solved[0])

    def deviance(self, rank: int) -> float:
        """N log |Σ|."""
        return self.rows * self._solved[2] + float(self.gains[rank:].sum())

    def estimates(self, rank: int) -> Estimates:
        """For all the series. Weakly exogenous ones do not adjust to the relations."""
        vectors, changes = self._solved[1][:, :rank], np.hstack([self.given, self.changes])
        size, regressors = changes.shape[1], np.hstack([self.levels @ vectors, self.free])
        coefficients = least_squares(changes, regressors)
        if exogenous := self.given.shape[1]:
            conditional = least_squares(self.changes, np.hstack([regressors, self.given]))
            coefficients[:rank] = np.hstack([np.zeros((rank, exogenous)), conditional[:rank]])
            coefficients[rank:] = least_squares(
                changes - regressors[:, :rank] @ coefficients[:rank], self.free
            )
        loadings, first_lag = coefficients[:rank].T, len(coefficients) - size * self.lags
        path = regressors[:, rank:first_lag] @ coefficients[rank:first_lag]
        path += self.levels[:, size:] @ vectors[size:] @ loadings.T
        dynamics = coefficients[first_lag:].reshape(self.lags, size, size).transpose(0, 2, 1)
        return Estimates(loadings, vectors, dynamics, path, changes - regressors @ coefficients)


def least_squares(explained: Floats, regressors: Floats) -> Floats:
    """A column of coefficients for each column of `explained`."""
    scales = np.linalg.norm(regressors, axis=0)
    return np.asarray(np.linalg.lstsq(regressors / scales, explained, rcond=None)[0] / scales[:, None])


def system_lags(z: Floats, terms: Terms, rule: str, longest: int, exogenous: int = 0) -> int:
    """The lag with the least AIC or BIC in the unrestricted model, on the rows of the longest."""
    fit = ErrorCorrection.of(z, terms, None, longest, longest, exogenous)
    fixed, lagged = np.hsplit(fit.free, [fit.free.shape[1] - len(z) * longest])
    factor = checked_factor(np.hstack([fixed, fit.given, fit.levels, lagged, fit.changes]))
    # With the lags last among the regressors, the lower rows hold what each shorter model leaves unexplained.
    size = fit.changes.shape[1]
    left = (factor[-size - len(z) * (longest - lags) :, -size:] for lags in range(longest + 1))
    deviances = [np.log(np.diagonal(np.linalg.qr(rows, mode="r")) ** 2).sum() for rows in left]
    penalty = (2.0 if rule == "aic" else math.log(fit.rows)) * len(z) * size
    return int(np.argmin(fit.rows * np.array(deviances) + penalty * np.arange(longest + 1)))

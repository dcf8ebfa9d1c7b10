"""The errors of a series whose trend may break, as autoregressions that a bootstrap can draw from."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.processes import Autoregression, NullModel
from cvgen.numerics.autoregressions import nested_misfits, padded_lags, without_explosive_roots
from cvgen.numerics.lag_rules import short_bandwidth

# A search for a date hides about as much persistence as so many fixed terms would.
SEARCH_TERMS = 3
_ROWS_A_LAG = 12
_MOST_LISTED = 4


class Errors(NamedTuple):
    """An autoregression's coefficients, and a shock for each date."""

    ar: Floats
    shocks: Floats

    @classmethod
    def of(cls, residuals: Floats, order: int | None = None) -> Errors:
        """By least squares. The default order is BIC's, and at least 1 where the sample allows."""
        if order is None:
            order = longest = min(short_bandwidth(len(residuals)), len(residuals) // _ROWS_A_LAG)
            if longest > 1:
                columns = np.column_stack([padded_lags(residuals, longest), residuals])[longest:]
                misfits = nested_misfits(columns, np.ones(len(columns)))
                order = 1 + int(np.argmin(misfits[1:] + math.log(len(columns)) * np.arange(longest)))
        lags = padded_lags(residuals, order)
        ar = np.asarray(np.linalg.lstsq(lags[order:], residuals[order:], rcond=None)[0], float)
        return cls(ar, residuals - lags @ ar)

    @property
    def gain(self) -> float:
        """The sum of a shock's effects on all later errors."""
        return 1 / max(1 - float(self.ar.sum()), 1 / len(self.shocks))

    @property
    def long_run_variance(self) -> float:
        return float(np.mean(self.shocks**2)) * self.gain**2

    def unbiased(self, terms: float) -> Errors:
        """Fitting so many terms lowers the estimated persistence by about this much, which is put back."""
        persistence = float(self.ar.sum())
        return self._with_persistence(
            persistence + (terms * (1 + persistence) + 2 * persistence) / len(self.shocks)
        )

    def bounded(self, gain: float) -> Errors:
        """With at most that gain, and no explosive root."""
        ar = self._with_persistence(min(float(self.ar.sum()), 1 - 1 / gain)).ar
        return self._replace(ar=-without_explosive_roots(np.append(1, -ar))[1:])

    def _with_persistence(self, persistence: float) -> Errors:
        return self._replace(ar=self.ar + (persistence - self.ar.sum()) * (np.arange(len(self.ar)) == 0))

    def __str__(self) -> str:
        if not len(self.ar):
            return "uncorrelated errors"
        if len(self.ar) > _MOST_LISTED:
            return f"AR({len(self.ar)}) errors (summing to {self.ar.sum():.2f})"
        return f"AR({len(self.ar)}) errors ({', '.join(f'{value:.2f}' for value in self.ar)})"


def stationary_null(errors: Errors, path: Floats | None = None, kept: str = "") -> NullModel:
    """`kept` says in words what the `path` holds."""
    return _model(errors.ar, errors, path, f"a stationary series with {errors}{kept and ', '}{kept}")


def unit_root_null(errors: Errors, path: Floats | None = None, kept: str = "") -> NullModel:
    """The errors are those of the changes. The first row has no change, and borrows the second's shock."""
    ar = -np.convolve(np.append(1, -errors.ar), [1, -1])[1:]
    errors = errors._replace(shocks=np.append(errors.shocks[0], errors.shocks))
    return _model(ar, errors, path, f"a unit root with {errors}{kept and ', '}{kept}")


def _model(ar: Floats, errors: Errors, path: Floats | None, description: str) -> NullModel:
    unit = math.sqrt(np.mean(errors.shocks**2))
    path = np.zeros(len(errors.shocks)) if path is None else (path - path.mean()) / unit
    return NullModel(
        (Autoregression(ar if len(ar) else np.zeros(1), errors.shocks / unit, path),), description
    )


def errors_of_changes(levels: Floats, changes: Floats, order: int) -> Errors:
    """From the Dickey-Fuller regression, so that a stationary series' reversion is not taken for dynamics."""
    lags = padded_lags(changes, order)
    columns = np.column_stack([lags, levels])
    coefficients = np.linalg.lstsq(columns[order:], changes[order:], rcond=None)[0]
    return Errors(np.asarray(coefficients[:-1], float), changes - columns @ coefficients).bounded(
        len(changes)
    )


def real_share(wald: float, chance: float) -> float:
    """The share of a fitted break that a null keeps, where a search can reach a Wald of `chance` anyway.

    A break that the search made up would pin every draw's date, and the test would reject too often.
    """
    return math.sqrt(1 - chance / wald) if wald > chance else 0.0

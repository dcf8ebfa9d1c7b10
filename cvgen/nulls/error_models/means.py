"""The deterministic parts that a test's null allows, and the periodogram ordinates that each takes up."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.numerics.terms import Terms, candidate_terms

# Fourier terms are not considered if they would leave fewer ordinates for the errors.
_FEWEST_ORDINATES = 6


@dataclass(frozen=True, eq=False)
class Mean:
    """Ordinates count from 0, for half a cycle in the sample."""

    basis: Floats  # orthonormal columns
    # The part of each column that is not the polynomial trend: Fourier terms, or a change of drift.
    shape: Floats
    # Ordinates that every mean of this test takes up, and those that only this one's Fourier terms do.
    trend_ordinates: tuple[int, ...]
    fourier_ordinates: tuple[int, ...] = ()
    frequency: float | str | None = None
    # Whether the test's alternative is stationarity around these Fourier terms.
    in_alternative: bool = False

    def fitted(self, rows: Floats) -> Floats:
        return np.asarray(rows @ self.basis @ self.basis.T)

    def beyond_polynomial(self, rows: Floats) -> Floats:
        return np.asarray(rows @ self.basis @ self.shape.T)


def modelled(levels: Floats, integrated: bool) -> Floats:
    """What the error model describes: the levels, or their differences after a first one of zero."""
    if not integrated:
        return levels
    changes = np.zeros_like(levels)
    np.subtract(levels[:, 1:], levels[:, :-1], out=changes[:, 1:])
    return changes


def drift_change(spec: Specification) -> int | None:
    """The date after which the null lets the drift change, as in Perron's models B and C."""
    return spec.break_at if isinstance(spec.break_at, int) and spec.break_in in ("trend", "both") else None


def tests_fourier_terms(spec: Specification) -> bool:
    return TESTS[spec.test].null.lacks_fourier_terms


def possible_means(spec: Specification, integrated: bool) -> list[Mean]:
    """The mean without Fourier terms, then one for each frequency that the test considers."""
    # A drift is removed whatever the test's trend, or it would be taken for persistent errors.
    nobs, trend = spec.length, Terms("ct" if integrated and spec.trend != "ctt" else spec.trend)
    date = drift_change(spec)
    kink = [] if date is None else [np.maximum(np.arange(1.0, nobs + 1) - date, 0) / nobs]
    taken = tuple(range(len(trend) - 1 + len(kink)))
    means = [Mean(*_decomposed(np.column_stack([trend.columns(nobs), *kink]), len(trend), integrated), taken)]
    in_alternative = integrated and not tests_fourier_terms(spec)
    for terms in candidate_terms(spec) if spec.frequency else ():
        # A sinusoid leaks into the ordinates less than one and a half steps from its frequency.
        near = {
            ordinate - 1
            for frequency in terms.frequencies
            for ordinate in range(math.ceil(2 * frequency - 1.49), math.floor(2 * frequency + 1.49) + 1)
        }
        own = tuple(sorted(ordinate for ordinate in near if len(taken) <= ordinate < nobs - 1))
        if nobs - 1 - len(taken) - len(own) >= _FEWEST_ORDINATES:
            parts = _decomposed(Terms(trend.trend, terms.frequencies).columns(nobs), len(trend), integrated)
            means.append(Mean(*parts, taken, own, terms.frequency, in_alternative))
    return means


def _decomposed(columns: Floats, powers: int, integrated: bool) -> tuple[Floats, Floats]:
    """A `Mean`'s basis and shape, from columns of which the first `powers` are the polynomial."""
    if integrated:  # differencing removes the constant
        columns, powers = modelled(columns.T[1:], True).T, powers - 1
    basis, triangle = np.linalg.qr(columns)
    return basis, columns[:, powers:] @ np.linalg.inv(triangle)[powers:]

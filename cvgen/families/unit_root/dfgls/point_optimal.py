"""The local alternative c̄ at which GLS detrending is done."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from cvgen.core.specification import Specification
from cvgen.numerics.quadratic_form import probability_negative
from cvgen.numerics.terms import Terms, candidate_terms

# Part of the tests' definitions: Elliott, Rothenberg and Stock (1996) without a wave,
# Rodrigues and Taylor (2012) at frequencies 1 to 5.
_PUBLISHED: dict[str, dict[float | str | None, float]] = {
    "c": {None: -7.0, 1: -12.25, 2: -8.25, 3: -7.75, 4: -7.5, 5: -7.25},
    "ct": {None: -13.5, 1: -22.0, 2: -16.25, 3: -14.75, 4: -14.25, 5: -14.0},
}
_STEP = 0.25  # the published values' grid
_SIZE, _POWER = 0.05, 0.5
# A faster wave moves c̄ by less than 0.01, so it is derived without one.
_NEGLIGIBLE_FREQUENCY = 40
# Each takes about a second or more, so there can never be many.
_derived: dict[Terms, float] = {}


def c_bar(terms: Terms) -> float:
    """The published value, or else the derived one on the same grid."""
    published = _PUBLISHED[terms.trend].get(terms.frequency)
    return round(derive_c_bar(terms) / _STEP) * _STEP if published is None else published


def derive_c_bar(terms: Terms) -> float:
    """The alternative at which the 5% point-optimal test has 50% power as T grows, found exactly."""
    terms = _without_fast_terms(terms)
    if terms not in _derived:
        coarse, fine = (_half_power_point(terms, size) for size in (_length(terms), 2 * _length(terms)))
        _derived[terms] = 2 * fine - coarse  # the error is proportional to 1/T
    return _derived[terms]


def derivation_work(spec: Specification) -> float:
    """Rough nanoseconds for the values of c̄ that this process has yet to derive."""
    return sum(3e8 + 6000 * size**2 + 2 * size**3 for size in _matrices_needed(spec))


def derivation_memory(spec: Specification) -> float:
    return 8 * 8 * max(_matrices_needed(spec), default=0) ** 2


def _matrices_needed(spec: Specification) -> list[int]:
    unpublished = (terms for terms in candidate_terms(spec) if terms.frequency not in _PUBLISHED[terms.trend])
    return [2 * _length(terms) for terms in set(map(_without_fast_terms, unpublished)) - _derived.keys()]


def _without_fast_terms(terms: Terms) -> Terms:
    return Terms(terms.trend) if min(terms.frequencies, default=0) > _NEGLIGIBLE_FREQUENCY else terms


def _length(terms: Terms) -> int:
    return max(160, round(16 * max(terms.frequencies, default=0)))


def _half_power_point(terms: Terms, nobs: int) -> float:
    return _solve(lambda c: _power(terms, nobs, c) - _POWER, -0.9 * nobs, -2.0)


def _power(terms: Terms, nobs: int, c: float) -> float:
    """Power at c of the test that rejects for a small ratio S(1 + c/T) / S(1)."""
    # Take the series in differences, so that the null is white noise.
    filtered = np.eye(nobs) - c / nobs * np.tri(nobs, k=-1)
    columns = np.diff(terms.columns(nobs), axis=0, prepend=0)
    invariant = np.linalg.qr(columns, mode="complete")[0][:, len(terms) :]
    spread = np.linalg.solve(filtered.T, invariant)
    variances = np.linalg.eigvalsh(spread.T @ spread)
    ratios = 1 / variances
    critical = _solve(lambda r: probability_negative(ratios - r) - _SIZE, ratios.min(), ratios.mean())
    return probability_negative(1 - critical * variances)


def _solve(function: Callable[[float], float], low: float, high: float) -> float:
    from scipy.optimize import brentq  # slow to import, and most calls never get here

    return float(brentq(function, low, high, rtol=1e-7))

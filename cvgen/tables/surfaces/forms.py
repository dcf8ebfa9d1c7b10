"""The polynomial forms that a surface can take."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from cvgen.core.arrays import Floats, Integers


class Points(NamedTuple):
    """Coordinates of cells. `fraction` places a known break within the regression's own rows."""

    nobs: Floats
    lags: Floats
    fraction: Floats
    irregularity: Floats


@dataclass(frozen=True)
class Form:
    """A polynomial in x = n**-power, r = (lags + 1)/n and the break fraction, with a few more terms.

    n is T, or the residual degrees of freedom T - lost - per_lag * lags. It is part of the store's
    format: change what a stored form means and old surfaces give wrong numbers.
    """

    power: float
    lost: int
    per_lag: int
    # The least n and the greatest r that were fitted, which scale x and r to the unit interval.
    least_size: float
    greatest_ratio: float
    size_degree: int = 1
    lag_degree: int = 0
    fraction_degree: int = 0
    # Odd and even lags differ at order 1/n, and Bartlett weights bring in 1/(lags + 1).
    parity_degree: int = 0
    bandwidth_terms: int = 0
    irregular_terms: int = 0
    # For an F statistic with this many restrictions plus one a lag. Its logarithm shrinks as the root of
    # their number, so that root's inverse multiplies every term, and takes the break fraction's place.
    restrictions: int = 0

    def design(self, points: Points) -> Floats:
        """A row for each point, a column for each term."""
        return Polynomials(self, points).terms(self).T


class Polynomials:
    """What the terms of a form are built from, at some points. It also serves the form's lower degrees."""

    def __init__(self, form: Form, points: Points) -> None:
        size = points.nobs - form.lost - form.per_lag * points.lags
        inverse = form.least_size / size
        x, r = inverse**form.power, (points.lags + 1) / size / form.greatest_ratio
        self._spread = (
            np.sqrt(form.restrictions / (form.restrictions + points.lags)) if form.restrictions else None
        )
        third = points.fraction if self._spread is None else self._spread
        self._of_size = _chebyshev(x, max(form.size_degree, form.parity_degree // 3))
        self._of_lags = _chebyshev(r, max(form.lag_degree, form.parity_degree - 1))
        self._of_third = _chebyshev(third, form.fraction_degree)
        self._alternating = inverse * (1 - 2 * (points.lags % 2))
        multipliers = np.array([np.ones_like(x), r, x])
        self._bandwidth = inverse / (points.lags + 1) * multipliers
        self._irregular = points.irregularity * form.least_size * multipliers

    def terms(self, form: Form) -> Floats:
        """A row for each term, a column for each point."""
        i, j, k = _exponents(form.size_degree, form.lag_degree, form.fraction_degree)
        rows = [self._of_size[i] * self._of_lags[j] * self._of_third[k]]
        if form.parity_degree:
            i, j = _exponents(form.parity_degree // 3, form.parity_degree - 1)
            rows.append(self._alternating * self._of_size[i] * self._of_lags[j])
        rows += [self._bandwidth[: form.bandwidth_terms], self._irregular[: form.irregular_terms]]
        terms = np.concatenate(rows)
        return terms if self._spread is None else terms * self._spread


def _chebyshev(values: Floats, degree: int) -> Floats:
    """A row for each degree, of the polynomials on the unit interval."""
    return np.ascontiguousarray(chebvander(2 * values - 1, degree).T)


@cache
def _exponents(*degrees: int) -> tuple[Integers, ...]:
    """High degrees of one variable go with low degrees of the others."""
    exponents = np.indices([degree + 1 for degree in degrees]).reshape(len(degrees), -1)
    kept = (exponents.T / (np.array(degrees) + 1)).sum(axis=1) < 0.999
    return tuple(exponents[:, kept])

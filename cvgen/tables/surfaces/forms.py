"""The polynomial forms that a surface can take."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from cvgen.core.arrays import Floats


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
        size = points.nobs - self.lost - self.per_lag * points.lags
        inverse = self.least_size / size
        x, r = inverse**self.power, (points.lags + 1) / size / self.greatest_ratio
        spread = np.sqrt(self.restrictions / (self.restrictions + points.lags)) if self.restrictions else None
        third = points.fraction if spread is None else spread
        i, j, k = _exponents(self.size_degree, self.lag_degree, self.fraction_degree)
        columns = [
            chebvander(2 * x - 1, self.size_degree)[:, i]
            * chebvander(2 * r - 1, self.lag_degree)[:, j]
            * chebvander(2 * third - 1, self.fraction_degree)[:, k]
        ]
        if self.parity_degree:
            i, j = _exponents(self.parity_degree // 3, self.parity_degree - 1)
            alternating = (inverse * (1 - 2 * (points.lags % 2)))[:, None]
            columns.append(
                alternating * chebvander(2 * x - 1, max(i))[:, i] * chebvander(2 * r - 1, max(j))[:, j]
            )
        multipliers = np.column_stack([np.ones_like(x), r, x])
        for base, count in (
            (inverse / (points.lags + 1), self.bandwidth_terms),
            (points.irregularity * self.least_size, self.irregular_terms),
        ):
            columns.append(base[:, None] * multipliers[:, :count])
        return np.hstack(columns) if spread is None else np.hstack(columns) * spread[:, None]


@cache
def _exponents(*degrees: int) -> tuple[tuple[int, ...], ...]:
    """High degrees of one variable go with low degrees of the others."""
    kept = [
        exponents
        for exponents in np.ndindex(*(degree + 1 for degree in degrees))
        if sum(exponent / (degree + 1) for exponent, degree in zip(exponents, degrees, strict=True)) < 0.999
    ]
    return tuple(zip(*kept, strict=True))

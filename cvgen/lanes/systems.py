"""Cross-products among several series, z[series, t], and regressions picked from them.

The columns are the terms; then Δz_t, Δz_{t-1}, ..., Δz_{t-p}, each for every series; then z_{t-1}.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.lanes.arrays import LaneArray
from cvgen.lanes.factors import factorise, solve
from cvgen.lanes.jit import helper
from cvgen.lanes.products import product
from cvgen.lanes.sums import project, subtract
from cvgen.lanes.vector import Lanes, splat


class SystemColumns(NamedTuple):
    """The numbers of the columns, for the Python that plans a kernel's regressions."""

    terms: int
    variables: int
    lags: int

    def changes(self, lag: int) -> list[int]:
        first = self.terms + lag * self.variables
        return list(range(first, first + self.variables))

    @property
    def lagged(self) -> list[int]:
        return [column for lag in range(1, self.lags + 1) for column in self.changes(lag)]

    @property
    def levels(self) -> list[int]:
        return self.changes(self.lags + 1)


def term_tables(columns: Floats, lags: int) -> tuple[Floats, Floats]:
    """For `system_products`: a term in each row, and the terms' own products."""
    return np.array(columns.T, order="C"), columns[lags + 1 :].T @ columns[lags + 1 :]


def orthonormal_rows(columns: Floats) -> tuple[Floats, int]:
    """For `detrend_each`: a basis that has a row even without terms, and the number of terms."""
    basis = np.linalg.qr(columns)[0].T if columns.size else np.zeros((1, len(columns)))
    return np.array(basis, order="C"), columns.shape[1]


@helper
def _lagged_product(left: LaneArray, left_lag: Any, right: LaneArray, right_lag: Any, start: int) -> Lanes:
    even = odd = splat(0.0)
    end = len(left)
    for t in range(start, end - 1, 2):
        even += left[t - left_lag] * right[t - right_lag]
        odd += left[t + 1 - left_lag] * right[t + 1 - right_lag]
    if (end - start) % 2:
        even += left[end - 1 - left_lag] * right[end - 1 - right_lag]
    return even + odd


@helper
def system_products(
    z: LaneArray, terms: Floats, term_products: Floats, lags: int, dz: LaneArray, gram: LaneArray
) -> None:
    """Fill `dz`, and the upper triangle of `gram` over rows t = lags + 2..T."""
    size, first, start, end = len(z), len(terms), lags + 1, z.shape[1] - 1
    levels = first + start * size
    now, before = np.int64(0), np.int64(1)  # plain numbers would each get a compilation of their own
    for i in range(size):
        for t in range(1, end + 1):
            dz[i, t] = z[i, t] - z[i, t - 1]
    # Products at later lags differ from these by their end terms alone.
    for gap in range(lags + 1):
        for i in range(size):
            for j in range(0 if gap else i, size):
                total = _lagged_product(dz[i], now, dz[j], gap, start)
                gram[first + i, first + gap * size + j] = total
                for lag in range(1, lags - gap + 1):
                    total += dz[i, start - lag] * dz[j, start - lag - gap]
                    total -= dz[i, end + 1 - lag] * dz[j, end + 1 - lag - gap]
                    gram[first + lag * size + i, first + (lag + gap) * size + j] = total
    for i in range(size):
        for j in range(size):
            if j >= i:
                gram[levels + i, levels + j] = _lagged_product(z[i], before, z[j], before, start)
            total = _lagged_product(z[i], before, dz[j], now, start)
            gram[first + j, levels + i] = total
            for lag in range(1, lags + 1):
                one, other = first + size + i, first + lag * size + j
                total += z[i, start - 2] * dz[j, start - lag] - z[i, end - 1] * dz[j, end + 1 - lag]
                total += gram[one, other] if one < other else gram[other, one]
                gram[other, levels + i] = total
    for k in range(first):
        for other in range(k, first):
            gram[k, other] = splat(term_products[k, other])
        for i in range(size):
            later = splat(0.0)
            for lag in range(lags + 2):
                even = odd = splat(0.0)
                for t in range(start, end, 2):
                    even += terms[k, t] * z[i, t - lag]
                    odd += terms[k, t + 1] * z[i, t + 1 - lag]
                total = even + odd + (terms[k, end] * ((end + 1 - start) % 2)) * z[i, end - lag]
                if lag:
                    gram[k, first + (lag - 1) * size + i] = later - total
                if lag == 1:
                    gram[k, levels + i] = total
                later = total


@helper
def pick(gram: LaneArray, columns: Integers, size: int, out: LaneArray) -> None:
    """The upper triangle for the first `size` of these columns, in their order."""
    for i in range(size):
        for j in range(i, size):
            one, other = columns[i], columns[j]
            out[i, j] = gram[one, other] if one < other else gram[other, one]


@helper
def eliminate(gram: LaneArray, column: int, size: int, weight: Lanes) -> None:
    """Take a column out of the later ones. `weight` is one over its pivot, or zero in lanes that keep it."""
    for i in range(column + 1, size):
        share = gram[column, i] * weight
        for j in range(i, size):
            gram[i, j] -= share * gram[column, j]


@helper
def detrend_each(z: LaneArray, basis: Floats, terms: int, scratch: LaneArray, plain: LaneArray) -> None:
    """plain = the series less their fit on an orthonormal basis, with the first series moved to the end."""
    size = len(z)
    for i in range(size):
        project(z[(i + 1) % size], basis, terms, 0, scratch)
        subtract(z[(i + 1) % size], basis, terms, scratch, plain[i])


@helper
def last_on_others(plain: LaneArray, factor: LaneArray, scratch: LaneArray, residuals: LaneArray) -> None:
    """The residuals of the last series on the others. Leaves the factor of all their cross-products."""
    size = len(plain)
    none: Any = np.int64(0)
    for i in range(size):
        for j in range(i, size):
            factor[i, j] = product(plain[i], plain[j], none)
    factorise(factor, size, none, scratch)
    solve(factor, none, size - 1, scratch)
    for t in range(len(residuals)):
        value = plain[size - 1, t]
        for i in range(size - 1):
            value -= scratch[i] * plain[i, t]
        residuals[t] = value

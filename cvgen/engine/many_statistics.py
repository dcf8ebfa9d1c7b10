"""A test's statistic on many given series through its kernel, wherever a kernel can be trusted.

Kernels work on sums of squares, so they lose digits on a series that is nearly fitted perfectly. Such a
loss shows as a result that moves when the series is rescaled, and those series are left to numpy.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.lanes.vector import LANES
from cvgen.numerics.regression import NOISE_FLOOR
from cvgen.numerics.terms import Detrending, Terms, candidate_terms
from cvgen.simulation.batches import Batch

# In units of a series' largest value: with less left of it than this, removing its trend costs digits.
_LEAST_VARIATION = 1e-5
_MOST_STILL_SHARE = 0.2
# Factors to rescale by, and how far the results may then differ. Two results can agree by chance, so one
# rescaling must agree far more closely than the 1e-8 that is promised, and several less so.
_CHECKS = (((1.1,), 2e-12), ((1.3, 1.7, 1.9), 5e-10))


@dataclass(frozen=True, eq=False)
class _Rescaled:
    rows: Floats
    factor: float

    @property
    def shape(self) -> tuple[int, ...]:
        return self.rows.shape[1:]

    def fill(self, first_block: int, out: Floats) -> None:
        rows = self.rows[first_block * LANES : (first_block + len(out)) * LANES]
        if len(rows) % LANES:
            rows = np.resize(rows, (len(out) * LANES, *self.shape))
        np.multiply(np.moveaxis(rows.reshape(len(out), LANES, *self.shape), 1, -1), self.factor, out=out)


def prepared_rows(spec: Specification, rows: Floats) -> Floats:
    """Each series less its polynomial terms, which no statistic depends on; NaN where numpy must judge it."""
    scaled: Floats = rows / np.maximum(np.abs(rows).max(axis=1, keepdims=True), np.finfo(float).tiny)
    # Long lags can fit a series perfectly that is often flat or straight, and its search is then shortened.
    still = np.count_nonzero(np.abs(np.diff(scaled, n=2)) <= 10 * NOISE_FLOOR, axis=1)
    if spec.trend != "n":
        columns, weights = Detrending(Terms(TESTS[spec.test].statistic.invariant_to or spec.trend)).operator(
            spec.length
        )
        scaled -= scaled @ weights @ columns.T
    left = np.sqrt(np.einsum("ij,ij->i", scaled, scaled) / spec.length)
    left[(left < _LEAST_VARIATION) | (still > _MOST_STILL_SHARE * spec.length)] = np.nan
    scaled /= left[:, None]
    return scaled


def trusted_statistics(spec: Specification, rows: Floats) -> Floats:
    """Of `prepared_rows`. NaN where the kernel's value is in doubt."""
    statistics = np.full(len(rows), np.nan)
    if not TESTS[spec.test].simulation.kernel_is_exact(spec):
        return statistics
    doubtful = np.flatnonzero(~np.isnan(rows[..., 0]).reshape(len(rows), -1).any(axis=1))
    rows = rows if len(doubtful) == len(rows) else rows[doubtful]
    first = _run(spec, rows, 1.0)
    for factors, tolerance in _CHECKS:
        with np.errstate(invalid="ignore"):
            spread = np.max([np.abs(_run(spec, rows, factor) - first) for factor in factors], axis=0)
        agree = spread <= tolerance
        statistics[doubtful[agree]] = first[agree]
        doubtful, rows, first = doubtful[~agree], rows[~agree], first[~agree]
    return statistics


def best_waves(spec: Specification, rows: Floats) -> Integers:
    """For each series, which of the candidate terms leaves the least SSR of its levels."""
    bases = (Detrending(terms).operator(spec.length)[1] for terms in candidate_terms(spec))
    return np.asarray(np.argmax([((rows @ basis) ** 2).sum(axis=1) for basis in bases], axis=0))


def _run(spec: Specification, rows: Floats, factor: float) -> Floats:
    return np.asarray(Batch((spec,), _Rescaled(rows, factor), 0, len(rows)).statistics()[0])

"""Weighted fits of forms to cells, judged by leaving each sample size out in turn."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.tables.surfaces.forms import Form, Points, Polynomials
from cvgen.tables.surfaces.samples import Sample

# Directions whose sum of squares is a smaller share of the largest are left out of a fit.
_LEAST_EIGENVALUE = 1e-12
# One size with more leverage than this determines a term alone, so nothing predicts it.
_MOST_LEVERAGE = 1 - 1e-7
_UNPREDICTABLE = 1e30


@dataclass(frozen=True, eq=False)
class Fit:
    """`misses` are held-out errors in probability, and `chance` their spread from simulation noise alone."""

    form: Form
    coefficients: Floats
    noise: Floats
    misses: Floats
    chance: Floats


class LeastSquares:
    """One sample, arranged so that thousands of forms can be fitted to it.

    Cells are sorted by size, those to be left out first. Every size is padded to the same number of cells
    with copies of no weight, so that one batched solve leaves out each size in turn.
    """

    def __init__(self, sample: Sample) -> None:
        self.sample = sample
        sizes, group, counts = np.unique(sample.points.nobs, return_inverse=True, return_counts=True)
        tested = np.bincount(group, sample.inside) > 0
        order = np.argsort(~tested, kind="stable")
        cells = np.concatenate([np.resize(np.flatnonzero(group == size), counts.max()) for size in order])
        real = (np.arange(counts.max()) < counts[order, None]).ravel()
        self._shape = int(tested.sum()), int(counts.max())
        self._unsorted = np.flatnonzero(real)[np.argsort(cells[real])]
        #: Where `score` wants a form's terms.
        self.points = Points(*(values[cells] for values in sample.points))

        errors = 1 / np.sqrt(sample.replications)
        # Cells whose distributions are wide say less about the response than narrow ones.
        weights = np.median(sample.sensitivities, axis=1) / errors
        self._weights = weights[cells] * real
        self._responses = sample.responses[cells] * self._weights[:, None]
        # These columns follow the noise of each T, whose cells share their draws and so err together.
        self._shocks = (errors[cells] * self._weights)[:, None] * (self.points.nobs[:, None] == sizes)
        self._spread = np.sqrt(sample.probabilities * (1 - sample.probabilities))
        usual_miss = np.maximum(self._spread, 0.2) * np.median(errors)
        self._to_score = (sample.sensitivities / weights[:, None] / usual_miss)[cells] * real[:, None]

    def score(self, terms: Floats) -> float:
        """The fourth power of the misses heeds a bad corner that a mean square would average away."""
        basis = _orthonormal(terms * self._weights)[0]
        squares = np.square(self._held_out(basis, self._responses) * self._to_score)
        # Rounded, so that a tie between forms that span the same terms is not broken by the last bits.
        return float(f"{(np.vdot(squares, squares) / self.sample.responses.size) ** 0.25:.5g}")

    def fit(self, form: Form) -> Fit:
        basis, to_terms = _orthonormal(Polynomials(form, self.points).terms(form) * self._weights)
        targets, count = np.hstack([self._responses, self._shocks]), self._responses.shape[1]
        coefficients = to_terms.T @ (basis @ targets)
        residuals = self._held_out(basis, targets)[self._unsorted] / self._weights[self._unsorted, None]
        misses = residuals[:, :count] * self.sample.sensitivities
        chance = self._spread * np.linalg.norm(residuals[:, count:], axis=1)[:, None]
        return Fit(form, coefficients[:, :count], coefficients[:, count:], misses, chance)

    def _held_out(self, basis: Floats, targets: Floats) -> Floats:
        """Each tested size's residuals from a fit without it, solving whichever system is the smaller."""
        residuals: Floats = basis.T @ (basis @ targets) - targets
        (sizes, cells), rank = self._shape, len(basis)
        tested = residuals[: sizes * cells].reshape(sizes, cells, -1)
        blocks = basis[:, : sizes * cells].reshape(rank, sizes, cells).swapaxes(0, 1)
        leverage = blocks.swapaxes(1, 2) @ blocks if cells <= rank else blocks @ blocks.swapaxes(1, 2)
        identity, alone = np.eye(min(cells, rank)), None
        try:
            np.linalg.cholesky(_MOST_LEVERAGE * identity - leverage)  # far quicker than the eigenvalues
        except np.linalg.LinAlgError:
            alone = np.linalg.eigvalsh(leverage)[:, -1] >= _MOST_LEVERAGE
            leverage[alone] = 0
        if cells <= rank:
            tested[:] = np.linalg.solve(identity - leverage, tested)
        else:
            tested += blocks.swapaxes(1, 2) @ np.linalg.solve(identity - leverage, blocks @ tested)
        if alone is not None:
            tested[alone] = _UNPREDICTABLE
        return residuals


def _orthonormal(terms: Floats) -> tuple[Floats, Floats]:
    """Orthonormal rows that span the terms, and the matrix that makes them from the terms."""
    values, vectors = np.linalg.eigh(terms @ terms.T)
    first = np.searchsorted(values, _LEAST_EIGENVALUE * values[-1])
    transform = (vectors[:, first:] / np.sqrt(values[first:])).T
    basis = transform @ terms
    if values[first] < 1e-6 * values[-1]:
        # Cross-products lose twice the digits that the terms would. A second pass restores them.
        correction = np.linalg.inv(np.linalg.cholesky(basis @ basis.T))
        return correction @ basis, correction @ transform
    return basis, transform

"""One weighted fit of a form to cells, judged by leaving each sample size out in turn."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.tables.surfaces.forms import Form
from cvgen.tables.surfaces.samples import Sample


@dataclass(frozen=True, eq=False)
class Fit:
    """`misses` are held-out errors in probability, and `chance` their spread from simulation noise alone."""

    form: Form
    coefficients: Floats
    noise: Floats
    misses: Floats
    chance: Floats
    score: float


def fit(form: Form, sample: Sample) -> Fit:
    errors = 1 / np.sqrt(sample.replications)
    # Cells whose distributions are wide say less about the response than narrow ones.
    weights = np.median(sample.sensitivities, axis=1) / errors
    left, singular, right = np.linalg.svd(form.design(sample.points) * weights[:, None], full_matrices=False)
    rank = int(np.sum(singular > 1e-6 * singular[0]))
    basis, to_terms = left[:, :rank], right[:rank].T / singular[:rank]
    # The last columns follow the noise of each T, whose cells share their draws and so err together.
    sizes, group = np.unique(sample.points.nobs, return_inverse=True)
    shocks = errors[:, None] * (group[:, None] == np.arange(len(sizes)))
    targets = np.hstack([sample.responses, shocks]) * weights[:, None]
    solution = basis.T @ targets

    residuals = basis @ solution - targets
    for index in range(len(sizes)):
        rows = group == index
        if sample.inside[rows].any():
            residuals[rows] = _left_out(basis[rows], residuals[rows])
    residuals /= weights[:, None]

    count = sample.responses.shape[1]
    spread = np.sqrt(sample.probabilities * (1 - sample.probabilities))
    misses = residuals[:, :count] * sample.sensitivities
    chance = spread * np.linalg.norm(residuals[:, count:], axis=1)[:, None]
    # The fourth power heeds a bad corner that a mean square would average away.
    scaled = misses / (np.maximum(spread, 0.2) * np.median(errors))
    coefficients = to_terms @ solution
    return Fit(
        form,
        coefficients[:, :count],
        coefficients[:, count:],
        misses,
        chance,
        float(np.mean(scaled**4) ** 0.25),
    )


def _left_out(basis: Floats, residuals: Floats) -> Floats:
    """These rows' residuals from a fit without them, solving whichever system is the smaller."""
    rows, rank = basis.shape
    leverage = basis @ basis.T if rows <= rank else basis.T @ basis
    if np.linalg.eigvalsh(leverage)[-1] > 1 - 1e-8:
        return np.full_like(residuals, 1e30)  # these rows alone determine a term, so nothing predicts them
    others = np.eye(len(leverage)) - leverage
    if rows <= rank:
        return np.asarray(np.linalg.solve(others, residuals), dtype=np.float64)
    return residuals + basis @ np.linalg.solve(others, basis.T @ residuals)

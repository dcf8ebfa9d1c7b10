"""Choose each series' mean and error model by a penalised Whittle likelihood.

The sine transform of differences, and the cosine transform of levels, all but diagonalise every
candidate's covariance. The likelihoods of the whole grid are then one matrix product.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.nulls.error_models.candidates import Candidates
from cvgen.nulls.error_models.filters import clipped
from cvgen.nulls.error_models.means import Mean

_TINY = 1e-200


@dataclass(frozen=True, eq=False)
class Choice:
    """An entry, or a row, for each series."""

    mean: Integers
    model: Integers
    # Under the chosen mean: the periodogram, which ordinates count, and the chosen model's deviance.
    periodogram: Floats
    counted: Floats
    deviance: Floats


def periodogram(rows: Floats, integrated: bool) -> Floats:
    """At 1..T - 1 half cycles in the sample."""
    nobs = rows.shape[1]
    mirrored = np.zeros((len(rows), 2 * nobs))
    if integrated:
        mirrored[:, 1:nobs], mirrored[:, nobs + 1 :] = rows[:, 1:], -rows[:, :0:-1]
    else:
        mirrored[:, :nobs], mirrored[:, nobs:] = rows, rows[:, ::-1]
    transform = np.fft.rfft(mirrored)[:, 1:nobs]
    return np.asarray((transform.real**2 + transform.imag**2) / (2 * nobs) + _TINY)


def penalised_variances(ordinates: Floats, left_out: Sequence[int], grid: Candidates) -> Floats:
    """[series, model]: n times its logarithm is the penalised deviance, for the n ordinates that count.

    The ordinates that are left out must be zero.
    """
    count = ordinates.shape[1] - len(left_out)
    bands = np.searchsorted(grid.band_starts, left_out, side="right") - 1
    log_precision = grid.log_precision - np.log(grid.precision[bands]).sum(axis=0)
    if len(grid.band_starts) < ordinates.shape[1]:
        ordinates = np.add.reduceat(ordinates, grid.band_starts, axis=1)
    variances: Floats = ordinates @ grid.precision
    variances *= np.exp((grid.penalty - log_precision) / count) / count
    return variances


def choose(
    rows: Floats, means: Sequence[Mean], grid: Candidates, integrated: bool, scale: Floats | None = None
) -> Choice:
    """With a `scale`, the rows are weighted by it. Without, they are clipped, and no model reverts."""
    series = np.arange(len(rows))
    allowed = np.count_nonzero(grid.reversion == 0) if scale is None else len(grid.reversion)
    least = np.full(len(rows), np.inf)
    shape = len(rows), rows.shape[1] - 1
    best = Choice(0 * series, 0 * series, np.zeros(shape), np.ones(shape), np.zeros(len(rows)))
    without_terms = np.empty(0)
    for number, mean in enumerate(means):
        errors = rows - mean.fitted(rows)
        ordinates = periodogram(clipped(errors) if scale is None else errors / scale, integrated)
        if number == 0:
            without_terms = ordinates.copy()
        left_out = [*mean.trend_ordinates, *mean.fourier_ordinates]
        counted = np.ones(shape[1])
        counted[left_out] = ordinates[:, left_out] = 0
        variances = penalised_variances(ordinates, left_out, grid)[:, :allowed]
        model = variances.argmin(axis=1)
        deviance = counted.sum() * np.log(variances[series, model])
        total = deviance + mean.penalty
        if own := list(mean.fourier_ordinates):
            # The Fourier terms' ordinates get their own variance, so that all means explain the same data.
            total += len(own) * np.log(without_terms[:, own].mean(axis=1))
        better = total < least
        least[better], best.mean[better], best.model[better] = total[better], number, model[better]
        best.periodogram[better], best.counted[better] = ordinates[better], counted
        best.deviance[better] = deviance[better]
    return best


def by_chosen_mean(
    part: Callable[[Mean, Floats], Floats], rows: Floats, means: Sequence[Mean], choice: Choice
) -> Floats:
    """A method of `Mean`, for each row under the mean that was chosen for it."""
    result = np.empty_like(rows)
    for number in np.unique(choice.mean):
        result[choice.mean == number] = part(means[number], rows[choice.mean == number])
    return result

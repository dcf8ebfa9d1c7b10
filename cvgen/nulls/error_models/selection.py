"""Choose each series' mean and error model by a penalised Whittle likelihood.

The sine transform of differences, and the cosine transform of levels, all but diagonalise every
candidate's covariance. The likelihoods of the whole grid are then one matrix product.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.nulls import tuning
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
    variances = _summed_by_band(ordinates, grid) @ grid.precision
    variances *= _penalty_factors(ordinates.shape[1], left_out, grid)
    return np.asarray(variances)


def _summed_by_band(ordinates: Floats, grid: Candidates) -> Floats:
    banded = len(grid.band_starts) < ordinates.shape[1]
    return np.add.reduceat(ordinates, grid.band_starts, axis=1) if banded else ordinates


def _precision_at(ordinates: Sequence[int], grid: Candidates) -> Floats:
    return np.asarray(grid.precision[np.searchsorted(grid.band_starts, ordinates, side="right") - 1])


def _penalty_factors(ordinates: int, left_out: Sequence[int], grid: Candidates) -> Floats:
    """For each model, what turns its weighted sum of squares into its penalised variance."""
    count = ordinates - len(left_out)
    log_precision = grid.log_precision - np.log(_precision_at(left_out, grid)).sum(axis=0)
    return np.asarray(np.exp((grid.penalty - log_precision) / count) / count)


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
        variances, terms_deviance = penalised_variances(ordinates, left_out, grid), np.zeros(len(rows))
        if own := list(mean.fourier_ordinates):
            # The Fourier terms' ordinates get their own variance, so that all means explain the same data.
            own_variance = without_terms[:, own].mean(axis=1)
            terms_deviance = len(own) * np.log(own_variance)
            if mean.in_alternative:
                _favour_alternative(variances, own_variance, mean, grid, shape[1])
        if mean.in_alternative:
            terms_deviance += tuning.UNIT_ROOT_FOURIER_PENALTY
        elif mean.frequency is not None:
            terms_deviance += tuning.FOURIER_PENALTY
        model = variances[:, :allowed].argmin(axis=1)
        deviance = counted.sum() * np.log(variances[series, model])
        total = deviance + terms_deviance
        better = total < least
        least[better], best.mean[better], best.model[better] = total[better], number, model[better]
        best.periodogram[better], best.counted[better] = ordinates[better], counted
        best.deviance[better] = deviance[better]
    return best


def _favour_alternative(
    variances: Floats, own_variance: Floats, mean: Mean, grid: Candidates, ordinates: int
) -> None:
    """Change the penalised variances in place, for a Fourier unit-root test.

    Fourier terms can only add to a model's variance at their frequency. With their low penalty they would
    otherwise excuse a random walk for having too little there, which is the evidence against it.
    """
    left_out = [*mean.trend_ordinates, *mean.fourier_ordinates]
    count = ordinates - len(left_out)
    spectrum = (1 / _precision_at(mean.fourier_ordinates, grid)).mean(axis=0)
    expected = variances * (spectrum / (count * _penalty_factors(ordinates, left_out, grid)))
    variances[expected > own_variance[:, None]] = np.inf
    discount = tuning.UNIT_ROOT_FOURIER_PENALTY - tuning.STATIONARY_FOURIER_PENALTY
    variances[:, np.count_nonzero(grid.reversion == 0) :] *= np.exp(-discount / count)


def by_chosen_mean(
    part: Callable[[Mean, Floats], Floats], rows: Floats, means: Sequence[Mean], choice: Choice
) -> Floats:
    """A method of `Mean`, for each row under the mean that was chosen for it."""
    result = np.empty_like(rows)
    for number in np.unique(choice.mean):
        result[choice.mean == number] = part(means[number], rows[choice.mean == number])
    return result

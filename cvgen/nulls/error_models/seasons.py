"""Seasons, found in the values alone: a fixed pattern, and correlation a whole period apart."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.specification import Specification
from cvgen.nulls import tuning
from cvgen.nulls.error_models.filters import long_run_gain, sums_of_squares, without_gross_outliers

# Quarters, working days, days, months, hours and weeks.
PERIODS = (4, 5, 7, 12, 24, 52)
_FEWEST_CYCLES = 3


def seasonal_periods(shocks: Floats) -> Integers:
    """The period whose seasonal means explain each row best, or 0 where none is significant."""
    nobs, periods = shocks.shape[1], _possible(shocks.shape[1])
    if not periods:
        return np.zeros(len(shocks), np.int64)
    # All periods' seasons side by side, so that a single series costs few calls.
    lengths, starts, counts = _seasons_side_by_side(nobs)
    sums = np.concatenate([_sums_by_season(shocks, period) for period in periods], axis=1)
    explained = np.add.reduceat(sums**2 / counts, starts, axis=1) / sums_of_squares(shocks)[:, None]
    ratios = (lengths / 2 + 2 - nobs) * np.log1p(-np.minimum(explained, 1 - 1e-12))
    # Wilson and Hilferty's normal score of a chi-square.
    variances = 2 / (9 * (lengths - 1))
    scores = (np.cbrt(ratios / (lengths - 1)) + (variances - 1)) / np.sqrt(variances)
    # Far in the tail that score favours longer periods, so they are ranked by Chernoff's bound.
    excess = np.maximum(ratios / (lengths - 1), 1)
    evidence = (lengths - 1) * (excess - 1 - np.log(excess)) * (scores > tuning.SEASONAL_SCORE)
    return np.asarray(lengths[evidence.argmax(axis=1)] * (scores.max(axis=1) > tuning.SEASONAL_SCORE))


def seasonal_patterns(rows: Floats, periods: Integers) -> Floats:
    """Each row's seasonal means at every date; they add to zero over a period."""
    nobs, patterns = rows.shape[1], np.zeros_like(rows)
    for period in np.unique(periods[periods > 0]).tolist():
        seasonal, seasons = rows[periods == period], np.arange(nobs) % period
        # Medians first, so that a gross outlier can be told from a strong season.
        means = np.column_stack([np.median(seasonal[:, season::period], axis=1) for season in range(period)])
        rest = without_gross_outliers(seasonal - means[:, seasons])
        means += _sums_by_season(rest, period) / _dates_by_season(nobs, period)
        patterns[periods == period] = (means - means.mean(axis=1, keepdims=True))[:, seasons]
    return patterns


def without_declared_seasons(rows: Floats, spec: Specification, integrated: bool) -> Floats:
    """Less the pattern that the test's own dummies take out. Differences start with a zero, which stays."""
    if (period := spec.option("seasonal")) is None:
        return rows
    observed = rows[:, int(integrated) :]
    means = _sums_by_season(observed, period) / _dates_by_season(observed.shape[1], period)
    pattern = (means - means.mean(axis=1, keepdims=True))[:, np.arange(observed.shape[1]) % period]
    return np.hstack([rows[:, : int(integrated)], observed - pattern])


def with_seasonal_lag(ar: Floats, ma: Floats, shocks: Floats, gains: tuple[float, float]) -> Floats:
    """The AR polynomials times (1 - r L^s), where the shocks keep a clear correlation r at a period s."""
    nobs, periods = shocks.shape[1], _possible(shocks.shape[1])
    if not periods:
        return ar
    products = [np.einsum("ij,ij->i", shocks[:, period:], shocks[:, :-period]) for period in periods]
    correlations = np.array(products) / sums_of_squares(shocks)
    strongest = np.abs(correlations).argmax(axis=0)
    correlation = correlations[strongest, np.arange(len(ar))]
    gain = long_run_gain(ar, ma) / (1 - correlation)
    kept = (
        (math.sqrt(nobs) * np.abs(correlation) > tuning.SEASONAL_SCORE)
        & (gains[0] <= gain)
        & (gain <= gains[1])
    )
    longer = np.pad(ar, ((0, 0), (0, periods[-1])))
    for row in np.flatnonzero(kept):
        period = periods[strongest[row]]
        longer[row, period - 1] += correlation[row]
        longer[row, period : period + ar.shape[1]] -= correlation[row] * ar[row]
    return longer


def _possible(nobs: int) -> list[int]:
    return [period for period in PERIODS if nobs > _FEWEST_CYCLES * period]


@lru_cache(maxsize=32)
def _seasons_side_by_side(nobs: int) -> tuple[Integers, Integers, Integers]:
    """The periods, where each one's seasons start, and the dates in every season."""
    lengths = np.array(_possible(nobs))
    counts = np.concatenate([_dates_by_season(nobs, period) for period in lengths])
    return lengths, lengths.cumsum() - lengths, counts


def _dates_by_season(nobs: int, period: int) -> Integers:
    return np.asarray(nobs // period + (np.arange(period) < nobs % period))


def _sums_by_season(rows: Floats, period: int) -> Floats:
    cycles, spare = divmod(rows.shape[1], period)
    sums: Floats = rows[:, : cycles * period].reshape(len(rows), cycles, period).sum(axis=1)
    sums[:, :spare] += rows[:, cycles * period :]
    return sums

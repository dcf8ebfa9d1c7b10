"""Cheap checks of whether a series contradicts the tables' assumptions in a way that matters to its test.

Each asks for statistical significance, so that it seldom fires on Gaussian errors, and for a size that can
move this test's p-value, so that a negligible departure in a long series passes. None needs numba.
"""

from __future__ import annotations

import math
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.errors import SeriesError
from cvgen.core.notes import Note, doubt
from cvgen.core.outcome import Outcome
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.nulls import tuning
from cvgen.nulls.checks.correlation_left import correlation_left
from cvgen.nulls.checks.dummy_effects import real_effects
from cvgen.nulls.error_models.candidates import candidates
from cvgen.nulls.error_models.filters import clipped, whiten
from cvgen.nulls.error_models.means import Mean, modelled, possible_means
from cvgen.nulls.error_models.seasons import seasonal_periods, without_declared_seasons
from cvgen.nulls.error_models.selection import penalised_variances, periodogram
from cvgen.numerics.dummy_effects import less_level_effects
from cvgen.numerics.regression import standardise
from cvgen.numerics.system_nulls import unrelated
from cvgen.results.regression import regression_of

# The checks run on every call, so they use a coarser grid of models than the fitted null does.
_COARSENESS = 3
_NEIGHBOURS = 8
# A stretch this long shows any serial correlation that matters.
_LONGEST_TRANSFORM = 2**15
_LONGEST_REMEMBERED = 2000
_OPPOSITE_TAIL = 0.999


class _Causes(NamedTuple):
    """The period of any seasons, or 0; and the rest in words, where they were found."""

    period: int = 0
    correlation: str | None = None
    variance: str | None = None
    outlier: str | None = None


def doubts(values: Floats, spec: Specification, outcome: Outcome) -> tuple[str, ...]:
    """A note that names the causes, or nothing."""
    if spec.length < tuning.SHORTEST_MODELLED or spec.is_panel:
        return ()
    if spec.has_fixed_columns and TESTS[spec.test].null.free_of_dummies:
        values, spec = less_level_effects(values, spec), spec.without_fixed_columns()
    elif spec.has_fixed_columns and (effects := real_effects(values, spec)):
        return effects
    period, *causes = (_in_one_series if values.ndim == 1 else _in_several)(values, spec, outcome)
    if TESTS[spec.test].null.worst_case:  # its tables allow for serial correlation and changing variance
        causes[:2] = None, None
    causes[0] = f"seasons of period {period}" if period else causes[0]
    if not (found := [cause for cause in causes if cause]):
        return ()
    subject = "this series shows" if values.ndim == 1 else "these series show"
    dummies = f"For fixed seasons use seasonal={period}; hegy tests whether they are fixed."
    advice = dummies * bool(period and "seasonal" in TESTS[spec.test].accepted)
    return (doubt(f"{subject} {' and '.join(found)}", advice),)


def _in_several(values: Floats, spec: Specification, outcome: Outcome) -> _Causes:
    """Only the first series' shocks are examined, or false alarms would grow with their number."""
    try:
        estimates, _, lags = unrelated(standardise(values, centre=True), spec, outcome)
    except SeriesError:  # too short for a model of them all
        return _Causes()
    # Short-run dynamics distort Johansen's tests in small samples even where the lags allow for them.
    allowed = spec.top_lag if TESTS[spec.test].searches_lags and spec.option("rank") is None else 0
    shocks = estimates.shocks[:, :1].T
    return _causes(shocks, "short-run dynamics" if lags > allowed else None, spec)


def _in_one_series(values: Floats, spec: Specification, outcome: Outcome) -> _Causes:
    process = TESTS[spec.test].process_of(spec)
    if not (process and process.period):
        shocks, correlation = _whitened(values, spec, outcome)
    else:  # no short model suits seasonal roots, and the regression has its own lags
        shocks, correlation = regression_of(values, spec, outcome).residuals[None], None
        shocks = shocks / np.abs(shocks).max()
    return _causes(shocks, correlation, spec)


def _causes(shocks: Floats, correlation: str | None, spec: Specification) -> _Causes:
    trimmed = clipped(shocks)
    variance = changing_variance(trimmed[0])
    outlier = _outlier(shocks[0], trimmed[0], spec, steady=variance is None)
    return _Causes(int(seasonal_periods(trimmed)[0]), correlation, variance, outlier)


def period_in(values: Floats) -> int | None:
    """The period of any clear seasons in a series that may have a unit root."""
    if len(values) < tuning.SHORTEST_MODELLED:
        return None
    shocks = _whitened(values, Specification("adf", len(values), "ct"), Outcome(0.0, len(values)))[0]
    return int(seasonal_periods(clipped(shocks))[0]) or None


def _whitened(values: Floats, spec: Specification, outcome: Outcome) -> tuple[Floats, str | None]:
    """The shocks, in one row, and any serial correlation that the test leaves."""
    integrated = TESTS[spec.test].null.kinds[0] == "random-walk"
    rows = without_declared_seasons(
        modelled(standardise(values, centre=True)[None], integrated), spec, integrated
    )
    find_mean = _remembered_mean if spec.length <= _LONGEST_REMEMBERED else _mean
    mean = find_mean(spec, outcome.frequency, integrated)
    errors = rows - mean.fitted(rows)
    if spec.break_at is not None:  # this test's null has a jump there
        errors[0, outcome.break_dates[0]] = 0

    stretch = clipped(errors[:, -_LONGEST_TRANSFORM:])
    nobs, left_out = stretch.shape[1], [*mean.trend_ordinates, *mean.fourier_ordinates]
    left_out = [ordinate for ordinate in left_out if ordinate < nobs - 1]
    grid = candidates(nobs, "integrated" if integrated else "unbounded", _COARSENESS)
    ordinates = periodogram(stretch, integrated)
    ordinates[:, left_out] = 0
    deviances = (nobs - 1 - len(left_out)) * np.log(penalised_variances(ordinates, left_out, grid)[0])
    best = deviances[grid.reversion == 0].argmin(keepdims=True)
    return whiten(errors, grid.ar[best], grid.ma[best]), correlation_left(grid, deviances, spec, outcome.lags)


def _mean(spec: Specification, frequency: float | str | None, integrated: bool) -> Mean:
    return possible_means(replace(spec, frequency=frequency, max_frequency=None), integrated)[-1]


_remembered_mean = lru_cache(maxsize=32)(_mean)


def changing_variance(shocks: Floats) -> str | None:
    """Kuiper's form of the cumulative sum of squares, which also sees a change that is later undone."""
    nobs, squares = len(shocks), shocks**2
    bridge = np.cumsum(squares / (squares.sum() + 1e-200) - 1 / nobs)
    start, stop = sorted((int(bridge.argmin()) + 1, int(bridge.argmax()) + 1))
    if np.ptp(bridge) <= max(tuning.BRIDGE_RANGE * math.sqrt(2 / nobs), tuning.LEAST_VARIANCE_IMBALANCE):
        return None
    inside = squares[start:stop].mean()
    outside = np.concatenate([squares[:start], squares[stop:]]).mean()
    ratio = math.sqrt(max(inside, outside) / (min(inside, outside) + 1e-200))
    if ratio > 100:
        return "changing variance (it hardly moves in one stretch)"
    return f"changing variance (shocks are {ratio:.1f} times as large in one stretch as in the rest)"


def _outlier(shocks: Floats, trimmed: Floats, spec: Specification, steady: bool) -> str | None:
    sizes = np.abs(shocks)
    date = int(sizes.argmax())
    largest, usual = float(sizes[date]), float(np.abs(trimmed).mean())
    if not steady:  # then it must stand out among its neighbours, on either side
        sides = sizes[max(date - _NEIGHBOURS, 0) : date], sizes[date + 1 : date + 1 + _NEIGHBOURS]
        usual = max(usual, *(float(side.mean()) for side in sides if len(side)))
    size = largest / (math.sqrt(math.pi / 2) * usual + 1e-100)
    searches = spec.trim is not None or (spec.break_in is not None and spec.break_at is None)
    share = tuning.OUTLIER_SHARE_IN_SEARCH if searches else tuning.OUTLIER_SHARE
    significant = size**2 > 2 * math.log(tuning.OUTLIER_RARITY * len(shocks))
    if not significant or largest**2 <= share * (shocks @ shocks):
        return None
    return f"an outlier or a jump ({size:.0f} standard deviations)" if size < 100 else "an outlier or a jump"


def opposite_tail(spec: Specification, pvalue: float) -> tuple[str, ...]:
    """A note where the statistic is as unlikely under the null as a rejection, but on the other side."""
    definition = TESTS[spec.test]
    if pvalue <= _OPPOSITE_TAIL or spec.variables > 1:
        return ()
    opening = "The statistic lies far in the opposite tail, so the null fits badly, though not rejected"
    meaning = definition.null.opposite_tail
    if not meaning and definition.tail == "low":
        omitted = f"; or it has a trend that trend = {spec.trend} leaves out" * (spec.trend != "ctt")
        meaning = f"the series is explosive, as in a bubble, which gsadf tests for and dates{omitted}"
    elif not meaning and "short" in definition.arguments.lag_rules:
        meaning = "the series may have been differenced once too often, or have strong seasons"
    return (Note("opposite-tail", f"{opening}: {meaning}."),) if meaning else ()

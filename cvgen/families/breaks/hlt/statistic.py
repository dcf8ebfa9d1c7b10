"""A weighted mean of the largest t ratios for a change of slope, in the levels and in the differences."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.outcome import Outcome
from cvgen.core.specification import Specification
from cvgen.numerics.dated_fits import BREAK_SHAPES, DatedFits, bartlett_smoothed, kpss_statistics
from cvgen.numerics.lag_rules import short_bandwidth
from cvgen.numerics.one_break import trimmed
from cvgen.numerics.partitions import regime_residuals
from cvgen.numerics.regression import refuse_perfect_fit

# The article's constants, by what breaks: they equate the two limits' 5% points at a trim of 0.1.
_SCALES = {"trend": 0.853, "both": 1.052}
_SHARPNESS = 500


class _Search(NamedTuple):
    """An entry, or a row, for each series: the largest absolute t ratio, and the fit at its date."""

    t_ratio: Floats
    date: Integers
    kpss: Floats
    residuals: Floats


def dates_tried(spec: Specification) -> range:
    return range(trimmed(spec), int(spec.length * (1 - (spec.trim or 0.0)) + 1e-9) + 1)


@lru_cache(maxsize=4)
def _regression(spec: Specification, differences: int) -> tuple[DatedFits, Floats]:
    """Differencing turns a ramp into a step and a step into an impulse, and takes the first row away."""
    nobs, dates = spec.length - differences, dates_tried(spec)
    shapes = [shape - differences for shape in BREAK_SHAPES[str(spec.break_in)]]
    shifted = range(dates.start - differences, dates.stop - differences)
    fits = DatedFits(nobs, "c" if differences else "ct", shapes, shifted)
    return fits, fits.bartlett_products(short_bandwidth(nobs))


def search(rows: Floats, spec: Specification, differences: int) -> _Search:
    fits, products = _regression(spec, differences)
    bandwidth, trend_terms = short_bandwidth(fits.nobs), 2 - differences
    rows = regime_residuals(np.diff(rows, differences), "c" if differences else "ct")
    smoothed = bartlett_smoothed(rows, bandwidth)
    scores, smoothed_scores = fits.scores(rows), fits.scores(smoothed)
    # The residuals are the rows less the scores times their columns. The trend's scores are already zero.
    long_run = (rows * smoothed).sum(axis=1)[:, None]
    for i in range(trend_terms, len(scores)):
        overlap = sum(products[:, i, k] * scores[k] for k in range(trend_terms, len(scores)))
        long_run = long_run + scores[i] * (overlap - 2 * smoothed_scores[i])
    squared = np.where(long_run > 0, fits.nobs * scores[-1] ** 2 / long_run, np.inf)
    chosen = squared.argmax(axis=1)
    residuals = fits.residuals(rows, scores, chosen)
    # At the chosen date the variance is found afresh, since the sums above cancel after a large break.
    variance = (residuals * bartlett_smoothed(residuals, bandwidth)).mean(axis=1)
    t_ratio = np.abs(scores[-1, np.arange(len(rows)), chosen]) / np.sqrt(variance)
    return _Search(
        t_ratio, fits.dates[chosen] + differences, kpss_statistics(residuals, bandwidth), residuals
    )


def _combined(levels: _Search, changes: _Search, spec: Specification) -> tuple[Floats, Floats]:
    """The statistics, and the levels' weights."""
    weight = np.exp(-((_SHARPNESS * levels.kpss * changes.kpss) ** 2))
    return weight * levels.t_ratio + _SCALES[str(spec.break_in)] * (1 - weight) * changes.t_ratio, weight


def statistics(rows: Floats, spec: Specification) -> Floats:
    return _combined(search(rows, spec, 0), search(rows, spec, 1), spec)[0]


def hlt(y: Floats, spec: Specification) -> Outcome:
    with np.errstate(all="ignore"):  # a perfect fit is refused below
        levels, changes = search(y[None], spec, 0), search(y[None], spec, 1)
    for found in (levels, changes):
        refuse_perfect_fit(float(np.sum(found.residuals**2)), len(y))
    statistic, weight = (float(values[0]) for values in _combined(levels, changes, spec))
    details = {
        "t_levels": float(levels.t_ratio[0]),
        "t_differences": float(changes.t_ratio[0]),
        "weight_of_levels": weight,
        "dates_searched": [dates_tried(spec)[0], dates_tried(spec)[-1]],
    }
    date = int((levels if weight > 0.5 else changes).date[0])
    return Outcome(statistic, len(y), break_dates=(date,), details=details)

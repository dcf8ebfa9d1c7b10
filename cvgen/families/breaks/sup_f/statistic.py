"""sup-F, UDmax and ADF around regimes, all from the least-squares partitions of a series."""

from __future__ import annotations

import math

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.outcome import Column, Design, Outcome
from cvgen.core.specification import Specification
from cvgen.numerics.partitions import Partitions, regime_residuals
from cvgen.numerics.regression import refuse_perfect_fit
from cvgen.numerics.row_regressions import choose_lags, fit_rows
from cvgen.numerics.terms import Terms

# A longer draw has its second and later breaks sought on a grid of this many dates, as the search is O(T²).
GRID_DATES = 500


def coefficients(spec: Specification) -> int:
    """Of one regime."""
    return len(Terms(spec.trend))


def shortest_regime(spec: Specification) -> int:
    """The trim's share of T, rounded down unless only floating point leaves it short of a whole number."""
    return int(spec.length * (spec.trim or 0.0) + 1e-7)


def most_breaks(spec: Specification) -> int:
    return spec.breaks or 1


def partitions(rows: Floats, spec: Specification, *, drawn: bool = False) -> Partitions:
    stride = math.ceil(spec.length / GRID_DATES) if drawn else 1
    return Partitions(rows, spec.trend, shortest_regime(spec), most_breaks(spec), stride)


def f_statistics(ssr: Floats, spec: Specification) -> Floats:
    """supF(j) for j = 1, 2, ..., from sums of squares with 0, 1, ... breaks along the last axis."""
    breaks = np.arange(1, ssr.shape[-1])
    return np.asarray(
        (spec.length - (breaks + 1) * coefficients(spec)) / breaks * (ssr[..., :1] / ssr[..., 1:] - 1)
    )


def residuals_at(y: Floats, trend: str, dates: tuple[int, ...] = ()) -> Floats:
    """A second pass removes the rounding that a steep trend or a large shift leaves behind."""
    at = np.array([dates], int)
    return np.asarray(regime_residuals(regime_residuals(y[None], trend, at), trend, at)[0])


def sum_of_squares(y: Floats, trend: str, dates: tuple[int, ...] = ()) -> float:
    left = residuals_at(y, trend, dates)
    refuse_perfect_fit(squares := float(left @ left), len(y))
    return squares


def largest_f(y: Floats, spec: Specification) -> Outcome:
    search = partitions(y[None], spec)
    dates = [tuple(search.dates(breaks)[0].tolist()) for breaks in range(1, most_breaks(spec) + 1)]
    values = f_statistics(np.array([sum_of_squares(y, spec.trend, each) for each in [(), *dates]]), spec)
    details: dict[str, object] = {
        "dates_searched": [shortest_regime(spec), spec.length - shortest_regime(spec)]
    }
    if spec.breaks is not None:
        details |= {"sup_f": values.tolist(), "dates_by_count": [list(each) for each in dates]}
    return Outcome(float(values.max()), len(y), break_dates=dates[values.argmax()], details=details)


def regime_design(y: Floats, spec: Specification, outcome: Outcome) -> Design:
    time = np.arange(1.0, len(y) + 1)
    columns = {"constant": Column(np.ones(len(y)))} | ({"trend": Column(time)} if spec.trend == "ct" else {})
    for number, date in enumerate(outcome.break_dates, 1):
        since, which = np.maximum(time - date, 0), f" {number}" * (len(outcome.break_dates) > 1)
        columns[f"level shift{which}"] = Column(np.sign(since))
        if spec.trend == "ct":
            columns[f"slope change{which}"] = Column(since)
    return Design("the series", y, columns)


def within_regimes(residuals: Floats, dates: Integers) -> tuple[Floats, Floats]:
    """Lagged levels and changes, with zeros in place of the steps from one regime into the next.

    Those steps hold the fitted shifts, which in a random walk are far larger than any shock.
    """
    levels, changes = residuals[:, :-1].copy(), np.diff(residuals)
    for part in (levels, changes):
        np.put_along_axis(part, dates - 1, 0.0, axis=1)
    return levels, changes


def regime_t_ratios(residuals: Floats, dates: Integers, spec: Specification) -> tuple[Floats, Integers]:
    """The t ratios, and their lags."""
    levels, changes = within_regimes(residuals, dates)
    lags = choose_lags(levels, changes, spec)
    return fit_rows(levels, changes, lags).t_ratio, lags


def adf_around_regimes(y: Floats, spec: Specification) -> Outcome:
    search = partitions(y[None], spec)
    dates = search.dates(int(search.best_counts()[0]))
    found = tuple(dates[0].tolist())
    sum_of_squares(y, spec.trend, found)  # refuses a perfect fit
    with np.errstate(all="ignore"):
        ratios, lags = regime_t_ratios(residuals_at(y, spec.trend, found)[None], dates, spec)
    refuse_perfect_fit(float(ratios[0]) ** -2 if ratios[0] else 1.0, len(y))
    return Outcome(float(ratios[0]), len(y) - 1 - int(lags[0]), int(lags[0]), break_dates=found)

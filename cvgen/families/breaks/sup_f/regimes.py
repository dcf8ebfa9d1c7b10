"""A series' regimes, and an interval for each date between them."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.series import Series
from cvgen.core.text_tables import Table, figure
from cvgen.families.breaks.sup_f.statistic import residuals_at
from cvgen.numerics.break_nulls import SEARCH_TERMS, Errors
from cvgen.numerics.partitions import Partitions
from cvgen.numerics.regression import standardise
from cvgen.numerics.terms import Terms
from cvgen.results.result import Break

COVERAGE = 0.95
# The limit of the likelihood ratio for a date has the distribution function (1 - exp(-x/2))² (Siegmund 1988).
_RATIO_LIMIT = -2 * math.log(1 - math.sqrt(COVERAGE))


class Interval(NamedTuple):
    """The earliest and the latest date at which the old regime may end, in the user's own labels."""

    earliest: str
    latest: str


class Regime(NamedTuple):
    """`mean` is in the data's units, and `slope` in those a period. What the model lacks is None."""

    first: str
    last: str
    nobs: int
    mean: float | None
    mean_se: float | None
    slope: float | None
    slope_se: float | None


@dataclass(frozen=True, kw_only=True, repr=False)
class Dating:
    """Positions count from 1 in the data as given, and `fitted` has the trend's value at each date."""

    break_dates: tuple[Break, ...]
    break_at: tuple[int, ...]
    intervals: tuple[Interval, ...]
    intervals_at: tuple[tuple[int, int], ...]
    regimes: tuple[Regime, ...]
    fitted: tuple[float, ...]

    def _dating_as_json(self) -> dict[str, Any]:
        return {
            "break_dates": [date._asdict() for date in self.break_dates],
            "break_at": list(self.break_at),
            "intervals": [interval._asdict() for interval in self.intervals],
            "intervals_at": [list(pair) for pair in self.intervals_at],
            "regimes": [regime._asdict() for regime in self.regimes],
            "fitted": list(self.fitted),
        }


def regime_table(regimes: tuple[Regime, ...], intervals: tuple[Interval, ...]) -> Table:
    """A row for each regime. The interval is for its last date."""
    rows = [
        [
            *(regime.first, regime.last, *interval, figure(regime.nobs, "d")),
            *(figure(regime.mean, ".5g"), figure(regime.mean_se, ".3g")),
            *(figure(regime.slope, ".5g"), figure(regime.slope_se, ".3g")),
        ]
        for regime, interval in zip(regimes, [*intervals, ("", "")], strict=True)
    ]
    header = ["from", "to", "earliest end", "latest end", "T", "mean", "s.e.", "slope", "s.e."]
    keys = ["first", "last", "earliest", "latest", *Regime._fields[2:]]
    note = (
        f"The earliest and the latest end are a {COVERAGE:.0%} interval for the break. " * bool(intervals)
        + "Standard errors allow for serial correlation, and take the dates as given."
    )
    return Table(header, rows, "Regimes", [note], keys).without_blank_columns()


def date_regimes(series: Series, trend: str, dates: tuple[int, ...], *, unit_root: bool = False) -> Dating:
    """With a `unit_root` the regimes differ in the mean of the changes, which is the slope."""
    scaled = standardise(series.values, centre=False)
    unit = float(np.abs(series.values).max() / np.abs(scaled).max())
    lost = int(unit_root)
    y, trend = (np.diff(scaled), "c") if unit_root else (scaled, trend)
    edges = (0, *(date - lost for date in dates), len(y))
    residuals = residuals_at(y, trend, edges[1:-1])
    variances = _long_run_variances(residuals, edges, len(Terms(trend)))
    spans = [
        tuple(lost + end for end in _interval(y, trend, edges[at : at + 3], max(variances[at : at + 2])))
        for at in range(len(dates))
    ]
    fitted, regimes = y - residuals, []
    for (start, stop), variance in zip(pairwise(edges), variances, strict=True):
        count, first = stop - start, start + 1 + lost * bool(start)
        mean = unit * float(fitted[start:stop].mean()), unit * math.sqrt(variance / count)
        slope: tuple[float | None, float | None] = mean if unit_root else (None, None)
        if trend == "ct":
            rise = unit * float(fitted[stop - 1] - fitted[start]) / (count - 1)
            slope = rise, mean[1] * math.sqrt(12 / (count**2 - 1))
        span = series.label(first), series.label(stop + lost), stop + lost - first + 1
        level: tuple[float | None, float | None] = (None, None) if unit_root else mean
        regimes.append(Regime(*span, *level, *slope))
    if unit_root:
        fitted = np.append(0, fitted.cumsum())
        fitted += np.mean(scaled - fitted)
    return Dating(
        break_dates=tuple(Break(series.label(date), series.label(date + 1)) for date in dates),
        break_at=tuple(date + series.skipped for date in dates),
        intervals=tuple(Interval(series.label(low), series.label(high)) for low, high in spans),
        intervals_at=tuple((low + series.skipped, high + series.skipped) for low, high in spans),
        regimes=tuple(regimes),
        fitted=tuple((unit * fitted).tolist()),
    )


def _long_run_variances(residuals: Floats, edges: tuple[int, ...], coefficients: int) -> list[float]:
    """Each regime has its own variance, and all share one autoregression."""
    breaks = len(edges) - 2
    errors = Errors.of(residuals).unbiased((breaks + 1) * coefficients + breaks * SEARCH_TERMS)
    # A large break's date turns on a few single errors, so negative correlation must not narrow it.
    ratio = max(errors.long_run_variance / np.mean(residuals**2), 1.0 * bool(breaks))
    parts = (residuals[start:stop] for start, stop in pairwise(edges))
    return [float(ratio * (part @ part) / max(len(part) - coefficients, 1)) for part in parts]


def _interval(y: Floats, trend: str, edges: tuple[int, ...], variance: float) -> tuple[int, int]:
    """The span of the dates that a likelihood ratio does not reject (Eo and Morley 2015), trimmed or not."""
    (start, date, stop), shortest = edges, len(Terms(trend))
    ssr = Partitions(y[None, start:stop], trend, shortest, 1).ssr_by_date()[0]
    plausible = (
        np.flatnonzero(ssr <= ssr[date - start - shortest] + _RATIO_LIMIT * variance) + start + shortest
    )
    return int(plausible[0]), int(plausible[-1])

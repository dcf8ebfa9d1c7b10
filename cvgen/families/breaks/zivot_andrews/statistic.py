"""Zivot and Andrews (1992): the least Dickey-Fuller t ratio over the dates of one break."""

from __future__ import annotations

from typing import TypeVar

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cvgen.core.arrays import Floats
from cvgen.core.options import searches_at_each_date
from cvgen.core.outcome import Outcome
from cvgen.core.specification import Specification
from cvgen.numerics.broken_trends import SHAPES, search_broken_trends
from cvgen.numerics.date_search import Candidates
from cvgen.numerics.one_break import (
    LINEAR_TREND,
    broken_trend,
    full_rank_factor,
    lags_without_break,
    narrowing_notes,
    spans,
    trimmed,
)
from cvgen.numerics.regression import LagRegression

_Count = TypeVar("_Count", float, Floats)

# Rows that the old and the new regime need before the break's columns have full rank.
_LEAST_ROWS = {"intercept": (1, 1), "trend": (2, 1), "both": (2, 2)}
# Running sums lose their digits where a break leaves less than this share unexplained.
_RELIABLE_SHARE = 1e-7
_BLOCK_ROWS = 4096


def trimmed_dates(spec: Specification) -> range:
    """The dates that arch and statsmodels try. Their kinks fall one period before their steps."""
    first = trimmed(spec) + (spec.break_in != "trend")
    return range(first, first + spec.length - 2 * trimmed(spec))


def candidate_dates(spec: Specification, lags: int) -> range:
    """The trimmed dates at which the break can be estimated from rows t = lags + 2..T."""
    dates, (old, new) = trimmed_dates(spec), _LEAST_ROWS[str(spec.break_in)]
    return range(max(dates.start, lags + 1 + old), min(dates.stop, spec.length - new + 1))


def detrended_products(old: _Count, new: _Count) -> tuple[_Count, _Count, _Count]:
    """step'step, step'ramp and ramp'ramp net of a constant and a trend, for regimes of so many rows."""
    rows = old + new
    scale = 1 / (rows * (rows * rows - 1))
    shared = old * (old - 1) * new * (new + 1) * scale
    return (
        old * new * (rows * rows - 1 - 3 * old * new) * scale,
        shared * (old - new + 1) / 2,
        shared * (2 * old * new + old - new + 1) / 6,
    )


def _partialled_breaks(y: Floats, lags: int) -> tuple[Floats, Floats, float]:
    """The step and the ramp net of the trend and the lags, for a new regime of 1, 2, ... rows.

    Returns their products with each other, their products with the orthonormalised y_{t-1} and Δy_t,
    and the t ratio without a break over the root of its degrees of freedom.
    """
    # Latest row first: a step's products are then running sums, and a ramp's are running sums of those.
    changes = sliding_window_view(np.diff(y), lags + 1)[::-1]
    trend, level = LINEAR_TREND.columns(len(y))[:lags:-1], y[lags:-1, None][::-1]
    rows = len(level)

    def design(span: slice) -> Floats:
        return np.hstack([trend[span], changes[span, :-1], level[span], changes[span, -1:]])

    factor = full_rank_factor(design, rows)
    to_basis = np.linalg.inv(factor)[:, len(LINEAR_TREND) :]
    new = np.arange(1.0, rows + 1)
    products = np.column_stack(detrended_products(rows - new, new))[:, [[0, 1], [1, 2]]]
    with_tested = np.empty((rows, 2, 2))
    step = ramp = np.zeros((1, lags + 2))
    for span in spans(0, rows, _BLOCK_ROWS):
        step = step[-1] + np.cumsum(design(span) @ to_basis, axis=0)
        ramp = ramp[-1] + np.cumsum(step, axis=0)
        sums = np.stack([step, ramp], axis=1)
        products[span] -= sums[..., :lags] @ sums[..., :lags].mT
        with_tested[span] = sums[..., lags:]
    return products, with_tested, factor[-2, -1] / factor[-1, -1]


def _dates_to_refit(y: Floats, spec: Specification, lags: int, dates: range) -> list[int]:
    """The date of the least t ratio by running sums, and any date that they cannot judge."""
    products, with_tested, ratio = _partialled_breaks(y, lags)
    position = len(y) - 1 - np.arange(dates.start, dates.stop)
    products, with_tested = products[position], with_tested[position]
    step, ramp = with_tested[:, 0].T, with_tested[:, 1].T
    step_squares, cross, ramp_squares = products[:, 0, 0], products[:, 0, 1], products[:, 1, 1]
    with np.errstate(all="ignore"):  # what is not finite is not reliable, and is refitted
        if spec.break_in == "both":
            ramp, ramp_squares = ramp - cross / step_squares * step, ramp_squares - cross**2 / step_squares
        added = {"intercept": [(step, step_squares)], "trend": [(ramp, ramp_squares)]}
        added["both"] = added["intercept"] + added["trend"]
        # What the break leaves of the products of y_{t-1} and Δy_t, which start as the identity.
        left = np.eye(2)[..., None]
        for column, squares in added[str(spec.break_in)]:
            left = left - column[:, None] * column / squares
        share = left[0, 0] * left[1, 1] - left[0, 1] ** 2
        reliable = (share > _RELIABLE_SHARE) & (share < 1 + _RELIABLE_SHARE)
        ratios = np.where(reliable, (ratio * left[0, 0] + left[0, 1]) / np.sqrt(share), np.inf)
    return [dates[index] for index in sorted({ratios.argmin(), *np.flatnonzero(~reliable)})]


def zivot_andrews(y: Floats, spec: Specification) -> Outcome:
    if searches_at_each_date(spec):
        candidates = Candidates(candidate_dates(spec, spec.top_lag), 0)
        shapes = SHAPES[str(spec.break_in)]
        return search_broken_trends(y, spec, spec.lags, shapes, candidates, trimmed_dates(spec))
    lags = lags_without_break(y, spec)
    dates = candidate_dates(spec, lags)
    statistic, date = min(
        (LagRegression.fit(y, broken_trend(len(y), date, spec.break_in), lags).t_ratio, date)
        for date in _dates_to_refit(y, spec, lags, dates)
    )
    return Outcome(
        statistic,
        len(y) - 1 - lags,
        lags,
        break_dates=(date,),
        details={"dates_searched": [dates[0], dates[-1]]},
        notes=narrowing_notes(trimmed_dates(spec), dates, lags),
    )

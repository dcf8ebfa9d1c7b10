"""Lee and Strazicich (2003, 2013): the least LM t ratio over the dates of two breaks, or of one."""

from __future__ import annotations

from functools import partial

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.options import searches_at_each_date
from cvgen.core.outcome import Design, Outcome
from cvgen.core.specification import Specification
from cvgen.families.breaks.lee_strazicich.moments import BrokenTrends, Moments
from cvgen.families.breaks.lee_strazicich.unlagged_pairs import unlagged_products
from cvgen.numerics.date_search import Candidates, Dates, Products, least_t_ratio, trimmed_dates
from cvgen.numerics.design import CONSTANT, dickey_fuller_design
from cvgen.numerics.each_date import Grams, best_dates
from cvgen.numerics.regression import LagRegression, refuse_perfect_fit

_NUMBERS_AT_ONCE = 2**18
_LARGEST_CHUNK, _UNLAGGED_CHUNK = 2**13, 2**15
_FEWEST_DATES_SCREENED = 60
# Keeps the lags' cross-products invertible at dates where they fit each other perfectly.
_RIDGE = 1e-15


def least_gap(spec: Specification) -> int:
    """How far apart two dates must be; 0 for one break."""
    return 0 if spec.breaks == 1 else 3 if spec.break_in == "both" else 2


def break_terms(spec: Specification) -> int:
    """Columns that the breaks add to ΔZ."""
    return (spec.breaks or 0) * (2 if spec.break_in == "both" else 1)


def is_screened(spec: Specification) -> bool:
    """Whether simulations with lags fit only the promising pairs. With few pairs it would save nothing."""
    return spec.breaks == 2 and Candidates.of(spec, 0, 0).count >= _FEWEST_DATES_SCREENED


def _fit(y: Floats, dates: tuple[int, ...], lags: int, slope_breaks: bool) -> LagRegression:
    """Regress ΔS_t on ΔZ_t, lags of ΔS and S_{t-1}. The t ratio is the same with Δy_t on the left."""
    time = np.arange(len(y))
    trend = BrokenTrends.fit(y, np.array(dates, np.int64)[:, None], slope_breaks=slope_breaks)
    columns = [
        time >= 0,
        *(time == date for date in dates),
        *(time >= date for date in dates if slope_breaks),
    ]
    return LagRegression.fit(trend.detrended(time), np.array(columns, np.float64).T, lags)


def _products(y: Floats, lags: int, slope_breaks: bool, gap: int) -> Products:
    moments = Moments(y, lags, slope_breaks=slope_breaks)
    level_scale, change_scale = np.linalg.norm(y), np.linalg.norm(np.diff(y))
    ridge = _RIDGE * change_scale**2 * np.eye(lags)

    def products(dates: Dates) -> tuple[Floats, Floats, Floats]:
        listed = np.array(np.broadcast_arrays(*dates))
        listed[-1] = np.maximum(listed[-1], listed[0] + gap)  # a stand-in for a pair that is not allowed
        gram, shape = moments(listed.reshape(len(dates), -1)), listed.shape[1:]
        ends = slice(None, None, lags + 1)  # the dependent variable and the level
        left, with_lags = gram[:, ends, ends], gram[:, 1:-1, ends]
        if lags:
            left = left - with_lags.transpose(0, 2, 1) @ np.linalg.solve(
                gram[:, 1:-1, 1:-1] + ridge, with_lags
            )
        left = left.reshape(*shape, 2, 2)
        cross = left[..., 0, 1] / (level_scale * change_scale)
        return left[..., 1, 1] / level_scale**2, cross, left[..., 0, 0] / change_scale**2

    return products


def _with_lags_at_each_date(y: Floats, spec: Specification, slope_breaks: bool) -> Outcome:
    def grams_at(lags: int) -> Grams:
        moments = Moments(y, lags, slope_breaks=slope_breaks)
        return lambda dates: np.roll(moments(dates), -1, axis=(1, 2))  # the dependent variable goes last

    candidates, fit = (
        Candidates.of(spec, spec.top_lag, least_gap(spec)),
        partial(_fit, y, slope_breaks=slope_breaks),
    )
    return best_dates(
        y, spec, spec.lags, candidates, trimmed_dates(spec), 1 + break_terms(spec), grams_at, fit
    )


def lee_strazicich(y: Floats, spec: Specification) -> Outcome:
    # Removing the line through the end points changes no statistic, and keeps the running sums small.
    y = y - np.linspace(y[0], y[-1], len(y))
    refuse_perfect_fit(float(y @ y), len(y))
    slope_breaks = spec.break_in == "both"
    if searches_at_each_date(spec):
        return _with_lags_at_each_date(y, spec, slope_breaks)
    lags = spec.lags
    if isinstance(lags, str):
        lags = _fit(y, (), spec.top_lag, slope_breaks).choose_lags(lags)
    candidates = Candidates.of(spec, lags, least_gap(spec))
    if candidates.gap and not lags:
        products, chunk = unlagged_products(y, slope_breaks), _UNLAGGED_CHUNK
    else:
        products = _products(y, lags, slope_breaks, candidates.gap)
        # A block of pairs is a rectangle, half of which would be wasted if it held them all.
        chunk = min(_NUMBERS_AT_ONCE // (lags + 2) ** 2, _LARGEST_CHUNK, max(candidates.count // 3, 500)) + 1
    return least_t_ratio(
        spec, lags, candidates, products, lambda dates: _fit(y, dates, lags, slope_breaks).t_ratio, chunk
    )


def design(y: Floats, spec: Specification, outcome: Outcome) -> Design:
    time, dates, slope_breaks = np.arange(len(y)), outcome.break_dates, spec.break_in == "both"
    trend = BrokenTrends.fit(y - y[0], np.array(dates)[:, None], slope_breaks=slope_breaks)
    # The broken trend's differences: a level shift is an impulse, and a change of slope is a step.
    fixed = {CONSTANT: np.ones(len(y))}
    for number, date in enumerate(dates, 1):
        which = f" {number}" * (len(dates) > 1)
        fixed[f"level shift{which}"] = (time == date).astype(np.float64)
        if slope_breaks:
            fixed[f"slope change{which}"] = (time >= date).astype(np.float64)
    detrended = dickey_fuller_design(trend.detrended(time), fixed, outcome.lags)
    return detrended._replace(dependent=np.diff(y)[outcome.lags :])

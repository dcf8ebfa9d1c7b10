"""Lee-Strazicich with one or two breaks. Each date is factored once, and then shortened lag by lag."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.specification import Specification
from cvgen.families.lee_strazicich.lane_lags import detrend_near_edges, factor_at_dates
from cvgen.families.lee_strazicich.lane_regimes import (
    accumulate,
    best_level_breaks,
    best_slope_breaks,
    t_from_ratio,
)
from cvgen.families.lee_strazicich.statistic import break_terms, least_gap
from cvgen.lanes.arrays import LaneArray, as_lanes, matrix, vector
from cvgen.lanes.grouping_by_lag import tie_down, with_chosen_lags
from cvgen.lanes.jit import allocating_helper, kernel
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.lag_regression import shorten, t_ratio
from cvgen.lanes.lag_requests import FIXED, RULE, TOP, by_procedure, deliver, is_used, lag_span
from cvgen.lanes.sums import lagged_products
from cvgen.lanes.vector import splat, where
from cvgen.numerics.date_search import LEAST_ROWS, Candidates
from cvgen.numerics.terms import Terms


def prepare(specs: Sequence[Specification]) -> Kernel:
    return by_procedure(specs, _build)


def _build(spec: Specification, requests: Integers) -> Kernel:
    candidates = Candidates.of(spec, 0, least_gap(spec))
    search = (candidates.dates[0], candidates.dates[-1], candidates.gap, break_terms(spec))
    lengths = np.arange(spec.length, dtype=np.float64).clip(min=1)
    scales = np.column_stack([1 / lengths, lengths * (lengths**2 - 1) / 12])
    fixed = requests[requests[:, RULE] == FIXED, TOP]
    run = partial(_run, search, spec.break_in == "both", scales, int(fixed.max(initial=0)))
    return with_chosen_lags(run, requests, Terms("c"), spec.length)


@kernel
def _run(
    search: tuple[int, int, int, int],
    slope_breaks: bool,
    scales: Floats,
    longest_fixed: int,
    requests: Integers,
    chosen: Floats,
    series: Floats,
    out: Floats,
) -> None:
    blocks, statistics = as_lanes(series), as_lanes(out)
    nobs, longest = series.shape[1], lag_span(requests)[1]
    first, last, gap, terms = search
    y, dy, running, by_date = vector(nobs), vector(nobs), matrix(nobs, 4), matrix(nobs, 4)
    by_lag = vector(longest + 1)

    for block in range(len(blocks)):
        choices = as_lanes(chosen)[block]
        tie_down(blocks[block], y, dy)
        accumulate(y, dy, running)
        if is_used(requests, choices, 0):
            if slope_breaks:
                ratio = best_slope_breaks(y, running, scales, first, last, gap, by_date)
            else:
                ratio = best_level_breaks(y, dy, running, first, last, gap, by_date)
            by_lag[0] = t_from_ratio(ratio, nobs - 3 - terms)
        bottom = longest_fixed + 1
        for lags in range(longest, 0, -1):
            if not is_used(requests, choices, lags):
                continue
            if lags <= longest_fixed:
                bottom = lags
            else:
                # Shortening from another lane's choice would make rounding depend on the grouping.
                _search_with_lags(y, dy, running, search, slope_breaks, lags, lags, by_lag)
        if bottom <= longest_fixed:
            _search_with_lags(y, dy, running, search, slope_breaks, bottom, longest_fixed, by_lag)
        deliver(requests, by_lag, choices, statistics, block)


@allocating_helper
def _search_with_lags(
    y: LaneArray,
    dy: LaneArray,
    running: LaneArray,
    search: tuple[int, int, int, int],
    slope_breaks: bool,
    bottom: int,
    top: int,
    by_lag: LaneArray,
) -> None:
    """by_lag[p] = the least t ratio, for p = bottom..top."""
    first, last, gap, terms = search
    nobs, factor = len(y), matrix(top + 3, top + 3)
    s, e, slopes, row = vector(nobs + top), vector(nobs + top), vector(3), vector(top + 3)
    products, constant = vector(top + 1), np.ones((1, top + 1))
    edges = np.array([0, 0, 0, nobs] if gap else [0, 0, nobs])
    for lags in range(top):
        s[nobs + lags] = e[nobs + lags] = splat(0.0)
    for lags in range(bottom, top + 1):
        by_lag[lags] = splat(np.inf)

    longest = 0
    for date in range(max(first, bottom + 1 + LEAST_ROWS), last - gap + 1):
        if longest < top:  # early dates allow only the shorter lags
            longest = min(top, date - 1 - LEAST_ROWS)
            lagged_products(dy, 0, longest, longest + 1, products)
        edges[1] = date
        for later in range(date + gap, (last if gap else date) + 1):
            edges[len(edges) - 2] = later
            detrend_near_edges(y, edges, slope_breaks, longest, slopes, s, e)
            factor_at_dates(y, running, products, edges, slope_breaks, longest, slopes, s, e, factor, row)
            for lags in range(longest, bottom - 1, -1):
                value = t_ratio(factor, lags + 1, nobs - 1 - lags - terms)
                by_lag[lags] = where(value < by_lag[lags], value, by_lag[lags])
                if lags > bottom:
                    shorten(s, e, constant, len(constant), lags, factor, row)

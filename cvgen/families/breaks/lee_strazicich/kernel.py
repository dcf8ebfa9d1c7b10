"""Lee-Strazicich with one or two breaks. Each way of searching is compiled only when it is needed."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray

from cvgen.core.arrays import Floats, Integers
from cvgen.core.specification import Specification
from cvgen.families.breaks.lee_strazicich.lane_each_date import with_lags_at_each_date
from cvgen.families.breaks.lee_strazicich.lane_lags import REGIME_COLUMNS, detrend_near_edges, factor_at_dates
from cvgen.families.breaks.lee_strazicich.lane_regimes import (
    accumulate,
    best_level_breaks,
    best_slope_breaks,
    t_from_ratio,
)
from cvgen.families.breaks.lee_strazicich.lane_screen import screened_search
from cvgen.families.breaks.lee_strazicich.statistic import break_terms, is_screened, least_gap
from cvgen.lanes.arrays import LaneArray, aligned_empty, as_lanes, matrix, vector
from cvgen.lanes.grouping_by_lag import tie_down, with_chosen_lags
from cvgen.lanes.jit import allocating_helper, kernel
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.lag_regression import shorten, t_ratio
from cvgen.lanes.lag_requests import (
    FIXED,
    OUTPUT,
    RULE,
    TOP,
    by_procedure,
    deliver,
    is_used,
    lag_span,
    split_by_lag_search,
)
from cvgen.lanes.sums import lagged_products
from cvgen.lanes.vector import splat, where
from cvgen.numerics.date_search import LEAST_ROWS, Candidates
from cvgen.numerics.terms import Terms

# The first and the last date, the least gap between two, and the columns that the breaks add.
_Search = tuple[int, int, int, int]


def prepare(specs: Sequence[Specification]) -> Kernel:
    return split_by_lag_search(specs, partial(by_procedure, build=_build), with_lags_at_each_date)


def _build(spec: Specification, requests: Integers) -> Kernel:
    candidates = Candidates.of(spec, 0, least_gap(spec))
    search = (candidates.dates[0], candidates.dates[-1], candidates.gap, break_terms(spec))
    lengths = np.arange(spec.length, dtype=np.float64).clip(min=1)
    scales = np.column_stack([1 / lengths, lengths * (lengths**2 - 1) / 12])
    slope_breaks, with_lags = spec.break_in == "both", _screened if is_screened(spec) else _at_every_date

    def run(requests: Integers, chosen: Floats, series: Floats, out: Floats) -> None:
        # lags[block, request, lane]
        lags = np.where(requests[:, RULE, None] == FIXED, requests[:, TOP, None], chosen)
        plain = aligned_empty(len(series))
        if not lags.all():
            _without_lags(search, slope_breaks, scales, np.asarray(~lags.all(axis=(1, 2))), series, plain)
            out[requests[:, OUTPUT]] = plain
        if lags.any():
            with_lags(search, slope_breaks, requests, lags, series, plain, out)

    return with_chosen_lags(run, requests, Terms("c"), spec.length)


@kernel
def _without_lags(
    search: _Search,
    slope_breaks: bool,
    scales: Floats,
    needed: NDArray[np.bool_],
    series: Floats,
    out: Floats,
) -> None:
    blocks, statistics, nobs = as_lanes(series), as_lanes(out), series.shape[1]
    first, last, gap, terms = search
    y, dy, running, by_date = vector(nobs), vector(nobs), matrix(nobs, 4), matrix(nobs, 4)
    for block in range(len(blocks)):
        if not needed[block]:
            continue
        tie_down(blocks[block], y, dy)
        accumulate(y, dy, running)
        if slope_breaks:
            ratio = best_slope_breaks(y, running, scales, first, last, gap, by_date)
        else:
            ratio = best_level_breaks(y, dy, running, first, last, gap, by_date)
        statistics[block] = t_from_ratio(ratio, nobs - 3 - terms)


def _screened(
    search: _Search,
    slope_breaks: bool,
    requests: Integers,
    lags: Floats,
    series: Floats,
    plain: Floats,
    out: Floats,
) -> None:
    """Each series by itself, once at each lag that any request wants of it."""
    statistics = aligned_empty(len(series))
    for count in np.unique(lags[lags > 0]).astype(int).tolist():
        wanted = lags == count
        screened_search(search, slope_breaks, count, series, np.flatnonzero(wanted.any(axis=1)), statistics)
        for request, output in enumerate(requests[:, OUTPUT]):
            np.copyto(out[output], statistics, where=wanted[:, request])


@kernel
def _at_every_date(
    search: _Search,
    slope_breaks: bool,
    requests: Integers,
    chosen: Floats,
    series: Floats,
    plain: Floats,
    out: Floats,
) -> None:
    """Each date is factored once for the fixed lags, and then shortened lag by lag."""
    blocks, statistics = as_lanes(series), as_lanes(out)
    nobs, longest, longest_fixed = series.shape[1], lag_span(requests)[1], 0
    for i in range(len(requests)):
        longest_fixed = max(longest_fixed, requests[i, TOP] if requests[i, RULE] == FIXED else 0)
    y, dy, running, by_lag = vector(nobs), vector(nobs), matrix(nobs, 4), vector(longest + 1)

    for block in range(len(blocks)):
        choices = as_lanes(chosen)[block]
        tie_down(blocks[block], y, dy)
        accumulate(y, dy, running)
        by_lag[0] = as_lanes(plain)[block]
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
    search: _Search,
    slope_breaks: bool,
    bottom: int,
    top: int,
    by_lag: LaneArray,
) -> None:
    """by_lag[p] = the least t ratio, for p = bottom..top."""
    first, last, gap, terms = search
    nobs, factor = len(y), matrix(top + 3, top + 3)
    s, e, regimes, row = vector(nobs + top), vector(nobs + top), matrix(3, REGIME_COLUMNS), vector(top + 3)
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
            detrend_near_edges(y, running, edges, slope_breaks, longest, regimes, s, e)
            factor_at_dates(y, products, edges, slope_breaks, longest, regimes, s, e, factor, row)
            for lags in range(longest, bottom - 1, -1):
                value = t_ratio(factor, lags + 1, nobs - 1 - lags - terms)
                by_lag[lags] = where(value < by_lag[lags], value, by_lag[lags])
                if lags > bottom:
                    shorten(s, e, constant, len(constant), lags, factor, row)

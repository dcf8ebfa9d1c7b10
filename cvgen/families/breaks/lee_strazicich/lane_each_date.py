"""Lee-Strazicich with the lags chosen anew at each date, or pair of dates."""

from __future__ import annotations

from functools import partial

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.specification import Specification
from cvgen.families.breaks.lee_strazicich.lane_lags import REGIME_COLUMNS, detrend_near_edges, factor_at_dates
from cvgen.families.breaks.lee_strazicich.lane_regimes import accumulate
from cvgen.families.breaks.lee_strazicich.statistic import break_terms, least_gap
from cvgen.lanes.arrays import as_lanes, matrix, vector
from cvgen.lanes.each_date import by_longest_lag, keep_least_t
from cvgen.lanes.grouping_by_lag import tie_down
from cvgen.lanes.jit import kernel
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.lag_requests import OUTPUT, TOP
from cvgen.lanes.sums import lagged_products
from cvgen.lanes.vector import splat
from cvgen.numerics.date_search import Candidates


def with_lags_at_each_date(spec: Specification, requests: Integers) -> Kernel:
    def build(top: int, rules: Integers) -> Kernel:
        dates = Candidates.of(spec, top, 0).dates
        search = dates[0], dates[-1], least_gap(spec), break_terms(spec)
        return partial(_search, rules, search, spec.break_in == "both")

    return by_longest_lag(requests, build)


@kernel
def _search(
    requests: Integers, search: tuple[int, int, int, int], slope_breaks: bool, series: Floats, out: Floats
) -> None:
    blocks, statistics, (first, last, gap, terms) = as_lanes(series), as_lanes(out), search
    nobs, top = series.shape[1], requests[0, TOP]
    y, dy, running, factor = vector(nobs), vector(nobs), matrix(nobs, 4), matrix(top + 3, top + 3)
    s, e, regimes, row = vector(nobs + top), vector(nobs + top), matrix(3, REGIME_COLUMNS), vector(top + 3)
    products, choices, least = vector(top + 1), vector(len(requests)), vector(len(requests))
    constant, edges = np.ones((1, top + 1)), np.zeros(4 if gap else 3, np.int64)
    edges[len(edges) - 1] = nobs
    for lags in range(top):
        s[nobs + lags] = e[nobs + lags] = splat(0.0)

    for block in range(len(blocks)):
        tie_down(blocks[block], y, dy)
        accumulate(y, dy, running)
        lagged_products(dy, 0, top, top + 1, products)
        for i in range(len(requests)):
            least[i] = splat(np.inf)
        for date in range(first, last - gap + 1):
            for later in range(date + gap, (last if gap else date) + 1):
                edges[1], edges[len(edges) - 2] = date, later
                detrend_near_edges(y, running, edges, slope_breaks, top, regimes, s, e)
                factor_at_dates(y, products, edges, slope_breaks, top, regimes, s, e, factor, row)
                keep_least_t(requests, s, e, constant, nobs - 1 - top, terms, factor, row, choices, least)
        for i in range(len(requests)):
            statistics[requests[i, OUTPUT], block] = least[i]

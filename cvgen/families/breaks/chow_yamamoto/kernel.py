"""Chow-Yamamoto: the largest F at every lag and trim at one T."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.specification import Specification
from cvgen.families.breaks.chow_yamamoto.lane_path import fill_path, fixed_terms, workspace
from cvgen.families.breaks.chow_yamamoto.statistic import candidate_dates, degrees_of_freedom
from cvgen.lanes.arrays import LaneArray, aligned_empty, as_lanes, matrix, vector
from cvgen.lanes.date_searches import Searches, deliver_all, plan_searches
from cvgen.lanes.grouping_by_lag import in_groups, lag_chooser
from cvgen.lanes.jit import helper, kernel
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.lag_requests import FIXED, RULE, TOP, is_used
from cvgen.lanes.sums import project, subtract
from cvgen.lanes.vector import Lanes, splat, where
from cvgen.numerics.one_break import LINEAR_TREND


def prepare(specs: Sequence[Specification]) -> Kernel:
    nobs, searches = specs[0].length, plan_searches(specs, candidate_dates)[1]
    requests = searches.requests
    searching = requests[:, RULE] != FIXED
    fixed = requests[~searching, TOP]
    least, most = (int(fixed.min()), int(fixed.max())) if fixed.size else (0, -1)
    tested, freedom = np.transpose([degrees_of_freedom(nobs, lags) for lags in range(len(searches.span))])
    trend = np.ascontiguousarray(np.linalg.qr(LINEAR_TREND.columns(nobs)).Q.T)
    search = partial(_run, searches, least, most, trend, fixed_terms(nobs), freedom / tested)
    choose = lag_chooser(requests, LINEAR_TREND, nobs)

    def run(series: Floats, out: Floats) -> None:
        if searching.any():
            choices = choose(series)
            in_groups(search, choices[:, searching].transpose(1, 0, 2), choices, series, out)
        else:
            search(aligned_empty(len(series), len(requests)), series, out)

    return run


@kernel
def _run(
    searches: Searches,
    least_fixed: int,
    most_fixed: int,
    trend: Floats,
    terms: Floats,
    scales: Floats,
    chosen: Floats,
    series: Floats,
    out: Floats,
) -> None:
    blocks, choices, statistics = as_lanes(series), as_lanes(chosen), as_lanes(out)
    nobs, depth = series.shape[1], len(scales)
    y, dy, coefficients, work = vector(nobs), vector(nobs), vector(len(trend)), workspace(nobs, depth)
    largest, used = matrix(len(searches.bounds) - 1, depth), np.empty(depth, np.int64)

    for block in range(len(blocks)):
        project(blocks[block], trend, len(trend), 0, coefficients)
        subtract(blocks[block], trend, len(trend), coefficients, y)
        for t in range(1, nobs):
            dy[t] = y[t] - y[t - 1]
        for lags in range(depth):
            used[lags] = is_used(searches.requests, choices[block], lags)
        for lags in range(depth):
            if not used[lags]:
                continue
            # Fixed lags share a pass. Chosen ones get their own: no lane's rounding may depend on another.
            if not least_fixed < lags <= most_fixed:
                top = most_fixed if lags == least_fixed <= most_fixed else lags
                fill_path(y, dy, terms, used, lags, top, searches.span, work)
            for search in range(len(largest)):
                largest[search, lags] = scales[lags] * _largest(work.path, lags, searches.dates[lags, search])
        deliver_all(searches, largest, choices[block], statistics, block)


@helper
def _largest(path: LaneArray, lags: int, dates: Integers) -> Lanes:
    largest = splat(0.0)
    for date in range(dates[0], dates[1]):
        largest = where(path[date, lags] > largest, path[date, lags], largest)
    return largest

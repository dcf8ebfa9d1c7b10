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
from cvgen.lanes.jit import helper, kernel
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.lag_regression import fit_longest, sample_basis, shorten
from cvgen.lanes.lag_requests import FIXED, RULE, TOP, is_used, record_choices
from cvgen.lanes.sums import project, subtract
from cvgen.lanes.vector import Lanes, splat, where
from cvgen.numerics.one_break import LINEAR_TREND


def prepare(specs: Sequence[Specification]) -> Kernel:
    nobs, searches = specs[0].length, plan_searches(specs, candidate_dates)[1]
    requests = searches.requests
    searching = requests[:, RULE] != FIXED
    fixed, ends = requests[~searching, TOP], requests[searching, TOP]
    least, most = (int(fixed.min()), int(fixed.max())) if fixed.size else (0, -1)
    tested, freedom = np.transpose([degrees_of_freedom(nobs, lags) for lags in range(len(searches.span))])
    trend = np.ascontiguousarray(np.linalg.qr(LINEAR_TREND.columns(nobs)).Q.T)
    search = partial(_run, searches, least, most, trend, fixed_terms(nobs), freedom / tested)
    basis, shift = sample_basis(LINEAR_TREND, nobs, ends.max(initial=0))

    def run(series: Floats, out: Floats) -> None:
        choices = aligned_empty(len(series), len(requests))
        if not ends.size:
            search(choices, series, out)
            return
        _choose(requests, ends.min(), ends.max(), basis, shift, series, choices)
        # A block pays for every lag that any of its lanes chose, so replications that agree go together.
        order = np.lexsort(choices[:, searching].transpose(1, 0, 2).reshape(len(ends), -1))
        search(_reordered(choices, order), _reordered(series, order), out)
        flat = out.reshape(len(out), -1)
        flat[:, order] = flat.copy()

    return run


def _reordered(blocks: Floats, order: Integers) -> Floats:
    """blocks[block, row, lane] with its replications in the given order."""
    result, lanes = aligned_empty(*blocks.shape[:2]), blocks.shape[-1]
    result[:] = blocks[order // lanes, :, order % lanes].reshape(len(blocks), lanes, -1).mT
    return result


@kernel
def _choose(
    requests: Integers,
    shortest: int,
    longest: int,
    basis: Floats,
    shift: Floats,
    series: Floats,
    chosen: Floats,
) -> None:
    """chosen[block, request] = the lag, for searches that end between `shortest` and `longest`."""
    blocks, choices, nobs, terms = as_lanes(series), as_lanes(chosen), series.shape[1], len(basis)
    size = terms + longest + 2
    dy, scratch, spare, factor = vector(nobs), vector(size), vector(size), matrix(size, size)
    for block in range(len(blocks)):
        fit_longest(blocks[block], basis, shift, terms, longest, dy, factor, scratch, spare)
        for lags in range(longest, shortest - 1, -1):
            record_choices(requests, factor, terms, lags, nobs - 1 - lags, scratch, choices[block])
            if lags > shortest:
                shorten(blocks[block], dy, basis, terms, lags, factor, scratch)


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
    largest, used = matrix(len(searches.bounds) - 1, depth), np.zeros(depth, np.int64)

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

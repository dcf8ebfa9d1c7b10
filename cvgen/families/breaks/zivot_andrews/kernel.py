"""Zivot-Andrews: every break type, trim and lag at one T, by running sums over the dates."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.options import BREAK_KINDS
from cvgen.core.specification import Specification
from cvgen.families.breaks.zivot_andrews.statistic import candidate_dates, detrended_products
from cvgen.lanes.arrays import LaneArray, as_lanes, matrix, vector
from cvgen.lanes.broken_trends import with_lags_at_each_date
from cvgen.lanes.date_searches import GROUP, Searches, deliver_all, orthogonalise, plan_searches
from cvgen.lanes.engines import on_numpy
from cvgen.lanes.grouping_by_lag import in_groups, lag_chooser
from cvgen.lanes.jit import helper, kernel
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.lag_regression import fit_longest, sample_basis, shorten
from cvgen.lanes.lag_requests import (
    FIXED,
    RULE,
    is_used,
    lag_span,
    record_choices,
    search_ends_at,
    split_by_lag_search,
)
from cvgen.lanes.vector import Lanes, absolute, splat, sqrt, where
from cvgen.numerics.broken_trends import SHAPES
from cvgen.numerics.date_search import Candidates
from cvgen.numerics.one_break import LINEAR_TREND

_INTERCEPT, _TREND, _BOTH = (BREAK_KINDS.index(kind) for kind in ("intercept", "trend", "both"))
_TERMS = len(LINEAR_TREND)
# Rows of the running sums: 1 / D of the factor, then each column's product with the step and the ramp.
_WEIGHT, _STEP, _RAMP = range(3)


def prepare(specs: Sequence[Specification]) -> Kernel:
    return split_by_lag_search(specs, _with_lags_chosen_once, _with_lags_at_each_date)


def _with_lags_at_each_date(spec: Specification, requests: Integers) -> Kernel:
    shapes = SHAPES[str(spec.break_in)]
    return with_lags_at_each_date(
        spec, requests, shapes, lambda top: Candidates(candidate_dates(spec, top), 0)
    )


def _with_lags_chosen_once(specs: Sequence[Specification]) -> Kernel:
    nobs, top = specs[0].length, max(spec.top_lag for spec in specs)
    searched, searches = plan_searches(specs, candidate_dates)
    kinds = np.array([BREAK_KINDS.index(str(spec.break_in)) for spec in searched])
    dates = np.arange(float(nobs))
    products = [
        np.column_stack(detrended_products(dates - lags - 1, nobs - dates)) for lags in range(top + 1)
    ]
    wanted = np.isin(np.arange(len(BREAK_KINDS)), kinds).astype(np.int64)
    search = partial(
        _run, searches, kinds, wanted, np.array(products), *sample_basis(LINEAR_TREND, nobs, top)
    )
    ruled, choose = searches.requests[:, RULE] != FIXED, lag_chooser(searches.requests, LINEAR_TREND, nobs)

    def run(series: Floats, out: Floats) -> None:
        if on_numpy() and ruled.any():
            # A wide block holds every lag, so it pays to choose twice: once to group, once in the kernel.
            choices = choose(series)
            in_groups(
                lambda _, *rest: search(*rest), choices[:, ruled].transpose(1, 0, 2), choices, series, out
            )
        else:
            search(series, out)

    return run


@kernel
def _run(
    searches: Searches,
    kinds: Integers,
    wanted: Integers,
    products: Floats,
    basis: Floats,
    shift: Floats,
    series: Floats,
    out: Floats,
) -> None:
    blocks, statistics, requests = as_lanes(series), as_lanes(out), searches.requests
    nobs, terms = series.shape[1], len(basis)
    bottom, top = lag_span(requests)
    size = terms + top + 2
    dy, scratch, spare, choices = vector(nobs), vector(size), vector(size), vector(len(requests))
    factor, rows, sums = matrix(size, size), matrix(GROUP, size), matrix(3, size)
    path, least = matrix(len(wanted), nobs), matrix(len(kinds), top + 1)

    for block in range(len(blocks)):
        y = blocks[block]
        fit_longest(y, basis, shift, terms, top, dy, factor, scratch, spare)
        for lags in range(top, bottom - 1, -1):
            if search_ends_at(requests, lags):
                record_choices(requests, factor, terms, lags, nobs - 1 - lags, scratch, choices)
            if is_used(requests, choices, lags):
                _scan(
                    y, dy, basis, factor, lags, searches.span[lags], products[lags], wanted, rows, sums, path
                )
                for search in range(len(kinds)):
                    freedom = nobs - 3 - terms - 2 * lags - (kinds[search] == _BOTH)
                    least[search, lags] = _least_t(path[kinds[search]], searches.dates[lags, search], freedom)
            if lags > bottom:
                shorten(y, dy, basis, terms, lags, factor, scratch)
        deliver_all(searches, least, choices, statistics, block)


@helper
def _scan(
    y: LaneArray,
    dy: LaneArray,
    basis: Floats,
    factor: LaneArray,
    lags: int,
    span: Integers,
    products: Floats,
    wanted: Integers,
    rows: LaneArray,
    sums: LaneArray,
    path: LaneArray,
) -> None:
    """path[kind, date] = t |t| over its degrees of freedom. A date is also its new regime's first index."""
    level = _TERMS + lags
    for i in range(_TERMS, level + 2):
        sums[_WEIGHT, i], sums[_STEP, i], sums[_RAMP, i] = 1.0 / factor[i, i], splat(0.0), splat(0.0)
    level_scale, change_scale = sqrt(sums[_WEIGHT, level]), sqrt(sums[_WEIGHT, level + 1])
    ratio = factor[level, level + 1] * change_scale / level_scale

    for latest in range(len(y) - 1, span[0] - 1, -GROUP):
        for row in range(GROUP):
            t = max(latest - row, span[0])
            rows[row, 0], rows[row, 1] = splat(basis[0, t]), splat(basis[1, t])
            for lag in range(lags):
                rows[row, _TERMS + lag] = dy[t - 1 - lag]
            rows[row, level], rows[row, level + 1] = y[t - 1], dy[t]
        orthogonalise(factor, level + 2, rows)

        for row in range(min(GROUP, latest + 1 - span[0])):
            date = latest - row
            steps, cross, ramps = splat(products[date, 0]), splat(products[date, 1]), splat(products[date, 2])
            for i in range(_TERMS, level):
                step, ramp = _advance(sums, i, rows[row, i])
                weighted = step * sums[_WEIGHT, i]
                steps -= weighted * step
                cross -= weighted * ramp
                ramps -= ramp * sums[_WEIGHT, i] * ramp
            step_x, ramp_x = _advance(sums, level, rows[row, level] * level_scale)
            step_y, ramp_y = _advance(sums, level + 1, rows[row, level + 1] * change_scale)
            if date >= span[1]:
                continue
            if wanted[_INTERCEPT]:
                path[_INTERCEPT, date] = _with_column(ratio, steps, step_x, step_y)
            if wanted[_TREND]:
                path[_TREND, date] = _with_column(ratio, ramps, ramp_x, ramp_y)
            if wanted[_BOTH]:
                path[_BOTH, date] = _with_both(ratio, steps, cross, ramps, step_x, step_y, ramp_x, ramp_y)


@helper
def _advance(sums: LaneArray, column: int, value: Lanes) -> tuple[Lanes, Lanes]:
    step = sums[_STEP, column] + value
    ramp = sums[_RAMP, column] + step
    sums[_STEP, column], sums[_RAMP, column] = step, ramp
    return step, ramp


@helper
def _with_column(ratio: Lanes, squares: Lanes, x: Lanes, y: Lanes) -> Lanes:
    """Add a column, given its products with itself and the orthonormalised y_{t-1} (x) and Δy_t (y)."""
    spread = squares - x * x
    return _signed_square(ratio * spread - x * y, squares * (spread - y * y))


@helper
def _with_both(
    ratio: Lanes,
    steps: Lanes,
    cross: Lanes,
    ramps: Lanes,
    step_x: Lanes,
    step_y: Lanes,
    ramp_x: Lanes,
    ramp_y: Lanes,
) -> Lanes:
    """The same for two columns. All products carry the pair's determinant, which saves dividing by it."""
    determinant = steps * ramps - cross * cross
    on_step, on_ramp = ramps * step_x - cross * ramp_x, steps * ramp_x - cross * step_x
    spread = determinant - on_step * step_x - on_ramp * ramp_x
    shared = on_step * step_y + on_ramp * ramp_y
    left = determinant - (ramps * step_y - 2 * cross * ramp_y) * step_y - steps * ramp_y * ramp_y
    return _signed_square(ratio * spread - shared, spread * left - shared * shared)


@helper
def _signed_square(estimate: Lanes, variance: Lanes) -> Lanes:
    # With one degree of freedom, rounding can push a vanishing variance just below zero.
    return estimate * absolute(estimate) / (absolute(variance) + 1e-100)


@helper
def _least_t(path: LaneArray, dates: Integers, freedom: int) -> Lanes:
    least = splat(np.inf)
    for date in range(dates[0], dates[1]):
        least = where(path[date] < least, path[date], least)
    size = sqrt(absolute(least) * freedom)
    return where(least < 0, -size, size)

"""The Chow-Yamamoto F at every date and a range of lags, from one pass forward and one back.

A further lag also costs the regression its first row. An impulse dummy on that row does the same, so
the regressions for lags `bottom` to `top` are the leading columns of a single design:

    1, t, v_1, v_2, y_{t-1}, Δy_{t-1}..Δy_{t-bottom-1}, then (impulse, next lag) pairs, then Δy_t.

The unrestricted SSR is the sum of the regimes' own, by recursive least squares from either end. The
restricted one adds the new regime's three untested columns to the whole sample's regression.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.families.breaks.chow_yamamoto.statistic import artificial_noise, artificial_regressors
from cvgen.lanes.arrays import LaneArray, matrix, vector
from cvgen.lanes.date_searches import GROUP, orthogonalise
from cvgen.lanes.factors import add_row
from cvgen.lanes.jit import allocating_helper, helper
from cvgen.lanes.vector import Lanes, splat
from cvgen.numerics.one_break import LINEAR_TREND

_FIXED_COLUMNS = 4  # 1, t, v_1, v_2
_STARRED, _TAILS = _FIXED_COLUMNS, _FIXED_COLUMNS + 2  # where `fixed_terms` goes on
_LEAST_WIDTH = _FIXED_COLUMNS + 2  # regressors with no lags
# Products over the new regime of 1* (ONE), t* (TIME), the extra level (EXTRA) and the residual (MISS).
_ONE_MISS, _TIME_MISS, _EXTRA_MISS, _ONE_EXTRA, _TIME_EXTRA, _EXTRA_EXTRA, _PRODUCTS = range(7)
# Rows of the sums that all lags share: 1 / D of the factor, and each column's product with 1* and t*.
_WEIGHT, _ONE, _TIME = range(3)


class _Workspace(NamedTuple):
    whole: LaneArray  # the factor of all rows
    recent: LaneArray  # the factor of the new regime, which needs no impulses
    rows: LaneArray
    row: LaneArray
    shared: LaneArray
    extra: LaneArray  # [lags, column]: products with the extra level
    products: LaneArray  # [lags, product]
    ssr: LaneArray  # [0, lags] of all rows, [1, lags] of one regime
    path: LaneArray  # [date, lags]: the old regime's SSR, until the ratio takes its place


def fixed_terms(nobs: int) -> Floats:
    """A row for each index: the fixed columns, 1* and t*, and those two's products summed from there on."""
    one, time = artificial_regressors(nobs).T
    tails = np.cumsum(np.column_stack([one * one, one * time, time * time])[::-1], axis=0)[::-1]
    columns = [LINEAR_TREND.columns(nobs), artificial_noise(nobs), one, time, tails]
    return np.ascontiguousarray(np.column_stack(columns))


@allocating_helper
def workspace(nobs: int, depth: int) -> _Workspace:
    """For lags below `depth`."""
    size = _LEAST_WIDTH + 2 * depth - 1
    return _Workspace(
        matrix(size, size),
        matrix(size, size),
        matrix(GROUP, size),
        vector(size),
        matrix(3, size),
        matrix(depth, size),
        matrix(depth, _PRODUCTS),
        matrix(2, depth),
        matrix(nobs, depth),
    )


@helper
def _width(lags: int, bottom: int) -> int:
    """The leading columns that make up the regression with so many lags."""
    return _LEAST_WIDTH + 2 * lags - bottom


@helper
def _fill(y: LaneArray, dy: LaneArray, terms: Floats, t: int, bottom: int, top: int, row: LaneArray) -> None:
    """The design's row at index t. Where a lag reaches back too far, an impulse makes any value do."""
    for i in range(_FIXED_COLUMNS):
        row[i] = splat(terms[t, i])
    row[_FIXED_COLUMNS] = y[t - 1]
    for lag in range(1, bottom + 2):
        row[_FIXED_COLUMNS + lag] = dy[max(t - lag, 1)]
    for lags in range(bottom + 1, top + 1):
        row[_width(lags, bottom) - 2] = splat(1.0 if t == lags + 1 else 0.0)
        row[_width(lags, bottom) - 1] = dy[t - lags - 1] if t > lags + 1 else splat(0.0)
    row[_width(top, bottom)] = dy[t]


@helper
def _clear(factor: LaneArray, size: int) -> None:
    """A factor of no rows. The tiny pivots vanish as soon as real rows replace them."""
    for i in range(size):
        factor[i, i] = splat(1e-100)
        for j in range(i + 1, size):
            factor[i, j] = splat(0.0)


@helper
def _nested_ssr(
    factor: LaneArray, dependent: int, stride: int, bottom: int, top: int, out: LaneArray
) -> None:
    """out[lags] = the SSR, where each lag less leaves out `stride` more columns."""
    ssr, column = factor[dependent, dependent], dependent
    for lags in range(top, bottom, -1):
        out[lags] = ssr
        for _ in range(stride):
            column -= 1
            ssr += factor[column, column] * factor[column, dependent] * factor[column, dependent]
    out[bottom] = ssr


@helper
def _forward(
    y: LaneArray, dy: LaneArray, terms: Floats, bottom: int, top: int, span: Integers, work: _Workspace
) -> None:
    """The old regime's SSR at each date, and in the end the factor and the SSR of all rows."""
    dependent, pair = _width(top, bottom), 2
    _clear(work.whole, dependent + 1)
    for t in range(bottom + 2, len(y)):
        _fill(y, dy, terms, t, bottom, top, work.row)
        add_row(work.whole, dependent + 1, work.row)
        if span[0] <= t + 1 < span[1]:
            _nested_ssr(work.whole, dependent, pair, bottom, top, work.path[t + 1])
    _nested_ssr(work.whole, dependent, pair, bottom, top, work.ssr[0])


@helper
def fill_path(
    y: LaneArray,
    dy: LaneArray,
    terms: Floats,
    used: Integers,
    bottom: int,
    top: int,
    spans: Integers,
    work: _Workspace,
) -> None:
    """work.path[date, lags] = (SSR_0 - SSR_1) / SSR_1, for the used lags from `bottom` to `top`."""
    _forward(y, dy, terms, bottom, top, spans[bottom], work)
    dependent, recent, first = _width(top, bottom), _width(top, top), spans[bottom, 0]
    _clear(work.recent, recent + 1)
    for i in range(dependent):
        work.shared[_WEIGHT, i] = 1.0 / work.whole[i, i]
        work.shared[_ONE, i] = work.shared[_TIME, i] = splat(0.0)
    for lags in range(bottom, top + 1):
        for i in range(dependent):
            work.extra[lags, i] = splat(0.0)
        for i in range(_PRODUCTS):
            work.products[lags, i] = splat(0.0)

    # The new regime grows a row at a time. A date is also the index of its first row.
    for latest in range(len(y) - 1, first - 1, -GROUP):
        for row in range(GROUP):
            _fill(y, dy, terms, max(latest - row, first), bottom, top, work.rows[row])
        orthogonalise(work.whole, dependent, work.rows)
        for row in range(min(GROUP, latest + 1 - first)):
            date = latest - row
            _fill(y, dy, terms, date, top, top, work.row)
            add_row(work.recent, recent + 1, work.row)
            _nested_ssr(work.recent, recent, 1, bottom, top, work.ssr[1])
            _compare(y, date, terms[date], work.rows[row], used, bottom, top, spans, work)


@helper
def _compare(
    y: LaneArray,
    date: int,
    terms: Floats,
    row: LaneArray,
    used: Integers,
    bottom: int,
    top: int,
    spans: Integers,
    work: _Workspace,
) -> None:
    """Take an orthogonalised row into the running sums, and finish the path at its date."""
    shared, dependent = work.shared, _width(top, bottom)
    one, time = terms[_STARRED], terms[_STARRED + 1]
    ones, one_time, times = splat(terms[_TAILS]), splat(terms[_TAILS + 1]), splat(terms[_TAILS + 2])
    miss, done = row[dependent], 0
    for lags in range(bottom, top + 1):
        if not used[lags] or date < spans[lags, 0]:
            continue
        width = _width(lags, bottom)
        for i in range(done, width):
            miss -= work.whole[i, dependent] * row[i]
            with_one, with_time = shared[_ONE, i] + one * row[i], shared[_TIME, i] + time * row[i]
            shared[_ONE, i], shared[_TIME, i] = with_one, with_time
            weighted = with_one * shared[_WEIGHT, i]
            ones -= weighted * with_one
            one_time -= weighted * with_time
            times -= with_time * shared[_WEIGHT, i] * with_time
        done = width

        extra, products = y[date - lags - 2], work.products[lags]
        products[_ONE_MISS] += one * miss
        products[_TIME_MISS] += time * miss
        products[_EXTRA_MISS] += extra * miss
        products[_ONE_EXTRA] += one * extra
        products[_TIME_EXTRA] += time * extra
        products[_EXTRA_EXTRA] += extra * extra
        one_extra, time_extra, extras = products[_ONE_EXTRA], products[_TIME_EXTRA], products[_EXTRA_EXTRA]
        for i in range(width):
            with_extra = work.extra[lags, i] + extra * row[i]
            work.extra[lags, i] = with_extra
            weighted = with_extra * shared[_WEIGHT, i]
            one_extra -= weighted * shared[_ONE, i]
            time_extra -= weighted * shared[_TIME, i]
            extras -= weighted * with_extra
        if date < spans[lags, 1]:
            explained = _explained(ones, one_time, times, one_extra, time_extra, extras, products)
            unrestricted = work.path[date, lags] + work.ssr[1, lags]
            work.path[date, lags] = (work.ssr[0, lags] - explained - unrestricted) / unrestricted


@helper
def _explained(
    ones: Lanes,
    one_time: Lanes,
    times: Lanes,
    one_extra: Lanes,
    time_extra: Lanes,
    extras: Lanes,
    products: LaneArray,
) -> Lanes:
    """The sum of squares that the three untested columns explain, eliminating them in turn."""
    one_miss, inverse = products[_ONE_MISS], 1.0 / ones
    time_slope, extra_slope = one_time * inverse, one_extra * inverse
    time_miss, time_inverse = (
        products[_TIME_MISS] - time_slope * one_miss,
        1.0 / (times - time_slope * one_time),
    )
    time_extra -= time_slope * one_extra
    extra_miss = products[_EXTRA_MISS] - extra_slope * one_miss - time_extra * time_inverse * time_miss
    extras -= extra_slope * one_extra + time_extra * time_inverse * time_extra
    return (
        one_miss * one_miss * inverse
        + time_miss * time_miss * time_inverse
        + extra_miss * extra_miss / extras
    )

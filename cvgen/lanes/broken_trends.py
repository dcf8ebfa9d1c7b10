"""The Dickey-Fuller regression with breaks among its terms, factored afresh at each candidate."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.specification import Specification
from cvgen.lanes.arrays import LaneArray, aligned_empty, as_lanes, matrix, vector
from cvgen.lanes.each_date import by_longest_lag, keep_least_t
from cvgen.lanes.factors import factorise
from cvgen.lanes.grouping_by_lag import lag_by_lag, lag_chooser
from cvgen.lanes.jit import helper, kernel
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.lag_regression import cross_products, sample_basis, t_ratio
from cvgen.lanes.lag_requests import FIXED, OUTPUT, RULE, TOP
from cvgen.lanes.vector import splat, where
from cvgen.numerics.broken_trends import PULSE, RAMP, STEP, overlap
from cvgen.numerics.date_search import Candidates
from cvgen.numerics.terms import Terms

_overlap = helper(overlap)
# The candidates that so many lags allow.
CandidatesAt = Callable[[int], Candidates]


def with_lags_at_each_date(
    spec: Specification, requests: Integers, shapes: tuple[int, ...], candidates: CandidatesAt
) -> Kernel:
    return by_longest_lag(requests, lambda top, rules: _planned(spec, rules, shapes, candidates(top), False))


def with_lags_chosen_once(
    spec: Specification,
    requests: Integers,
    shapes: tuple[int, ...],
    candidates: CandidatesAt,
    *,
    by_fit: bool = False,
) -> Kernel:
    plan = cache(lambda lags: _planned(spec, np.array([[0, lags, FIXED]]), shapes, candidates(lags), by_fit))

    def statistic(lags: int, series: Floats) -> Floats:
        plan(lags)(series, out := aligned_empty(1, len(series)))
        return np.asarray(out[0])

    return lag_by_lag(requests, lag_chooser(requests, Terms(spec.trend), spec.length), statistic)


def _planned(
    spec: Specification, requests: Integers, shapes: tuple[int, ...], candidates: Candidates, by_fit: bool
) -> Kernel:
    """The breaks' columns follow the terms in the basis, as the zeros that they are in the early rows."""
    basis, shift = sample_basis(Terms(spec.trend), spec.length, int(requests[0, TOP]))
    added = len(shapes) * (2 if candidates.gap else 1)
    search = candidates.dates[0], candidates.dates[-1], candidates.gap
    padded = np.pad(basis, ((0, added), (0, 0))), np.pad(shift, (0, added))
    return partial(_search, requests, search, np.array(shapes), by_fit, *map(np.ascontiguousarray, padded))


@kernel
def _search(
    requests: Integers,
    search: tuple[int, int, int],
    shapes: Integers,
    by_fit: bool,
    basis: Floats,
    shift: Floats,
    series: Floats,
    out: Floats,
) -> None:
    blocks, statistics, (first, last, gap) = as_lanes(series), as_lanes(out), search
    nobs, terms, top = series.shape[1], len(basis), requests[0, TOP]
    size, rows, dates = terms + top + 2, nobs - 1 - top, np.zeros(2 if gap else 1, np.int64)
    dy, scratch, spare = vector(nobs), vector(size), vector(size)
    gram, factor, running = matrix(size, size), matrix(size, size), matrix(3, size)
    sums, choices, least = matrix(nobs * len(shapes), size), vector(len(requests)), vector(len(requests))

    for block in range(len(blocks)):
        y, least_ssr = blocks[block], splat(np.inf)
        cross_products(y, basis, shift, terms, top, dy, gram, scratch, spare)
        _sum_from_each_date(y, dy, basis, first, shapes, running, sums)
        for i in range(len(requests)):
            least[i] = splat(np.inf)
        for date in range(first, last - gap + 1):
            for later in range(date + gap, (last if gap else date) + 1):
                dates[0], dates[len(dates) - 1] = date, later
                _factor_at(gram, sums, shapes, dates, terms, nobs, scratch, factor)
                if requests[0, RULE] != FIXED:
                    keep_least_t(requests, y, dy, basis, rows, 0, factor, scratch, choices, least)
                    continue
                value, ssr = t_ratio(factor, size - 2, rows), factor[size - 1, size - 1]
                better = ssr < least_ssr if by_fit else value < least[0]
                least[0], least_ssr = where(better, value, least[0]), where(better, ssr, least_ssr)
        for i in range(len(requests)):
            statistics[requests[i, OUTPUT], block] = least[i]


@helper
def _sum_from_each_date(
    y: LaneArray,
    dy: LaneArray,
    basis: Floats,
    first: int,
    shapes: Integers,
    running: LaneArray,
    sums: LaneArray,
) -> None:
    """sums[date and shape, column] = that break column's product with one of the regression's."""
    size, terms = running.shape[1], len(basis)
    for i in range(size):
        running[STEP, i] = running[RAMP, i] = splat(0.0)
    for date in range(len(y) - 1, first - 1, -1):
        for i in range(size - 2):
            running[PULSE, i] = splat(basis[i, date]) if i < terms else dy[date - 1 - (i - terms)]
        running[PULSE, size - 2], running[PULSE, size - 1] = y[date - 1], dy[date]
        for i in range(size):
            running[STEP, i] += running[PULSE, i]
            running[RAMP, i] += running[STEP, i]
            for index in range(len(shapes)):
                sums[date * len(shapes) + index, i] = running[shapes[index], i]


@helper
def _factor_at(
    gram: LaneArray,
    sums: LaneArray,
    shapes: Integers,
    dates: Integers,
    terms: int,
    nobs: int,
    scratch: LaneArray,
    factor: LaneArray,
) -> None:
    size, width = len(gram), len(shapes)
    unbroken = terms - width * len(dates)
    for i in range(size):
        for j in range(i, size):
            factor[i, j] = gram[i, j]
    for which in range(len(dates)):
        for index in range(width):
            column, source = unbroken + which * width + index, dates[which] * width + index
            for i in range(unbroken):
                factor[i, column] = sums[source, i]
            for j in range(terms, size):
                factor[column, j] = sums[source, j]
            for other in range(which, len(dates)):
                for later in range(index if other == which else 0, width):
                    shared = _overlap(shapes[index], nobs - dates[which], shapes[later], nobs - dates[other])
                    factor[column, unbroken + other * width + later] = splat(shared)
    factorise(factor, size, unbroken, scratch)

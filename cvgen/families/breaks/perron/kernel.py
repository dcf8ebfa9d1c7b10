"""Perron: every model, date and lag at one T.

The terms of models A and C are steps and ramps on stretches of the sample. Their products with any lag
of the series are differences of its running sums, so a further date costs no pass over the series.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.specification import Specification
from cvgen.families.breaks.perron.statistic import known_date
from cvgen.lanes.arrays import LaneArray, as_lanes, matrix, vector
from cvgen.lanes.factors import factorise
from cvgen.lanes.jit import helper, kernel
from cvgen.lanes.kernel_calls import Kernel, stack
from cvgen.lanes.lag_regression import cross_products, shorten, t_ratio
from cvgen.lanes.lag_requests import deliver, lag_span, record_choices, request_for, search_ends_at
from cvgen.lanes.sums import project, subtract
from cvgen.lanes.vector import Lanes, splat
from cvgen.numerics.one_break import broken_trend

# A term is a step or a ramp 1, 2, ... on the indices first..last - 1.
_Stretch = tuple[int, int, bool]
_FIRST, _LAST, _IS_RAMP = range(3)
_MOST_TERMS = 5


def _stretches(nobs: int, date: int, break_in: str | None, lags: int) -> list[_Stretch]:
    """The test regression's terms, on the rows that these lags leave."""
    if break_in == "trend":
        return []
    start = lags + 1
    steps = [(start, date, False), (date, date + 1, False), (date + 1, nobs, False)]
    if break_in == "intercept":
        return [*steps, (start, nobs, True)]
    return [*steps, (start, date, True), (date + 1, nobs, True)]


def _columns(nobs: int, stretches: list[_Stretch], start: int) -> Floats:
    """A row for each term. Those that begin at `start` run on backwards, for the shorter lags."""
    t, columns = np.arange(nobs), np.empty((len(stretches), nobs))
    for column, (first, last, is_ramp) in zip(columns, stretches, strict=True):
        column[:] = ((t >= first) | (first == start)) * (t < last) * (t - first + 1 if is_ramp else 1)
    return columns


def prepare(specs: Sequence[Specification]) -> Kernel:
    nobs = specs[0].length
    requests = defaultdict(list)
    for output, spec in enumerate(specs):
        requests[str(spec.break_in), known_date(spec)].append(request_for(output, spec))
    tops = {model: max(top for _, top, _ in wanted) for model, wanted in requests.items()}
    # Neighbours with the same longest lag share the series' own cross-products.
    models = sorted(requests, key=lambda model: (model[0] == "trend", tops[model]))

    stretches = np.zeros((len(models), _MOST_TERMS, 3), np.int64)
    terms, columns, grams = [], [], []
    for slot, (break_in, date) in zip(stretches, models, strict=True):
        top = tops[break_in, date]
        pieces = _stretches(nobs, date, break_in, top)
        slot[: len(pieces)] = np.reshape(pieces, (-1, 3))
        terms.append(len(pieces))
        # Model B has no terms in its regression; its columns are the basis that is removed beforehand.
        basis = (
            _columns(nobs, pieces, top + 1)
            if pieces
            else np.linalg.qr(broken_trend(nobs, date, break_in)).Q.T
        )
        columns.append(basis)
        grams.append(basis[:, top + 1 :] @ basis[:, top + 1 :].T)
    bounds = np.cumsum([0, *(len(requests[model]) for model in models)])
    every_request = np.concatenate([requests[model] for model in models])
    return partial(_run, every_request, bounds, np.array(terms), stretches, stack(columns), stack(grams))


@kernel
def _run(
    requests: Integers,
    bounds: Integers,
    term_counts: Integers,
    stretches: Integers,
    columns: Floats,
    grams: Floats,
    series: Floats,
    out: Floats,
) -> None:
    blocks, statistics = as_lanes(series), as_lanes(out)
    nobs, depth = series.shape[1], lag_span(requests)[1] + 1
    size, none, removed = _MOST_TERMS + depth + 1, 0, 3
    detrended, dy, scratch, spare = vector(nobs), vector(nobs), vector(size), vector(size)
    sums, plain, factor = matrix(2, nobs + 1), matrix(size, size), matrix(size, size)
    by_lag, choices = vector(depth), vector(len(requests))

    for block in range(len(blocks)):
        plain_lags = -1
        if term_counts[0]:
            _running_sums(blocks[block], sums)
        for model in range(len(term_counts)):
            model_requests, terms, basis = (
                requests[bounds[model] : bounds[model + 1]],
                term_counts[model],
                columns[model],
            )
            y, (bottom, top) = blocks[block], lag_span(model_requests)
            if terms:
                if top != plain_lags:
                    cross_products(y, basis, basis, none, top, dy, plain, scratch, spare)
                    plain_lags = top
                _add_terms(plain, sums, stretches[model], grams[model], terms, top, factor)
            else:
                project(y, basis, removed, none, scratch)
                subtract(y, basis, removed, scratch, detrended)
                y = detrended
                cross_products(y, basis, basis, none, top, dy, factor, scratch, spare)
            factorise(factor, terms + top + 2, none, scratch)
            for lags in range(top, bottom - 1, -1):
                by_lag[lags] = t_ratio(factor, terms + lags, nobs - 1 - lags)
                if search_ends_at(model_requests, lags):
                    record_choices(model_requests, factor, terms, lags, nobs - 1 - lags, scratch, choices)
                if lags > bottom:
                    shorten(y, dy, basis, terms, lags, factor, scratch)
            deliver(model_requests, by_lag, choices, statistics, block)


@helper
def _running_sums(y: LaneArray, sums: LaneArray) -> None:
    """sums[0, t] = the sum of y before index t, and sums[1, t] the same of those sums."""
    once = twice = splat(0.0)
    for t in range(len(y)):
        sums[0, t], sums[1, t] = once, twice
        twice += once
        once += y[t]
    sums[0, len(y)], sums[1, len(y)] = once, twice


@helper
def _with_level(sums: LaneArray, stretch: Integers, lag: int) -> Lanes:
    """A term's product with y_{t-lag}."""
    first, last = stretch[_FIRST] - lag, stretch[_LAST] - lag
    if stretch[_IS_RAMP]:
        return (last - first) * sums[0, last] - (sums[1, last] - sums[1, first])
    return sums[0, last] - sums[0, first]


@helper
def _add_terms(
    plain: LaneArray,
    sums: LaneArray,
    stretches: Integers,
    term_products: Floats,
    terms: int,
    lags: int,
    gram: LaneArray,
) -> None:
    """gram = the cross-products in `plain`, with the terms put before its columns."""
    level = terms + lags
    for i in range(terms):
        for k in range(i, terms):
            gram[i, k] = splat(term_products[i, k])
        later = splat(0.0)
        for lag in range(lags + 2):
            earlier = _with_level(sums, stretches[i], lag)
            if lag == 1:
                gram[i, level], gram[i, level + 1] = earlier, later - earlier
            elif lag > 1:
                gram[i, terms + lag - 2] = later - earlier
            later = earlier
    for i in range(lags + 2):
        for k in range(i, lags + 2):
            gram[terms + i, terms + k] = plain[i, k]

"""Saikkonen-Lütkepohl at every lag: Burg's lattice raises the order of the GLS filter in O(T).

`plain`, `forward` and `backward` hold one column in each row, over the rows of Δy: any drift,
then Δf, then Δg, and last the residuals of the fit without lags.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.specification import Specification
from cvgen.families.breaks.saikkonen_lutkepohl.lane_search import best_date, best_theta, place_shift
from cvgen.families.breaks.saikkonen_lutkepohl.shifts import pilot_scales, shape_of
from cvgen.families.breaks.saikkonen_lutkepohl.statistic import candidate_dates, skipped_rows
from cvgen.lanes.arrays import LaneArray, as_lanes, matrix, vector
from cvgen.lanes.factors import factorise, solve
from cvgen.lanes.jit import helper, kernel
from cvgen.lanes.kernel_calls import Kernel, stack
from cvgen.lanes.lag_regression import cross_products, fit_longest
from cvgen.lanes.lag_requests import (
    by_procedure,
    deliver,
    is_used,
    lag_span,
    record_choices,
    search_ends_at,
)
from cvgen.lanes.products import product, products_with_lags
from cvgen.lanes.vector import Lanes, splat, sqrt, where


def prepare(specs: Sequence[Specification]) -> Kernel:
    return by_procedure(specs, _build)


def _build(spec: Specification, requests: Integers) -> Kernel:
    shape, dates = shape_of(spec.option("shift")), candidate_dates(spec)
    live = np.abs(shape.profiles).sum(axis=1) > 0
    supports = np.column_stack([live.argmax(axis=1), live.shape[1] - live[:, ::-1].argmax(axis=1)])
    drift = spec.trend == "ct"
    dating = (
        stack([pilot[None] for pilot in shape.pilots])[:, 0],
        np.array([len(pilot) // 2 for pilot in shape.pilots]),
        pilot_scales(shape, spec.length - 1, drift),
        dates[0] - 1,
        dates[-1] - 1,
    )
    dimensions = (int(drift), shape.fitted, shape.lead, skipped_rows(spec))
    return partial(_run, requests, dating, shape.profiles, supports, *dimensions)


@kernel
def _run(
    requests: Integers,
    dating: tuple[Floats, Integers, Floats, int, int],
    profiles: Floats,
    supports: Integers,
    drift: int,
    fitted: int,
    lead: int,
    skipped: int,
    series: Floats,
    out: Floats,
) -> None:
    blocks, statistics = as_lanes(series), as_lanes(out)
    nobs, width, top = series.shape[1], profiles.shape[1], lag_span(requests)[1]
    changes, terms, size = nobs - 1, drift + fitted, top + width + 4
    lanes = series.shape[2]
    window, placed = np.empty((2, profiles.shape[2], lanes)), np.empty((width, changes, lanes))
    count = drift + width + 1
    plain, forward, backward = matrix(count, changes), matrix(count, changes), matrix(count, changes)
    x, dx, weights, by_lag = vector(nobs), vector(nobs), vector(top + 1), vector(top + 1)
    gram, scratch, spare, choices = matrix(size, size), vector(size), vector(size), vector(len(requests))
    # The constant, of unit length over the rows in use, as `lag_regression` wants its terms.
    constant, unshifted = np.empty((1, nobs)), np.ones((1, 1))
    one = len(constant)

    for block in range(len(blocks)):
        y, residuals = blocks[block], plain[count - 1]
        mean = (y[changes] - y[0]) * (drift / changes)
        for t in range(changes):
            residuals[t] = y[t + 1] - y[t] - mean
        rows = best_date(residuals, *dating)
        thetas = best_theta(series[block], rows, profiles, supports, lead, fitted, drift, window)
        place_shift(rows, thetas, profiles, supports, lead, placed)
        _load_terms(as_lanes(placed), drift, plain)
        _adjust(plain, plain, terms, weights, 0, gram, scratch, x)
        for t in range(changes):
            residuals[t] = x[t + 1] - x[t]
        for i in range(count):
            for t in range(changes):
                forward[i, t] = backward[i, t] = plain[i, t]

        for lags in range(top + 1):
            if search_ends_at(requests, lags):
                constant[:] = 1 / math.sqrt(changes - lags)
                fit_longest(x, constant, unshifted, one, lags, dx, gram, scratch, spare)
                record_choices(requests, gram, one, lags, changes - lags, scratch, choices)
        order = 0
        for lags in range(top + 1):
            if not is_used(requests, choices, lags):
                continue
            while order < lags:
                order += 1
                _raise_order(forward, backward, order, weights)
            if lags:
                _adjust(plain, forward, terms, weights, lags, gram, scratch, x)
            start = lags + skipped
            constant[:] = 1 / math.sqrt(changes - start)
            cross_products(x[skipped:], constant, unshifted, one, lags, dx[skipped:], gram, scratch, spare)
            kept = where(rows >= start, 1.0, 0.0)
            _insert_shift(forward[drift : count - 1], kept, x, dx, start, lags, gram, scratch)
            level = 1 + lags + width
            factorise(gram, level + 2, one, scratch)
            precision = gram[level, level] * (changes - start) / gram[level + 1, level + 1]
            by_lag[lags] = gram[level, level + 1] * sqrt(precision)
        deliver(requests, by_lag, choices, statistics, block)


@helper
def _load_terms(shift: LaneArray, drift: int, plain: LaneArray) -> None:
    for i in range(drift + len(shift)):
        for t in range(plain.shape[1]):
            plain[i, t] = shift[i - drift, t] if i >= drift else splat(1.0)


@helper
def _raise_order(forward: LaneArray, backward: LaneArray, order: int, weights: LaneArray) -> None:
    """One step of the lattice. The first `order` rows keep their lower orders, and get `weights`."""
    last, changes = len(forward) - 1, forward.shape[1]
    product = ahead_squares = behind_squares = splat(0.0)
    for t in range(order, changes):
        ahead, behind = forward[last, t], backward[last, t - order]
        product += ahead * behind
        ahead_squares += ahead * ahead
        behind_squares += behind * behind
    reflection = 2 * product / (ahead_squares + behind_squares)
    for i in range(last + 1):
        for t in range(order, changes):
            ahead, behind = forward[i, t], backward[i, t - order]
            forward[i, t] = ahead - reflection * behind
            backward[i, t - order] = behind - reflection * ahead
    weights[order - 1] = splat(1.0)
    for t in range(order):
        weights[t] *= 1 - reflection * reflection


@helper
def _adjust(
    plain: LaneArray,
    filtered: LaneArray,
    terms: int,
    weights: LaneArray,
    order: int,
    gram: LaneArray,
    coefficients: LaneArray,
    x: LaneArray,
) -> None:
    """x = the running sum of the last column, less the terms as fitted to the filtered columns."""
    last, changes = len(plain) - 1, plain.shape[1]
    for i in range(terms):
        for j in range(i, terms + 1):
            left, right = filtered[i], filtered[j if j < terms else last]
            total = product(left, right, order)
            for t in range(order):
                total += weights[t] * left[t] * right[t]
            gram[i, j] = total
    gram[terms, terms] = splat(0.0)  # only the coefficients are used
    factorise(gram, terms + 1, 0, coefficients)
    solve(gram, 0, terms, coefficients)
    level = x[0] = splat(0.0)
    for t in range(changes):
        change = plain[last, t]
        for i in range(terms):
            change -= coefficients[i] * plain[i, t]
        level += change
        x[t + 1] = level


@helper
def _insert_shift(
    shift: LaneArray,
    kept: Lanes,
    x: LaneArray,
    dx: LaneArray,
    start: int,
    lags: int,
    gram: LaneArray,
    scratch: LaneArray,
) -> None:
    """Put the filtered shift columns between the lags and the level; zeros in lanes that drop them."""
    width, changes, first = len(shift), shift.shape[1], 1 + lags
    level = first + width
    gram[level + 1, level + 1] = gram[first + 1, first + 1]
    for i in range(first + 1):
        gram[i if i < first else level, level + 1] = gram[i, first + 1]
        gram[i if i < first else level, level] = gram[i, first]
    for i in range(width):
        column, position = shift[i], first + i
        total = on_level = splat(0.0)
        for t in range(start, changes):
            total += column[t]
            on_level += column[t] * x[t]
        gram[0, position] = kept * total * (1 / math.sqrt(changes - start))
        gram[position, level] = kept * on_level
        for j in range(i, width):
            gram[position, first + j] = kept * product(column, shift[j], start)
        products_with_lags(column, dx, start, lags, scratch)
        gram[position, level + 1] = kept * scratch[0]
        for lag in range(1, lags + 1):
            gram[lag, position] = kept * scratch[lag]

"""Gregory-Hansen from running sums, with no pass over the series at each date.

With v_t the terms, x and y, the residual is old'v_t before the break and new'v_t from it on. So its
autocovariances are quadratic forms in each regime's sums of v_t v_{t-gap}', and the Dickey-Fuller regression
follows from those, less the few rows at the ends.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.specification import Specification
from cvgen.families.cointegration.engle_granger.kernel import residual_tests
from cvgen.families.cointegration.gregory_hansen.statistic import breaking_columns, candidate_dates
from cvgen.lanes.arrays import LaneArray, aligned_empty, as_lanes, matrix, vector
from cvgen.lanes.factors import factorise, solve
from cvgen.lanes.grouping_by_lag import lag_by_lag
from cvgen.lanes.jit import helper, kernel
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.lag_regression import t_ratio
from cvgen.lanes.lag_requests import OUTPUT, by_procedure
from cvgen.lanes.vector import Lanes, splat, where
from cvgen.numerics.terms import candidate_terms

# Rows of the coefficients.
_OLD, _NEW = range(2)


def prepare(specs: Sequence[Specification]) -> Kernel:
    return by_procedure(specs, _build)


def _build(spec: Specification, requests: Integers) -> Kernel:
    terms = np.array(candidate_terms(spec)[0].columns(spec.length).T, order="C")
    dates, breaking, choose = (
        candidate_dates(spec),
        np.array(breaking_columns(spec)),
        residual_tests(spec, requests),
    )

    def search(lags: int, series: Floats) -> Floats:
        least = aligned_empty(len(series))
        _search(terms, breaking, dates.start, dates.stop, lags, series, least)
        return least

    outputs = int(requests[:, OUTPUT].max()) + 1
    return lag_by_lag(requests, lambda series: choose(series, aligned_empty(outputs, len(series))), search)


@kernel
def _search(
    terms: Floats, breaking: Integers, first: int, stop: int, lags: int, series: Floats, out: Floats
) -> None:
    blocks, statistics = as_lanes(series), as_lanes(out)
    variables, nobs = series.shape[1], series.shape[2]
    size, gaps = len(terms) + variables, lags + 2
    # sums[gap * size + i, j] holds both orders of i < j. Rows near the break are in neither regime's.
    v, old, new = matrix(nobs, size), matrix(gaps * size, size), matrix(gaps * size, size)
    width = max(size + len(breaking), gaps)
    factor, scratch, coefficients = matrix(width, width), vector(width), matrix(2, size)
    u, covariances = vector(3 * gaps), vector(gaps)
    for block in range(len(blocks)):
        for t in range(nobs):
            for k in range(len(terms)):
                v[t, k] = splat(terms[k, t])
            for i in range(variables):
                v[t, len(terms) + i] = blocks[block, (i + 1) % variables, t]
        for i in range(gaps * size):
            for j in range(size):
                old[i, j] = new[i, j] = splat(0.0)
        for gap in range(gaps):
            for t in range(gap, nobs):
                _add(v, t, gap, 1.0, new)
        least = splat(np.inf)
        for date in range(1, stop):
            for gap in range(gaps):
                if date > gap:
                    _add(v, date - 1, gap, 1.0, old)
                if date - 1 + gap < nobs:
                    _add(v, date - 1 + gap, gap, -1.0, new)
            if date >= first:
                _fit_levels(old, new, breaking, factor, scratch, coefficients)
                _autocovariances(v, old, new, coefficients, date, u, covariances)
                value = _t_ratio(v, coefficients, date, covariances, u, factor, scratch)
                least = where(value < least, value, least)
        statistics[block] = least


@helper
def _add(v: LaneArray, t: int, gap: int, sign: float, sums: LaneArray) -> None:
    size = v.shape[1]
    for i in range(size):
        now, then = sign * v[t, i], sign * v[t - gap, i]
        sums[gap * size + i, i] += now * v[t - gap, i]
        for j in range(i + 1, size):
            sums[gap * size + i, j] += now * v[t - gap, j] + then * v[t, j]


@helper
def _fit_levels(
    old: LaneArray,
    new: LaneArray,
    breaking: Integers,
    factor: LaneArray,
    scratch: LaneArray,
    coefficients: LaneArray,
) -> None:
    """The regression's columns are the breaking ones in the new regime, and then all of v."""
    size, extra = old.shape[1], len(breaking)
    for i in range(extra + size):
        for j in range(i, extra + size):
            one = breaking[i] if i < extra else i - extra
            other = breaking[j] if j < extra else j - extra
            low, high = (one, other) if one < other else (other, one)
            total = new[low, high] if i < extra else new[low, high] + old[low, high]
            factor[i, j] = total if low == high else 0.5 * total
    factorise(factor, extra + size, 0, scratch)
    solve(factor, 0, extra + size - 1, scratch)
    for i in range(size):
        coefficients[_OLD, i] = coefficients[_NEW, i] = -scratch[extra + i] if i < size - 1 else splat(1.0)
    for i in range(extra):
        coefficients[_NEW, breaking[i]] -= scratch[i]


@helper
def _residual(v: LaneArray, coefficients: LaneArray, date: int, t: int) -> Lanes:
    """Zero outside the sample."""
    total = splat(0.0)
    if 0 <= t < len(v):
        for i in range(v.shape[1]):
            total += coefficients[_NEW if t >= date else _OLD, i] * v[t, i]
    return total


@helper
def _autocovariances(
    v: LaneArray,
    old: LaneArray,
    new: LaneArray,
    coefficients: LaneArray,
    date: int,
    u: LaneArray,
    out: LaneArray,
) -> None:
    size, reach = v.shape[1], len(out) - 1
    for k in range(2 * reach):
        u[k] = _residual(v, coefficients, date, date - reach + k)
    for gap in range(reach + 1):
        total = splat(0.0)
        for i in range(size):
            before = after = splat(0.0)
            for j in range(i, size):
                before += old[gap * size + i, j] * coefficients[_OLD, j]
                after += new[gap * size + i, j] * coefficients[_NEW, j]
            total += before * coefficients[_OLD, i] + after * coefficients[_NEW, i]
        for k in range(reach, reach + gap):
            total += u[k] * u[k - gap]
        out[gap] = total


@helper
def _t_ratio(
    v: LaneArray,
    coefficients: LaneArray,
    date: int,
    covariances: LaneArray,
    u: LaneArray,
    gram: LaneArray,
    row: LaneArray,
) -> Lanes:
    """The columns are lags 1..p of Δu, u_{t-1} and Δu_t; first over all time, and then less the ends."""
    lags, nobs = len(covariances) - 2, len(v)
    level, dependent = lags, lags + 1
    for gap in range(lags + 1):
        changes = 2.0 * covariances[gap] - covariances[gap + 1] - covariances[gap - 1 if gap else 1]
        gram[gap - 1 if gap else dependent, dependent] = changes
        for i in range(lags - gap):
            gram[i, i + gap] = changes
        if gap:
            gram[gap - 1, level] = covariances[gap - 1] - covariances[gap]
    gram[level, level], gram[level, dependent] = covariances[0], covariances[1] - covariances[0]
    for start in (0, nobs):
        for k in range(2 * lags + 2):
            u[k] = _residual(v, coefficients, date, start - lags - 1 + k)
        for k in range(lags + 1, 2 * lags + 2):
            for lag in range(1, lags + 1):
                row[lag - 1] = u[k - lag] - u[k - lag - 1]
            row[level], row[dependent] = u[k - 1], u[k] - u[k - 1]
            for i in range(lags + 2):
                for j in range(i, lags + 2):
                    gram[i, j] -= row[i] * row[j]
    factorise(gram, lags + 2, 0, row)
    return t_ratio(gram, level, nobs - 1 - lags)

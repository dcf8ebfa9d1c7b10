"""The Dickey-Fuller regression at every lag from one pass over the series.

The factor's columns are: deterministic terms, lags 1..p of Δy, y_{t-1}, Δy_t. It is built at the
longest lag; each shorter lag then drops a column and gains a row, in O(p²).
"""

from __future__ import annotations

import math

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.options import SEARCH_RULES
from cvgen.lanes.arrays import LaneArray
from cvgen.lanes.factors import add_row, factorise, without_regressor
from cvgen.lanes.jit import helper
from cvgen.lanes.sums import lagged_products, project
from cvgen.lanes.vector import Lanes, log, splat, sqrt, where
from cvgen.numerics.regression import LAG_T_THRESHOLD
from cvgen.numerics.terms import Terms

AIC, BIC, T_STAT, MAIC = (SEARCH_RULES.index(rule) for rule in ("aic", "bic", "t-stat", "maic"))
_AMPLE_FREEDOM = 5


def sample_basis(terms: Terms, nobs: int, lags: int) -> tuple[Floats, Floats]:
    """The terms, orthonormal over rows t = lags + 2..T, and the matrix that moves them a period ahead."""
    rows = slice(lags + 1, None)
    columns = terms.columns(nobs)
    transform = np.linalg.inv(np.linalg.qr(columns[rows], mode="r")) if len(terms) else np.empty((0, 0))
    basis, ahead = columns @ transform, terms.columns(nobs, ahead=1) @ transform
    return np.ascontiguousarray(basis.T), ahead[rows].T @ basis[rows]


@helper
def cross_products(
    y: LaneArray,
    basis: Floats,
    shift: Floats,
    terms: int,
    lags: int,
    dy: LaneArray,
    gram: LaneArray,
    scratch: LaneArray,
    spare: LaneArray,
) -> None:
    """Fill `dy`, and the upper triangle of `gram` over rows t = lags + 2..T."""
    start, end = lags + 1, len(y) - 1
    level, dependent = terms + lags, terms + lags + 1

    level_squares = change_squares = splat(0.0)
    for t in range(1, start):
        dy[t] = y[t] - y[t - 1]
    for t in range(start, len(y)):
        change = y[t] - y[t - 1]
        dy[t] = change
        level_squares += y[t - 1] * y[t - 1]
        change_squares += change * change
    gram[level, level] = level_squares
    gram[dependent, dependent] = change_squares

    # Products of two lags differ from those one period later by their end terms alone.
    scratch[0] = change_squares
    lagged_products(dy, 1, lags, start, scratch)
    for gap in range(lags + 1):
        total = scratch[gap]
        if gap:
            gram[terms + gap - 1, dependent] = total
        for lag in range(1, lags - gap + 1):
            total += dy[start - lag] * dy[start - lag - gap] - dy[end + 1 - lag] * dy[end + 1 - lag - gap]
            gram[terms + lag - 1, terms + lag - 1 + gap] = total

    # So do products with the level, since y_{t-1} = y_{t-2} + Δy_{t-1}.
    total = 0.5 * (y[end] * y[end] - y[start - 1] * y[start - 1] - change_squares)
    gram[level, dependent] = total
    for lag in range(1, lags + 1):
        total += (
            y[start - 2] * dy[start - lag] - y[end - 1] * dy[end + 1 - lag] + gram[terms, terms + lag - 1]
        )
        gram[terms + lag - 1, level] = total

    # And so do the terms' products with y_{t-j}, because trends and waves shift into themselves.
    project(y, basis, terms, start, scratch)
    for lag in range(lags + 1):
        for i in range(terms):
            spare[i] = scratch[i] + basis[i, start - 1] * y[start - 1 - lag] - basis[i, end] * y[end - lag]
        for i in range(terms):
            total = splat(0.0)
            for k in range(terms):
                total += shift[i, k] * spare[k]
            gram[i, terms + lag - 1 if lag else dependent] = scratch[i] - total
            scratch[i] = total
            if lag == 0:
                gram[i, level] = total
    for i in range(terms):
        gram[i, i] = splat(1.0)
        for k in range(i + 1, terms):
            gram[i, k] = splat(0.0)


@helper
def fit_longest(
    y: LaneArray,
    basis: Floats,
    shift: Floats,
    terms: int,
    lags: int,
    dy: LaneArray,
    factor: LaneArray,
    scratch: LaneArray,
    spare: LaneArray,
) -> None:
    """The factor at `lags`. `basis` and `shift` come from `sample_basis` at that same lag."""
    cross_products(y, basis, shift, terms, lags, dy, factor, scratch, spare)
    if len(y) - 2 - terms - 2 * lags < _AMPLE_FREEDOM:
        # Shifting the terms back a lag at a time loses digits that a nearly perfect fit cannot spare.
        for i in range(terms):
            for lag in range(lags + 1):
                total = splat(0.0)
                for t in range(lags + 1, len(y)):
                    total += basis[i, t] * dy[t - lag]
                factor[i, terms + lag - 1 if lag else terms + lags + 1] = total
            total = splat(0.0)
            for t in range(lags + 1, len(y)):
                total += basis[i, t] * y[t - 1]
            factor[i, terms + lags] = total
    factorise(factor, terms + lags + 2, terms, scratch)


@helper
def shorten(
    y: LaneArray, dy: LaneArray, basis: Floats, terms: int, lags: int, factor: LaneArray, row: LaneArray
) -> None:
    """Turn the factor at `lags` into the one at `lags - 1`, with the row that this frees."""
    level = terms + lags
    spread, slope, ssr = without_regressor(
        factor, level - 1, level, factor[level, level], factor[level, level + 1], factor[level + 1, level + 1]
    )
    level -= 1
    for i in range(level):
        factor[i, level] = factor[i, level + 1]
        factor[i, level + 1] = factor[i, level + 2]
    factor[level, level], factor[level, level + 1], factor[level + 1, level + 1] = spread, slope, ssr

    t = lags
    for i in range(terms):
        row[i] = splat(basis[i, t])
    for lag in range(1, lags):
        row[terms + lag - 1] = dy[t - lag]
    row[level], row[level + 1] = y[t - 1], dy[t]
    add_row(factor, level + 2, row)


@helper
def t_ratio(factor: LaneArray, tested: int, rows: int) -> Lanes:
    """Of the last regressor, which is column `tested`."""
    freedom = rows - tested - 1
    return factor[tested, tested + 1] * sqrt(
        factor[tested, tested] * freedom / factor[tested + 1, tested + 1]
    )


@helper
def ssr_by_lag(factor: LaneArray, terms: int, lags: int, out: LaneArray) -> None:
    """out[p] = the SSR with p of the lags, on the factor's own rows."""
    level = terms + lags
    spread, slope, ssr = factor[level, level], factor[level, level + 1], factor[level + 1, level + 1]
    for lag in range(lags, 0, -1):
        out[lag] = ssr
        spread, slope, ssr = without_regressor(factor, terms + lag - 1, level, spread, slope, ssr)
    out[0] = ssr


@helper
def choose_lags(ssr: LaneArray, lags: int, rows: int, rule: int) -> Lanes:
    """Each lane's lag under AIC, BIC or T_STAT, given the SSRs on one common sample."""
    chosen = splat(0.0)
    if rule == T_STAT:
        for lag in range(1, lags + 1):
            chosen = where(ssr[lag - 1] >= ssr[lag] * (1 + LAG_T_THRESHOLD**2 / rows), lag, chosen)
        return chosen
    # Comparing SSR * exp(penalty / rows) needs no logarithm in the lanes.
    step = math.exp((2.0 if rule == AIC else math.log(rows)) / rows)
    best, penalty = ssr[0], 1.0
    for lag in range(1, lags + 1):
        penalty *= step
        better = ssr[lag] * penalty < best
        best = where(better, ssr[lag] * penalty, best)
        chosen = where(better, lag, chosen)
    return chosen


@helper
def choose_by_maic(factor: LaneArray, terms: int, lags: int, rows: int) -> Lanes:
    """Each lane's lag under the modified AIC, on the factor's own rows."""
    level = terms + lags
    spread, slope, ssr = factor[level, level], factor[level, level + 1], factor[level + 1, level + 1]
    squares = spread
    for i in range(terms, level):
        squares += factor[i, i] * factor[i, level] * factor[i, level]
    best, chosen = splat(np.inf), splat(0.0)
    for lag in range(lags, -1, -1):
        criterion = log(ssr) + 2.0 * slope * slope * squares / ssr + 2.0 * lag / rows
        chosen, best = where(criterion <= best, lag, chosen), where(criterion <= best, criterion, best)
        if lag:
            spread, slope, ssr = without_regressor(factor, terms + lag - 1, level, spread, slope, ssr)
    return chosen

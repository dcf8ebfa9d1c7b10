"""Many Fourier ADF and LM regressions from one set of cross-products.

These regressions share their lags of Δy, so the lags are partialled out once. What remains is a small
matrix in the constant, the waves, time, y_{t-1} and Δy_t. Eliminating the constant and some waves leaves
3 x 3 numbers that give the regression without a trend, the one with it, and the LM one, whose level is
y_{t-1} less a multiple of time.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvgen.core.arrays import Floats, Integers
from cvgen.families.unit_root.dickey_fuller.model_records import (
    BIAS,
    CHOSEN_BY_MAIC,
    SLOTS,
    SSR,
    T_RATIO,
    is_searched,
    record_model_choices,
)
from cvgen.families.unit_root.dickey_fuller.statistic import Model
from cvgen.lanes.arrays import LaneArray, matrix, vector
from cvgen.lanes.factors import update_pivot
from cvgen.lanes.jit import allocating_helper, helper
from cvgen.lanes.lag_regression import cross_products
from cvgen.lanes.sums import project
from cvgen.lanes.vector import Lanes, absolute, splat, sqrt
from cvgen.numerics.terms import Terms

# Fewer regressions are quicker one at a time.
_FEWEST_MODELS = 6
# A nearly perfect fit needs the precision of its own orthonormal basis.
_LEAST_FREEDOM = 5
# How a model treats time; from 0 on, it names the slope that the level is detrended by.
_LEFT_OUT, _INCLUDED = -2, -1
# Columns of `Bank.members`: a model's number, its chain, the columns eliminated, its treatment of time.
MODEL, _CHAIN, _DEPTH, _TIME = range(4)


class Bank(NamedTuple):
    """Columns are the constant, the waves and time. A chain lists some to eliminate, in order."""

    members: Integers  # sorted by chain and depth
    chains: Integers
    bottom: int
    top: int
    columns: Floats
    shift: Floats
    gram: Floats
    slope_weights: Floats


def plan_bank(numbers: Mapping[Model, int], needed: Integers, nobs: int) -> Bank | None:
    """A bank of the models that fit in one, if there are enough of them to pay."""
    models = [model for model, number in numbers.items() if _fits(model, needed[number], nobs)]
    if len(models) < _FEWEST_MODELS:
        return None
    frequencies = sorted({k for model in models for k in model.terms.frequencies})
    sets = {model.terms.frequencies for model in models}
    longest = sorted(
        waves for waves in sets if not any(other[: len(waves)] == waves != other for other in sets)
    )
    chains = np.zeros((len(longest), 1 + 2 * len(frequencies)), np.int64)
    for steps, waves in zip(chains, longest, strict=True):
        steps[1 : 1 + 2 * len(waves)] = [
            1 + 2 * frequencies.index(k) + half for k in waves for half in (0, 1)
        ]

    detrendings = list(dict.fromkeys(model.detrending for model in models if model.detrending))
    members = []
    for model in models:
        waves = model.terms.frequencies
        chain = next(index for index, other in enumerate(longest) if other[: len(waves)] == waves)
        time = _INCLUDED if model.terms.trend == "ct" else _LEFT_OUT
        members.append(
            (
                numbers[model],
                chain,
                1 + 2 * len(waves),
                detrendings.index(model.detrending) if model.detrending else time,
            )
        )
    members.sort(key=lambda member: member[1:3])

    slope_weights = np.zeros((len(detrendings), nobs))
    for row, detrending in zip(slope_weights, detrendings, strict=True):
        removed, weights = detrending.operator(nobs)
        row[:] = weights @ np.linalg.lstsq(detrending.terms.columns(nobs), removed)[0][1]

    terms = Terms("ct", tuple(frequencies))
    order = [0, *range(2, len(terms)), 1]
    columns, ahead = terms.columns(nobs)[:, order], terms.columns(nobs, ahead=1)[:, order]
    lags = np.flatnonzero(needed[[numbers[model] for model in models]].any(axis=(0, 2))).tolist()
    sample = columns[lags[-1] + 1 :]
    shift = np.linalg.lstsq(columns, ahead)[0].T
    arrays = (np.ascontiguousarray(array) for array in (columns.T, shift, sample.T @ sample, slope_weights))
    return Bank(np.array(members), chains, lags[0], lags[-1], *arrays)


def _fits(model: Model, needed: Integers, nobs: int) -> bool:
    freedom = nobs - 2 - len(model.terms) - 2 * np.flatnonzero(needed.any(axis=1))[-1]
    if needed[:, [BIAS, CHOSEN_BY_MAIC]].any() or model.terms.seasons or freedom < _LEAST_FREEDOM:
        return False
    if model.detrending is None:
        return model.terms.trend in ("c", "ct")
    removed = model.detrending.terms
    return (model.terms.trend, removed.trend) == ("c", "ct") and {*removed.frequencies} <= {
        *model.terms.frequencies
    }


@allocating_helper
def run_bank(bank: Bank, needed: Integers, y: LaneArray, dy: LaneArray, records: LaneArray) -> None:
    """Record every member's statistics for one block of series."""
    top, count = bank.top, len(bank.columns)
    size = count + 2
    raw, factor = matrix(top + size, top + size), matrix(top + size, top + size)
    rest, searching, swept = matrix(size, size), matrix(size, size), matrix(size, size)
    row, spare, slopes = vector(top + size), vector(top + size), vector(len(bank.slope_weights))
    fits, ssr_by_lag = matrix(len(bank.members), 3), matrix(len(bank.members), top + 1)
    wanted = np.empty(len(bank.members), np.bool_)

    project(y, bank.slope_weights, len(slopes), 0, slopes)
    cross_products(y, bank.columns, bank.shift, count, top, dy, raw, row, spare)
    _partial_out_lags(raw, bank.gram, top, factor, rest, row)
    for lags in range(top, bank.bottom - 1, -1):
        rows = len(y) - 1 - lags
        for member in range(len(wanted)):
            model = bank.members[member, MODEL]
            wanted[member] = needed[model, lags, T_RATIO] + needed[model, lags, SSR] > 0
        _fit_members(bank, wanted, rest, slopes, swept, fits)
        for member in range(len(wanted)):
            model = bank.members[member, MODEL]
            if wanted[member]:
                spread, cross, ssr = fits[member, 0], fits[member, 1], fits[member, 2]
                records[model * SLOTS + SSR, lags] = ssr_by_lag[member, lags] = ssr
                if needed[model, lags, T_RATIO]:
                    regressors = (
                        bank.members[member, _DEPTH] + (bank.members[member, _TIME] == _INCLUDED) + lags + 1
                    )
                    records[model * SLOTS + T_RATIO, lags] = cross * sqrt(
                        (rows - regressors) / (spread * ssr)
                    )
            wanted[member] = is_searched(needed, model, lags)

        if wanted.any():
            for lag in range(lags - 1, -1, -1):
                _add_outer(
                    searching if lag < lags - 1 else rest, factor[lag, lag], factor[lag], top, searching
                )
                _fit_members(bank, wanted, searching, slopes, swept, fits)
                for member in range(len(wanted)):
                    ssr_by_lag[member, lag] = fits[member, 2]
            for member in range(len(wanted)):
                record_model_choices(
                    ssr_by_lag[member], needed, bank.members[member, MODEL], lags, rows, records
                )
        if lags > bank.bottom:
            _shorten(y, dy, bank.columns, lags, top, factor, rest, row)


@helper
def _partial_out_lags(
    raw: LaneArray, gram: Floats, lags: int, factor: LaneArray, rest: LaneArray, scratch: LaneArray
) -> None:
    """From `cross_products`' order to the lags' factor, in the first rows, and what the lags leave."""
    count = len(gram)
    for i in range(lags + count + 2):
        from_i = i + count if i < lags else i - lags if i < lags + count else i
        for k in range(min(i, lags)):
            scratch[k] = factor[k, i] * factor[k, k]
        inverse = splat(1.0)
        for j in range(i, lags + count + 2):
            from_j = j + count if j < lags else j - lags if j < lags + count else j
            low, high = min(from_i, from_j), max(from_i, from_j)
            total = splat(gram[low, high]) if high < count else raw[low, high]
            for k in range(min(i, lags)):
                total -= scratch[k] * factor[k, j]
            if i >= lags:
                rest[i - lags, j - lags] = total
            else:
                factor[i, j] = total * inverse
                inverse = 1.0 / total if j == i else inverse


@helper
def _add_outer(source: LaneArray, weight: Lanes, row: LaneArray, offset: int, out: LaneArray) -> None:
    """out = source + weight * r r', where r is `row` from `offset` on."""
    for i in range(len(out)):
        scaled = weight * row[offset + i]
        for j in range(i, len(out)):
            out[i, j] = source[i, j] + scaled * row[offset + j]


@helper
def _shorten(
    y: LaneArray,
    dy: LaneArray,
    columns: Floats,
    lags: int,
    top: int,
    factor: LaneArray,
    rest: LaneArray,
    row: LaneArray,
) -> None:
    """Give the last lag's share back to `rest`, and take in the row that this frees."""
    _add_outer(rest, factor[lags - 1, lags - 1], factor[lags - 1], top, rest)
    t, end = lags, top + len(rest)
    for lag in range(1, lags):
        row[lag - 1] = dy[t - lag]
    for i in range(len(columns)):
        row[top + i] = splat(columns[i, t])
    row[end - 2], row[end - 1] = y[t - 1], dy[t]
    weight = splat(1.0)
    for i in range(lags - 1):
        lead = row[i]
        gain, weight = update_pivot(factor, i, lead, weight)
        for first, last in ((i + 1, lags - 1), (top, end)):
            for j in range(first, last):
                remainder = row[j] - lead * factor[i, j]
                row[j] = remainder
                factor[i, j] += gain * remainder
    _add_outer(rest, weight, row, top, rest)


@helper
def _fit_members(
    bank: Bank,
    wanted: NDArray[np.bool_],
    rest: LaneArray,
    slopes: LaneArray,
    swept: LaneArray,
    fits: LaneArray,
) -> None:
    """fits[member] = the level's sum of squares, its product with Δy, and the SSR."""
    members, tail = bank.members, len(rest) - 3
    chain, depth, done = -1, 0, 0
    for member in range(len(members)):
        if not wanted[member]:
            continue
        if members[member, _CHAIN] != chain:
            chain, done = members[member, _CHAIN], 0
            for other in range(member, len(members)):
                depth = members[other, _DEPTH] if wanted[other] and members[other, _CHAIN] == chain else depth
            for i in range(depth + 3):
                from_i = bank.chains[chain, i] if i < depth else tail + i - depth
                for j in range(i, depth + 3):
                    swept[i, j] = rest[from_i, bank.chains[chain, j] if j < depth else tail + j - depth]
        while done < members[member, _DEPTH]:
            inverse = 1.0 / swept[done, done]
            for i in range(done + 1, depth + 3):
                scaled = swept[done, i] * inverse
                for j in range(i, depth + 3):
                    swept[i, j] -= scaled * swept[done, j]
            done += 1

        time_squares, time_level, time_change = (
            swept[depth, depth],
            swept[depth, depth + 1],
            swept[depth, depth + 2],
        )
        spread, cross, squares = (
            swept[depth + 1, depth + 1],
            swept[depth + 1, depth + 2],
            swept[depth + 2, depth + 2],
        )
        if members[member, _TIME] != _LEFT_OUT:
            if members[member, _TIME] == _INCLUDED:
                inverse = 1.0 / time_squares
                slope = time_level * inverse
                squares -= time_change * time_change * inverse
            else:
                slope = slopes[members[member, _TIME]]
            spread += slope * (slope * time_squares - 2 * time_level)
            cross -= slope * time_change
        # As in `factorise`, rounding can push a vanishing sum of squares just below zero.
        spread = absolute(spread) + 1e-100
        fits[member, 0], fits[member, 1] = spread, cross
        fits[member, 2] = absolute(squares - cross * cross / spread) + 1e-100

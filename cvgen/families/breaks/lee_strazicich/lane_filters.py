"""A cheap score for every pair of dates, from the coefficients that were fitted at one of them.

The t ratio is a function of SSR0 / SSR1, the residual sums of squares without and with S_{t-1}. Each is a
minimum over the coefficients, so holding those fixed errs only to second order, and makes each residual
a fixed filter of the series less a few known shapes. A pair's score is SSR0 - κ SSR1 with the filters
held, which takes a few operations however many lags there are. It is positive where the ratio beats κ.

Filter f's residual is the sum over k of taps[f, k] e_{t-k}, less slopes[f] S_{t-1}.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.families.breaks.lee_strazicich.lane_pairs import CHANGE, LIVE, Pairs, Y
from cvgen.lanes.arrays import load_run, store_run
from cvgen.lanes.jit import allocating_helper, helper
from cvgen.lanes.vector import LANES, Lanes, lane, splat

# Rows of a filter's table: the filtered series, and the sums of it, t times it and its square after t.
FILTERED, AFTER, TIMED_AFTER, SQUARES_AFTER = range(4)
_ROWS_BY_DATE = 10


class Filters(NamedTuple):
    """The first axis is the filter: without S_{t-1}, and then with it."""

    # Both are zero past the last lag. tails[f, q] sums the taps after the q-th.
    taps: Floats
    tails: Floats
    slopes: Floats
    weights: Floats
    tables: Floats
    # What each model works out once for each date.
    by_date: Floats


@allocating_helper
def room_for_filters(pairs: Pairs) -> Filters:
    length = pairs.table.shape[1]
    return Filters(
        np.zeros((2, length)),
        np.zeros((2, length)),
        np.zeros(2),
        np.ones(2),
        np.zeros((2, SQUARES_AFTER + 1, length)),
        np.zeros((_ROWS_BY_DATE, length)),
    )


@helper
def read_filters(pairs: Pairs, index: int, filters: Filters) -> None:
    """Take the coefficients of the regression in one lane."""
    factor, lags, taps = pairs.factor, pairs.lags, filters.taps
    filters.slopes[1] = lane(factor[lags + 1, lags + 2], index)
    for f in range(2):
        taps[f, 0], tail = 1.0, 0.0
        for k in range(lags, 0, -1):
            value = factor[k, lags + 2] - filters.slopes[f] * factor[k, lags + 1]
            for later in range(k + 1, lags + 1):
                value += factor[k, later] * taps[f, later]
            taps[f, k], filters.tails[f, k] = -lane(value, index), tail
            tail += taps[f, k]


@helper
def distance(pairs: Pairs, filters: Filters) -> Lanes:
    """What the first filter adds to each lane's SSR0 by not being that lane's best, as a share of SSR1."""
    factor, lags, added = pairs.factor, pairs.lags, splat(0.0)
    for k in range(1, lags + 1):
        miss = factor[k, lags + 2] + filters.taps[0, k]
        for later in range(k + 1, lags + 1):
            miss += factor[k, later] * filters.taps[0, later]
        added += factor[k, k] * miss * miss
    return added / factor[lags + 2, lags + 2]


@helper
def apply_filters(pairs: Pairs, filters: Filters) -> None:
    table, tables = pairs.table, filters.tables
    for f in range(2):
        for t in range(pairs.lags + 1, pairs.end + 1, LANES):
            value = load_run(table, (CHANGE, t)) - filters.slopes[f] * load_run(table, (Y, t - 1))
            for k in range(1, pairs.lags + 1):
                value += filters.taps[f, k] * load_run(table, (CHANGE, t - k))
            store_run(tables, (f, FILTERED, t), value * load_run(table, (LIVE, t)))
        total = timed = squares = 0.0
        for t in range(pairs.end, pairs.lags, -1):
            here = tables[f, FILTERED, t]
            total, timed, squares = total + here, timed + t * here, squares + here * here
            tables[f, AFTER, t - 1], tables[f, TIMED_AFTER, t - 1] = total, timed
            tables[f, SQUARES_AFTER, t - 1] = squares

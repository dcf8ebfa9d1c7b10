"""Each unit with the panel's mean, as a system of two series."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.specification import Specification
from cvgen.lanes.arrays import LaneArray, as_lanes, matrix, vector
from cvgen.lanes.factors import factorise
from cvgen.lanes.jit import helper, kernel
from cvgen.lanes.kernel_calls import Kernel, together
from cvgen.lanes.lag_regression import t_ratio
from cvgen.lanes.systems import SystemColumns, pick, system_products, term_tables
from cvgen.lanes.vector import Lanes, any_lane, splat, where
from cvgen.numerics.terms import Terms


def prepare(specs: Sequence[Specification]) -> Kernel:
    return together([_build(output, spec) for output, spec in enumerate(specs)])


def _build(output: int, spec: Specification) -> Kernel:
    terms, top = Terms(spec.trend), spec.top_lag
    at = SystemColumns(len(terms), 2, top)
    (level, mean_level), (change, mean_change) = at.levels, at.changes(0)
    fixed = [*range(len(terms)), mean_level, mean_change]
    # The first order serves the lag search. The others, one for each lag, end as a t ratio needs.
    orders = [[*fixed, level, *at.lagged, change]]
    orders += [
        [*fixed, *at.lagged[: 2 * lags], level, change] + [0] * (2 * (top - lags)) for lags in range(top + 1)
    ]
    rows = spec.length - 1 - top
    penalty = 0.0 if isinstance(spec.lags, int) else 2 * (2 if spec.lags == "aic" else math.log(rows)) / rows
    return partial(
        _run, output, top, penalty, np.array(orders), *term_tables(terms.columns(spec.length), top)
    )


@kernel
def _run(
    output: int,
    top: int,
    penalty: float,
    orders: Integers,
    terms: Floats,
    products: Floats,
    series: Floats,
    out: Floats,
) -> None:
    """Without a `penalty` for each lag, the lags are fixed."""
    blocks, statistics, (units, nobs) = as_lanes(series), as_lanes(out), series.shape[1:3]
    size = orders.shape[1]
    z, dz, gram, factor, row = (
        matrix(2, nobs),
        matrix(2, nobs),
        matrix(size, size),
        matrix(size, size),
        vector(size),
    )
    for block in range(len(blocks)):
        for t in range(nobs):
            z[1, t] = splat(0.0)
        for unit in range(units):
            for t in range(nobs):
                z[1, t] += blocks[block, unit, t]
        total = splat(0.0)
        for unit in range(units):
            for t in range(nobs):
                z[0, t] = blocks[block, unit, t]
            system_products(z, terms, products, top, dz, gram)
            chosen = _choose(gram, orders[0], top, penalty, factor, row) if penalty else splat(top)
            for lags in range(top, -1, -1):
                if any_lane(chosen == lags):
                    used = size - 2 * (top - lags)
                    pick(gram, orders[1 + lags], used, factor)
                    factorise(factor, used, 0, row)
                    total += where(chosen == lags, t_ratio(factor, used - 2, nobs - 1 - lags), 0.0)
                if not any_lane(chosen < lags):
                    break
                _add_freed_row(z, dz, terms, lags, row, gram)
        statistics[output, block] = total / units


@helper
def _choose(
    gram: LaneArray, order: Integers, top: int, penalty: float, factor: LaneArray, scratch: LaneArray
) -> Lanes:
    last = len(order) - 1
    pick(gram, order, last + 1, factor)
    factorise(factor, last + 1, 0, scratch)
    ssr, best, chosen = factor[last, last], splat(np.inf), splat(0.0)
    for lags in range(top, -1, -1):
        criterion = ssr * math.exp(penalty * lags)
        chosen, best = where(criterion <= best, lags, chosen), where(criterion <= best, criterion, best)
        for i in range(last - 2 * (top - lags) - 2, last - 2 * (top - lags)):
            ssr += factor[i, i] * factor[i, last] * factor[i, last]
    return chosen


@helper
def _add_freed_row(
    z: LaneArray, dz: LaneArray, terms: Floats, t: int, row: LaneArray, gram: LaneArray
) -> None:
    """The row that going from t lags to one fewer gains. The lags that it lacks are no longer used."""
    size, first = len(gram), len(terms)
    for i in range(size - 2):
        lag = (i - first) // 2
        row[i] = splat(terms[i, t]) if i < first else dz[(i - first) % 2, t - lag] if lag < t else splat(0.0)
    row[size - 2], row[size - 1] = z[0, t - 1], z[1, t - 1]
    for i in range(size):
        for j in range(i, size):
            gram[i, j] += row[i] * row[j]

"""Lags chosen anew at each candidate date: the twin of `numerics.each_date`."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.lanes.arrays import LaneArray
from cvgen.lanes.factors import without_regressor
from cvgen.lanes.jit import helper
from cvgen.lanes.kernel_calls import Kernel, together
from cvgen.lanes.lag_regression import T_STAT, shorten, t_ratio
from cvgen.lanes.lag_requests import RULE, TOP, record_choices
from cvgen.lanes.vector import splat, where
from cvgen.numerics.regression import LAG_T_THRESHOLD


def by_longest_lag(requests: Integers, build: Callable[[int, Integers], Kernel]) -> Kernel:
    """The longest lag decides which dates are tried, so only rules that share it share a pass."""
    return together(
        [build(top, requests[requests[:, TOP] == top]) for top in np.unique(requests[:, TOP]).tolist()]
    )


@helper
def keep_least_t(
    requests: Integers,
    y: LaneArray,
    dy: LaneArray,
    basis: Floats,
    rows: int,
    removed: int,
    factor: LaneArray,
    scratch: LaneArray,
    choices: LaneArray,
    least: LaneArray,
) -> None:
    """Lower least[request] to this candidate's t ratio at the lag that it chooses.

    The factor is at the longest lag, over `rows` of which `removed` went to columns that it does not hold.
    """
    terms, top = len(basis), requests[0, TOP]
    record_choices(requests, factor, terms, top, rows, scratch, choices)
    for i in range(len(requests)):
        if requests[i, RULE] == T_STAT:
            choices[i] = splat(0.0)  # until some lag is significant
    for lags in range(top, -1, -1):
        level, own_rows = terms + lags, rows + top - lags - removed
        value, ssr = t_ratio(factor, level, own_rows), factor[level + 1, level + 1]
        for i in range(len(requests)):
            if requests[i, RULE] == T_STAT and lags:
                without = without_regressor(
                    factor, level - 1, level, factor[level, level], factor[level, level + 1], ssr
                )[2]
                significant = without >= ssr * (1 + LAG_T_THRESHOLD**2 / (own_rows - level - 1))
                choices[i] = where(choices[i] == 0.0, where(significant, lags, 0.0), choices[i])
            least[i] = where(choices[i] == lags, where(value < least[i], value, least[i]), least[i])
        if lags:
            shorten(y, dy, basis, terms, lags, factor, scratch)

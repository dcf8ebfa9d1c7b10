"""The Dickey-Fuller regression on windows that grow or roll: the twin of `numerics.windows`."""

from __future__ import annotations

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.lanes.arrays import LaneArray, aligned_empty, as_lanes, matrix, vector
from cvgen.lanes.factors import factorise
from cvgen.lanes.jit import block_kernel, helper
from cvgen.lanes.lag_regression import t_ratio
from cvgen.lanes.vector import Lanes, splat, where
from cvgen.numerics.windows import LEAST_SHARE


def forward_path(terms: int, lags: int, least: int, series: Floats, *, rolling: bool = False) -> Floats:
    """path[block, window, lane], for windows that end ever later. NaN where one has no statistic."""
    path = aligned_empty(len(series), series.shape[1] - lags - least)
    _forward(terms, lags, least, rolling, series, path)
    return path


@block_kernel(arrays=2)
def _forward(terms: int, lags: int, least: int, rolling: bool, series: Floats, out: Floats) -> None:
    blocks, path, size = as_lanes(series), as_lanes(out), terms + lags + 2
    gram, factor, row = matrix(size, size), matrix(size, size), vector(size)
    for block in range(len(blocks)):
        y = blocks[block]
        clear_window(gram)
        for t in range(lags + 1, len(y)):
            rows = t - lags
            add_to_window(y, t, terms, y[0], 1.0, row, gram)
            if rolling and rows > least:
                add_to_window(y, t - least, terms, y[0], -1.0, row, gram)
            if rows >= least:
                path[block, rows - least] = window_t_ratio(gram, least if rolling else rows, row, factor)


@helper
def clear_window(gram: LaneArray) -> None:
    for i in range(len(gram)):
        for j in range(i, len(gram)):
            gram[i, j] = splat(0.0)


@helper
def add_to_window(
    y: LaneArray, t: int, terms: int, origin: Lanes, sign: float, row: LaneArray, gram: LaneArray
) -> None:
    """Levels are measured from an `origin` near the window, so that their squares keep their digits."""
    size = len(gram)
    row[0], row[1] = splat(1.0), splat(t / len(y))
    for lag in range(1, size - terms - 1):
        row[terms + lag - 1] = y[t - lag] - y[t - lag - 1]
    row[size - 2], row[size - 1] = y[t - 1] - origin, y[t] - y[t - 1]
    for i in range(size):
        signed = sign * row[i]
        for j in range(i, size):
            gram[i, j] += signed * row[j]


@helper
def window_t_ratio(gram: LaneArray, rows: int, scratch: LaneArray, factor: LaneArray) -> Lanes:
    size = len(gram)
    for i in range(size):
        for j in range(i, size):
            factor[i, j] = gram[i, j]
    factorise(factor, size, 0, scratch)
    value = t_ratio(factor, size - 2, rows)
    for i in range(1, size):
        value = where(factor[i, i] > LEAST_SHARE * gram[i, i] + 1e-90, value, np.nan)
    return value

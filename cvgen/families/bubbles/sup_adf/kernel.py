"""The path of t ratios over the windows' last dates, and its maximum."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.specification import Specification
from cvgen.families.bubbles.sup_adf.lane_windows import NONE_YET, without_lags
from cvgen.families.bubbles.sup_adf.statistic import least_rows
from cvgen.lanes.arrays import aligned_empty, as_lanes, matrix, vector
from cvgen.lanes.grouping_by_lag import lag_by_lag, lag_chooser
from cvgen.lanes.jit import block_kernel
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.lag_requests import by_procedure
from cvgen.lanes.vector import splat, where
from cvgen.lanes.windows import add_to_window, clear_window, forward_path, window_t_ratio
from cvgen.numerics.terms import Terms


def prepare(specs: Sequence[Specification]) -> Kernel:
    return by_procedure(specs, _build)


def _build(spec: Specification, requests: Integers) -> Kernel:
    def greatest(lags: int, series: Floats) -> Floats:
        return np.asarray(np.fmax.reduce(paths(spec, lags, series, running=True), axis=1))

    return lag_by_lag(requests, lag_chooser(requests, Terms("c"), spec.length), greatest)


def paths(spec: Specification, lags: int, series: Floats, *, running: bool = False) -> Floats:
    """path[block, last date, lane]. With `running` only its maximum is wanted, which saves time."""
    least = least_rows(spec)
    if spec.test == "sadf":
        return forward_path(1, lags, least, series)
    path = aligned_empty(len(series), spec.length - lags - least)
    if lags:
        _with_lags(lags, least, series, path)
    else:
        without_lags(least, running, 1 / np.maximum(np.arange(spec.length), 1), series, path)
    return path


@block_kernel(arrays=2)
def _with_lags(lags: int, least: int, series: Floats, out: Floats) -> None:
    blocks, path, size = as_lanes(series), as_lanes(out), lags + 3
    gram, factor, row = matrix(size, size), matrix(size, size), vector(size)
    for block in range(len(blocks)):
        y = blocks[block]
        for last in range(least + lags, len(y)):
            best = splat(NONE_YET)
            clear_window(gram)
            for rows in range(1, last - lags + 1):
                add_to_window(y, last + 1 - rows, 1, y[last - 1], 1.0, row, gram)
                if rows >= least:
                    value = window_t_ratio(gram, rows, row, factor)
                    best = where(value > best, value, best)
            path[block, last - least - lags] = where(best == NONE_YET, np.nan, best)

"""Kernels for statistics that are written in numpy, for many series at once.

These are a few passes over each series, so compiling them would gain little, and they run on either engine.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.specification import Specification
from cvgen.lanes.kernel_calls import Kernel, PlainKernel

# From a series in each row to a statistic for each.
RowStatistic = Callable[[Floats, Specification], Floats]

# About what stays in the cache, with the passes' own arrays.
_NUMBERS_AT_ONCE = 2**15


def by_rows(statistic: RowStatistic, specs: Sequence[Specification], least_rows: int = 1) -> Kernel:
    size = max(_NUMBERS_AT_ONCE // specs[0].length, least_rows)

    def run(series: Floats, out: Floats) -> None:
        rows = np.ascontiguousarray(series.transpose(0, 2, 1)).reshape(-1, series.shape[1])
        for output, spec in enumerate(specs):
            with np.errstate(all="ignore"):  # a draw without a statistic counts against rejecting
                parts = [statistic(rows[start : start + size], spec) for start in range(0, len(rows), size)]
            out[output] = np.concatenate(parts).reshape(out.shape[1:])

    return PlainKernel(run)

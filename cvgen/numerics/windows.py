"""The Dickey-Fuller t ratio on many windows of a series, from running sums."""

from __future__ import annotations

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cvgen.core.arrays import Floats
from cvgen.core.outcome import Design, Outcome
from cvgen.core.specification import Specification
from cvgen.numerics.design import dickey_fuller_design, term_columns
from cvgen.numerics.terms import Terms

# A window in which some column keeps less than this share of its squares is flat or fitted perfectly.
LEAST_SHARE = 1e-10


def window_rows(y: Floats, terms: int, lags: int) -> Floats:
    """columns[column, row] for t = lags + 2..T: the terms, the lags, y_{t-1} and Δy_t."""
    changes = sliding_window_view(np.diff(y), lags + 1).T[::-1]
    time = np.linspace(-0.5, 0.5, changes.shape[1])
    return np.vstack([*(time**power for power in range(terms)), changes[1:], y[lags:-1], changes[0]])


def window_t_ratios(columns: Floats, least: int, *, rolling: bool = False) -> Floats:
    """On the first `least` rows, then on one more, and so on; or `rolling`, on each run of so many.

    NaN where a window has no statistic.
    """
    size, sums = len(columns), {}
    for i in range(size):
        for j in range(i, size):
            running = np.cumsum(columns[i] * columns[j])
            sums[i, j] = running[least - 1 :] - (np.append(0, running[:-least]) if rolling else 0)
    rows = least if rolling else np.arange(least, columns.shape[1] + 1)
    floors, defined = [LEAST_SHARE * sums[i, i] for i in range(size)], np.ones(len(sums[0, 0]), bool)
    with np.errstate(all="ignore"):
        for i in range(size):
            defined &= sums[i, i] > floors[i]
            for j in range(i + 1, size):
                share = sums[i, j] / sums[i, i]
                for k in range(j, size):
                    sums[j, k] = sums[j, k] - share * sums[i, k]
        level, change = size - 2, size - 1
        ratios = sums[level, change] * np.sqrt((rows - change) / (sums[level, level] * sums[change, change]))
    return np.where(defined, ratios, np.nan)


def window_design(y: Floats, spec: Specification, outcome: Outcome) -> Design:
    """The regression on the window that gave the statistic, with time counted as in the whole series."""
    first, last = outcome.details["window"]
    fixed = {
        name: values[first - 1 : last] for name, values in term_columns(Terms(spec.trend), len(y)).items()
    }
    return dickey_fuller_design(y[first - 1 : last], fixed, outcome.lags, "the series within the window")

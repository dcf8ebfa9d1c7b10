"""How long a user waits: look-ups, a test on a series, and reading a panel."""

from __future__ import annotations

import time
import tracemalloc
import warnings
from functools import partial

import numpy as np
from scipy.special import ndtr
from statsmodels.tsa.adfvalues import mackinnonp
from statsmodels.tsa.stattools import adfuller

import cvgen
from benchmarks.timing import Row, best_seconds, in_new_process, slow_down, speed_up


def _in_process() -> list[Row]:
    rng = np.random.default_rng(0)
    one = best_seconds(
        lambda: [cvgen.pvalue("adf", -2.5, nobs=100, trend="ct") for _ in range(100)],
        lambda: [mackinnonp(-2.5, "ct") for _ in range(100)],
    )
    statistics = rng.normal(-2.2, 0.8, 10**6)
    many, floor = best_seconds(
        partial(cvgen.pvalue, "adf", statistics, nobs=100, trend="ct"), partial(ndtr, statistics)
    )
    y = rng.standard_normal(200).cumsum()
    with warnings.catch_warnings(action="ignore"):
        routine = best_seconds(partial(cvgen.adf, y), partial(adfuller, y))
    return [
        speed_up("cvgen.pvalue, one value", "statsmodels' mackinnonp", one[0] / 100, one[1] / 100),
        slow_down("cvgen.pvalue, a million values", "scipy.special.ndtr", many, floor),
        speed_up("cvgen.adf with a lag search, T = 200", "statsmodels' adfuller", *routine),
    ]


def _start_up() -> Row:
    commands = ("-m", "cvgen", "pvalue", "adf", "-3", "--nobs", "57"), ("-c", "import numpy")
    times = np.min([[in_new_process(*command)[0] for command in commands] for _ in range(9)], axis=0)
    return slow_down("cvgen pvalue, the whole process", "Python importing numpy", *times)


def _panel(units: int) -> tuple[float, int]:
    """Seconds and peak bytes to read 200 periods of each unit, sorted by date."""
    values = np.random.default_rng(0).normal(size=(200, units))
    rows = (f"u{unit},{1800 + year},{value:.4f}" for (year, unit), value in np.ndenumerate(values))
    read = partial(cvgen.read_series, "\n".join(["unit,year,y", *rows]).encode())
    started = time.perf_counter()
    assert len(read()) == units
    seconds = time.perf_counter() - started
    tracemalloc.start()
    read()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak


def measure() -> list[Row]:
    (small_seconds, small_bytes), (seconds, peak) = _panel(500), _panel(5000)
    panel = slow_down("reading a long panel of 5,000 units by 200", "500 units", seconds, small_seconds)
    panel["measured"] += f"; {peak / small_bytes:.2g} times the memory ({peak / 1e6:.0f} MB)"
    return [*_in_process(), _start_up(), panel]

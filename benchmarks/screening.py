"""`cvgen.screen` beside a loop over statsmodels.

python -m benchmarks.screening
"""

from __future__ import annotations

import time
import tracemalloc
import warnings
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd
from statsmodels.tsa.stattools import adfuller

import cvgen
from benchmarks.pages import rewrite
from cvgen.core.text_tables import Table, render

SEED = 13
SERIES, NOBS = 10_000, 200


def _cpu_seconds(work: Callable[[], object]) -> float:
    """The least of three, summed over threads."""
    times = []
    for _ in range(3):
        started = time.process_time()
        work()
        times.append(time.process_time() - started)
    return min(times)


def speed() -> Table:
    walks = np.random.default_rng(SEED).standard_normal((NOBS, SERIES)).cumsum(axis=0)
    names = [f"s{number}" for number in range(SERIES)]
    forms = {
        "array": walks,
        "DataFrame": pd.DataFrame(walks, pd.date_range("2000", periods=NOBS, freq="MS"), names),
        "dict": dict(zip(names, walks.T, strict=True)),
    }
    with warnings.catch_warnings(action="ignore", category=FutureWarning):
        peer = _cpu_seconds(lambda: [adfuller(y, regression="ct") for y in walks.T[:100]]) / 100
    rows = []
    for form, data in forms.items():
        screen = partial(cvgen.screen, "adf", data, trend="ct")
        each = _cpu_seconds(screen) / SERIES
        tracemalloc.start()
        screen()
        memory = tracemalloc.get_traced_memory()[1] / walks.nbytes
        tracemalloc.stop()
        rows.append([form, f"{1e6 * each:.1f}", f"{1e6 * peer:.0f}", f"{peer / each:.0f}", f"{memory:.1f}"])
    return Table(["data", "µs a series", "adfuller", "times as fast", "memory over the data's"], rows)


if __name__ == "__main__":
    rewrite("many-series.md", "speed", render(speed(), "markdown"))

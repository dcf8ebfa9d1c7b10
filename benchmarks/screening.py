"""`cvgen.screen` beside a loop over statsmodels, and `cvgen.order` beside pmdarima.

python -m benchmarks.screening [speed|order]
"""

from __future__ import annotations

import sys
import time
import tracemalloc
import warnings
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd
from scipy.signal import lfilter
from statsmodels.tsa.stattools import adfuller

import cvgen
from benchmarks.pages import rewrite
from cvgen.core.text_tables import Table, render

SEED = 13
SERIES, NOBS = 10_000, 200
ORDER_SERIES = 500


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


def order() -> Table:
    """pmdarima is not among the development requirements; install it to fill its rows."""
    rules: dict[str, Callable[[np.ndarray], int]] = {
        "cvgen.order": lambda y: cvgen.order(y, replications=199).order
    }
    try:
        from pmdarima.arima import ndiffs

        rules |= {f"ndiffs, {test}": partial(ndiffs, test=test) for test in ("kpss", "adf")}
    except ImportError:
        print("pmdarima is not installed", file=sys.stderr)
    rows = []
    for nobs in (60, NOBS):
        shocks = np.random.default_rng(SEED).standard_normal((ORDER_SERIES, nobs + 50))
        stationary = lfilter([1], [1, -0.5], shocks)[:, 50:]
        once = stationary.cumsum(axis=1)
        designs = [
            (0, stationary),
            (0, stationary + 0.05 * np.arange(nobs)),
            (1, once),
            (2, once.cumsum(axis=1)),
        ]
        for name, rule in rules.items():
            shares = (np.mean([rule(y) == true for y in series]) for true, series in designs)
            rows.append([name, str(nobs), *(f"{100 * share:.0f}" for share in shares)])
    return Table(["method", "T", "I(0)", "I(0), trending", "I(1)", "I(2)"], rows)


if __name__ == "__main__":
    for part in sys.argv[1:] or ["speed", "order"]:
        page, table = {"speed": ("many-series.md", speed), "order": ("order.md", order)}[part]
        rewrite(page, part, render(table(), "markdown"))

"""How long a user waits: look-ups, a test on a series, a simulation on the spot, a report."""

from __future__ import annotations

import tempfile
import time
import warnings
from functools import partial

import numpy as np
from scipy.special import ndtr
from statsmodels.tsa.adfvalues import mackinnonp
from statsmodels.tsa.stattools import adfuller

import cvgen
from benchmarks.timing import Row, best_seconds, in_new_process, speed_up, spell, within
from cvgen.families.validation import specify
from cvgen.tables.on_the_spot import simulate_cell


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
        speed_up("cvgen.pvalue, one value", "statsmodels' mackinnonp", one[0] / 100, one[1] / 100, 10),
        Row(
            work="cvgen.pvalue, a million values",
            against="scipy.special.ndtr",
            target="within 5x its time",
            measured=f"{many / floor:.1f}x ({spell(many)} against {spell(floor)})",
            met=many <= 5 * floor,
        ),
        speed_up("cvgen.adf with a lag search, T = 200", "statsmodels' adfuller", *routine, 5),
    ]


def _waits() -> list[Row]:
    rng = np.random.default_rng(0)
    command = min(in_new_process("-m", "cvgen", "pvalue", "adf", "-3", "--nobs", "57")[0] for _ in range(5))
    typical = specify("fourier-adf", {"nobs": 200, "trend": "ct", "frequency": 1.3, "lags": 4})
    (on_the_spot,) = best_seconds(partial(simulate_cell, typical), rounds=2)
    (long_series,) = best_seconds(partial(cvgen.adf, rng.standard_normal(10**6).cumsum()), rounds=1)
    started = time.perf_counter()
    cvgen.report({f"series {n}": rng.standard_normal(240).cumsum() for n in range(15)}).render("html")
    report = time.perf_counter() - started
    with tempfile.TemporaryDirectory() as empty:
        script = "import cvgen; cvgen.pvalue('adf', -3.0, nobs=12)"
        cold = in_new_process("-c", script, environment={"NUMBA_CACHE_DIR": empty, "CVGEN_CACHE_DIR": empty})[
            0
        ]
    return [
        within("cvgen pvalue from the tables, whole process", command, 1),
        within("on the spot: Fourier ADF, T = 200, frequency 1.3, 4 lags", on_the_spot, 3),
        within("first simulation ever, compilation included", cold, 30),
        within("cvgen.adf with a lag search, a million points", long_series, 10),
        within("HTML report on 15 series of T = 240", report, 60),
    ]


def measure() -> list[Row]:
    return [*_in_process(), *_waits()]

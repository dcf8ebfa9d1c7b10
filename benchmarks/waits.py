"""The longest waits that a user meets: first use, long series, and two breaks with lags.

The peer is commit 66a1154, the last before these were tuned, which needs the repository's history.
"""

from __future__ import annotations

import io
import os
import subprocess
import tarfile
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np

import cvgen
from benchmarks.timing import Row, in_new_process, slow_down, speed_up, spell
from cvgen.core.registry import ONE_SERIES_TESTS
from cvgen.core.text_tables import Table
from cvgen.engine.compilation import compile_kernels

BASELINE = "66a1154"
LONG = 20_000

_SET_UP = "import time, numpy, cvgen; y = numpy.random.default_rng(0).normal(size={}).cumsum()\n"
_TIMED = "{0}\nstarted = time.perf_counter()\n{0}\nprint(time.perf_counter() - started)"
_LEE_STRAZICICH = "cvgen.simulate('lee-strazicich', nobs=200, replications=4000, workers=1, {})"


def _unpacked_baseline(folder: str) -> dict[str, str]:
    """The environment in which a new process imports it."""
    root = Path(__file__).parents[1]
    archive = subprocess.run(["git", "archive", BASELINE], cwd=root, capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return {"PYTHONPATH": os.pathsep.join([folder, f"{folder}/db"]), "PYTHONSAFEPATH": "1"}


def _first_use(call: str, environment: dict[str, str]) -> float:
    with tempfile.TemporaryDirectory() as empty:
        caches = {"NUMBA_CACHE_DIR": empty, "CVGEN_CACHE_DIR": empty}
        return in_new_process("-c", _SET_UP.format(200) + call, environment=environment | caches)[0]


def measure() -> list[Row]:
    with tempfile.TemporaryDirectory() as folder:
        baseline = _unpacked_baseline(folder)
        first = _first_use("cvgen.adf(y, errors='fitted')", {})
        earlier = _first_use("cvgen.pvalue('adf', -3.0, nobs=12)", baseline)
        against = f"a first simulation at {BASELINE}"
        rows = [slow_down("a first fitted ADF, with its compilation", against, first, earlier)]
        for break_in in ("intercept", "both"):
            for lags in ("aic", "t-stat", 2, 8):
                script = _SET_UP.format(1) + _TIMED.format(_LEE_STRAZICICH.format(f"{break_in=}, {lags=}"))
                times = (
                    float(in_new_process("-c", script, environment=each)[1]) / 4000 for each in ({}, baseline)
                )
                rows.append(
                    speed_up(f"a Lee-Strazicich draw, T = 200, {break_in}, lags {lags}", BASELINE, *times)
                )
    return rows


def _seconds(routine: Any, y: np.ndarray, **options: Any) -> tuple[float, Any]:
    started = time.perf_counter()
    result = routine(y, **options)
    return time.perf_counter() - started, result


def table() -> Table:
    """Each default call on a long walk, with compiled kernels and an empty cache."""
    y, rows = np.random.default_rng(0).normal(size=LONG).cumsum(), []
    with tempfile.TemporaryDirectory() as empty:
        os.environ["CVGEN_CACHE_DIR"] = empty
        compile_kernels()
        for test in ONE_SERIES_TESTS.values():
            routine, dated = (
                getattr(cvgen, test.function_name),
                test.arguments.options.get("break_at", 0) is None,
            )
            options = {"period": 12} if "period" in test.arguments.options else {}
            options = {"break_at": LONG // 2} if dated else options
            tables, fitted = _seconds(routine, y, **options), _seconds(routine, y, errors="fitted", **options)
            rows.append((test.id, spell(tables[0]), spell(fitted[0]), f"{fitted[1].replications:,}"))
        cvgen.report(y[:100])
        reports = (spell(_seconds(cvgen.report, y, errors=errors)[0]) for errors in ("gaussian", "fitted"))
        rows.append(("report", *reports, ""))
    return Table((f"T = {LONG:,}", "tables", "fitted null", "its draws"), rows)

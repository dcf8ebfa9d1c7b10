"""The wait for default calls on a very long series, in seconds of one core."""

from __future__ import annotations

import os
import tempfile
import time
from collections.abc import Iterator
from typing import Any

import numpy as np

import cvgen
from benchmarks.rates import save
from cvgen.core.registry import ONE_SERIES_TESTS

LONG = 20_000
# Light and heavy kernels of each kind.
TESTS = ("adf", "kpss", "fourier-adf", "zivot-andrews", "lee-strazicich")


def _timed(routine: Any, nobs: int, **options: Any) -> tuple[float, Any]:
    y = np.random.default_rng(0).normal(size=nobs).cumsum()
    started = time.process_time()
    result = routine(y, **options)
    return round(time.process_time() - started, 3), result


def long_series() -> Iterator[dict[str, object]]:
    for test in map(ONE_SERIES_TESTS.__getitem__, TESTS):
        routine, needed = getattr(cvgen, test.function_name), {"period": 12, "break_at": 100}
        options = {name: needed[name] for name, default in test.arguments.options.items() if default is None}
        _timed(routine, 200, errors="fitted", replications=99, **options)  # compiles
        tables, _ = _timed(routine, LONG, errors="gaussian", **options)
        fitted, result = _timed(routine, LONG, errors="fitted", **options)
        yield {
            "test": test.id,
            "core_seconds_tables": tables,
            "core_seconds_fitted": fitted,
            "draws": result.replications,
        }


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as empty:
        os.environ.update(CVGEN_CACHE_DIR=empty, CVGEN_ENGINE="numba")
        save("performance", long_series)

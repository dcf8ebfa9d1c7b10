"""The wait for each default call on a very long series, on all cores."""

from __future__ import annotations

import os
import tempfile
import time
from collections.abc import Iterator
from typing import Any

import numpy as np

import cvgen
from benchmarks.rates import save
from cvgen.core.definition import Definition
from cvgen.core.registry import ONE_SERIES_TESTS

LONG = 20_000


def _timed(test: Definition, nobs: int, **options: Any) -> tuple[float, Any]:
    y, needed = np.random.default_rng(0).normal(size=nobs).cumsum(), {"period": 12, "break_at": nobs // 2}
    options |= {name: needed[name] for name in needed if test.arguments.options.get(name, 0) is None}
    started = time.perf_counter()
    result = getattr(cvgen, test.function_name)(y, **options)
    return round(time.perf_counter() - started, 3), result


def long_series() -> Iterator[dict[str, object]]:
    for test in ONE_SERIES_TESTS.values():
        _timed(test, 200, errors="fitted", replications=99)  # compiles
        tables, _ = _timed(test, LONG, errors="gaussian")
        fitted, result = _timed(test, LONG, errors="fitted")
        yield {
            "test": test.id,
            "seconds_tables": tables,
            "seconds_fitted": fitted,
            "draws": result.replications,
        }


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as empty:
        os.environ.update(CVGEN_CACHE_DIR=empty, CVGEN_ENGINE="numba")
        save("performance", long_series)

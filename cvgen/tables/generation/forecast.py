"""What a generation would cost, from timing a few replications of each piece."""

from __future__ import annotations

import time
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from cvgen.core.errors import StoreError
from cvgen.core.locations import draft_path
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.simulation.batches import Batch
from cvgen.simulation.sources import null_source
from cvgen.simulation.workload import Workload
from cvgen.tables.generation.draft import store_file
from cvgen.tables.generation.generate import missing_work
from cvgen_db.store import Store

# Measured on the shipped store, surfaces included.
_BYTES_A_CELL = 222
# Binning one statistic, and turning one cell's counts into quantiles.
_SECONDS_A_STATISTIC, _SECONDS_A_CELL = 2e-9, 2e-3
_PROBE_SECONDS = 0.005


@dataclass(frozen=True)
class Forecast:
    kernel: str
    cells: int
    to_simulate: int
    core_seconds: float
    bytes: int


def forecast(path: Path | None, cells: Mapping[Specification, int], seed: int) -> list[Forecast]:
    """One line a kernel. Cells that the store, or its unfinished draft, already has cost nothing."""
    path = path and store_file(path)
    existing = [file for file in ((draft_path(path), path) if path else ()) if file.exists()]
    store = Store(existing[0], error=StoreError) if existing else None
    pending: dict[str, list[Workload]] = defaultdict(list)
    for workload in missing_work(store, cells, seed):
        pending[TESTS[workload.specs[0].test].kernel].append(workload)
    clock = _fine_clock()
    return [
        Forecast(
            kernel,
            count,
            sum(len(workload.specs) for workload in pending[kernel]),
            sum(_measured_seconds(workload, clock) for workload in pending[kernel]),
            count * _BYTES_A_CELL,
        )
        for kernel, count in Counter(TESTS[spec.test].kernel for spec in cells).items()
    ]


def _fine_clock() -> Callable[[], float]:
    """The thread's own time, which a busy machine does not inflate, unless it ticks too slowly for a probe.

    On Windows it ticks every 15.6 ms, whatever resolution it declares.
    """
    started = time.thread_time()
    while (tick := time.thread_time() - started) == 0:
        pass
    return time.thread_time if tick < _PROBE_SECONDS / 20 else time.perf_counter


def _measured_seconds(workload: Workload, clock: Callable[[], float]) -> float:
    seconds = 0.0
    for stage in workload.stages():
        specs = tuple(workload.specs[row] for row in stage.rows)
        count = 16 * max(1, round(_PROBE_SECONDS / stage.seconds_each / 16))
        source = null_source(specs[0], workload.nulls[0], workload.seed)
        Batch(specs, source, 0, 1).statistics()  # compiles and prepares
        started = clock()
        Batch(specs, source, 0, count).statistics()
        each = (clock() - started) / count + len(specs) * _SECONDS_A_STATISTIC
        seconds += each * (stage.stop - stage.start)
    return len(workload.nulls) * seconds + len(workload.specs) * _SECONDS_A_CELL

"""What a generation would cost, from timing a few replications of each piece."""

from __future__ import annotations

import time
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from cvgen.core.errors import StoreError
from cvgen.core.locations import draft_path
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.simulation.batches import Batch
from cvgen.simulation.sources import null_source
from cvgen.simulation.workload import Workload
from cvgen.tables.cell_keys import family_of, family_options, place_of
from cvgen.tables.generation.draft import store_file
from cvgen.tables.generation.generate import SECONDS_A_CELL, missing_work
from cvgen.tables.generation.surfacing import fitting_seconds
from cvgen_db.records import Family, Place
from cvgen_db.store import Store

# Measured on the shipped store, surfaces included.
_BYTES_A_CELL = 222
# Binning one statistic.
_SECONDS_A_STATISTIC = 2e-9
_PROBE_SECONDS = 0.005


@dataclass(frozen=True)
class Forecast:
    kernel: str
    cells: int
    to_simulate: int
    core_seconds: float
    bytes: int
    # The part of `core_seconds` that goes on fitting surfaces.
    fitting_seconds: float


def forecast(path: Path | None, cells: Mapping[Specification, int], seed: int) -> list[Forecast]:
    """One line a kernel. Cells that the store, or its unfinished draft, already has cost nothing."""
    path = path and store_file(path)
    existing = [file for file in ((draft_path(path), path) if path else ()) if file.exists()]
    store = Store(existing[0], error=StoreError) if existing else None
    pending: dict[str, list[Workload]] = defaultdict(list)
    for workload in missing_work(store, cells, seed):
        pending[TESTS[workload.specs[0].test].kernel].append(workload)
    clock, fitting = _fine_clock(), _fitting_seconds(store, pending)
    return [
        Forecast(
            kernel,
            count,
            sum(len(workload.specs) for workload in pending[kernel]),
            sum(_measured_seconds(workload, clock) for workload in pending[kernel]) + fitting[kernel],
            count * _BYTES_A_CELL,
            fitting[kernel],
        )
        for kernel, count in Counter(TESTS[spec.test].kernel for spec in cells).items()
    ]


def _fitting_seconds(store: Store | None, pending: Mapping[str, list[Workload]]) -> dict[str, float]:
    """By kernel. A family is fitted whole if it gains a cell, or if an interrupted run left it unfitted."""
    places: dict[Family, set[Place]] = defaultdict(set)
    for workload in chain.from_iterable(pending.values()):
        for spec in workload.specs:
            places[family_of(spec)].add(place_of(spec))
    for family in store.families() if store else ():
        if store and (family in places or not store.surfaces(family)):
            places[family].update(store.replications(family))
    seconds: dict[str, float] = defaultdict(float)
    for family, cells in places.items():
        if definition := TESTS.get(family_options(family)[0]):
            seconds[definition.kernel] += fitting_seconds(cells)
    return seconds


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
        Batch(specs, source, 0, 1, compiled=True).statistics()  # compiles and prepares
        started = clock()
        Batch(specs, source, 0, count, compiled=True).statistics()
        each = (clock() - started) / count + len(specs) * _SECONDS_A_STATISTIC
        seconds += each * (stage.stop - stage.start)
    return len(workload.nulls) * seconds + len(workload.specs) * SECONDS_A_CELL

"""Cut cells into batches, run them on any executor, and add up what comes back."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

from cvgen.core.arrays import Integers
from cvgen.core.processes import Null
from cvgen.core.registry import TESTS
from cvgen.lanes.engines import MOST_LANES
from cvgen.simulation.batches import Batch
from cvgen.simulation.histogram import BINS, Binning, QuantileFunction, count, least_favourable
from cvgen.simulation.sources import null_source
from cvgen.simulation.workload import Workload

_MOST_IN_BATCH = 2**24


@dataclass(eq=False)
class Tally:
    """A workload's counts so far, under each of its nulls."""

    workload: Workload
    binnings: dict[Null, Binning] = field(default_factory=dict)
    counts: dict[Null, Integers] = field(default_factory=dict)
    outstanding: int = 0

    def quantile_function(self, row: int) -> QuantileFunction:
        tail = TESTS[self.workload.specs[row].test].tail
        each = [
            partial(self.binnings[null].quantiles, row, counts[row]) for null, counts in self.counts.items()
        ]
        return least_favourable(each, tail)


@dataclass(frozen=True, eq=False)
class _Task:
    tally: Tally
    null: Null
    rows: Integers
    batch: Batch
    seconds: float


def run(
    workloads: Iterable[Workload],
    executor: Executor,
    *,
    in_flight: int,
    batch_seconds: float,
    advance: Callable[[float], None],
    compiled: bool = True,
) -> Iterator[Tally]:
    """Yield each workload's tally once it is whole. `advance` is told of estimated seconds done.

    Unless `compiled`, each workload takes the engine that should finish it first.
    """
    tasks = (task for workload in workloads for task in _tasks(workload, batch_seconds, compiled))
    running: dict[Future[Any], _Task] = {}
    try:
        while True:
            for task in islice(tasks, in_flight - len(running)):
                binning = task.tally.binnings[task.null].select(task.rows)
                running[executor.submit(count, task.batch, binning)] = task
            if not running:
                return
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                task = running.pop(future)
                task.tally.counts[task.null][task.rows] += future.result()
                task.tally.outstanding -= 1
                advance(task.seconds)
                if not task.tally.outstanding:
                    yield task.tally
    finally:
        for future in running:
            future.cancel()


def _tasks(workload: Workload, batch_seconds: float, compiled: bool) -> Iterator[_Task]:
    tally, pieces = Tally(workload), []
    replications = max(workload.stops) * len(workload.nulls)
    for null in workload.nulls:
        source = null_source(workload.specs[0], null, workload.seed)
        whole = Batch(workload.specs, source, 0, replications, compiled or None).on_one_engine()
        tally.binnings[null] = Binning.from_pilot(whole)
        tally.counts[null] = np.zeros((len(workload.specs), BINS), np.int64)
        pieces += [(null, *piece) for piece in _pieces(workload, whole, batch_seconds)]
    tally.outstanding = len(pieces)
    for piece in pieces:
        yield _Task(tally, *piece)


def _pieces(
    workload: Workload, whole: Batch, batch_seconds: float
) -> Iterator[tuple[Integers, Batch, float]]:
    for stage in workload.stages():
        specs = tuple(workload.specs[row] for row in stage.rows)
        rows = np.array(stage.rows)
        size = min(256 * max(1, round(batch_seconds / stage.seconds_each / 256)), _MOST_IN_BATCH)
        size = size if whole.compiled else max(size, MOST_LANES)
        for start in range(stage.start, stage.stop, size):
            batch = replace(whole, specs=specs, start=start, stop=min(start + size, stage.stop))
            yield rows, batch, len(batch) * stage.seconds_each

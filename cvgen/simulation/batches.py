"""The one loop that runs a source of series through a kernel, a cache-sized chunk at a time."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.families.kernels import prepare
from cvgen.lanes.arrays import aligned_empty
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.vector import LANES
from cvgen.simulation.sources import GivenSeries, SeriesSource

# Numbers in a chunk of series, and of statistics.
_SERIES_CHUNK, _OUTPUT_CHUNK = 2**18, 2**20
_BATCH_NANOSECONDS = 5e7


@dataclass(frozen=True)
class Batch:
    """Replications start..stop - 1 of a source, for specifications that share a kernel and a length."""

    specs: tuple[Specification, ...]
    source: SeriesSource
    start: int
    stop: int

    def __len__(self) -> int:
        return self.stop - self.start

    def chunks(self) -> Iterator[Floats]:
        """Statistics, a row for each specification. Each chunk is overwritten by the next."""
        shape, run = self.source.shape, prepared(self.specs)
        first, last = self.start // LANES, -(-self.stop // LANES)
        size = max(1, min(_SERIES_CHUNK // math.prod(shape), _OUTPUT_CHUNK // len(self.specs)) // LANES)
        series = out = np.empty(0)
        for block in range(first, last, size):
            count = min(size, last - block)
            if count != len(series):
                series, out = aligned_empty(count, *shape), aligned_empty(len(self.specs), count)
            self.source.fill(block, series)
            run(series, out)
            offset = block * LANES
            yield out.reshape(len(self.specs), -1)[:, max(self.start - offset, 0) : self.stop - offset]

    def statistics(self, out: Floats | None = None) -> Floats:
        result, done = np.empty((len(self.specs), len(self))) if out is None else out, 0
        for chunk in self.chunks():
            result[:, done : done + chunk.shape[1]] = chunk
            done += chunk.shape[1]
        return result

    def statistics_on_threads(self, workers: int, advance: Callable[[float], None] | None = None) -> Floats:
        """The same numbers as `statistics`. `advance` is told of each count of replications done."""
        result = np.empty((len(self.specs), len(self)))
        work = max(TESTS[spec.test].cost.work(spec) for spec in self.specs)
        size = LANES * max(1, round(min(_BATCH_NANOSECONDS / work, len(self) / workers) / LANES))

        def fill(start: int) -> int:
            part = Batch(self.specs, self.source, start, min(start + size, self.stop))
            part.statistics(out=result[:, start - self.start : part.stop - self.start])
            return len(part)

        with ThreadPoolExecutor(workers) as threads:
            for done in threads.map(fill, range(self.start, self.stop, size)):
                if advance:
                    advance(done)
        return result


@lru_cache(maxsize=4)
def prepared(specs: tuple[Specification, ...]) -> Kernel:
    return prepare(specs)


def statistics_of(specs: tuple[Specification, ...], series: Floats) -> Floats:
    """The kernel's statistics for given series, one in each row and in any units: result[spec, series]."""
    result = np.empty((len(specs), len(series)))
    for centre in {spec.has_constant for spec in specs}:
        rows = [row for row, spec in enumerate(specs) if spec.has_constant == centre]
        batch = Batch(
            tuple(specs[row] for row in rows), GivenSeries(series, centre, specs[0].is_panel), 0, len(series)
        )
        result[rows] = batch.statistics()
    return result

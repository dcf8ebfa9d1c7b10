"""The one loop that runs a source of series through a kernel, a cache-sized chunk at a time."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from dataclasses import dataclass, replace
from functools import cache, lru_cache

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.families.kernels import kernel_module, prepare
from cvgen.lanes import engines
from cvgen.lanes.arrays import aligned_empty, as_one_block
from cvgen.lanes.jit import wait_for
from cvgen.lanes.kernel_calls import Kernel, PlainKernel
from cvgen.lanes.vector import LANES
from cvgen.simulation.sources import GivenSeries, SeriesSource
from cvgen.simulation.workload import seconds_each

# Numbers in a chunk of series, and of statistics.
_SERIES_CHUNK, _OUTPUT_CHUNK = 2**18, 2**20
# The numpy engine needs wide blocks more than it needs the cache, so only memory bounds its chunks.
_NUMPY_CHUNK = 2**20
_BATCH_NANOSECONDS = 5e7
_SECONDS_TO_COMPILE_A_SOURCE = 2.0


@dataclass(frozen=True)
class Batch:
    """Replications start..stop - 1 of a source, for specifications that share a kernel and a length."""

    specs: tuple[Specification, ...]
    source: SeriesSource
    start: int
    stop: int
    # None leaves the engine to be chosen by cost. CVGEN_ENGINE overrides either.
    compiled: bool | None = None
    # Whether the light kernels beside a compiled one, such as the source's, choose their own engines.
    mixed: bool = False

    def __len__(self) -> int:
        return self.stop - self.start

    def on_one_engine(self) -> Batch:
        """With the engine settled, for all parts that are cut from it."""
        if (wanted := engines.setting()) != "auto":
            return replace(self, compiled=wanted == "numba")
        if self.compiled is not None:
            return self
        if not self.can_compile or not engines.prefers_numpy(self.module, self.numpy_seconds()):
            drawing = engines.passing_seconds(self.source.shape, len(self), LANES * self._compiled_blocks)
            return replace(self, compiled=True, mixed=drawing < _SECONDS_TO_COMPILE_A_SOURCE)
        return replace(self, compiled=False)

    def numpy_seconds(self) -> float:
        return engines.numpy_seconds(
            1e9 * seconds_each(self.specs, _work_in_wide_blocks), len(self), LANES * self._numpy_blocks
        )

    @property
    def can_compile(self) -> bool:
        return not isinstance(prepared(self.specs), PlainKernel)

    @property
    def module(self) -> str:
        """The name of the kernel's module."""
        return _module_name(self.specs[0].test)

    @property
    def _compiled_blocks(self) -> int:
        return max(
            1, min(_SERIES_CHUNK // math.prod(self.source.shape), _OUTPUT_CHUNK // len(self.specs)) // LANES
        )

    @property
    def _numpy_blocks(self) -> int:
        numbers = max(math.prod(self.source.shape), len(self.specs))
        lanes = min(engines.MOST_LANES, _NUMPY_CHUNK // numbers)
        # A block that is split by lag must be wider to begin with.
        return max(1, lanes * (2 if any(map(_searches_at_chosen_lags, self.specs)) else 1) // LANES)

    def chunks(self) -> Iterator[Floats]:
        """Statistics, a row for each specification. Each chunk is overwritten by the next."""
        first, last = self.start // LANES, -(-self.stop // LANES)
        batch = self.on_one_engine()
        run = batch._compiled_chunks if batch.compiled else batch._numpy_chunks
        for block, out in run(first, last):
            offset = block * LANES
            yield out.reshape(len(self.specs), -1)[:, max(self.start - offset, 0) : self.stop - offset]

    def _compiled_chunks(self, first: int, last: int) -> Iterator[tuple[int, Floats]]:
        shape, run, size = self.source.shape, prepared(self.specs), self._compiled_blocks
        wait_for(self.module)
        series = out = np.empty(0)
        for block in range(first, last, size):
            count = min(size, last - block)
            if count != len(series):
                series, out = aligned_empty(count, *shape), aligned_empty(len(self.specs), count)
            with nullcontext() if self.mixed else engines.compiled_lanes():
                self.source.fill(block, series)
                run(series, out)
            if not isinstance(run, PlainKernel):
                engines.note_compiled(self.module)
            yield block, out

    def _numpy_chunks(self, first: int, last: int) -> Iterator[tuple[int, Floats]]:
        """Sources fill the same blocks for either engine, which are joined here."""
        run, passes = prepared(self.specs), max(1, -(-(last - first) // self._numpy_blocks))
        size = max(1, -(-(last - first) // passes))
        for block in range(first, last, size):
            count = min(size, last - block)
            with engines.charged_to(self.module):
                with engines.numpy_lanes(LANES):
                    self.source.fill(block, series := aligned_empty(count, *self.source.shape))
                series = as_one_block(series)
                series.flags.writeable = False  # which saves a copy at each reading
                with engines.numpy_lanes(count * LANES):
                    run(series, out := aligned_empty(len(self.specs), 1))
            yield block, out

    def statistics(self, out: Floats | None = None, advance: Callable[[float], None] | None = None) -> Floats:
        """result[spec, replication]. `advance` is told of each count of replications done."""
        result, done = np.empty((len(self.specs), len(self))) if out is None else out, 0
        for chunk in self.chunks():
            result[:, done : done + chunk.shape[1]] = chunk
            done += chunk.shape[1]
            if advance:
                advance(chunk.shape[1])
        return result

    def statistics_on_threads(self, workers: int, advance: Callable[[float], None] | None = None) -> Floats:
        """The same numbers as `statistics`. Only compiled kernels gain from threads."""
        batch = self.on_one_engine()
        if not batch.compiled:
            return batch.statistics(advance=advance)
        result = np.empty((len(self.specs), len(self)))
        work = max(TESTS[spec.test].cost.work(spec) for spec in self.specs)
        size = LANES * max(1, round(min(_BATCH_NANOSECONDS / work, len(self) / workers) / LANES))

        def fill(start: int) -> int:
            part = replace(batch, start=start, stop=min(start + size, self.stop))
            part.statistics(out=result[:, start - self.start : part.stop - self.start])
            return len(part)

        with ThreadPoolExecutor(workers) as threads:
            for done in threads.map(fill, range(self.start, self.stop, size)):
                if advance:
                    advance(done)
        return result


def _searches_at_chosen_lags(spec: Specification) -> bool:
    return TESTS[spec.test].cost.search_work is not None and isinstance(spec.lags, str)


def _work_in_wide_blocks(spec: Specification) -> float:
    """A search for dates runs at every lag that some lane chose, which in a wide block is all of them."""
    return TESTS[spec.test].cost.work(spec) * (1 + spec.top_lag / 20 * _searches_at_chosen_lags(spec))


@cache
def _module_name(test: str) -> str:
    return kernel_module(test).__name__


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

"""Run a kernel over a range of replications, a cache-sized chunk at a time."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from cvgen.arrays import Floats
from cvgen.simulation.kernels import Kernel, prepare
from cvgen.simulation.lane_arrays import aligned_empty
from cvgen.simulation.lanes import LANES
from cvgen.simulation.random import draw, stream_key
from cvgen.specification import Specification
from cvgen.statistics.definition import Null

_ROOTS = {"random-walk": 1.0, "white-noise": 0.0}
# Numbers in a chunk of series, and of statistics.
_SERIES_CHUNK, _OUTPUT_CHUNK = 2**18, 2**20


@dataclass(frozen=True)
class Batch:
    """Replications start..stop - 1 of specifications that share a kernel and a length."""

    specs: tuple[Specification, ...]
    null: Null
    seed: int
    start: int
    stop: int

    def __len__(self) -> int:
        return self.stop - self.start

    def chunks(self) -> Iterator[Floats]:
        """Statistics, a row for each specification. Each chunk is overwritten by the next."""
        nobs, run = self.specs[0].length, prepared(self.specs)
        key = stream_key(self.seed, self.null, nobs)
        first, last = self.start // LANES, -(-self.stop // LANES)
        size = max(1, min(_SERIES_CHUNK // nobs, _OUTPUT_CHUNK // len(self.specs)) // LANES)
        series = out = np.empty(0)
        for block in range(first, last, size):
            count = min(size, last - block)
            if count != len(series):
                series, out = aligned_empty(count, nobs), aligned_empty(len(self.specs), count)
            draw(key, block, _ROOTS[self.null], series)
            run(series, out)
            offset = block * LANES
            yield out.reshape(len(self.specs), -1)[:, max(self.start - offset, 0) : self.stop - offset]

    def statistics(self, out: Floats | None = None) -> Floats:
        result, done = np.empty((len(self.specs), len(self))) if out is None else out, 0
        for chunk in self.chunks():
            result[:, done : done + chunk.shape[1]] = chunk
            done += chunk.shape[1]
        return result


@lru_cache(maxsize=4)
def prepared(specs: tuple[Specification, ...]) -> Kernel:
    return prepare(specs)


def statistics_of(specs: tuple[Specification, ...], series: Floats) -> Floats:
    """The kernel's statistics for given series, one in each row: result[spec, series]."""
    count, nobs = series.shape
    blocks = -(-count // LANES)
    padded = np.resize(series, (blocks * LANES, nobs))
    lanes, out = aligned_empty(blocks, nobs), aligned_empty(len(specs), blocks)
    lanes[:] = padded.reshape(blocks, LANES, nobs).transpose(0, 2, 1)
    prepared(specs)(lanes, out)
    return out.reshape(len(specs), -1)[:, :count]

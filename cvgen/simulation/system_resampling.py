"""A source of several series: wild-bootstrap draws from a fitted vector autoregression."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.processes import VectorAutoregression
from cvgen.lanes.arrays import as_lanes
from cvgen.lanes.jit import block_kernel
from cvgen.lanes.random import Key, initial_state, sfc64, stream_key
from cvgen.lanes.vector import LANES, lane_numbers, reinterpret, splat

_BITS_OF_ONE = np.uint64(0x3FF0000000000000)


@dataclass(frozen=True, eq=False)
class ResampledSystem:
    recipe: VectorAutoregression
    seed: int

    @property
    def shape(self) -> tuple[int, ...]:
        return self.recipe.path.shape[::-1]

    @cached_property
    def _tables(self) -> tuple[Key, Floats, Floats, Floats]:
        ar, path, shocks = (np.array(table, order="C") for table in self.recipe)
        return stream_key(self.seed, "signs", 0), ar, path, shocks

    def fill(self, first_block: int, out: Floats) -> None:
        _resample(*self._tables, first_block, out)


@block_kernel(arrays=1)
def _resample(key: Key, ar: Floats, path: Floats, shocks: Floats, first_block: int, out: Floats) -> None:
    series = as_lanes(out)
    variables, nobs = out.shape[1], out.shape[2]
    for block in range(len(out)):
        a, b, c = initial_state(key, lane_numbers() + (first_block + block) * LANES)
        bits = a
        for t in range(nobs):
            if t & 63 == 0:
                bits, a, b, c = sfc64(a, b, c, (t >> 6) + 1)
            sign, bits = reinterpret((bits << 63) | _BITS_OF_ONE, np.float64), bits >> 1
            for i in range(variables):
                value = splat(path[t, i]) + sign * shocks[t, i]
                for lag in range(len(ar) if t >= len(ar) else 0):
                    for j in range(variables):
                        value += ar[lag, i, j] * series[block, j, t - 1 - lag]
                series[block, i, t] = value

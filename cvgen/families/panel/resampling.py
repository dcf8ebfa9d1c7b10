"""A source of panels: wild-bootstrap draws from a fitted model."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.families.disagreement import evenly_sized
from cvgen.lanes.arrays import as_lanes, matrix, vector
from cvgen.lanes.jit import block_kernel
from cvgen.lanes.random import Key, initial_state, sfc64, stream_key
from cvgen.lanes.vector import LANES, lane_numbers, reinterpret, splat

_BITS_OF_ONE = np.uint64(0x3FF0000000000000)


@dataclass(frozen=True, eq=False)
class ResampledPanel:
    """The arrays are a `PanelModel`'s. With `shared` signs the draws keep the units' correlation."""

    ar: Floats
    shocks: Floats
    path: Floats
    integrated: bool
    shared: bool
    seed: int

    @property
    def shape(self) -> tuple[int, ...]:
        units, size, nobs = self.shocks.shape
        return units * size, nobs

    @property
    def stages(self) -> list[tuple[str, ResampledPanel]]:
        """This null, built up a feature at a time, for the note on why the tables disagree."""
        separate = replace(self, shared=False)
        even = evenly_sized(self.shocks.swapaxes(1, 2)).swapaxes(1, 2)
        stages = [("serial correlation or drift", replace(separate, shocks=even))]
        stages.append(("changing variance or outliers", separate))
        return stages + [("correlation between the units", self)] * self.shared

    @cached_property
    def _tables(self) -> tuple[Key, Floats, Floats, Floats]:
        ar, shocks, path = (np.array(table, order="C") for table in (self.ar, self.shocks, self.path))
        return stream_key(self.seed, "signs", 0), ar, shocks, path

    def fill(self, first_block: int, out: Floats) -> None:
        _resample(*self._tables, float(self.integrated), self.shared, first_block, out)


@block_kernel(arrays=1)
def _resample(
    key: Key,
    ar: Floats,
    shocks: Floats,
    path: Floats,
    root: float,
    shared: bool,
    first_block: int,
    out: Floats,
) -> None:
    series, (units, size, nobs) = as_lanes(out), shocks.shape
    signs, errors = vector(nobs), matrix(size, nobs)
    for block in range(len(series)):
        a, b, c = initial_state(key, lane_numbers() + (first_block + block) * LANES)
        bits, words = a, 0
        for unit in range(units):
            for t in range(0 if unit and shared else nobs):
                if t & 63 == 0:
                    words += 1
                    bits, a, b, c = sfc64(a, b, c, words)
                signs[t], bits = reinterpret((bits << 63) | _BITS_OF_ONE, np.float64), bits >> 1
            for t in range(nobs):
                for i in range(size):
                    error = signs[t] * shocks[unit, i, t]
                    for lag in range(min(ar.shape[1], t)):
                        for j in range(size):
                            error += ar[unit, lag, i, j] * errors[j, t - 1 - lag]
                    errors[i, t] = error
            for i in range(size):
                # The model has y last, and a test has it first.
                level, row = splat(0.0), unit * size + (i + 1) % size
                for t in range(nobs):
                    level = root * level + errors[i, t]
                    series[block, row, t] = level + path[unit, i, t]

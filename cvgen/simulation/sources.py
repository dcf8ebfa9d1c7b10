"""Where simulated series come from. `batches.Batch` runs any of these through any kernel."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.processes import Null, SystemProcess
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.lanes.arrays import aligned_empty, as_lanes
from cvgen.lanes.jit import block_kernel
from cvgen.lanes.random import Key, draw, stream_key
from cvgen.lanes.vector import LANES
from cvgen.numerics.regression import standardise

_ROOTS = {"random-walk": 1.0, "white-noise": 0.0}


class SeriesSource(Protocol):
    """Replication i must depend on i alone, so that no division of the work can change a result.

    Kernels work on sums of squares, so a source gives them series that are centred (unless the test has
    no constant) and of moderate size.
    """

    @property
    def shape(self) -> tuple[int, ...]:
        """Of one replication: (T,) for one series, and (series, T) for several."""

    def fill(self, first_block: int, out: Floats) -> None:
        """out[b, t, lane] = replication (first_block + b) * LANES + lane. Threads call it at once."""


@dataclass(frozen=True)
class GaussianSeries:
    """The tables' nulls: a random walk or white noise, with independent standard normal errors."""

    null: Null
    seed: int
    nobs: int

    @property
    def shape(self) -> tuple[int, ...]:
        return (self.nobs,)

    @cached_property
    def _key(self) -> Key:
        return stream_key(self.seed, self.null, self.nobs)

    def fill(self, first_block: int, out: Floats) -> None:
        draw(self._key, first_block, _ROOTS[self.null], out)


@dataclass(frozen=True)
class GaussianSystem:
    """Several series, each from a stream of its own."""

    process: SystemProcess
    seed: int
    nobs: int

    @property
    def shape(self) -> tuple[int, ...]:
        return self.process.walks + self.process.noises, self.nobs

    @cached_property
    def _key(self) -> Key:
        return stream_key(self.seed, f"{self.shape[0]} series", self.nobs)

    def fill(self, first_block: int, out: Floats) -> None:
        walks, noises, drift, accelerates, _ = self.process
        size, streams = walks + noises, out.reshape(-1, *out.shape[2:])
        draw(self._key, first_block * size, 0.0 if noises else 1.0, streams)
        if noises:
            _accumulate(walks, 1, out)
        if drift:
            time = np.arange(1.0, self.nobs + 1)
            path = np.cumsum(drift * time / self.nobs) if accelerates else drift * time
            out[:, 0] += (path - path.mean())[:, None]


@dataclass(frozen=True)
class SeasonalWalk:
    period: int
    seed: int
    nobs: int

    @property
    def shape(self) -> tuple[int, ...]:
        return (self.nobs,)

    def fill(self, first_block: int, out: Floats) -> None:
        GaussianSeries("white-noise", self.seed, self.nobs).fill(first_block, out)
        _accumulate(1, self.period, out.reshape(len(out), 1, *out.shape[1:]))


@block_kernel(arrays=1)
def _accumulate(count: int, period: int, out: Floats) -> None:
    """Turn the first `count` series of each block from noise into walks with steps `period` apart."""
    series = as_lanes(out)
    for block in range(len(series)):
        for i in range(count):
            for t in range(period, series.shape[2]):
                series[block, i, t] += series[block, i, t - period]


def null_source(spec: Specification, null: Null, seed: int) -> SeriesSource:
    """The Gaussian null of a test."""
    process = TESTS[spec.test].process_of(spec)
    if process and process.period:
        return SeasonalWalk(process.period, seed, spec.length)
    return GaussianSystem(process, seed, spec.length) if process else GaussianSeries(null, seed, spec.length)


@dataclass(frozen=True, eq=False)
class GivenSeries:
    """Series that already exist, one replication in each row and in any units. None may be constant."""

    rows: Floats
    centre: bool
    together: bool = False

    @property
    def shape(self) -> tuple[int, ...]:
        return self.rows.shape[1:]

    def fill(self, first_block: int, out: Floats) -> None:
        # Spare lanes in the last block repeat earlier rows.
        numbers = np.arange(first_block * LANES, (first_block + len(out)) * LANES)
        rows = standardise(
            self.rows.take(numbers, axis=0, mode="wrap"), centre=self.centre, together=self.together
        )
        out[:] = np.moveaxis(rows.reshape(len(out), LANES, *self.shape), 1, -1)


@dataclass(frozen=True, eq=False)
class Stacked:
    """Several sources of one series each, as one of several."""

    parts: tuple[SeriesSource, ...]

    @property
    def shape(self) -> tuple[int, ...]:
        return len(self.parts), *self.parts[0].shape

    def fill(self, first_block: int, out: Floats) -> None:
        one = aligned_empty(len(out), *self.parts[0].shape)
        for number, part in enumerate(self.parts):
            part.fill(first_block, one)
            out[:, number] = one

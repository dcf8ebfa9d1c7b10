"""Draw the series of a size or power experiment.

Replication i has the same normal draws for every process and length: common random numbers.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.errors import InputError
from cvgen.lanes.arrays import as_lanes
from cvgen.lanes.jit import block_kernel
from cvgen.lanes.random import draw, stream_key
from cvgen.lanes.vector import LANES, splat
from cvgen.workflows.power.process import Process

# In innovation standard deviations. Kernels work on sums of squares, so they lose twice these digits.
LARGEST_SIZE = 1e5


@dataclass(frozen=True)
class ProcessSeries:
    """A source of series for `simulation.batches.Batch`."""

    process: Process
    seed: int

    @property
    def shape(self) -> tuple[int, ...]:
        return (self.process.nobs,)

    @cached_property
    def _mean(self) -> Floats:
        return np.asarray(np.sum(list(self.process.terms().values()), axis=0))

    def fill(self, first_block: int, out: Floats) -> None:
        process = self.process
        draw(stream_key(self.seed, "innovations", 0), first_block, 0.0, out)
        if process.t_df < math.inf:
            others = np.empty_like(out)
            draw(stream_key(self.seed, "tails", 0), first_block, 0.0, others)
            out *= _student_factor(out**2 + others**2, process.t_df)
        _accumulate(process.ar, process.error_ar, process.error_ma, self._mean, out)


def _student_factor(squared_radius: Floats, df: float) -> Floats:
    """What turns one of a pair of normals into Student's t with variance 1 (Bailey's polar method)."""
    exponent = np.maximum(squared_radius / df, np.finfo(float).tiny)
    return np.sqrt((1 - 2 / df) * np.expm1(exponent) / exponent)


def refuse_imprecise(process: Process) -> None:
    """Refuse a process so large beside its innovations that the kernels' rounding would show."""
    response = np.zeros((1, process.nobs, LANES))
    response[0, 0] = 1.0
    _accumulate(process.ar, process.error_ar, process.error_ma, np.zeros(process.nobs), response)
    with np.errstate(over="ignore"):
        sizes = {name: np.abs(term).max() for name, term in process.terms().items()}
        # The standard deviation of the last x_t, which is the largest.
        sizes["ar"] = np.linalg.norm(response[0, :, 0])
    for name, size in sizes.items():
        if not size <= LARGEST_SIZE:
            value = getattr(process, name)
            problem = f"{name} = {value:g} makes a series of {process.nobs} too large to test precisely"
            allowed = f"a process that stays within {LARGEST_SIZE:,.0f} innovation standard deviations"
            raise InputError(name, value, allowed, problem=problem)


@block_kernel(arrays=1)
def _accumulate(ar: float, error_ar: float, error_ma: float, mean: Floats, innovations: Floats) -> None:
    """Replace the innovations by the series."""
    series = as_lanes(innovations)
    for block in range(series.shape[0]):
        level = error = previous = splat(0.0)
        for t in range(series.shape[1]):
            innovation = series[block, t]
            error = error_ar * error + (innovation + error_ma * previous)
            level = ar * level + error
            series[block, t], previous = level + mean[t], innovation

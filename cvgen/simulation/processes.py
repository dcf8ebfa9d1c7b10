"""Draw the series of a size or power experiment.

Replication i has the same normal draws for every process and length: common random numbers.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from cvgen.arrays import Floats
from cvgen.errors import InputError
from cvgen.experiments.process import Process
from cvgen.simulation.jit import kernel
from cvgen.simulation.lane_arrays import aligned_empty, as_lanes
from cvgen.simulation.lanes import LANES, splat
from cvgen.simulation.random import draw, stream_key

# In innovation standard deviations. Kernels work on sums of squares, so they lose twice these digits.
LARGEST_SIZE = 1e5
_CHUNK = 2**16  # numbers


def series_chunks(process: Process, seed: int, blocks: range) -> Iterator[Floats]:
    """Those blocks of replications as series[block, t, lane]. Each chunk is overwritten by the next."""
    normals, mixing = (stream_key(seed, purpose, 0) for purpose in ("innovations", "tails"))
    mean = np.sum(list(process.terms().values()), axis=0)
    size = min(len(blocks), max(1, _CHUNK // (process.nobs * LANES)))
    buffer = aligned_empty(size, process.nobs)
    for first in blocks[::size]:
        series = buffer[: blocks.stop - first]
        draw(normals, first, 0.0, series)
        if process.t_df < math.inf:
            others = np.empty_like(series)
            draw(mixing, first, 0.0, others)
            series *= _student_factor(series**2 + others**2, process.t_df)
        _accumulate(process.ar, process.error_ar, process.error_ma, mean, series)
        yield series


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


@kernel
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

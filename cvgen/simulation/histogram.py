"""Fine histograms, which add exactly across batches and need no more memory as replications grow.

Bins are narrowest at a distribution's centre and double in width with each doubling of the distance
from it, so the same 4096 serve a t ratio and a statistic with Cauchy tails.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cvgen.core.arrays import Floats, Integers
from cvgen.core.registry import TESTS
from cvgen.lanes.jit import kernel
from cvgen.simulation.batches import Batch

_OCTAVE_BITS, _OCTAVES = 6, 32
_HALF = _OCTAVES << _OCTAVE_BITS
BINS = 2 * _HALF
_PILOT_REPLICATIONS = 512
_SCALE_AT_AN_ATOM = 2.0**-20

_STEP = np.arange(_HALF + 1)
_DISTANCES = np.ldexp(1 + (_STEP % 2**_OCTAVE_BITS) / 2**_OCTAVE_BITS, _STEP >> _OCTAVE_BITS) - 1
_EDGES = np.concatenate([-_DISTANCES[:0:-1], _DISTANCES])


@dataclass(frozen=True, eq=False)
class Binning:
    """A centre and a scale for each specification; of the logarithm, for a positive statistic."""

    centres: Floats
    scales: Floats
    logged: NDArray[np.bool_]

    @classmethod
    def from_pilot(cls, batch: Batch) -> Binning:
        """Placed by the stream's first replications, so it is the same wherever a run starts."""
        logged = np.array([TESTS[spec.test].statistic.positive for spec in batch.specs])
        pilot = _on_binned_scale(replace(batch, start=0, stop=_PILOT_REPLICATIONS).statistics(), logged)
        low, centres, high = np.quantile(pilot, [0.05, 0.5, 0.95], axis=1, method="nearest")
        scales = np.maximum(np.minimum(centres - low, high - centres), (high - low) / 1000 + 1e-9) / 3
        # Rounded, so that a last-bit difference between processors does not move the bins.
        scales = np.exp2(np.round(np.log2(scales)))
        centres = np.round(centres / scales) * scales
        for row, spec in enumerate(batch.specs):
            # Bins that shrink towards an atom tell its probability from that of the values around it.
            if (atom := TESTS[spec.test].tables.atom(spec)) is not None:
                binned = np.log(atom) if logged[row] else atom
                if pilot[row].max() > binned - scales[row]:
                    centres[row], scales[row] = binned, _SCALE_AT_AN_ATOM
        return cls(centres, scales, logged)

    def select(self, rows: Integers) -> Binning:
        return Binning(self.centres[rows], self.scales[rows], self.logged[rows])

    def quantiles(self, row: int, counts: Integers, levels: Floats) -> Floats:
        """Interpolated within the bins."""
        cumulative = np.cumsum(counts)
        ranks = levels * cumulative[-1]
        bins = np.searchsorted(cumulative, ranks)
        share = 1 - (cumulative[bins] - ranks) / counts[bins]
        offsets = _EDGES[bins] + share * (_EDGES[bins + 1] - _EDGES[bins])
        values: Floats = self.centres[row] + self.scales[row] * offsets
        return np.exp(values) if self.logged[row] else values


def count(batch: Batch, binning: Binning) -> NDArray[np.int32]:
    """Simulate a batch into counts[spec, bin]. This is the task that workers run."""
    counts = np.zeros((len(batch.specs), BINS), np.int32)
    batch = batch.on_one_engine()
    accumulate = _accumulate if batch.compiled and not batch.mixed else _accumulate_on_numpy
    for chunk in batch.chunks():
        values = np.ascontiguousarray(_on_binned_scale(chunk, binning.logged))
        failed = accumulate(values, binning.centres, 1 / binning.scales, counts)
        if failed >= 0:
            raise ArithmeticError(f"the kernel gave NaN for {batch.specs[failed]}")
    return counts


def _on_binned_scale(values: Floats, logged: NDArray[np.bool_]) -> Floats:
    if logged.any():
        with np.errstate(divide="ignore"):  # an F statistic can round to zero, which the first bin takes
            np.log(values, out=values, where=logged[:, None])
    return values


@kernel
def _accumulate(values: Floats, centres: Floats, inverse_scales: Floats, counts: NDArray[np.int32]) -> int:
    """Returns the first row that holds a NaN, or -1."""
    bins = np.empty(values.shape[1], np.uint32)
    for row in range(len(values)):
        centre, inverse_scale, undefined = centres[row], inverse_scales[row], False
        for i in range(len(bins)):
            offset = (values[row, i] - centre) * inverse_scale
            undefined |= offset != offset
            # A float's exponent and leading mantissa bits number the bins outwards from 1.
            bits: Any = np.float64(abs(offset) + 1.0).view(np.int64)
            step: int = min((bits >> (52 - _OCTAVE_BITS)) - (1023 << _OCTAVE_BITS), _HALF - 1)
            bins[i] = _HALF + step if offset >= 0 else _HALF - 1 - step
        if undefined:
            return row
        for i in range(len(bins)):
            counts[row, bins[i]] += 1
    return -1


def _accumulate_on_numpy(
    values: Floats, centres: Floats, inverse_scales: Floats, counts: NDArray[np.int32]
) -> int:
    """`_accumulate` takes one number at a time, which is too slow uncompiled."""
    offsets = (values - centres[:, None]) * inverse_scales[:, None]
    for row, offset in enumerate(offsets):
        if np.isnan(offset).any():
            return row
        bits = (np.abs(offset) + 1.0).view(np.int64)
        steps = np.minimum((bits >> (52 - _OCTAVE_BITS)) - (1023 << _OCTAVE_BITS), _HALF - 1)
        counts[row] += np.bincount(np.where(offset >= 0, _HALF + steps, _HALF - 1 - steps), minlength=BINS)
    return -1


QuantileFunction = Callable[[Floats], Floats]


def least_favourable(quantiles: Sequence[QuantileFunction], tail: str) -> QuantileFunction:
    """The distribution whose every p-value is the largest of these nulls'."""
    furthest = np.max if tail == "high" else np.min
    return lambda levels: furthest([quantile(levels) for quantile in quantiles], axis=0)

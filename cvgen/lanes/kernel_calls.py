"""How Python calls a kernel, and hands it tables."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from cvgen.core.arrays import Floats

# kernel(series[block, t, lane], out[spec, block, lane]). It must be safe to call from several threads.
Kernel = Callable[[Floats, Floats], None]


@dataclass(frozen=True)
class PlainKernel:
    """A kernel in ordinary vectorised numpy, which has nothing to compile and takes blocks of any width."""

    run: Kernel

    def __call__(self, series: Floats, out: Floats) -> None:
        self.run(series, out)


def together(kernels: Sequence[Kernel]) -> Kernel:
    """One kernel from several that fill different outputs."""

    def run(series: Floats, out: Floats) -> None:
        for part in kernels:
            part(series, out)

    return PlainKernel(run) if all(isinstance(part, PlainKernel) for part in kernels) else run


def stack(matrices: Sequence[Floats]) -> Floats:
    """Matrices of different shapes as one array, padded with zeros, for passing to numba."""
    shape = np.max([matrix.shape for matrix in matrices], axis=0).clip(min=1)
    stacked = np.zeros((len(matrices), *shape))
    for slot, matrix in zip(stacked, matrices, strict=True):
        slot[: matrix.shape[0], : matrix.shape[1]] = matrix
    return stacked

"""One module a family of statistics, each the numba twin of one under `cvgen.statistics`.

A module offers `prepare(specs)`, for specifications that share a length. It returns a `Kernel`.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from importlib import import_module

import numpy as np

from cvgen.arrays import Floats
from cvgen.registry import TESTS
from cvgen.specification import Specification

# kernel(series[block, t, lane], out[spec, block, lane]). It must be safe to call from several threads.
Kernel = Callable[[Floats, Floats], None]


def prepare(specs: Sequence[Specification]) -> Kernel:
    """The kernel for specifications that share a kernel module and a length."""
    module = import_module(f"{__name__}.{TESTS[specs[0].test].kernel}")
    prepared: Kernel = module.prepare(specs)
    return prepared


def stack(matrices: Sequence[Floats]) -> Floats:
    """Matrices of different shapes as one array, padded with zeros, for passing to numba."""
    shape = np.max([matrix.shape for matrix in matrices], axis=0).clip(min=1)
    stacked = np.zeros((len(matrices), *shape))
    for slot, matrix in zip(stacked, matrices, strict=True):
        slot[: matrix.shape[0], : matrix.shape[1]] = matrix
    return stacked

"""Arrays of `Lanes`: views of numpy arrays, and workspace.

They index like numpy arrays, except that an index must not be negative. This is the numpy engine, which
checks every index; `compiled.arrays` defines the same names for numba, and checks none.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.lanes.engines import LANES, width
from cvgen.lanes.vector import Lanes, NumpyLanes, splat

LaneArray = Any  # for annotations

CACHE_LINE = 8  # float64s
# What workspace holds until it is written, so that a statistic shows any use of it.
_UNSET = splat(np.nan)


def _checked(index: Any) -> Any:
    if type(index) is tuple:
        negative = index[0] < 0 or index[-1] < 0 or (len(index) > 2 and min(index) < 0)
    else:
        negative = type(index) is not slice and index < 0
    if negative:
        raise IndexError(f"index {index} is negative, which a compiled kernel does not count from the end")
    return index


class _Workspace:
    """Holds the `NumpyLanes` themselves, so it has no width, and takes memory only where it is written."""

    __slots__ = ("entries", "shape")

    def __init__(self, entries: Any) -> None:
        self.entries, self.shape = entries, entries.shape

    def __len__(self) -> int:
        return len(self.entries)

    def __getitem__(self, index: Any) -> Any:
        part = self.entries[_checked(index)]
        return part if type(part) is NumpyLanes else _Workspace(part)

    def __setitem__(self, index: Any, value: Any) -> None:
        self.entries[_checked(index)] = value if type(value) is NumpyLanes else splat(value)


class _View:
    """Of a numpy array with the lanes along its last axis."""

    __slots__ = ("array", "shape")

    def __init__(self, array: Any) -> None:
        self.array, self.shape = array, array.shape[:-1]

    def __len__(self) -> int:
        return len(self.array)

    def __getitem__(self, index: Any) -> Any:
        part = self.array[_checked(index)]
        if part.ndim > 1:
            return _View(part)
        # A value that was read must not change when its place is written later.
        return NumpyLanes(part.copy() if part.flags.writeable else part)

    def __setitem__(self, index: Any, value: Any) -> None:
        self.array[_checked(index)] = value.values if type(value) is NumpyLanes else value


def as_lanes(array: Any) -> LaneArray:
    """View a C-contiguous array whose last axis is the lanes as an array of `Lanes`."""
    return _View(array)


def vector(size: int) -> LaneArray:
    return _workspace(size)


def matrix(rows: int, columns: int) -> LaneArray:
    return _workspace(rows, columns)


def _workspace(*shape: int) -> LaneArray:
    entries = np.empty(shape, object)
    entries.fill(_UNSET)
    return _Workspace(entries)


def load_run(array: Floats, index: tuple[int, ...]) -> Lanes:
    """LANES consecutive numbers of a plain array, from a tuple of indices on: lanes that are dates."""
    return NumpyLanes(_run(array, index).copy())


def store_run(array: Floats, index: tuple[int, ...], value: Any) -> None:
    """The inverse of `load_run`."""
    _run(array, index)[:] = splat(value).values


def _run(array: Floats, index: tuple[int, ...]) -> Floats:
    run: Floats = array[_checked(index)[:-1]][index[-1] : index[-1] + LANES]
    if len(run) < LANES:
        raise IndexError(f"{LANES} numbers from {index} pass the end of an array of shape {array.shape}")
    return run


def aligned_empty(*shape: int) -> Floats:
    """For Python callers: an array of that shape, and a last axis of the running engine's width.

    It starts on a cache line, so that no load straddles two.
    """
    lanes = width()
    count = math.prod(shape) * lanes
    spare = np.empty(count + CACHE_LINE)
    start = -(spare.ctypes.data // 8) % CACHE_LINE
    return spare[start : start + count].reshape(*shape, lanes)


def as_one_block(blocks: Any) -> Any:
    """A copy of blocks[block, ..., lane] as result[0, ..., replication]."""
    return np.moveaxis(blocks, 0, -2).copy().reshape(1, *blocks.shape[1:-1], len(blocks) * blocks.shape[-1])


def split_into(blocks: Any, joined: Any) -> None:
    """The inverse of `as_one_block`."""
    np.moveaxis(blocks, 0, -2)[...] = joined.reshape(*blocks.shape[1:-1], len(blocks), blocks.shape[-1])

"""`Lanes`: one number for each of many replications, and the operations that kernels may use on it.

Kernels read like scalar code. Scalars broadcast, and comparisons give masks for `where`, which stands in
for `if`. This is the numpy engine; `compiled.vector` defines the same names for numba.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from cvgen.lanes.engines import LANES as LANES
from cvgen.lanes.engines import width

# For annotations: numba, not mypy, checks these.
Lanes = Any

_REAL = np.dtype(np.float64)
_new = object.__new__


def _operand(other: Any, values: Any) -> Any:
    """A scalar takes the type of the lanes that it meets, as it does when compiled."""
    return other if values.dtype is _REAL else values.dtype.type(other)


def _forward(apply: np.ufunc) -> Callable[[NumpyLanes, Any], NumpyLanes]:
    def method(self: NumpyLanes, other: Any) -> NumpyLanes:
        # Half of a narrow operation's time is Python's, so this does without a call to __init__.
        result = _new(NumpyLanes)
        if type(other) is NumpyLanes:
            result.values = apply(self.values, other.values)
        else:
            result.values = apply(self.values, _operand(other, self.values))
        return result

    return method


def _reflected(apply: np.ufunc) -> Callable[[NumpyLanes, Any], NumpyLanes]:
    return lambda self, other: NumpyLanes(apply(_operand(other, self.values), self.values))


class NumpyLanes:
    """Never changed once made, so `a += b` leaves other names for `a` alone, and storing needs no copy.

    The values are a vector, or a numpy scalar where all lanes agree.
    """

    __slots__ = ("values",)
    __array_ufunc__ = None  # so that numpy's scalars defer to the reflected methods

    def __init__(self, values: Any) -> None:
        self.values = values

    __add__, __radd__ = _forward(np.add), _reflected(np.add)
    __sub__, __rsub__ = _forward(np.subtract), _reflected(np.subtract)
    __mul__, __rmul__ = _forward(np.multiply), _reflected(np.multiply)
    __truediv__, __rtruediv__ = _forward(np.divide), _reflected(np.divide)
    __and__, __rand__ = _forward(np.bitwise_and), _reflected(np.bitwise_and)
    __or__, __ror__ = _forward(np.bitwise_or), _reflected(np.bitwise_or)
    __xor__, __rxor__ = _forward(np.bitwise_xor), _reflected(np.bitwise_xor)
    __lshift__, __rshift__ = _forward(np.left_shift), _forward(np.right_shift)
    __lt__, __le__ = _forward(np.less), _forward(np.less_equal)
    __gt__, __ge__ = _forward(np.greater), _forward(np.greater_equal)
    __eq__ = _forward(np.equal)  # type: ignore[assignment]

    def __neg__(self) -> NumpyLanes:
        return NumpyLanes(-self.values)

    def __bool__(self) -> bool:
        raise TypeError("lanes have no single truth value; use `where` or `any_lane`")


def sqrt(value: Lanes) -> Lanes:
    return NumpyLanes(np.sqrt(value.values))


def absolute(value: Lanes) -> Lanes:
    return NumpyLanes(np.abs(value.values))


def floor(value: Lanes) -> Lanes:
    return NumpyLanes(np.floor(value.values))


def log(value: Lanes) -> Lanes:
    """When compiled it goes lane by lane, and so is slow."""
    return NumpyLanes(np.log(value.values))


def splat(value: Any) -> Lanes:
    """A scalar in every lane, as float64."""
    return value if type(value) is NumpyLanes else NumpyLanes(np.float64(value))


def where(mask: Lanes, chosen: Any, otherwise: Any) -> Lanes:
    like = (chosen if type(chosen) is NumpyLanes else splat(otherwise)).values
    return NumpyLanes(np.where(mask.values, _values(chosen, like), _values(otherwise, like)))


def _values(value: Any, like: Any) -> Any:
    return value.values if type(value) is NumpyLanes else like.dtype.type(value)


def multiply_add(left: Lanes, right: Any, addend: Any) -> Lanes:
    """left * right + addend in float32, rounded once as a processor's fused instruction does.

    Random draws need it to be the same on both engines: float32's own rounding would show in a statistic.
    """
    exact = np.multiply(left.values, _values(right, left.values), dtype=np.float64)
    exact += _values(addend, left.values)
    return NumpyLanes(exact.astype(np.float32))


def any_lane(mask: Lanes) -> bool:
    return bool(mask.values.any())


def lane(value: Lanes, index: int) -> Any:
    """One replication's value, for the rare step that cannot be taken for all at once."""
    return value.values[index] if value.values.ndim else value.values[()]


def lane_numbers() -> Lanes:
    """0, 1, 2, ... as uint64."""
    return NumpyLanes(np.arange(width(), dtype=np.uint64))


def convert(value: Lanes, dtype: Any) -> Lanes:
    """The same numbers as another type, such as `np.float32`. Integers are read as signed."""
    values = value.values
    return NumpyLanes((values.view(np.int64) if values.dtype == np.uint64 else values).astype(dtype))


def reinterpret(value: Lanes, dtype: Any) -> Lanes:
    """The same bits as another type of equal width."""
    return NumpyLanes(value.values.view(dtype))

"""`lanes.arrays` for numba. No index is checked, which would cost as much as the arithmetic."""

from __future__ import annotations

import operator
from typing import Any

import numpy as np
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model

from cvgen.core.arrays import Floats
from cvgen.lanes.arrays import CACHE_LINE, LaneArray
from cvgen.lanes.compiled.vector import REALS, LanesType
from cvgen.lanes.digests import marked
from cvgen.lanes.engines import LANES


class _LaneArrayType(types.Array):
    def __init__(self, dtype: LanesType, ndim: int) -> None:
        # Unaligned, because numpy does not use the 128-byte boundaries that LLVM would assume.
        super().__init__(dtype, ndim, "C", name=f"array({dtype}, {ndim}d)", aligned=False)

    def copy(
        self, dtype: Any = None, ndim: int | None = None, layout: Any = None, readonly: Any = None
    ) -> Any:
        """The type of a row or a slice."""
        if layout not in (None, "C"):
            return super().copy(dtype, ndim, layout, readonly)
        return _LaneArrayType(self.dtype, self.ndim if ndim is None else ndim)


register_model(_LaneArrayType)(models.ArrayModel)


def _element(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    """A pointer to the indexed element, or None where the index selects more than one."""
    kind, index_kind = signature.args[:2]
    several = isinstance(index_kind, types.BaseTuple)
    kinds = tuple(index_kind) if several else (index_kind,)
    if len(kinds) != kind.ndim or not all(isinstance(part, types.Integer) for part in kinds):
        return None
    given = cgutils.unpack_tuple(builder, values[1]) if several else [values[1]]
    indices = [
        context.cast(builder, value, part, types.intp) for value, part in zip(given, kinds, strict=True)
    ]
    array = context.make_array(kind)(context, builder, values[0])
    checked = context.enable_boundscheck
    return cgutils.get_item_pointer(
        context, builder, kind, array, indices, wraparound=False, boundscheck=checked
    )


def _as_numpy_does(function: Any, context: Any, builder: Any, signature: Any, values: Any) -> Any:
    kind = signature.args[0]
    plain = types.Array(kind.dtype, kind.ndim, "C", aligned=False)
    return context.get_function(function, signature.replace(args=(plain, *signature.args[1:])))(
        builder, values
    )


@lower_builtin(operator.getitem, _LaneArrayType, types.Integer)
@lower_builtin(operator.getitem, _LaneArrayType, types.BaseTuple)
def _get(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    pointer = _element(context, builder, signature, values)
    if pointer is None:
        return _as_numpy_does(operator.getitem, context, builder, signature, values)
    return builder.load(pointer, align=1)


@lower_builtin(operator.setitem, _LaneArrayType, types.Any, types.Any)
def _set(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    pointer = _element(context, builder, signature, values)
    if pointer is None:
        raise NotImplementedError("assign to an array of lanes one element at a time")
    builder.store(
        context.cast(builder, values[2], signature.args[2], signature.args[0].dtype), pointer, align=1
    )
    return context.get_dummy_value()


@intrinsic
def as_lanes(typing: Any, array: Any) -> Any:
    if array.layout != "C":
        return None
    viewed = _LaneArrayType(LanesType(array.dtype), array.ndim - 1)

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        source = context.make_array(array)(context, builder, values[0])
        target = context.make_array(viewed)(context, builder)
        strides = cgutils.unpack_tuple(builder, source.strides)[:-1]
        context.populate_array(
            target,
            data=builder.bitcast(source.data, target.data.type),
            shape=cgutils.unpack_tuple(builder, source.shape)[:-1],
            strides=strides,
            itemsize=strides[-1],
            meminfo=source.meminfo,
        )
        if context.enable_nrt:
            context.nrt.incref(builder, array, values[0])
        return target._getvalue()

    return viewed(array), emit


def _run_of_lanes(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    kind, index_kind = signature.args[:2]
    array = context.make_array(kind)(context, builder, values[0])
    given = zip(cgutils.unpack_tuple(builder, values[1]), index_kind, strict=True)
    *row, column = (context.cast(builder, value, part, types.intp) for value, part in given)
    if context.enable_boundscheck:
        last = builder.add(column, column.type(LANES - 1))
        cgutils.get_item_pointer(context, builder, kind, array, [*row, last], boundscheck=True)
    pointer = cgutils.get_item_pointer(context, builder, kind, array, [*row, column])
    return builder.bitcast(pointer, context.get_value_type(REALS).as_pointer())


@intrinsic
def load_run(typing: Any, array: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_run_of_lanes(context, builder, signature, values), align=1)

    return REALS(array, index), emit


@intrinsic
def store_run(typing: Any, array: Any, index: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        builder.store(values[2], _run_of_lanes(context, builder, signature, values), align=1)
        return context.get_dummy_value()

    return types.none(array, index, REALS), emit


@marked("allocating helper")
def _aligned(count: int) -> Floats:
    spare = np.empty(count * LANES + CACHE_LINE)
    start = -np.int64(spare.ctypes.data // 8) % CACHE_LINE
    return spare[start : start + count * LANES]


@marked("allocating helper")
def vector(size: int) -> LaneArray:
    return as_lanes(_aligned(size).reshape((size, LANES)))


@marked("allocating helper")
def matrix(rows: int, columns: int) -> LaneArray:
    return as_lanes(_aligned(rows * columns).reshape((rows, columns, LANES)))

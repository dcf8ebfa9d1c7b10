"""`lanes.vector` for numba: a type that holds one number for each of 16 replications.

Every operator on it is an LLVM vector instruction, which LLVM maps to AVX-512, AVX2 or NEON. Nothing is
left to the auto-vectoriser.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typeconv import Conversion
from numba.extending import intrinsic, lower_builtin, lower_cast, models, register_model, type_callable

from cvgen.lanes.engines import LANES

_INDEX = ir.IntType(32)
_FUSABLE = ("contract",)  # allows fused multiply-add, and no other liberty


class LanesType(types.Type):
    def __init__(self, element: Any) -> None:
        self.element = element
        super().__init__(name=f"lanes({element})")

    def can_convert_from(self, context: Any, other: Any) -> Any:
        return Conversion.safe if isinstance(other, types.Number) else None

    def unify(self, context: Any, other: Any) -> Any:
        return self if isinstance(other, types.Number) else None


REALS = LanesType(types.float64)
MASK = LanesType(types.boolean)


@register_model(LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: LanesType) -> None:
        super().__init__(manager, kind, ir.VectorType(manager.lookup(kind.element).get_value_type(), LANES))


@lower_cast(types.Number, LanesType)
def _broadcast(context: Any, builder: Any, source: Any, target: LanesType, value: Any) -> Any:
    blank = context.get_value_type(target)(ir.Undefined)
    first = builder.insert_element(blank, context.cast(builder, value, source, target.element), _INDEX(0))
    return builder.shuffle_vector(first, blank, ir.VectorType(_INDEX, LANES)(None))


def _shared_type(*operands: Any) -> LanesType | None:
    """The one lanes type among operands whose others are scalars."""
    kinds = {kind for kind in operands if not isinstance(kind, types.Number)}
    kind = kinds.pop() if len(kinds) == 1 else None
    return kind if isinstance(kind, LanesType) else None


def _define_operator(functions: tuple[Any, ...], emit: Callable[..., Any], result: Any = None) -> None:
    def typer(left: Any, right: Any) -> Any:
        kind = _shared_type(left, right)
        return kind and (result or kind)(kind, kind)

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return emit(builder, signature.args[0].element, *values)

    for function in functions:
        type_callable(function)(lambda context: typer)
        lower_builtin(function, LanesType, LanesType)(lower)


def _arithmetic(name: str) -> Callable[..., Any]:
    def emit(builder: Any, element: Any, left: Any, right: Any) -> Any:
        if isinstance(element, types.Float):
            return getattr(builder, "f" + name)(left, right, flags=_FUSABLE)
        return getattr(builder, name)(left, right)

    return emit


def _shift_right(builder: Any, element: Any, left: Any, right: Any) -> Any:
    return (builder.ashr if element.signed else builder.lshr)(left, right)


def _comparison(symbol: str) -> Callable[..., Any]:
    return lambda builder, element, left, right: builder.fcmp_ordered(symbol, left, right)


for _name, _emit in {
    "add": _arithmetic("add"),
    "sub": _arithmetic("sub"),
    "mul": _arithmetic("mul"),
    "truediv": _arithmetic("div"),
    "and": _arithmetic("and_"),
    "or": _arithmetic("or_"),
    "xor": _arithmetic("xor"),
    "lshift": _arithmetic("shl"),
    "rshift": _shift_right,
}.items():
    _define_operator((getattr(operator, f"__{_name}__"), getattr(operator, f"__i{_name}__")), _emit)
for _name, _symbol in {"lt": "<", "le": "<=", "gt": ">", "ge": ">=", "eq": "=="}.items():
    _define_operator((getattr(operator, _name),), _comparison(_symbol), MASK)


@type_callable(operator.neg)
def _type_negation(context: Any) -> Any:
    return lambda value: value if isinstance(value, LanesType) else None


@lower_builtin(operator.neg, LanesType)
def _negate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.fneg(values[0])


def _llvm_function(name: str) -> Any:
    def define(typing: Any, value: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            kind = ir.FunctionType(values[0].type, [values[0].type])
            symbol = f"llvm.{name}.v{LANES}f{value.element.bitwidth}"
            return builder.call(cgutils.get_or_insert_function(builder.module, kind, symbol), values)

        return (value(value), emit) if isinstance(value, LanesType) else None

    define.__name__ = name
    return intrinsic(define)


sqrt = _llvm_function("sqrt")
absolute = _llvm_function("fabs")
floor = _llvm_function("floor")
log = _llvm_function("log")


@intrinsic
def splat(typing: Any, value: Any) -> Any:
    return REALS(REALS), lambda context, builder, signature, values: values[0]


@intrinsic
def where(typing: Any, mask: Any, chosen: Any, otherwise: Any) -> Any:
    kind = _shared_type(chosen, otherwise) or REALS
    return kind(MASK, kind, kind), lambda context, builder, signature, values: builder.select(*values)


@intrinsic
def multiply_add(typing: Any, left: Any, right: Any, addend: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        kind = ir.FunctionType(values[0].type, [values[0].type] * 3)
        symbol = f"llvm.fmuladd.v{LANES}f{left.element.bitwidth}"
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, symbol), values)

    return left(left, left, left), emit


@intrinsic
def lane_numbers(typing: Any) -> Any:
    numbers = ir.Constant(ir.VectorType(ir.IntType(64), LANES), list(range(LANES)))
    return LanesType(types.uint64)(), lambda context, builder, signature, values: numbers


@intrinsic
def any_lane(typing: Any, mask: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        bits = builder.bitcast(values[0], ir.IntType(LANES))
        return builder.icmp_unsigned("!=", bits, bits.type(0))

    return types.boolean(MASK), emit


@intrinsic
def lane(typing: Any, value: Any, index: Any) -> Any:
    signature = value.element(value, types.intp)
    return signature, lambda context, builder, signature, values: builder.extract_element(*values)


@intrinsic
def convert(typing: Any, value: Any, dtype: Any) -> Any:
    source, target = value.element, dtype.instance_type
    if isinstance(source, types.Float):
        name = "fpext" if isinstance(target, types.Float) else "fptosi"
    else:
        name = "sitofp" if isinstance(target, types.Float) else "trunc"
    return LanesType(target)(value, dtype), _cast_instruction(name)


@intrinsic
def reinterpret(typing: Any, value: Any, dtype: Any) -> Any:
    return LanesType(dtype.instance_type)(value, dtype), _cast_instruction("bitcast")


def _cast_instruction(name: str) -> Callable[..., Any]:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return getattr(builder, name)(values[0], context.get_value_type(signature.return_type))

    return emit

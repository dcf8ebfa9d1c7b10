"""Decorators that mark a function as a kernel or a part of one. Nothing is compiled until it is needed."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

from cvgen.lanes import engines
from cvgen.lanes.arrays import as_one_block, split_into
from cvgen.lanes.digests import marked

_Function = TypeVar("_Function", bound=Callable[..., Any])

# A guess at the compiled time of a kernel that only passes along its arrays, for each of their numbers.
_NANOSECONDS_A_NUMBER = 1.0


def helper(function: _Function) -> _Function:
    """A function that only kernels call, and that neither allocates nor returns an array.

    It is compiled without numba's reference counting, which would cost more than a short loop does.
    """
    return marked("helper")(function)


def allocating_helper(function: _Function) -> _Function:
    """Like `helper`, for a function that makes arrays."""
    return marked("allocating helper")(function)


def kernel(function: _Function) -> _Function:
    """A function that Python calls. It runs on the engine that its caller, usually a `Batch`, has chosen."""
    marked("kernel")(function)

    @wraps(function)
    def run(*arguments: Any) -> Any:
        if engines.on_numpy():
            with engines.numpy_lanes(engines.width()):
                return function(*arguments)
        from cvgen.lanes.compiled.compiler import compiled

        return compiled(function)(*arguments)

    return cast("_Function", run)


def block_kernel(*, arrays: int) -> Callable[[_Function], _Function]:
    """A kernel that is also called outside a `Batch`'s own, as those are that draw series.

    Its last `arrays` arguments are [block, ..., lane], and it writes only to the last of them. Numpy gets
    them joined into one wide block, in which `lane_numbers()` counts on past LANES.
    """

    def decorate(function: _Function) -> _Function:
        narrow, module = kernel(function), function.__module__

        def on_one_block(*arguments: Any) -> None:
            joined = [as_one_block(blocks) for blocks in arguments[-arrays:]]
            with engines.numpy_lanes(joined[-1].shape[-1]):
                function(*arguments[:-arrays], *joined)
            split_into(arguments[-1], joined[-1])

        @wraps(function)
        def run(*arguments: Any) -> None:
            out = arguments[-1]
            if not len(out):
                return
            if engines.is_chosen():
                (on_one_block if engines.on_numpy() else narrow)(*arguments)
            elif engines.prefers_numpy(module, _numpy_seconds(out)):
                with engines.charged_to(module):
                    on_one_block(*arguments)
            else:
                narrow(*arguments)
                engines.note_compiled(module)

        return cast("_Function", run)

    return decorate


def _numpy_seconds(blocks: Any) -> float:
    lanes = len(blocks) * blocks.shape[-1]
    return engines.numpy_seconds(_NANOSECONDS_A_NUMBER * math.prod(blocks.shape[1:-1]), lanes, lanes)

"""Decorators that mark a function as a kernel or a part of one. Nothing is compiled until it is needed."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

from cvgen.lanes import engines
from cvgen.lanes.arrays import as_one_block, split_into
from cvgen.lanes.digests import marked

_Function = TypeVar("_Function", bound=Callable[..., Any])


def helper(function: _Function) -> _Function:
    """A function that only kernels call, and that neither allocates nor returns an array.

    It is compiled without numba's reference counting, which would cost more than a short loop does.
    """
    return marked("helper")(function)


def allocating_helper(function: _Function) -> _Function:
    """Like `helper`, for a function that makes arrays."""
    return marked("allocating helper")(function)


def on_numpy_instead(replacement: Callable[..., Any]) -> Callable[[_Function], _Function]:
    """For a helper that goes through the lanes one by one, which is too slow uncompiled."""

    def decorate(function: _Function) -> _Function:
        # The compiler takes the function that is wrapped.
        return cast("_Function", wraps(function)(lambda *arguments: replacement(*arguments)))

    return decorate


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


def wait_for(module: str) -> None:
    """Until no other process is compiling this module's kernels for this one."""
    if wait := engines.awaited(module):
        engines.announce_compiling()
        from cvgen.lanes.compiled.compiler import get_ready

        get_ready()
        wait()


def block_kernel(*, arrays: int) -> Callable[[_Function], _Function]:
    """A light kernel, such as one that draws series, which chooses its own engine unless its caller insists.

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
            if not (lanes := len(out) * out.shape[-1]):
                return
            if engines.is_chosen():
                (on_one_block if engines.on_numpy() else narrow)(*arguments)
            elif engines.prefers_numpy(module, engines.passing_seconds(out.shape[1:-1], lanes, lanes)):
                with engines.charged_to(module):
                    on_one_block(*arguments)
            else:
                narrow(*arguments)
                engines.note_compiled(module)

        return cast("_Function", run)

    return decorate

"""The one way kernels are compiled: same settings, cached outside the install, never stale."""

from __future__ import annotations

import logging
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from cvgen.lanes.kernel_cache import KernelCache

_Function = TypeVar("_Function", bound=Callable[..., Any])

_SETTINGS = {"nogil": True, "error_model": "numpy"}
_INTERNAL = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, **_SETTINGS}


def helper(function: _Function) -> _Function:
    """Compile a function that only kernels call, and that neither allocates nor returns an array.

    It skips numba's reference counting, which would cost more than a short loop does.
    """
    return cast("_Function", numba.njit(function, _nrt=False, **_INTERNAL))


def allocating_helper(function: _Function) -> _Function:
    """Like `helper`, for a function that makes arrays."""
    return cast("_Function", numba.njit(function, _nrt=True, **_INTERNAL))


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls, and keep the machine code for the next process."""
    compiled = numba.njit(function, no_cfunc_wrapper=True, **_SETTINGS)
    compiled._cache = KernelCache(function)  # what `enable_caching` sets
    return cast("_Function", compiled)


class _CompilationNotice(event.Listener):  # type: ignore[misc]
    """Says once why nothing seems to be happening."""

    announced = False

    def on_start(self, compilation: Any) -> None:
        if not self.announced and compilation.data["dispatcher"].py_func.__module__.startswith("cvgen."):
            self.announced = True
            logging.getLogger("cvgen").warning("cvgen: compiling simulation kernels (once; some seconds)")

    def on_end(self, compilation: Any) -> None:
        """Numba requires this method; the end needs no notice."""


event.register("numba:compile", _CompilationNotice())

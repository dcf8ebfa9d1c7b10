"""Compile a kernel's own code, with the numpy engine's operations exchanged for numba's."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from types import CodeType, FunctionType
from typing import Any

import numba
from numba.core import event, registry
from numba.core.compiler_lock import global_compiler_lock

from cvgen.lanes.compiled import arrays, vector
from cvgen.lanes.compiled.cache import KernelCache
from cvgen.lanes.digests import ROLE
from cvgen.lanes.engines import announce_compiling

_OPERATIONS = {"cvgen.lanes.vector": vector, "cvgen.lanes.arrays": arrays}
_SETTINGS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
_dispatchers: dict[Any, Any] = {}
_lock = threading.RLock()


def compiled(function: Any) -> Any:
    """Numba's dispatcher for a kernel or a helper. A kernel's machine code is kept for the next process."""
    function = getattr(function, "__wrapped__", function)
    if function not in _dispatchers:
        with _lock:
            if function not in _dispatchers:
                _dispatchers[function] = _dispatcher(function)
    return _dispatchers[function]


def get_ready() -> None:
    """Fill numba's tables of operations, which takes half a second and precedes any loading."""
    with global_compiler_lock:
        registry.cpu_target.target_context.refresh()


def _dispatcher(function: Any) -> Any:
    names = dict(function.__globals__)
    names |= {name: _for_numba(names[name]) for name in _names_in(function.__code__) if name in names}
    twin = FunctionType(function.__code__, names, None, function.__defaults__, function.__closure__)
    role = getattr(function, ROLE)
    if role != "kernel":
        return numba.njit(twin, _nrt=role == "allocating helper", no_cpython_wrapper=True, **_SETTINGS)
    dispatcher = numba.njit(twin, **_SETTINGS)
    dispatcher._cache = KernelCache(twin)  # what `enable_caching` sets
    return dispatcher


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _names_in(inner)


def _for_numba(value: Any) -> Any:
    if isinstance(value, FunctionType) and value.__module__ in _OPERATIONS:
        value = getattr(_OPERATIONS[value.__module__], value.__name__)
    return compiled(value) if isinstance(value, FunctionType) and hasattr(value, ROLE) else value


class _CompilationNotice(event.Listener):  # type: ignore[misc]
    def on_start(self, compilation: Any) -> None:
        if compilation.data["dispatcher"].py_func.__module__.startswith("cvgen."):
            announce_compiling()

    def on_end(self, compilation: Any) -> None:
        """Numba requires this method; the end needs no notice."""


event.register("numba:compile", _CompilationNotice())

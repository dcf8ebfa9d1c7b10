"""Compiled kernels kept between processes, in a folder named after all that went into them.

Numba's own cache notices edits to a kernel's file only, while the machine code also holds its helpers
and the values of the constants that they read.
"""

from __future__ import annotations

import hashlib
import inspect
import logging
import os
import shutil
import sys
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np
from numba.core import caching

from cvgen.core.locations import cache_directory

# These teach numba new types and operators, so they shape every kernel without being called by name.
_COMPILER_MODULES = ("cvgen.lanes.vector", "cvgen.lanes.arrays", "cvgen.lanes.jit")
_revisions: dict[str, str] = {}
_log = logging.getLogger("cvgen")


def declare_revision(package: str, revision: str) -> None:
    """Kernels in this package are compiled afresh when `revision` changes."""
    _revisions[package] = revision


def digest_of(module_name: str) -> str:
    """Covers a module's source and constants, and those of each module whose compiled code it uses."""
    described: dict[str, str] = {}
    waiting = [module_name, *_COMPILER_MODULES]
    while waiting:
        if (name := waiting.pop()) in described or name not in sys.modules:
            continue
        module = sys.modules[name]
        values = {key: value for key, value in vars(module).items() if not key.startswith("__")}
        constants = {key: text for key in sorted(values) if (text := _as_constant(values[key])) is not None}
        described[name] = f"{inspect.getsource(module)}{constants}"
        waiting += filter(None, map(_compiled_from, values.values()))
    revision = _revisions.get(module_name.rpartition(".")[0])
    return hashlib.sha256(repr((sorted(described.items()), revision)).encode()).hexdigest()[:16]


def _as_constant(value: object) -> str | None:
    """The kinds of global that numba freezes into machine code."""
    if isinstance(value, np.ndarray):
        return f"{value.dtype}{value.shape}{hashlib.sha256(value.tobytes()).hexdigest()}"
    if isinstance(value, tuple):
        return repr([_as_constant(item) for item in value])
    return repr(value) if isinstance(value, int | float | complex | str | np.generic) else None


def _compiled_from(value: Any) -> str | None:
    """The cvgen module behind a compiled function, a named tuple, or a module read as `module.NAME`."""
    if isinstance(value, ModuleType):
        name = value.__name__
    elif hasattr(value, "py_func") or (isinstance(value, type) and issubclass(value, tuple)):
        name = value.__module__
    else:
        return None
    return name if name.startswith("cvgen.") else None


class KernelCache(caching.NullCache):  # type: ignore[misc]
    """Stands in for a dispatcher's cache. A damaged or unwritable cache costs time, never an answer."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function

    def load_overload(self, signature: Any, context: Any) -> Any:
        folder = self._folder(signature)
        try:
            return _cache_in(folder, self._function).load_overload(signature, context)
        except Exception as failure:  # unpickling a cut-off file can raise almost anything
            _log.warning("cvgen: the compiled kernel in %s is damaged (%r); replacing it", folder, failure)
            shutil.rmtree(folder, ignore_errors=True)
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        folder = self._folder(signature)
        try:
            _cache_in(folder, self._function).save_overload(signature, compiled)
        except (OSError, EOFError) as failure:
            _log.info("%s is not writable (%s); the kernel will be compiled on every run", folder, failure)

    def _folder(self, signature: Any) -> Path:
        """One for each signature, since two processes that share an index can swap each other's entries."""
        base = Path(os.environ.get("NUMBA_CACHE_DIR") or cache_directory() / "kernels")
        call = f"{self._function.__qualname__}{signature}"
        return base / digest_of(self._function.__module__) / hashlib.sha256(call.encode()).hexdigest()[:12]


def _cache_in(folder: Path, function: Callable[..., Any]) -> Any:
    class Locator(caching.InTreeCacheLocator):  # type: ignore[misc]
        def get_cache_path(self) -> str:
            return str(folder)

        def get_source_stamp(self) -> str:
            return ""  # the folder's name is the stamp, and does not depend on where cvgen is installed

        @classmethod
        def from_function(cls, function: Callable[..., Any], file: str) -> Any:
            return cls(function, file)

    class Implementation(caching.CompileResultCacheImpl):  # type: ignore[misc]
        _locator_classes = (Locator,)

    class Cache(caching.FunctionCache):  # type: ignore[misc]
        _impl_class = Implementation

    return Cache(function)

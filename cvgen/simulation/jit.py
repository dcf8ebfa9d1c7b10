"""The one way kernels are compiled: same settings, cached outside the install, never stale."""

from __future__ import annotations

import hashlib
import logging
import os
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from cvgen.locations import cache_directory

_Function = TypeVar("_Function", bound=Callable[..., Any])

_SETTINGS = {"nogil": True, "error_model": "numpy"}
_INTERNAL = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, **_SETTINGS}
_PACKAGE_PARENT = Path(__file__).parents[2]
_OWN_IMPORT = re.compile(r"^from (cvgen\.simulation[\w.]*) import", re.MULTILINE)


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
    base = Path(os.environ.get("NUMBA_CACHE_DIR") or cache_directory() / "kernels")
    # Numba notices edits to a kernel's own file only, so its helpers' source names the folder.
    previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(base / _source_digest(function.__module__))
    try:
        compiled.enable_caching()
    except RuntimeError:
        logging.getLogger("cvgen").info("%s is not writable; kernels will be compiled on every run", base)
    finally:
        numba.config.CACHE_DIR = previous
    return cast("_Function", compiled)


@cache
def _source_digest(module: str) -> str:
    path = _PACKAGE_PARENT.joinpath(*module.split("."))
    source = (path / "__init__.py" if path.is_dir() else path.with_suffix(".py")).read_text(encoding="utf-8")
    imported = "".join(_source_digest(name) for name in _OWN_IMPORT.findall(source))
    return hashlib.sha256((source + imported).encode()).hexdigest()[:16]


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

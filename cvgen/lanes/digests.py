"""Name a kernel after all that goes into it, so that its cached machine code is never stale.

Numba's own cache notices edits to a kernel's file only, while the machine code also holds its helpers
and the values of the constants that they read.
"""

from __future__ import annotations

import hashlib
import os
import sys
from collections.abc import Callable
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any, TypeVar

import numpy as np

from cvgen.core.locations import cache_directory

_Function = TypeVar("_Function", bound=Callable[..., Any])

# The attribute that marks a function as a kernel or a helper.
ROLE = "_kernel_role"

# These teach numba new types and operators, so they shape every kernel without being called by name.
_COMPILER_FILES = [
    Path(__file__).parent / "compiled" / f"{name}.py" for name in ("vector", "arrays", "compiler")
]
_revisions: dict[str, str] = {}


def marked(role: str) -> Callable[[_Function], _Function]:
    """A decorator that records how a function is to be compiled, and leaves it as it is."""

    def mark(function: _Function) -> _Function:
        setattr(function, ROLE, role)
        return function

    return mark


def declare_revision(package: str, revision: str) -> None:
    """Kernels in this package are compiled afresh when `revision` changes."""
    _revisions[package] = revision


def folder_of(module_name: str) -> Path:
    """Where an imported module's compiled kernels are kept."""
    return Path(os.environ.get("NUMBA_CACHE_DIR") or cache_directory() / "kernels") / digest_of(module_name)


def digest_of(module_name: str) -> str:
    """Covers a module's source and constants, and those of each module whose kernel code it uses."""
    described = {file.name: file.read_text("utf-8") for file in _COMPILER_FILES}
    waiting = [module_name]
    while waiting:
        if (name := waiting.pop()) in described or name not in sys.modules:
            continue
        module = sys.modules[name]
        values = {key: value for key, value in vars(module).items() if not key.startswith("__")}
        constants = {key: text for key in sorted(values) if (text := _as_constant(values[key])) is not None}
        described[name] = f"{Path(str(module.__file__)).read_text('utf-8')}{constants}"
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
    """The cvgen module behind a kernel, a helper, a named tuple, or a module read as `module.NAME`."""
    if isinstance(value, ModuleType):
        name = value.__name__
    elif (isinstance(value, FunctionType) and hasattr(value, ROLE)) or (
        isinstance(value, type) and issubclass(value, tuple)
    ):
        name = value.__module__
    else:
        return None
    return name if name.startswith("cvgen.") else None

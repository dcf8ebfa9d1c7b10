"""Lets a process fork while other threads are inside cvgen. The store looks after its own locks."""

from __future__ import annotations

import os
import sys
import threading
from functools import cached_property
from importlib import import_module
from types import ModuleType
from typing import Any

_held = threading.local()


def guard_forks() -> None:
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(before=_before, after_in_parent=_release_compiler, after_in_child=_in_child)


def _before() -> None:
    """Waits for imports and compilations under way, which nobody would finish in the child."""
    for name in _modules():
        import_module(name)
    _held.compiler = getattr(sys.modules.get("numba.core.compiler_lock"), "global_compiler_lock", None)
    if _held.compiler:
        _held.compiler.acquire()


def _release_compiler() -> None:
    if compiler := vars(_held).pop("compiler", None):
        compiler.release()


def _in_child() -> None:
    _release_compiler()
    if sys.version_info < (3, 12):
        # All instances share a cached property's lock, which another thread may have held.
        members: list[Any] = [
            member
            for module in _modules().values()
            for value in list(vars(module).values())
            if isinstance(value, type)
            for member in vars(value).values()
            if isinstance(member, cached_property)
        ]
        for member in members:
            member.lock = threading.RLock()


def _modules() -> dict[str, ModuleType]:
    return {name: module for name, module in sys.modules.copy().items() if name.startswith("cvgen.")}

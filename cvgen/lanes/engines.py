"""Which engine runs a kernel: numba on 16 lanes, or numpy on thousands.

Numpy is some twenty times slower, but starts at once. It takes a job that it should finish before the
compiled kernel could be ready, until its time on that kernel adds up to what compiling would have cost.
"""

from __future__ import annotations

import logging
import math
import os
import sys
import threading
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from contextvars import ContextVar
from functools import cache
from pathlib import Path

import numpy as np

from cvgen.core.parsing import choice
from cvgen.lanes.digests import folder_of

# Replications in a block, as compiled kernels and all sources of series lay them out.
LANES = 16
# Fewer lanes leave Python's overhead in charge, and more fall out of the processor's caches.
MOST_LANES = 5008

# Seconds of one core.
_IMPORTING_NUMBA, _LOADING, _COMPILING = 0.6, 0.03, 6.0
# Numpy's time on a lane as a multiple of the compiled time, and Python's overhead as so many more lanes.
_SLOWDOWN, _OVERHEAD_LANES = 25, 1200

# The numpy engine's width, or 0 for the compiled engine, or None where no caller has chosen.
_lanes: ContextVar[int | None] = ContextVar("lanes", default=None)
_one_at_a_time = threading.RLock()
_stays_compiled = False
# By kernel module: those that have run compiled in this process, and its seconds on numpy.
_loaded: set[str] = set()
_spent: defaultdict[str, float] = defaultdict(float)
# For those that another process is compiling, how to wait for it.
_awaited: dict[str, Callable[[], object]] = {}


def stay_compiled() -> None:
    """For a process that will run long enough to repay any compiling. CVGEN_ENGINE=numpy still overrides."""
    global _stays_compiled
    _stays_compiled = True


def setting() -> str:
    return choice("CVGEN_ENGINE", os.environ.get("CVGEN_ENGINE") or "auto", ("auto", "numpy", "numba"))


def on_numpy() -> bool:
    """Whether a kernel that is called now runs uncompiled."""
    return bool(_lanes.get()) if is_chosen() else setting() == "numpy"


def is_chosen() -> bool:
    return _lanes.get() is not None


def width() -> int:
    """Lanes in a block, for the kernels that are called now."""
    return _lanes.get() or LANES


def numpy_seconds(nanoseconds_each: float, replications: float, lanes: int) -> float:
    """An estimate, from a replication's time when compiled."""
    passes = math.ceil(replications / lanes)
    return 1e-9 * nanoseconds_each * _SLOWDOWN * (replications + passes * _OVERHEAD_LANES)


def passing_seconds(shape: tuple[int, ...], replications: float, lanes: int) -> float:
    """The same for a kernel that only passes along series of this shape, at about a nanosecond a number."""
    return numpy_seconds(math.prod(shape), replications, lanes)


def prefers_numpy(module: str, seconds: float) -> bool:
    """For a job that would take numpy `seconds`, on the kernels of an imported module."""
    if (wanted := setting()) != "auto":
        return wanted == "numpy"
    if (
        _stays_compiled
        or module in _loaded
        or module in _awaited
        or max(seconds, _spent[module]) >= _COMPILING
    ):
        return False
    loading = _LOADING if _loaded and "numba" in sys.modules else _IMPORTING_NUMBA
    if max(seconds, _spent[module]) < loading:
        return True
    return not is_compiled(module) and _seconds_lost(module) < _COMPILING


def must_compile(module: str, seconds: float) -> bool:
    """Whether such a job would have to wait for the compiler."""
    return not (prefers_numpy(module, seconds) or is_compiled(module) or module in _awaited)


@contextmanager
def compiled_elsewhere(module: str, wait: Callable[[], object]) -> Iterator[None]:
    _awaited[module] = wait
    try:
        yield
    finally:
        _awaited.pop(module, None)


def awaited(module: str) -> Callable[[], object] | None:
    """How to wait for the process that is still compiling this module's kernels, if there is one."""
    return _awaited[module] if module in _awaited and not is_compiled(module) else None


@cache
def announce_compiling() -> None:
    """Says once why nothing seems to be happening."""
    logging.getLogger("cvgen").warning("cvgen: compiling simulation kernels (once; some seconds)")


def is_compiled(module: str) -> bool:
    """Whether some process has left this module's kernels in the cache."""
    return module in _loaded or os.path.exists(_folder(module) / "compiled")  # noqa: PTH110 (it never raises)


def note_compiled(module: str) -> None:
    if module not in _loaded:
        _loaded.add(module)
        _append(_folder(module) / "compiled", "")


@contextmanager
def charged_to(module: str) -> Iterator[None]:
    """Count the time inside towards compiling this module's kernels."""
    start, before = time.thread_time(), _spent[module]
    yield
    _spent[module] += time.thread_time() - start
    # What a compiled kernel would have saved is kept for later processes, or short ones would never compile.
    if (lost := _spent[module] - max(before, _IMPORTING_NUMBA)) > 0 and setting() == "auto":
        _append(_folder(module) / "seconds-lost", f"{lost:.4f}\n")


@contextmanager
def numpy_lanes(lanes: int) -> Iterator[None]:
    """Kernels that are called inside run on numpy, on blocks of this many lanes."""
    token = _lanes.set(lanes)
    try:
        # Threads would only slow each other, by handing over the interpreter at every operation.
        with _one_at_a_time, np.errstate(all="ignore"):
            yield
    finally:
        _lanes.reset(token)


@contextmanager
def compiled_lanes() -> Iterator[None]:
    """Kernels that are called inside are compiled."""
    token = _lanes.set(0)
    try:
        yield
    finally:
        _lanes.reset(token)


@contextmanager
def fitted_to(replications: int) -> Iterator[int]:
    """The width for a call on this many of a block's replications: on numpy, just theirs."""
    with numpy_lanes(replications) if on_numpy() else nullcontext():
        yield width()


@cache
def _folder_for(module: str, *locations: str | None) -> Path:
    return folder_of(module)


def _folder(module: str) -> Path:
    return _folder_for(module, os.environ.get("NUMBA_CACHE_DIR"), os.environ.get("CVGEN_CACHE_DIR"))


def _seconds_lost(module: str) -> float:
    try:
        return sum(map(float, (_folder(module) / "seconds-lost").read_text().split()))
    except (OSError, ValueError):
        return 0.0


def _append(path: Path, text: str) -> None:
    with suppress(OSError):  # an unwritable cache costs time, never an answer
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a") as file:
            file.write(text)


def _renew_lock() -> None:
    """A child does not inherit the thread that may hold it."""
    global _one_at_a_time
    _one_at_a_time = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)

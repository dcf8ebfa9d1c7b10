"""Keeps a fork from happening while another thread is using a store.

The child would inherit locks, SQLite's as well as ours, with no thread to release them.
"""

from __future__ import annotations

import os
import threading
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

_changed = threading.Condition(threading.RLock())
_depths: Counter[int] = Counter()
_forking: set[int] = set()


@contextmanager
def no_fork() -> Iterator[None]:
    """Any number of threads may be inside, each any number of times. A fork waits for them to leave."""
    thread = threading.get_ident()
    with _changed:
        _changed.wait_for(lambda: thread in _depths or not _forking)
        _depths[thread] += 1
    try:
        yield
    finally:
        with _changed:
            _depths[thread] -= 1
            if not _depths[thread]:
                del _depths[thread]
                _changed.notify_all()


def _before_fork() -> None:
    thread = threading.get_ident()
    with _changed:
        _forking.add(thread)
        _changed.wait_for(lambda: _depths.keys() <= _forking)


def _after_fork_in_parent() -> None:
    with _changed:
        _forking.discard(threading.get_ident())
        _changed.notify_all()


def _after_fork_in_child() -> None:
    global _changed
    _changed = threading.Condition(threading.RLock())
    _forking.clear()
    for thread in _depths.keys() - {threading.get_ident()}:
        del _depths[thread]


if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_before_fork, after_in_parent=_after_fork_in_parent, after_in_child=_after_fork_in_child
    )

"""Child processes that end with the server, however it ends. Children import this first, so it is light."""

from __future__ import annotations

import multiprocessing
import os
import pkgutil
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from multiprocessing.connection import Connection, wait
from types import ModuleType
from typing import cast

_SPAWN = multiprocessing.get_context("spawn")
# A thread for each library, and no modules from the current folder.
_ENVIRONMENT = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "PYTHONSAFEPATH")
# multiprocessing reaps every child whenever one starts, which is not safe among threads.
_bookkeeping = threading.Lock()


class Child:
    """Runs the function named "module:function" on the other end of `connection`."""

    def __init__(self, function: str) -> None:
        self.connection, theirs = _SPAWN.Pipe()
        self._process = _SPAWN.Process(target=_main, args=(function, theirs), daemon=True)
        with theirs, _bookkeeping, _fresh_start():
            self._process.start()

    @property
    def status(self) -> int | None:
        """None while it runs; a signal's number is negated."""
        with _bookkeeping:
            return self._process.exitcode

    def kill(self) -> None:
        """From any thread. Whoever waits on the connection then gets EOFError or OSError."""
        with _bookkeeping:
            self._process.kill()

    def end(self) -> None:
        self.kill()
        wait([self._process.sentinel])
        with _bookkeeping:
            self._process.join()
        self.connection.close()


@contextmanager
def _fresh_start() -> Iterator[None]:
    """A spawned child would run the program's main script again, and takes no environment of its own."""
    main, added = sys.modules["__main__"], [name for name in _ENVIRONMENT if name not in os.environ]
    sys.modules["__main__"] = ModuleType("__main__")
    os.environ.update(dict.fromkeys(added, "1"))
    try:
        yield
    finally:
        sys.modules["__main__"] = main
        for name in added:
            del os.environ[name]


def _main(function: str, connection: Connection) -> None:
    # A signal to the whole group is for the server, which ends its children in good order.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "setsid"):
        os.setsid()
    threading.Thread(target=_follow_parent, daemon=True).start()
    run = pkgutil.resolve_name(function)
    try:
        run(connection)
    except (EOFError, ConnectionError):
        return  # the server has gone


def _follow_parent() -> None:
    """Waits on a handle. A thread that reads standard input deadlocks scipy's import on Windows."""
    cast("multiprocessing.Process", multiprocessing.parent_process()).join()
    os._exit(0)

"""A worker process: tasks come pickled on standard input, progress and replies go out on standard output."""

from __future__ import annotations

import gc
import os
import pickle
import signal
import sys
import threading
import time
from queue import SimpleQueue
from typing import Any, BinaryIO

from cvgen_service.logs import configure_logging
from cvgen_service.tasks.dispatch import perform

_SECONDS_BETWEEN_REPORTS = 0.2
# How far a quick task may run past what counts as quick, since estimates are rough.
_LEEWAY = 5


def main() -> None:
    # Whatever a library prints must not land among the replies.
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    orders: SimpleQueue[Any] = SimpleQueue()
    threading.Thread(target=_listen, args=(sys.stdin.buffer, orders), daemon=True).start()
    settings, slow = orders.get()
    configure_logging(settings.log_level)
    if slow and hasattr(os, "nice"):
        os.nice(10)  # look-ups come first
    gc.freeze()  # or each large body has the collector go through every imported module
    reported = 0.0

    def send(message: object) -> None:
        pickle.dump(message, replies)
        replies.flush()

    def progress(done: float, step: str) -> None:
        nonlocal reported
        if done == 0 or time.monotonic() - reported > _SECONDS_BETWEEN_REPORTS:
            reported = time.monotonic()
            send({"progress": done, "step": step})

    while True:
        task = orders.get()
        _die_after(0 if slow else _LEEWAY * settings.quick_seconds)
        reply = perform(task, settings, progress, slow=slow)
        _die_after(0)
        send(reply)


def _die_after(core_seconds: float) -> None:
    """By SIGPROF, which tells the server to move the task to the slow lane. Zero means never."""
    if hasattr(signal, "setitimer"):
        signal.setitimer(signal.ITIMER_PROF, core_seconds)


def _listen(pipe: BinaryIO, orders: SimpleQueue[Any]) -> None:
    """The pipe closes however the server ends, and takes the worker with it even in mid-task."""
    try:
        while True:
            orders.put(pickle.load(pipe))
    finally:
        os._exit(0)


if __name__ == "__main__":
    main()

"""Inside a worker process: tasks come in, and progress and outcomes go out."""

from __future__ import annotations

import gc
import logging
import os
import signal
import time
from multiprocessing.connection import Connection

from cvgen.core.progress import unannounced_waits
from cvgen.lanes.engines import stay_compiled
from cvgen_service.logs import configure_logging
from cvgen_service.settings import Settings
from cvgen_service.tasks.dispatch import perform
from cvgen_service.tasks.task import Progress

_SECONDS_BETWEEN_REPORTS = 0.2
# How far a quick task may run past what counts as quick, since estimates are rough.
_LEEWAY = 5


def work(server: Connection) -> None:
    settings, slow = server.recv()
    _settle(settings, niceness=10 if slow else 0)  # look-ups come first
    gc.freeze()  # or each large body has the collector go through every imported module
    reported = 0.0

    def report(progress: Progress) -> None:
        nonlocal reported
        if progress.progress == 0 or time.monotonic() - reported > _SECONDS_BETWEEN_REPORTS:
            reported = time.monotonic()
            server.send(progress)

    while True:
        task = server.recv()
        _die_after(0 if slow else _LEEWAY * settings.quick_seconds)
        with unannounced_waits():
            outcome = perform(task, settings, report, slow=slow)
        _die_after(0)
        server.send(outcome)


def compile_ahead(server: Connection) -> None:
    """Into the cache that the workers load their kernels from."""
    _settle(server.recv(), niceness=19)
    log = logging.getLogger("cvgen.service")
    try:
        from cvgen.engine.compilation import compile_kernels

        compile_kernels()
    except Exception:
        log.exception("the kernels could not be compiled ahead")
    else:
        log.info("the kernels are compiled")


def _settle(settings: Settings, *, niceness: int) -> None:
    os.environ["CVGEN_CACHE_DIR"] = str(settings.cache_dir)  # where compiled kernels go
    stay_compiled()
    configure_logging(settings.log_level)
    if hasattr(os, "nice"):
        os.nice(niceness)


def _die_after(core_seconds: float) -> None:
    """By SIGPROF, which tells the server to move the task to the slow lane. Zero means never."""
    if hasattr(signal, "setitimer"):
        signal.setitimer(signal.ITIMER_PROF, core_seconds)

"""The server's side of one worker process."""

from __future__ import annotations

import signal
import threading
import time
from collections.abc import Callable
from contextlib import suppress

import psutil

from cvgen_service.jobs.processes import Child
from cvgen_service.problems import HttpError, out_of_memory, past_limit
from cvgen_service.reply import Reply
from cvgen_service.settings import MEBIBYTE, Settings
from cvgen_service.tasks.task import NotQuick, Progress, Task

_SECONDS_BETWEEN_CHECKS = 0.05
# What no request can help: importing the program, compiling a kernel, and parsing the largest body.
OVERHEAD_BYTES = 512 * MEBIBYTE


class Worker(Child):
    def __init__(self, settings: Settings, *, slow: bool) -> None:
        super().__init__("cvgen_service.jobs.worker:work")
        self._settings = settings
        # The limit for which it was killed, if any.
        self.overran: HttpError | None = None
        with suppress(OSError):  # its first task will find that it has died
            self.connection.send((settings, slow))

    @property
    def outstayed(self) -> bool:
        """Whether it ended itself, on a task that was estimated to be quick and was not."""
        return hasattr(signal, "SIGPROF") and self.status == -signal.SIGPROF

    def run(self, task: Task, report: Callable[[Progress], None]) -> Reply | NotQuick | None:
        """None if the process died, or was killed."""
        done = threading.Event()
        watcher = threading.Thread(target=self._watch, args=(done, self._resident_bytes()))
        watcher.start()
        try:
            self.connection.send(task)
            while isinstance(message := self.connection.recv(), Progress):
                report(message)
            outcome: Reply | NotQuick = message
            return outcome
        except (EOFError, OSError):
            return None
        finally:
            done.set()
            watcher.join()

    def _watch(self, done: threading.Event, bytes_before: int) -> None:
        """Estimates are rough, so a task is also held to the time and the memory that it really takes."""
        limits = self._settings
        deadline = time.monotonic() + limits.max_job_seconds
        while not done.wait(min(_SECONDS_BETWEEN_CHECKS, limits.max_job_seconds)):
            if time.monotonic() >= deadline:
                problem = "the job ran for too long and was stopped"
                self.overran = past_limit(limits, "max_job_seconds", "job", None, problem)
            elif self._resident_bytes() - bytes_before > limits.max_memory_bytes + OVERHEAD_BYTES:
                self.overran = out_of_memory(limits)
            if self.overran:
                self.kill()
                return

    def _resident_bytes(self) -> int:
        try:
            return int(psutil.Process(self._process.pid).memory_info().rss)
        except psutil.Error:
            return 0  # it has died, which its task will find

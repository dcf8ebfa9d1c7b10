"""The server's side of one worker process."""

from __future__ import annotations

import signal
import threading
from collections.abc import Callable
from contextlib import suppress

from cvgen_service.jobs.processes import Child
from cvgen_service.reply import Reply
from cvgen_service.settings import Settings
from cvgen_service.tasks.task import NotQuick, Progress, Task


class Worker(Child):
    def __init__(self, settings: Settings, *, slow: bool) -> None:
        super().__init__("cvgen_service.jobs.worker:work")
        self._seconds = settings.max_job_seconds
        self.overran = False
        with suppress(OSError):  # its first task will find that it has died
            self.connection.send((settings, slow))

    @property
    def outstayed(self) -> bool:
        """Whether it ended itself, on a task that was estimated to be quick and was not."""
        return hasattr(signal, "SIGPROF") and self.status == -signal.SIGPROF

    def run(self, task: Task, report: Callable[[Progress], None]) -> Reply | NotQuick | None:
        """None if the process died, or was killed."""
        timer = threading.Timer(self._seconds, self._interrupt)
        timer.start()
        try:
            self.connection.send(task)
            while isinstance(message := self.connection.recv(), Progress):
                report(message)
            outcome: Reply | NotQuick = message
            return outcome
        except (EOFError, OSError):
            return None
        finally:
            timer.cancel()

    def _interrupt(self) -> None:
        self.overran = True
        self.kill()

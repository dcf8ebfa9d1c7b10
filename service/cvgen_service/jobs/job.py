"""A task that this process has undertaken, and what its callers are told meanwhile."""

from __future__ import annotations

import time
from concurrent.futures import Future
from dataclasses import dataclass, field
from typing import NamedTuple

from filelock import BaseFileLock

from cvgen_service.jobs.lane import Lane, Turn
from cvgen_service.reply import Reply
from cvgen_service.tasks.task import Progress, Task

QUEUED = Progress(0.0, "queued")


class Pending(NamedTuple):
    job: str
    progress: Progress


@dataclass(eq=False)
class Job:
    name: str
    task: Task
    lock: BaseFileLock
    # How long it goes on with nobody asking after it.
    patience: float
    # Whether its task was seen on the board; if that goes, the job has been cancelled.
    posted: bool
    started: float = field(default_factory=time.monotonic)
    progress: Progress = QUEUED
    reply: Future[Reply] = field(default_factory=Future)
    _place: tuple[Lane, Turn] | None = None
    stopped: bool = False

    def enter(self, lane: Lane, turn: Turn) -> None:
        self._place = lane, turn
        if self.stopped:
            turn.withdrawn = True
        lane.submit(turn)

    def stop(self) -> None:
        self.stopped = True
        if self._place:
            lane, turn = self._place
            lane.withdraw(turn)

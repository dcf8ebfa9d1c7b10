"""Runs each task once, however many ask for it, and says how far it has come.

Every poll asks for the job afresh: if no process is running it, the one that was asked starts it.
So nothing can be left hanging.
"""

from __future__ import annotations

import asyncio
import logging
import threading
import time
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from filelock import BaseFileLock

from cvgen.core.errors import InputError
from cvgen.simulation.revisions import generators
from cvgen.version import VERSION
from cvgen_service.bodies import Buffers
from cvgen_service.jobs.board import Board
from cvgen_service.jobs.lane import Lane
from cvgen_service.metrics import Metrics
from cvgen_service.problems import HttpError, problem_reply, unavailable
from cvgen_service.reply import Reply
from cvgen_service.settings import Settings
from cvgen_service.tasks.task import Task

_QUEUED = {"progress": 0.0, "step": "queued"}
_SECONDS_BETWEEN_LOOKS = 0.1
_MOST_UNSAVED = 8
_log = logging.getLogger("cvgen.service")


@dataclass(frozen=True)
class Pending:
    job: str
    progress: float
    step: str


@dataclass(eq=False)
class _Job:
    name: str
    task: Task
    lock: BaseFileLock
    started: float = field(default_factory=time.monotonic)
    progress: dict[str, Any] = field(default_factory=_QUEUED.copy)
    reply: Future[Reply] = field(default_factory=Future)


class Scheduler:
    def __init__(self, settings: Settings, metrics: Metrics, buffers: Buffers) -> None:
        self.board = Board(settings)
        self._settings, self._buffers = settings, buffers
        self._quick, self._slow = (Lane(settings, metrics, slow=slow) for slow in (False, True))
        self._circumstances = f"{VERSION} {generators()} {settings.limits()} "
        self._jobs: dict[str, _Job] = {}
        # Answers that a full disk kept off the board; without them their jobs would be rerun for ever.
        self._unsaved: deque[tuple[str, Reply]] = deque(maxlen=_MOST_UNSAVED)
        self._lock = threading.Lock()
        self._closed = False

    def warm(self) -> None:
        self._quick.warm()

    def close(self) -> None:
        self._closed = True
        self._quick.close()
        self._slow.close()

    def name(self, task: Task, table_version: str) -> str:
        return task.identity(self._circumstances + table_version)

    def is_running(self, name: str) -> bool:
        return name in self._jobs

    async def ask(self, name: str, task: Task) -> Reply | Pending:
        """Waits while the job is young, so a quick one is answered directly and a poll is not kept."""
        with _folder_failures():
            found = await asyncio.to_thread(self._find, name, task)
            if found is None:
                found = await self._wait_for_another_process(name, task)
            if isinstance(found, _Job):
                patience = found.started + self._settings.wait_seconds - time.monotonic()
                if patience > 0:
                    await asyncio.wait([asyncio.wrap_future(found.reply)], timeout=patience)
                if not found.reply.done():
                    await asyncio.to_thread(self.board.post, name, task)
            return self._outcome(name, found)

    def poll(self, name: str) -> Reply | Pending:
        with _folder_failures():
            found = self._known(name)
            if found is None:
                if (task := self.board.task(name)) is None:
                    problem = "there is no such job; it may have expired"
                    raise HttpError(404, "id", name, "the request to be sent again", problem=problem)
                return self._outcome(name, self._find(name, task))
            return self._outcome(name, found)

    async def _wait_for_another_process(self, name: str, task: Task) -> Reply | _Job | None:
        if self.board.is_posted(name):
            return None  # it has been waited for once already
        await asyncio.to_thread(self.board.post, name, task)
        deadline, found = time.monotonic() + self._settings.wait_seconds, None
        while found is None and time.monotonic() < deadline:
            await asyncio.sleep(_SECONDS_BETWEEN_LOOKS)
            found = await asyncio.to_thread(self._find, name, task)
        return found

    def _outcome(self, name: str, found: Reply | _Job | None) -> Reply | Pending:
        if found is None:
            return Pending(name, **(self.board.progress(name) or _QUEUED))
        if isinstance(found, Reply):
            return found
        return found.reply.result() if found.reply.done() else Pending(name, **found.progress)

    def _known(self, name: str) -> Reply | _Job | None:
        return self._jobs.get(name) or dict(self._unsaved.copy()).get(name) or self.board.reply(name)

    def _find(self, name: str, task: Task) -> Reply | _Job | None:
        """The reply, or the job in this process, started if need be; None if another process has it."""
        with self._lock:
            if found := self._known(name):
                return found
            if (lock := self.board.claim(name)) is None:
                return None
            job = _Job(name, task, lock)
            try:
                self._buffers.reserve(len(task.body))
            except InputError:
                self.board.release(name, lock)
                raise
            self._jobs[name] = job
        self._enter(job, self._slow if task.kind == "distribution" else self._quick)
        return job

    def _enter(self, job: _Job, lane: Lane) -> None:
        self._report(job, _QUEUED)
        try:
            lane.submit(job.task, partial(self._report, job)).add_done_callback(partial(self._leave, job))
        except InputError as refusal:
            self._finish(job, problem_reply(refusal))

    def _report(self, job: _Job, progress: dict[str, Any]) -> None:
        job.progress = progress
        self.board.put_progress(job.name, progress)

    def _leave(self, job: _Job, outcome: Future[Reply | None]) -> None:
        try:
            reply = outcome.result()
        except InputError as refusal:
            reply = problem_reply(refusal)
        except Exception:
            _log.exception("a worker could not be started")
            reply = problem_reply(unavailable("the server could not start a worker process"))
        if reply is None:
            self._enter(job, self._slow)
        else:
            self._finish(job, reply)

    def _finish(self, job: _Job, reply: Reply) -> None:
        try:
            # A job cut short by a shutdown has not failed: the next process to be asked takes it over.
            if self.board.is_posted(job.name) and not (self._closed and reply.temporary):
                self.board.put_reply(job.name, reply)
        except OSError as failure:
            _log.error("a job's answer could not be kept: %s", failure)
            if not reply.temporary:
                self._unsaved.append((job.name, reply))
        with self._lock:
            self.board.release(job.name, job.lock)
            del self._jobs[job.name]
        self._buffers.release(len(job.task.body))
        job.reply.set_result(reply)


@contextmanager
def _folder_failures() -> Iterator[None]:
    try:
        yield
    except OSError as failure:
        _log.error("cannot use the folder of jobs: %s; CVGEN_CACHE_DIR moves it", failure)
        raise unavailable("the server cannot use its folder of jobs") from None

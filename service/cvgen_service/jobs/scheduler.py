"""Runs each task once, however many ask for it, and says how far it has come.

Every poll asks for the job afresh: if no process is running it, the one that was asked starts it.
So nothing can be left hanging, and a job that nobody polls can safely be dropped.
"""

from __future__ import annotations

import asyncio
import logging
import math
import threading
import time
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from functools import partial

from cvgen.core.errors import InputError
from cvgen.simulation.revisions import generators
from cvgen.version import VERSION
from cvgen_service.bodies import Buffers
from cvgen_service.jobs.board import Board
from cvgen_service.jobs.job import QUEUED, Job, Pending
from cvgen_service.jobs.lane import Lane, Turn
from cvgen_service.metrics import Metrics
from cvgen_service.problems import cancelled, no_such_job, problem_reply, unavailable
from cvgen_service.reply import Reply
from cvgen_service.settings import Settings
from cvgen_service.tasks.task import NotQuick, Progress, Task

_SECONDS_BETWEEN_LOOKS = 0.1
_MOST_UNSAVED = 8
_log = logging.getLogger("cvgen.service")


class Scheduler:
    def __init__(self, settings: Settings, metrics: Metrics, buffers: Buffers) -> None:
        self.board = Board(settings)
        self._settings, self._buffers = settings, buffers
        self._quick, self._slow = (Lane(settings, metrics, slow=slow) for slow in (False, True))
        self._circumstances = f"{VERSION} {generators()} {settings.limits()} "
        self._jobs: dict[str, Job] = {}
        # Answers that a full disk kept off the board; without them their jobs would be rerun for ever.
        self._unsaved: dict[str, Reply] = {}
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

    async def ask(
        self, name: str, task: Task, seconds: float = 0, wait: float | None = None
    ) -> Reply | Pending:
        """Waits while the job is young, so a quick one is answered directly and a poll is not kept.

        `seconds` is the estimate for a task that is known to belong in the slow lane. With `wait` the caller
        is kept for up to that long, however old the job is.
        """
        with _folder_failures():
            found = await asyncio.to_thread(self._find, name, task, seconds)
            if wait is not None:
                return self._outcome(name, await self._wait(name, task, seconds, found, wait))
            if found is None:
                found = await self._wait_for_another_process(name, task, seconds)
            if isinstance(found, Job):
                patience = found.started + self._settings.wait_seconds - time.monotonic()
                if patience > 0:
                    await asyncio.wait([asyncio.wrap_future(found.reply)], timeout=patience)
                if not found.reply.done():
                    await asyncio.to_thread(self.board.post, name, task)
                    found.posted = True
            return self._outcome(name, found)

    def poll(self, name: str) -> Reply | Pending:
        with _folder_failures():
            found = self._known(name)
            if isinstance(found, Job) and self.board.note_interest(name) is None and found.posted:
                raise no_such_job(name)  # cancelled through another process
            if found is None:
                if (task := self.board.task(name)) is None:
                    raise no_such_job(name)
                found = self._find(name, task)
            return self._outcome(name, found)

    def cancel(self, name: str) -> None:
        """Forgets the task and any answer. Another process that is running it notices, and stops."""
        with _folder_failures():
            job = self._jobs.get(name)
            if job:
                job.stop()
                job.reply.result()
            self._unsaved.pop(name, None)
            if not (self.board.forget(name) or job):
                raise no_such_job(name)

    def drop_unwanted(self) -> None:
        """Stops the jobs that were cancelled elsewhere, and those that nobody has polled for too long."""
        for job in self._jobs.copy().values():
            was_posted, unasked = job.posted, self.board.seconds_unasked(job.name)
            since_wait = time.monotonic() - job.started - self._settings.wait_seconds
            if unasked is None and was_posted:
                job.stop()
            elif min(since_wait, math.inf if unasked is None else unasked) > job.patience:
                _log.info("dropped job %s, which nobody polls", job.name)
                job.stop()

    async def _wait(
        self, name: str, task: Task, seconds: float, found: Reply | Job | None, wait: float
    ) -> Reply | Job | None:
        """Each look counts as a poll, so the job is not dropped while its caller waits."""
        deadline = time.monotonic() + wait
        if not isinstance(found, Reply):
            await asyncio.to_thread(self.board.post, name, task)
        if isinstance(found, Job):
            found.posted = True
        while not isinstance(found, Reply) and (left := deadline - time.monotonic()) > 0:
            await asyncio.sleep(min(left, _SECONDS_BETWEEN_LOOKS))
            if isinstance(found, Job) and found.reply.done():
                break
            if await asyncio.to_thread(self.board.note_interest, name) is None:
                raise cancelled()
            found = found or await asyncio.to_thread(self._find, name, task, seconds)
        return found

    async def _wait_for_another_process(self, name: str, task: Task, seconds: float) -> Reply | Job | None:
        if self.board.is_posted(name):
            return None  # it has been waited for once already
        await asyncio.to_thread(self.board.post, name, task)
        deadline, found = time.monotonic() + self._settings.wait_seconds, None
        while found is None and time.monotonic() < deadline:
            await asyncio.sleep(_SECONDS_BETWEEN_LOOKS)
            found = await asyncio.to_thread(self._find, name, task, seconds)
        return found

    def _outcome(self, name: str, found: Reply | Job | None) -> Reply | Pending:
        if found is None:
            return Pending(name, self.board.progress(name) or QUEUED)
        if isinstance(found, Reply):
            return found
        return found.reply.result() if found.reply.done() else Pending(name, found.progress)

    def _known(self, name: str) -> Reply | Job | None:
        return self._jobs.get(name) or self._unsaved.get(name) or self.board.reply(name)

    def _find(self, name: str, task: Task, seconds: float = 0) -> Reply | Job | None:
        """The reply, or the job in this process, started if need be; None if another process has it."""
        with self._lock:
            if isinstance(found := self._known(name), Reply):
                return found
            away = self.board.note_interest(name)
            if found or (lock := self.board.claim(name)) is None:
                return found
            # A caller who polls rarely must not lose the job again after every poll.
            patience = max(self._settings.abandoned_job_seconds, 2 * (away or 0))
            job = Job(name, task, lock, patience, posted=away is not None)
            try:
                self._buffers.reserve(len(task.body))
            except InputError:
                self.board.release(name, lock)
                raise
            self._jobs[name] = job
        self._enter(job, self._slow if seconds else self._quick, seconds)
        return job

    def _enter(self, job: Job, lane: Lane, seconds: float) -> None:
        self._report(job, QUEUED._replace(estimated_seconds=seconds or None))
        turn = Turn(job.task, seconds, partial(self._report, job))
        turn.outcome.add_done_callback(partial(self._leave, job))
        try:
            job.enter(lane, turn)
        except InputError as refusal:
            turn.outcome.set_exception(refusal)

    def _report(self, job: Job, progress: Progress) -> None:
        job.progress = progress
        self.board.put_progress(job.name, progress)

    def _leave(self, job: Job, outcome: Future[Reply | NotQuick]) -> None:
        try:
            reply = outcome.result()
        except InputError as refusal:
            reply = problem_reply(refusal)
        except Exception:
            _log.exception("a worker could not be started")
            reply = problem_reply(unavailable("the server could not start a worker process"))
        if isinstance(reply, NotQuick):
            self._enter(job, self._slow, reply.seconds)
        else:
            self._finish(job, reply)

    def _finish(self, job: Job, reply: Reply) -> None:
        try:
            # A job that was cut short has not failed: the next process to be asked takes it over.
            if self.board.is_posted(job.name) and not ((self._closed or job.stopped) and reply.temporary):
                self.board.put_reply(job.name, reply)
        except OSError as failure:
            _log.error("a job's answer could not be kept: %s", failure)
            if not reply.temporary:
                self._unsaved = dict([*self._unsaved.items(), (job.name, reply)][-_MOST_UNSAVED:])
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

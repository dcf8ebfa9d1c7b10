"""A bounded set of worker processes, with a bounded line of tasks waiting for them."""

from __future__ import annotations

import logging
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial

from cvgen.core.errors import InputError
from cvgen_service.jobs.worker_handle import Worker
from cvgen_service.metrics import Metrics
from cvgen_service.problems import cancelled, past_limit, problem_reply, unavailable
from cvgen_service.reply import Reply
from cvgen_service.settings import Settings
from cvgen_service.tasks.task import NotQuick, Progress, Task

# A task that kills its worker twice would do it again.
_ATTEMPTS = 2
# A slow task that is this many times as cheap as all that are running gets a spare worker.
_MUCH_CHEAPER, _SPARE_WORKERS = 4, 3
_log = logging.getLogger("cvgen.service")


@dataclass(eq=False)
class Turn:
    """A task's place in a lane. `seconds` is its estimated running time, or 0 in the quick lane."""

    task: Task
    seconds: float
    report: Callable[[Progress], None]
    outcome: Future[Reply | NotQuick] = field(default_factory=Future)
    arrived: float = field(default_factory=time.monotonic)
    worker: Worker | None = None
    withdrawn: bool = False


class Lane:
    """Workers start when first needed and are replaced when they die. A thread waits on each."""

    def __init__(self, settings: Settings, metrics: Metrics, *, slow: bool) -> None:
        self._settings, self._metrics, self._slow = settings, metrics, slow
        self._name = "slow" if slow else "quick"
        self._usual = settings.slow_workers if slow else settings.quick_workers
        self._most = self._usual + (_SPARE_WORKERS if slow else 0)
        self._threads = ThreadPoolExecutor(self._most)
        self._lock = threading.Lock()
        self._waiting: list[Turn] = []
        self._running: list[Turn] = []
        self._idle: list[Worker] = []
        self._closed = False

    def warm(self) -> None:
        self._idle.append(Worker(self._settings, slow=self._slow))

    def submit(self, turn: Turn) -> None:
        with self._lock:
            self._check_wanted(turn)
            if len(self._waiting) + len(self._running) >= self._settings.max_queue:
                problem = f"the queue of {self._name} jobs is full"
                raise past_limit(self._settings, "max_queue", "queue", None, problem, status=429)
            self._metrics.jobs.labels(self._name).inc()
            self._waiting.append(turn)
            self._start_what_may()

    def withdraw(self, turn: Turn) -> None:
        """Unless it is already over, its outcome becomes a refusal."""
        with self._lock:
            turn.withdrawn = True
            if turn.worker:
                turn.worker.kill()
            if turn not in self._waiting:
                return
            self._waiting.remove(turn)
        self._metrics.jobs.labels(self._name).dec()
        turn.outcome.set_exception(self._why_withdrawn())

    def close(self) -> None:
        with self._lock:
            self._closed = True
            turns = self._waiting + self._running
        for turn in turns:
            self.withdraw(turn)
        self._threads.shutdown()
        while self._idle:
            self._idle.pop().end()

    def _start_what_may(self) -> None:
        while self._waiting and not self._closed and (turn := self._next()):
            self._waiting.remove(turn)
            self._running.append(turn)
            self._threads.submit(self._run, turn)

    def _next(self) -> Turn | None:
        if len(self._running) < self._usual:
            # Cheap ones first, but a costly one's wait counts in its favour.
            return min(self._waiting, key=lambda turn: turn.arrived + turn.seconds)
        cheapest = min(self._waiting, key=lambda turn: turn.seconds)
        overtakes = all(_MUCH_CHEAPER * cheapest.seconds < turn.seconds for turn in self._running)
        return cheapest if overtakes and len(self._running) < self._most else None

    def _run(self, turn: Turn) -> None:
        try:
            with self._metrics.job_seconds.labels(self._name, turn.task.kind).time():
                settle = partial(turn.outcome.set_result, self._attempt(turn))
        except Exception as failure:
            settle = partial(turn.outcome.set_exception, failure)
        self._metrics.jobs.labels(self._name).dec()
        with self._lock:
            self._running.remove(turn)
            self._start_what_may()
        settle()

    def _attempt(self, turn: Turn) -> Reply | NotQuick:
        for _ in range(_ATTEMPTS):
            worker, outcome = self._take(turn), None
            try:
                turn.report(Progress(0.0, "computing", turn.seconds or None))
                outcome = worker.run(turn.task, partial(self._note, turn))
            finally:
                self._put_back(turn, worker, is_sound=outcome is not None)
            if outcome is not None:
                return outcome
            if worker.overran:
                return problem_reply(worker.overran)
            if not self._slow and worker.outstayed:
                return NotQuick(self._settings.max_analysis_seconds)  # nothing is known but that limit
            self._check_wanted(turn)
            self._metrics.lost_workers.inc()
            _log.warning("a %s worker ended with status %s", self._name, worker.status)
        raise unavailable("the process that ran this job was killed, twice")

    def _note(self, turn: Turn, progress: Progress) -> None:
        """A task learns what it needs as it goes, and may turn out costly enough to be overtaken."""
        turn.report(progress)
        if progress.estimated_seconds and progress.estimated_seconds > turn.seconds:
            with self._lock:
                turn.seconds = progress.estimated_seconds
                self._start_what_may()

    def _take(self, turn: Turn) -> Worker:
        with self._lock:
            self._check_wanted(turn)
            while self._idle and self._idle[-1].status is not None:
                self._idle.pop().end()
            worker = self._idle.pop() if self._idle else None
        worker = worker or Worker(self._settings, slow=self._slow)
        with self._lock:
            turn.worker = worker
            if turn.withdrawn:
                worker.kill()
        return worker

    def _put_back(self, turn: Turn, worker: Worker, *, is_sound: bool) -> None:
        with self._lock:
            turn.worker = None
            # One that was killed may have replied just in time. One spare is kept.
            if is_sound and not (worker.overran or turn.withdrawn) and len(self._idle) <= self._usual:
                self._idle.append(worker)
                return
        worker.end()

    def _check_wanted(self, turn: Turn) -> None:
        if self._closed or turn.withdrawn:
            raise self._why_withdrawn()

    def _why_withdrawn(self) -> InputError:
        return unavailable("the server is shutting down") if self._closed else cancelled()

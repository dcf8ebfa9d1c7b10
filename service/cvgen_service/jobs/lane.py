"""A bounded set of worker processes, with a bounded line of tasks waiting for them."""

from __future__ import annotations

import logging
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import IO, Any, cast

from cvgen_service.metrics import Metrics
from cvgen_service.problems import past_limit, problem_reply, unavailable
from cvgen_service.reply import Reply
from cvgen_service.settings import Settings
from cvgen_service.tasks.task import Task

Report = Callable[[dict[str, Any]], None]

# A task that kills its worker twice would do it again.
_ATTEMPTS = 2
_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_log = logging.getLogger("cvgen.service")


class _Worker:
    def __init__(self, settings: Settings, *, slow: bool) -> None:
        # -P keeps the current folder's modules out. In its own session, Ctrl-C reaches only the server.
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", "cvgen_service.jobs.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**_ONE_THREAD, **os.environ, "CVGEN_CACHE_DIR": str(settings.cache_dir)},
            start_new_session=True,
        )
        self._orders = cast("IO[bytes]", self.process.stdin)
        self._replies = cast("IO[bytes]", self.process.stdout)
        self._seconds = settings.max_job_seconds
        self.overran = False
        self._send((settings, slow))

    @property
    def outstayed(self) -> bool:
        """Whether it ended itself, on a task that was estimated to be quick and was not."""
        return hasattr(signal, "SIGPROF") and self.process.returncode == -signal.SIGPROF

    def run(self, task: Task, report: Report) -> Reply | None:
        timer = threading.Timer(self._seconds, self._interrupt)
        timer.start()
        try:
            self._send(task)
            while isinstance(message := pickle.load(self._replies), dict):
                report(message)
            return cast("Reply | None", message)
        finally:
            timer.cancel()

    def end(self) -> None:
        self.process.kill()
        self.process.wait()
        self._replies.close()
        with suppress(OSError):
            self._orders.close()

    def _interrupt(self) -> None:
        self.overran = True
        self.process.kill()

    def _send(self, message: object) -> None:
        pickle.dump(message, self._orders)
        self._orders.flush()


class Lane:
    """Workers start when first needed and are replaced when they die. A thread waits on each."""

    def __init__(self, settings: Settings, metrics: Metrics, *, slow: bool) -> None:
        self._settings, self._metrics, self._slow = settings, metrics, slow
        self._name = "slow" if slow else "quick"
        self._threads = ThreadPoolExecutor(settings.slow_workers if slow else settings.quick_workers)
        self._places = threading.Semaphore(settings.max_queue)
        self._lock = threading.Lock()
        self._idle: list[_Worker] = []
        self._busy: set[_Worker] = set()
        self._closed = False

    def warm(self) -> None:
        self._put_back(self._take())

    def submit(self, task: Task, report: Report) -> Future[Reply | None]:
        """The result is None when the task turns out to need the slow lane."""
        with self._lock:
            self._check_open()
            if not self._places.acquire(blocking=False):
                problem = f"the queue of {self._name} jobs is full"
                raise past_limit(self._settings, "max_queue", "queue", None, problem, status=429)
            self._metrics.jobs.labels(self._name).inc()
            return self._threads.submit(self._run, task, report)

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for worker in self._busy:
                worker.process.kill()
        self._threads.shutdown()
        while self._idle:
            self._idle.pop().end()

    def _run(self, task: Task, report: Report) -> Reply | None:
        try:
            with self._metrics.job_seconds.labels(self._name, task.kind).time():
                return self._attempt(task, report)
        finally:
            self._metrics.jobs.labels(self._name).dec()
            self._places.release()

    def _attempt(self, task: Task, report: Report) -> Reply | None:
        for _ in range(_ATTEMPTS):
            worker = self._take()
            try:
                report({"progress": 0.0, "step": "computing"})
                return worker.run(task, report)
            except (EOFError, OSError, pickle.UnpicklingError):
                worker.end()
            finally:
                self._put_back(worker)
            if worker.overran:
                problem = "the job ran for too long and was stopped"
                return problem_reply(past_limit(self._settings, "max_job_seconds", "job", None, problem))
            if not self._slow and worker.outstayed:
                return None
            self._check_open()
            self._metrics.lost_workers.inc()
            _log.warning("a %s worker ended with status %s", self._name, worker.process.returncode)
        raise unavailable("the process that ran this job was killed, twice")

    def _take(self) -> _Worker:
        with self._lock:
            self._check_open()
            while self._idle and self._idle[-1].process.poll() is not None:
                self._idle.pop().end()
            worker = self._idle.pop() if self._idle else None
        worker = worker or _Worker(self._settings, slow=self._slow)
        with self._lock:
            self._busy.add(worker)
            if self._closed:
                worker.process.kill()
        return worker

    def _put_back(self, worker: _Worker) -> None:
        if worker.overran:
            worker.end()  # its reply may have come just in time
        with self._lock:
            self._busy.discard(worker)
            if worker.process.returncode is None:
                self._idle.append(worker)

    def _check_open(self) -> None:
        if self._closed:
            raise unavailable("the server is shutting down")

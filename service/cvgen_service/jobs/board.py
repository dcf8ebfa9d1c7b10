"""Jobs as files in a shared folder, so that any server process can report on one or take it over.

Whoever runs a job holds its lock, which the operating system frees if that process dies. A job is
written down only once someone has been told to come back for it. Its task file is dated by the last poll,
and removing that file cancels it.
"""

from __future__ import annotations

import json
import os
import tempfile
import threading
import time
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TypeVar

from filelock import BaseFileLock, FileLock, Timeout

from cvgen_service.reply import Reply
from cvgen_service.settings import Settings
from cvgen_service.tasks.task import Progress, Task

# Bounds the number of small files as well as the bytes.
_LEAST_CHARGE = 2**16
_PAUSES = (0.002, 0.01, 0.03, 0.1, 0.3)

_Value = TypeVar("_Value")


class Board:
    def __init__(self, settings: Settings) -> None:
        self._folder = settings.cache_dir / "jobs"
        self._seconds, self._bytes = settings.kept_job_seconds, settings.kept_job_bytes
        self._posting = threading.Lock()

    def claim(self, job: str) -> BaseFileLock | None:
        """The job's lock, or None while it is held elsewhere."""
        # Private, because tasks hold callers' series.
        self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        lock = FileLock(self._folder / f"{job}.lock", thread_local=False)
        try:
            lock.acquire(blocking=False)
        except Timeout:
            return None
        return lock

    def release(self, job: str, lock: BaseFileLock) -> None:
        # Racing with another claim can at worst run the job twice, to the same answer.
        self._remove(f"{job}.progress")
        lock.release()
        self._remove(f"{job}.lock")

    def post(self, job: str, task: Task) -> None:
        with self._posting:  # identical requests often arrive together
            if self.is_posted(job):
                return
            self._write(f"{job}.task", task.to_bytes())
        self.sweep(sparing=job)

    def is_posted(self, job: str) -> bool:
        return (self._folder / f"{job}.task").exists()

    def seconds_unasked(self, job: str) -> float | None:
        """None if the job is not posted."""
        try:
            return time.time() - (self._folder / f"{job}.task").stat().st_mtime
        except FileNotFoundError:
            return None

    def note_interest(self, job: str) -> float | None:
        """Returns what `seconds_unasked` was."""
        unasked = self.seconds_unasked(job)
        with suppress(FileNotFoundError):
            _patiently(partial(os.utime, self._folder / f"{job}.task", (time.time(),) * 2))
        return unasked

    def forget(self, job: str) -> bool:
        """Whether there was anything to forget."""
        paths = [path for kind in ("task", "reply") if (path := self._folder / f"{job}.{kind}").exists()]
        for path in paths:
            _patiently(partial(path.unlink, missing_ok=True))
        return bool(paths)

    def task(self, job: str) -> Task | None:
        stored = self._read(f"{job}.task")
        return None if stored is None else Task.from_bytes(stored)

    def put_progress(self, job: str, progress: Progress) -> None:
        with suppress(OSError):  # not worth failing a job for
            self._write(f"{job}.progress", json.dumps(progress._asdict()).encode())

    def progress(self, job: str) -> Progress | None:
        stored = self._read(f"{job}.progress")
        return None if stored is None else Progress(**json.loads(stored))

    def put_reply(self, job: str, reply: Reply) -> None:
        self._write(f"{job}.reply", f"{reply.status} {reply.media_type}\n".encode() + reply.body)
        self.sweep(sparing=job)

    def reply(self, job: str) -> Reply | None:
        """A temporary failure is given out once, so that the next request tries again."""
        if (stored := self._read(f"{job}.reply")) is None:
            return None
        heading, _, body = stored.partition(b"\n")
        status, _, media_type = heading.decode().partition(" ")
        reply = Reply(body, int(status), media_type)
        if reply.temporary:
            self._remove(f"{job}.reply")
        return reply

    def sweep(self, sparing: str | None = None) -> None:
        """Forget what is too old, and then the oldest until the rest fits. Running jobs stay."""
        files = []
        with suppress(FileNotFoundError), os.scandir(self._folder) as entries:
            for entry in entries:
                with suppress(FileNotFoundError):
                    files.append((entry.stat().st_mtime, entry.stat().st_size, entry.name))
        room, oldest = self._bytes, time.time() - self._seconds
        for written, size, name in sorted(files, reverse=True):
            room -= max(size, _LEAST_CHARGE)
            job = name.partition(".")[0]
            if (room < 0 or written < oldest) and job != sparing and (lock := self.claim(job)):
                self._remove(name)
                self.release(job, lock)

    def _write(self, name: str, content: bytes) -> None:
        """Whole or not at all; and a checksum, because a crash of the machine can still leave half."""
        handle, draft = tempfile.mkstemp(dir=self._folder, prefix=f"{name}.")
        try:
            with os.fdopen(handle, "wb") as file:
                file.writelines([_checksum(content), content])
            _patiently(partial(Path(draft).replace, self._folder / name))
        finally:
            Path(draft).unlink(missing_ok=True)

    def _read(self, name: str) -> bytes | None:
        try:
            stored = _patiently((self._folder / name).read_bytes)
        except FileNotFoundError:
            return None
        checksum, content = stored[:8], stored[8:]
        if checksum == _checksum(content):
            return content
        self._remove(name)
        return None

    def _remove(self, name: str) -> None:
        with suppress(OSError):
            (self._folder / name).unlink()


def _patiently(action: Callable[[], _Value]) -> _Value:
    """Windows denies access to a file for the moment in which another thread reads or replaces it."""
    for pause in _PAUSES:
        try:
            return action()
        except PermissionError:
            time.sleep(pause)
    return action()


def _checksum(content: bytes) -> bytes:
    return b"%08x" % zlib.crc32(content)

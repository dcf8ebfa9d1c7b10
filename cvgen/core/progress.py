"""Waits: a word before one starts, and then a bar on a terminal, or silence or an occasional line."""

from __future__ import annotations

import logging
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import timedelta

from cvgen.core.errors import SlowSimulationWarning

Advance = Callable[[float], None]

_SECONDS_BETWEEN_LINES = 30
# Every wait over five seconds is to be announced, and an estimate can be low by a factor of two.
_NOTICEABLE_SECONDS, _SLOW_SECONDS = 2.5, 60
_announced: ContextVar[float] = ContextVar("announced", default=0.0)


def announce_wait(what: str, seconds: float) -> None:
    """Say "<what> will take about ...", if that is long, on a pipe as on a terminal.

    It is a line from the `cvgen` logger, or from a minute on a warning, which a program can make an error.
    """
    if seconds < _NOTICEABLE_SECONDS or seconds <= _announced.get():
        return
    if seconds < _SLOW_SECONDS:
        logging.getLogger("cvgen").warning("cvgen: %s will take about %.0f seconds", what, seconds)
    else:
        message = f"{what} will take about {duration(seconds)}"
        warnings.warn(message, SlowSimulationWarning, stacklevel=_levels_to_caller())


@contextmanager
def announced_wait(what: str, seconds: float) -> Iterator[None]:
    """For work of several steps: inside, in this thread, only a step longer than the whole speaks again."""
    announce_wait(what, seconds)
    with _covering(seconds):
        yield


@contextmanager
def unannounced_waits() -> Iterator[None]:
    """For a caller that tells its users of waits in its own way, as a server does."""
    with _covering(float("inf")):
        yield


@contextmanager
def _covering(seconds: float) -> Iterator[None]:
    token = _announced.set(max(seconds, _announced.get()))
    try:
        yield
    finally:
        _announced.reset(token)


def _levels_to_caller() -> int:
    """Makes a warning point at the line that called cvgen."""
    frame, levels = sys._getframe(1), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(("cvgen.", "contextlib")):
        frame, levels = frame.f_back, levels + 1
    return levels


@contextmanager
def progress_bar(description: str, total: float, *, log: bool = False) -> Iterator[Advance]:
    """Yields a function to call with each amount done. `log` is for runs long enough to be redirected."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield _line_writer(description, total) if log else lambda amount: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeRemainingColumn

    columns = TextColumn("{task.description}", markup=False), BarColumn(), TaskProgressColumn()
    with Progress(
        *columns,
        TimeRemainingColumn(),
        console=Console(stderr=True),
        transient=True,
        speed_estimate_period=600,
    ) as bar:
        task = bar.add_task(description, total=total)
        yield lambda amount: bar.advance(task, amount)


def duration(seconds: float) -> str:
    return str(timedelta(seconds=round(seconds))) if seconds < 1e9 else "decades"


def _line_writer(description: str, total: float) -> Advance:
    started = last_line = time.monotonic()
    done = 0.0

    def advance(amount: float) -> None:
        nonlocal done, last_line
        done, now = done + amount, time.monotonic()
        if now - last_line >= _SECONDS_BETWEEN_LINES:
            last_line = now
            remaining = duration((now - started) * max(total - done, 0) / done)
            print(f"{description}: {done / total:.0%}, {remaining} remaining", file=sys.stderr, flush=True)

    return advance

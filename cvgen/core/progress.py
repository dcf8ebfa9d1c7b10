"""Progress on standard error: a bar on a terminal, and otherwise silence or an occasional line."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta

Advance = Callable[[float], None]

_SECONDS_BETWEEN_LINES = 30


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

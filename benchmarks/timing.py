"""Timing two things side by side."""

from __future__ import annotations

import os
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from typing import TypedDict

_ROUNDS = 5
_SECONDS_A_ROUND = 0.1


class Row(TypedDict):
    work: str
    against: str
    measured: str


def best_seconds(*functions: Callable[[], object], rounds: int = _ROUNDS) -> list[float]:
    """Each function's quickest call. They take turns, so that a busy spell slows them alike."""
    for function in functions:
        function()  # compiles and fills caches
    best = [float("inf")] * len(functions)
    for _ in range(rounds):
        for index, function in enumerate(functions):
            calls, started = 0, time.perf_counter()
            while (elapsed := time.perf_counter() - started) < _SECONDS_A_ROUND:
                function()
                calls += 1
            best[index] = min(best[index], elapsed / calls)
    return best


def speed_up(work: str, against: str, ours: float, theirs: float) -> Row:
    ratio = theirs / ours
    measured = (
        f"{ratio:,.{2 if ratio < 3 else 1 if ratio < 100 else 0}f}x ({spell(ours)} against {spell(theirs)})"
    )
    return Row(work=work, against=against, measured=measured)


def slow_down(work: str, against: str, ours: float, theirs: float) -> Row:
    measured = f"{ours / theirs:.2g} times as long ({spell(ours)} against {spell(theirs)})"
    return Row(work=work, against=against, measured=measured)


def spell(seconds: float) -> str:
    unit, factor = next(
        scale
        for scale in (("s", 1), ("ms", 1e3), ("µs", 1e6), ("ns", 1e9))
        if seconds * scale[1] >= 1 or scale[0] == "ns"
    )
    return f"{seconds * factor:.3g} {unit}"


def in_new_process(*arguments: str, environment: Mapping[str, str] | None = None) -> tuple[float, str]:
    """Seconds that a fresh Python takes, and what it printed."""
    started = time.perf_counter()
    finished = subprocess.run(
        [sys.executable, *arguments],
        # An installed package has its bytecode, even where the environment forbids writing any.
        env={**os.environ, "PYTHONDONTWRITEBYTECODE": "", **(environment or {})},
        capture_output=True,
        text=True,
        check=True,
    )
    return time.perf_counter() - started, finished.stdout

"""Whole processes from an empty cache, beside a script that runs statsmodels' ADF and KPSS."""

from __future__ import annotations

import os
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.timing import Row, in_new_process, slow_down

_ROUNDS = 3
_SERIES = "import numpy; y, x = numpy.random.default_rng(0).normal(size=(2, 200)).cumsum(axis=1)\n"
_PEER = "-c", _SERIES + "from statsmodels.tsa.stattools import adfuller, kpss; adfuller(y); kpss(y)"
_GDP = str(Path(__file__).parents[1] / "examples" / "us_macro.csv"), "--column", "realgdp", "--log"


def _fitted(call: str) -> tuple[str, ...]:
    return "-c", f"{_SERIES}import cvgen; cvgen.{call}, errors='fitted')"


COMMANDS = {
    "cvgen order": ("-m", "cvgen", "order", *_GDP),
    "fitted ADF": _fitted("adf(y"),
    "fitted KPSS": _fitted("kpss(y"),
    "fitted PP": _fitted("pp(y"),
    "fitted DF-GLS": _fitted("dfgls(y"),
    "fitted Engle-Granger": _fitted("engle_granger(y, x"),
    "cvgen report": ("-m", "cvgen", "report", *_GDP),
}


def _seconds(command: tuple[str, ...]) -> tuple[float, float]:
    """Of the processors, and by the clock."""
    with tempfile.TemporaryDirectory() as empty:
        environment = {"NUMBA_CACHE_DIR": empty, "CVGEN_CACHE_DIR": empty, "CVGEN_ENGINE": "auto"}
        before = os.times()
        elapsed, _ = in_new_process(*command, environment=environment)
        after = os.times()
    return (
        after.children_user + after.children_system - before.children_user - before.children_system,
        elapsed,
    )


def measure(rounds: int = _ROUNDS) -> list[Row]:
    """Medians, of commands that take turns. Processor time is the wait on an idle machine, and is hardly
    moved by a busy one; but a report works in two processes, so it is also timed by the clock.
    """
    commands = (_PEER, *COMMANDS.values(), _PEER)
    times = np.array([[_seconds(command) for command in commands] for _ in range(rounds)])
    peer, ours = np.median(times[:, [0, -1]], axis=(0, 1)), np.median(times[:, 1:-1], axis=0)
    rows = [
        slow_down(work, "statsmodels", used, peer[0]) for work, (used, _) in zip(COMMANDS, ours, strict=True)
    ]
    waited = f"{ours[-1, 1] / peer[1]:.2g} times as long"
    return [*rows, Row(work="cvgen report, by the clock", against="statsmodels", measured=waited)]

"""Whole processes from an empty cache, beside a script that runs statsmodels' ADF and KPSS."""

from __future__ import annotations

import statistics
import tempfile
from pathlib import Path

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


def _seconds(command: tuple[str, ...]) -> float:
    with tempfile.TemporaryDirectory() as empty:
        environment = {"NUMBA_CACHE_DIR": empty, "CVGEN_CACHE_DIR": empty, "CVGEN_ENGINE": "auto"}
        return in_new_process(*command, environment=environment)[0]


def measure() -> list[Row]:
    """The commands take turns, so that a busy spell slows them alike. The median round counts."""
    rounds = [[_seconds(command) for command in (_PEER, *COMMANDS.values())] for _ in range(_ROUNDS)]
    peer, *ours = map(statistics.median, zip(*rounds, strict=True))
    return [
        slow_down(work, "statsmodels", seconds, peer) for work, seconds in zip(COMMANDS, ours, strict=True)
    ]

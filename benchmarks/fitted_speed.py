"""`python -m benchmarks.fitted_speed`: what a fitted null costs. Rewrites docs/fitted-null.md's table.

Times are processor time on all threads together, so other work on the machine hardly moves them.
"""

from __future__ import annotations

import os
import time
from collections.abc import Callable
from functools import partial

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # before numpy loads

import numpy as np
from arch import unitroot

import cvgen
from benchmarks.fitted_cells import default_spec
from benchmarks.pages import rewrite
from benchmarks.timing import spell
from cvgen.core.registry import TESTS
from cvgen.core.text_tables import Table, render
from cvgen.families.draws import default_replications
from cvgen.nulls.checks.doubts import doubts


def _processor_seconds(function: Callable[[], object], calls: int = 1) -> float:
    started = time.process_time()
    for _ in range(calls):
        function()
    return (time.process_time() - started) / calls


def _beside_arch() -> Table:
    y, spec = np.random.default_rng(0).standard_normal(200).cumsum(), default_spec("adf", 200)
    calls: list[Callable[[], object]] = [
        partial(cvgen.adf, y, trend="ct", errors="fitted"),
        lambda: unitroot.ADF(y, trend="ct").stat,
        partial(cvgen.adf, y, trend="ct"),
        partial(doubts, y, spec, TESTS["adf"].statistic.compute(y, spec)),
    ]
    # They take turns, and the first round, which compiles, is never the quickest.
    fitted, arch, tables, checks = np.min(
        [[_processor_seconds(f, 10) for f in calls] for _ in range(6)], axis=0
    )
    draw = fitted / default_replications(spec)
    rows = [
        ['the whole call with errors="fitted"', spell(fitted)],
        ["the same, for each draw", spell(draw)],
        [
            "arch's ADF with the same search, on one series",
            f"{spell(arch)}, or {arch / draw:,.0f} draws",
        ],
        ["the whole call with the tables", spell(tables)],
        ["of which the checks", spell(checks)],
    ]
    return Table(["ADF, ct, T = 200", "processor time"], rows)


if __name__ == "__main__":
    rewrite("fitted-null.md", "speed", text := render(_beside_arch(), "markdown"))
    print(text)

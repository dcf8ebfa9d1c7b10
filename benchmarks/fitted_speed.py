"""`python -m benchmarks.fitted_speed`: what a fitted null costs. Rewrites docs/fitted-null.md's tables.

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
from cvgen.core.text_tables import Table, render
from cvgen.families.registry import TESTS
from cvgen.inference.doubts import doubts
from cvgen.inference.fitted import default_replications, fitted_seconds
from cvgen.inference.fitted.model import fit_null
from cvgen.lanes.vector import LANES
from cvgen.simulation.batches import Batch
from cvgen.simulation.resampling import ResampledSeries

_LENGTHS = (200, 5000, 20_000)
_TESTS = ("adf", "kpss", "fourier-adf", "zivot-andrews", "saikkonen-lutkepohl", "lnv", "chow-yamamoto")
_TWO_BREAKS = ("lee-strazicich", "lumsdaine-papell")
_SECONDS_TIMED = 0.2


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
        partial(doubts, y, spec, TESTS["adf"].compute(y, spec)),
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


def _default_cost(test: str, nobs: int) -> str:
    """The fit is timed whole; the draws are timed on a share of them, and scaled."""
    spec, y = default_spec(test, nobs), np.random.default_rng(0).standard_normal((1, nobs)).cumsum(axis=1)
    count, seconds = default_replications(spec), 0.0
    timed = LANES * max(1, int(min(_SECONDS_TIMED / fitted_seconds(spec, 1), count) / LANES))
    for null in TESTS[test].nulls:
        seconds += _processor_seconds(partial(fit_null, y, spec, null))
        source = ResampledSeries(fit_null(y, spec, null).recipes, count, 0)
        Batch((spec,), source, 0, LANES).statistics()  # compiles
        seconds += _processor_seconds(Batch((spec,), source, 0, timed).statistics) * count / timed
    return f"{count:,} in {seconds:.2g} s"


def _by_length() -> Table:
    rows = [[test, *(_default_cost(test, nobs) for nobs in _LENGTHS)] for test in (*_TESTS, *_TWO_BREAKS)]
    return Table(["test", *(f"T = {nobs:,}" for nobs in _LENGTHS)], rows)


if __name__ == "__main__":
    for block, table in (("speed", _beside_arch), ("draws", _by_length)):
        rewrite("fitted-null.md", block, text := render(table(), "markdown"))
        print(text, flush=True)

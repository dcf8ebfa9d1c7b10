"""`python -m benchmarks.panels [pooled|limits|speed]`: the smaller studies of the panel tests."""

from __future__ import annotations

import os
import subprocess
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

import cvgen
from benchmarks.panel_processes import NULLS, POWER, panels
from benchmarks.rates import ALPHA, processor_seconds, save
from cvgen.core.registry import TESTS
from cvgen.families.validation import specify
from cvgen.lanes.engines import stay_compiled
from cvgen.simulation.batches import Batch
from cvgen.simulation.sources import null_source

SEED, PANELS = 2003, 300
Rows = Iterator[dict[str, Any]]

_PLM = """
suppressMessages(library(plm)); set.seed(1)
draw <- function() purtest(apply(matrix(rnorm(1500), 50), 2, cumsum), test = "levinlin", exo = "intercept",
                           lags = {lags}, pmax = 3)
invisible(draw())
cat(sum(system.time(for (i in 1:30) draw())[1:2]) / 30)
"""


def pooled() -> Rows:
    """IPS and Fisher's test, whose units each have a fitted null of their own; 10 units and T = 50."""
    for process in (*NULLS, POWER):
        data = panels("unit roots", process, PANELS, 10, 50, SEED)
        units = cvgen.screen("adf", data.reshape(-1, 50).T)
        statistics: dict[str, tuple[Any, dict[str, Any]]] = {
            "ips": (units.statistic.reshape(PANELS, -1).mean(axis=1), {"nobs": 50, "lags": "aic"}),
            "fisher": (-2 * np.log(units.pvalue).reshape(PANELS, -1).sum(axis=1), {}),
        }
        row: dict[str, Any] = {"process": process, "panels": PANELS}
        for test, (values, options) in statistics.items():
            row[f"{test}_gaussian"] = _percent(cvgen.pvalue(test, values, units=10, **options))
        fitted = [cvgen.ips(one.T, errors="fitted", replications=99, seed=at) for at, one in enumerate(data)]
        yield row | {"ips_fitted": _percent([result.pvalue for result in fitted])}


def _percent(pvalues: Any) -> str:
    return f"{100 * np.mean(np.asarray(pvalues) <= ALPHA):.1f}"


def limits() -> Rows:
    """The statistics that no package confirms, in large panels, where they should be standard normal."""
    cases: list[tuple[str, dict[str, Any]]] = [("breitung", {"trend": trend}) for trend in ("c", "ct")]
    cases += [("pedroni", {"trend": trend, "variables": size}) for trend in ("c", "ct") for size in (2, 3)]
    cases += [("kao", {"variables": size}) for size in (2, 3)]
    for test, options in cases:
        spec = specify(test, {"nobs": 2000, "units": 100, "lags": 1, **options})
        specs = TESTS[test].simulation.siblings(spec)
        for each, draws in zip(
            specs, Batch(specs, null_source(spec, "random-walk", SEED), 0, 2000).statistics(), strict=True
        ):
            found = {"draws": len(draws), "mean": f"{draws.mean():.2f}", "sd": f"{draws.std():.2f}"}
            known = {
                name: each.options().get(name) for name in ("part", "trend", "variables", "units", "nobs")
            }
            yield {"test": test, **known, **found}


def speed() -> Rows:
    """Processor time at T = 50, with the kernels already compiled and nothing cached."""
    for lags, in_r in ((1, "1"), ("aic", '"AIC"')):
        draw = partial(cvgen.simulate, "llc", nobs=50, units=30, lags=lags, replications=50_000, workers=1)
        ours = processor_seconds(draw) / 50_000
        theirs = float(subprocess.check_output(["Rscript", "-e", _PLM.replace("{lags}", in_r)]))
        yield {
            "test": "llc",
            "measure": f"times as fast as plm, 30 units, lags {lags}",
            "value": round(theirs / ours),
        }
    for test in ("cd", "llc", "breitung", "cips", "hadri", "pedroni", "kao", "westerlund"):
        _call(test, 5, errors="fitted", replications=99)()
        with tempfile.TemporaryDirectory() as os.environ["CVGEN_CACHE_DIR"]:
            started = time.process_time()
            _call(test, 30)()
        measures = {"seconds for a default call, 30 units": time.process_time() - started}
        small, large = (_call(test, units, errors="fitted", replications=1999) for units in (50, 500))
        measures["time for 500 units over 50"] = processor_seconds(large, 1) / processor_seconds(small, 2)
        measures["memory for 500 units over 50"] = _peak(large) / _peak(small)
        yield from (
            {"test": test, "measure": name, "value": round(value, 1)} for name, value in measures.items()
        )


def _call(test: str, units: int, **options: Any) -> Callable[[], object]:
    walks = np.random.default_rng(SEED).standard_normal((3, 50, units)).cumsum(axis=1)
    data = (walks[0], list(walks[1:])) if TESTS[test].data.several_variables else walks[:1]
    return partial(getattr(cvgen, test), *data, **options)


def _peak(work: Callable[[], object]) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


if __name__ == "__main__":
    stay_compiled()
    save("panel", pooled, limits, speed)

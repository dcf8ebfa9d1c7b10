"""Compile, or find compiled, every kernel that a look-up or a test on a series can need."""

from __future__ import annotations

import logging
import signal
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from functools import partial
from itertools import product
from multiprocessing import get_context
from typing import Any

import numpy as np

from cvgen.core.errors import InputError
from cvgen.core.processes import Autoregression, VectorAutoregression
from cvgen.core.registry import TESTS
from cvgen.core.series import Series
from cvgen.core.specification import Specification
from cvgen.families.panel.resampling import ResampledPanel
from cvgen.families.validation import revised, specify
from cvgen.lanes.arrays import aligned_empty
from cvgen.lanes.engines import stay_compiled
from cvgen.simulation.batches import Batch
from cvgen.simulation.compiling import collect_less_often
from cvgen.simulation.histogram import Binning, count
from cvgen.simulation.recipes import Recipes
from cvgen.simulation.resampling import ResampledSeries
from cvgen.simulation.sources import GaussianSeries, null_source
from cvgen.simulation.system_resampling import ResampledSystem

_NOBS = 40
_LENGTHS = (_NOBS, 100)


def compile_kernels(workers: int = 1) -> None:
    """By running each on a few short series. Several workers are processes, which take a family at a time."""
    families: dict[str, list[str]] = defaultdict(list)
    for test in TESTS.values():
        families[test.kernel].append(test.id)
    steps: list[Callable[[], None]] = [
        _compile_sources,
        *(partial(_compile_family, tests) for tests in families.values()),
    ]
    if workers == 1:
        for step in steps:
            step()
        return
    with ProcessPoolExecutor(workers, get_context("spawn"), _start_worker) as processes:
        try:
            for future in [processes.submit(step) for step in steps]:
                future.result()
        finally:
            processes.shutdown(cancel_futures=True)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # so that Ctrl-C ends it without a traceback
    logging.getLogger("cvgen").setLevel(logging.ERROR)
    collect_less_often()


def _compile_sources() -> None:
    """With KPSS, whose kernel is the lightest. Every fitted null and simulation needs one of these."""
    stay_compiled()
    kpss, shocks = _example("kpss", 0), np.random.default_rng(0).normal(size=(_NOBS, 2))
    recipes = Recipes.of(Autoregression(ar=np.ones(1), path=np.zeros(_NOBS), shocks=shocks[:, 0]))
    ResampledSeries(recipes, 1, 0).fill(0, aligned_empty(1, _NOBS))
    pair = VectorAutoregression(np.eye(2)[None], np.zeros((_NOBS, 2)), shocks)
    ResampledSystem(pair, 0).fill(0, aligned_empty(1, 2, _NOBS))
    panel = ResampledPanel(
        np.zeros((2, 1, 1, 1)), np.ones((2, 1, _NOBS)), np.zeros((2, 1, _NOBS)), True, True, 0
    )
    panel.fill(0, aligned_empty(1, 2, _NOBS))
    batch = Batch((kpss,), GaussianSeries("random-walk", 0, _NOBS), 0, 1)
    count(batch, Binning.from_pilot(batch))


def _compile_family(tests: list[str]) -> None:
    stay_compiled()
    for test in tests:
        arguments = TESTS[test].arguments
        # A lag rule, fixed lags and a longer series can each have a kernel of their own.
        every_lags: list[int | str] = [0, 1, arguments.lag_rules[0]] if arguments.lag_rules else [0]
        specs = []
        for nobs, lags in product(_LENGTHS, every_lags):
            with suppress(InputError):  # some tests take lags only beside another option
                specs.append(_example(test, lags, nobs))
        if "lag_search" in arguments.options:
            specs.append(revised(_example(test, "aic"), lag_search="each-date"))
        if "shift" in arguments.options:
            specs += [revised(specs[0], shift=word) for word in TESTS[test].accepted["shift"].words]
        for spec in specs:
            with suppress(InputError):  # a statistic that pools p-values has no kernel
                Batch((spec,), null_source(spec, "random-walk", 0), 0, 1).statistics()


def _example(test: str, lags: int | str, nobs: int = _NOBS) -> Specification:
    required: dict[str, Any] = (
        {"break_at": nobs // 2} if TESTS[test].arguments.options.get("break_at", 0) is None else {}
    )
    required |= {name: TESTS[test].about.example[name] for name in TESTS[test].data.inferred}
    if from_data := TESTS[test].data.from_data:
        required |= from_data(Series(np.empty((2, nobs))), required)
    return specify(test, {"nobs": nobs, "lags": lags, **required}, on_series=True)

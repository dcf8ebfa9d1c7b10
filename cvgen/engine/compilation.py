"""Compile, or find compiled, every kernel that a look-up or a test on a series can need."""

from __future__ import annotations

from itertools import product
from typing import Any

import numpy as np

from cvgen.core.processes import VectorAutoregression
from cvgen.core.registry import TESTS
from cvgen.core.series import Series
from cvgen.core.specification import Specification
from cvgen.families.validation import revised, specify
from cvgen.lanes.engines import stay_compiled
from cvgen.nulls.fitted.model import fit_null
from cvgen.simulation.batches import Batch
from cvgen.simulation.histogram import Binning, count
from cvgen.simulation.resampling import ResampledSeries
from cvgen.simulation.sources import GaussianSeries, null_source
from cvgen.simulation.system_resampling import ResampledSystem

_NOBS = 40
_LENGTHS = (_NOBS, 100)


def compile_kernels() -> None:
    """By running each on a few short series. What a fitted ADF needs comes first, as the most used."""
    stay_compiled()
    walks = GaussianSeries("random-walk", 0, _NOBS)
    adf = _example("adf", "aic")
    walk = np.random.default_rng(0).normal(size=(1, _NOBS)).cumsum(axis=1)
    Batch((adf,), ResampledSeries(fit_null(walk, adf, "random-walk").recipes, 1, 0), 0, 1).statistics()
    batch = Batch((adf,), walks, 0, 1)
    count(batch, Binning.from_pilot(batch))
    # A null that is derived from others is never simulated.
    for test in (test for test in TESTS.values() if test.null.derived is None):
        # A lag rule, fixed lags and a longer series can each have a kernel of their own.
        every_lags: list[int | str] = [0, 1, test.arguments.lag_rules[0]] if test.arguments.lag_rules else [0]
        for nobs, lags in product(_LENGTHS, every_lags):
            spec = _example(test.id, lags, nobs)
            Batch((spec,), null_source(spec, "random-walk", 0), 0, 1).statistics()
        if "lag_search" in test.arguments.options:
            Batch((revised(_example(test.id, "aic"), lag_search="each-date"),), walks, 0, 1).statistics()
    pair = VectorAutoregression(
        np.eye(2)[None], np.zeros((_NOBS, 2)), np.random.default_rng(0).normal(size=(_NOBS, 2))
    )
    Batch((_example("engle-granger", 0),), ResampledSystem(pair, 0), 0, 1).statistics()


def _example(test: str, lags: int | str, nobs: int = _NOBS) -> Specification:
    required: dict[str, Any] = (
        {"break_at": nobs // 2} if TESTS[test].arguments.options.get("break_at", 0) is None else {}
    )
    required |= {name: TESTS[test].about.example[name] for name in TESTS[test].data.inferred}
    if from_data := TESTS[test].data.from_data:
        required |= from_data(Series(np.empty((2, nobs))), required)
    return specify(test, {"nobs": nobs, "lags": lags, **required}, on_series=True)

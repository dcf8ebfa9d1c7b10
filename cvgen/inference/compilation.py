"""Compile, or find compiled, every kernel that a look-up or a test on a series can need."""

from __future__ import annotations

import numpy as np

from cvgen.core.specification import Specification
from cvgen.families.registry import TESTS
from cvgen.families.validation import specify
from cvgen.inference.fitted.model import fit_null
from cvgen.simulation.batches import Batch
from cvgen.simulation.histogram import Binning, count
from cvgen.simulation.resampling import ResampledSeries
from cvgen.simulation.sources import GaussianSeries

_NOBS = 40


def compile_kernels() -> None:
    """By running each on a few short series. What a fitted ADF needs comes first, as the most used."""
    walks = GaussianSeries("random-walk", 0, _NOBS)
    adf = _example("adf", "aic")
    walk = np.random.default_rng(0).normal(size=(1, _NOBS)).cumsum(axis=1)
    Batch((adf,), ResampledSeries(fit_null(walk, adf, "random-walk").recipes, 1, 0), 0, 1).statistics()
    batch = Batch((adf,), walks, 0, 1)
    count(batch, Binning.from_pilot(batch))
    for test in TESTS.values():
        # A rule for the lags, and lags themselves, can each have a kernel of their own.
        for lags in (0, 1, test.lag_rules[0]) if test.lag_rules else (0,):
            Batch((_example(test.id, lags),), walks, 0, 1).statistics()


def _example(test: str, lags: int | str) -> Specification:
    definition = TESTS[test]
    stand_ins = {**definition.about.example, "frequency": 1, "break_at": _NOBS // 2}
    required = {name: stand_ins[name] for name, default in definition.options.items() if default is None}
    return specify(test, {"nobs": _NOBS, "lags": lags, **required})

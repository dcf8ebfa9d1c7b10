"""Compile, or find compiled, every kernel that a look-up or a test on a series can need."""

from __future__ import annotations

from itertools import product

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
_LENGTHS = (_NOBS, 100)


def compile_kernels() -> None:
    """By running each on a few short series. What a fitted ADF needs comes first, as the most used."""
    walks = GaussianSeries("random-walk", 0, _NOBS)
    adf = _example("adf", "aic")
    walk = np.random.default_rng(0).normal(size=(1, _NOBS)).cumsum(axis=1)
    Batch((adf,), ResampledSeries(fit_null(walk, adf, "random-walk").recipes, 1, 0), 0, 1).statistics()
    batch = Batch((adf,), walks, 0, 1)
    count(batch, Binning.from_pilot(batch))
    for test in TESTS.values():
        # A lag rule, fixed lags and a longer series can each have a kernel of their own.
        every_lags: list[int | str] = [0, 1, test.lag_rules[0]] if test.lag_rules else [0]
        for nobs, lags in product(_LENGTHS, every_lags):
            source = GaussianSeries("random-walk", 0, nobs)
            Batch((_example(test.id, lags, nobs),), source, 0, 1).statistics()


def _example(test: str, lags: int | str, nobs: int = _NOBS) -> Specification:
    required = {"break_at": nobs // 2} if TESTS[test].options.get("break_at", 0) is None else {}
    return specify(test, {"nobs": nobs, "lags": lags, **required}, on_series=True)

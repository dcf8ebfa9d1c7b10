"""Fitted p-values for many series of one length, each from a null fitted to it alone."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.errors import SeriesError
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.lanes.vector import LANES
from cvgen.nulls.fitted.model import fit_key, fit_null
from cvgen.nulls.fitted.null import against_rejecting, fitted_null
from cvgen.numerics.regression import standardise
from cvgen.results.bootstrap import lenient, rejecting_sign
from cvgen.simulation.batches import Batch, statistics_of
from cvgen.simulation.recipes import Recipes
from cvgen.simulation.resampling import ResampledSeries


def fitted_pvalues(
    specs: Sequence[Specification], series: Floats, draws: int, seed: int, first_series: int = 0
) -> Floats:
    """result[spec, series]. Series number 0 gets the very p-value that `fitted_null` gives it.

    Tests with the same null share its fit and its draws.
    """
    blocks = math.ceil(draws / LANES)
    recipes: dict[Hashable, Recipes] = {}
    pvalues = np.zeros((len(specs), len(series)))
    for spec, largest in zip(specs, pvalues, strict=True):
        if TESTS[spec.test].null.fit is not None:
            largest[:] = [_one_by_one(spec, y, draws, seed + n) for n, y in enumerate(series, first_series)]
            continue
        sign = rejecting_sign(spec)
        observed = sign * statistics_of((spec,), series).T
        for null in TESTS[spec.test].null.kinds:
            if (key := fit_key(spec, null)) not in recipes:
                recipes[key] = fit_null(series, spec, null).recipes
            source = ResampledSeries(recipes[key], blocks, seed, first_series)
            drawn = Batch((spec,), source, 0, len(series) * blocks * LANES).statistics()
            extremes = lenient(sign * against_rejecting(drawn.reshape(len(series), -1)[:, :draws], spec))
            np.maximum(largest, (1 + (extremes <= observed).sum(axis=1)) / (1 + draws), out=largest)
        largest[~np.isfinite(observed[:, 0])] = np.nan
    return pvalues


def _one_by_one(spec: Specification, y: Floats, draws: int, seed: int) -> float:
    """For a test whose null model depends on its outcome."""
    try:
        outcome = TESTS[spec.test].statistic.compute(standardise(y, centre=spec.has_constant), spec)
    except SeriesError:
        return math.nan
    return fitted_null(y, spec, outcome, draws, seed, workers=1).distribution.pvalue(outcome.statistic)

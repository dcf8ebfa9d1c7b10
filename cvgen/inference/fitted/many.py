"""Fitted p-values for many series of one length, each from a null fitted to it alone."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.specification import Specification
from cvgen.families.registry import TESTS
from cvgen.inference.fitted.distribution import lenient, rejecting_sign
from cvgen.inference.fitted.model import fit_key, fit_null
from cvgen.inference.fitted.null import against_rejecting
from cvgen.lanes.vector import LANES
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
        sign = rejecting_sign(spec)
        observed = sign * statistics_of((spec,), series).T
        for null in TESTS[spec.test].nulls:
            if (key := fit_key(spec, null)) not in recipes:
                recipes[key] = fit_null(series, spec, null).recipes
            source = ResampledSeries(recipes[key], blocks, seed, first_series)
            drawn = Batch((spec,), source, 0, len(series) * blocks * LANES).statistics()
            extremes = lenient(sign * against_rejecting(drawn.reshape(len(series), -1)[:, :draws], spec))
            np.maximum(largest, (1 + (extremes <= observed).sum(axis=1)) / (1 + draws), out=largest)
        largest[~np.isfinite(observed[:, 0])] = np.nan
    return pvalues

"""From a simulated quantile function to a cell: quantiles, their errors, and extra levels where needed."""

from __future__ import annotations

import math

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.numerics.curve import LEVELS, Curve, probit
from cvgen.simulation.histogram import QuantileFunction
from cvgen.tables.atoms import STEP, near_atom, stepped
from cvgen.tables.cell_keys import curve_of, family_of, place_of
from cvgen_db.records import Cell

_PROBES = np.arange(2, 999) / 1000
_MOST_EXTRA_LEVELS = 60
_FINE_LEVELS = np.unique(
    np.concatenate([np.geomspace(1e-5, 2e-3, 60), _PROBES, 1 - np.geomspace(1e-5, 2e-3, 60)])
)


def estimate_cell(spec: Specification, quantile: QuantileFunction, seed: int, replications: int) -> Cell:
    quantile, corners = stepped(spec, quantile)
    levels = _levels_to_keep(spec, quantile, np.union1d(LEVELS, corners), replications)
    # A quantile's error is its level's, divided by the density there.
    reach = np.minimum(0.01, np.minimum(levels, 1 - levels) / 2)
    sparsity = (quantile(levels + reach) - quantile(levels - reach)) / (2 * reach)
    errors = sparsity * np.sqrt(levels * (1 - levels) / replications)
    unusual_levels = None if len(levels) == len(LEVELS) else levels
    return Cell(family_of(spec), place_of(spec), seed, replications, unusual_levels, quantile(levels), errors)


def _levels_to_keep(
    spec: Specification, quantile: QuantileFunction, levels: Floats, replications: int
) -> Floats:
    """These levels, and more where a gap or a spike in the density defeats interpolation."""
    allowed = max(2.5e-4, 0.6 / math.sqrt(replications))  # five times the noise between two levels
    positive, probed = TESTS[spec.test].statistic.positive, quantile(_PROBES)
    for _ in range(_MOST_EXTRA_LEVELS):
        misses = np.abs(Curve(levels, quantile(levels), positive=positive).cdf(probed) - _PROBES)
        misses[np.isin(_PROBES, levels) | near_atom(spec, probed, 2 * STEP)] = 0
        if misses.max() <= allowed:
            break
        levels = np.sort(np.append(levels, _PROBES[misses.argmax()]))
    return levels


def pooled(stored: Cell, fresh: QuantileFunction, replications: int) -> QuantileFunction:
    """A stored cell with further replications added.

    Distribution functions are averaged; averaged quantiles would be biased in the tails.
    """
    old = curve_of(stored)
    new = Curve(_FINE_LEVELS, fresh(_FINE_LEVELS), positive=old.positive)
    grid = np.unique(np.concatenate([old.ppf(_FINE_LEVELS), new.quantiles]))
    share = replications / (stored.replications + replications)
    mixture = np.clip((1 - share) * old.cdf(grid) + share * new.cdf(grid), 1e-12, 1 - 1e-12)
    scores = probit(mixture)
    return lambda levels: np.interp(probit(levels), scores, grid)

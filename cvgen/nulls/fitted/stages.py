"""A fitted null, rebuilt one feature of the series at a time, to see which of them moved the p-value."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.families.disagreement import evenly_sized
from cvgen.nulls.checks.doubts import changing_variance
from cvgen.nulls.error_models.filters import clipped
from cvgen.nulls.error_models.seasons import seasonal_periods
from cvgen.results.trial import Trial
from cvgen.simulation.recipes import Recipes
from cvgen.simulation.resampling import ResampledSeries
from cvgen.simulation.sources import SeriesSource
from cvgen.simulation.system_resampling import ResampledSystem

_UNEVEN = "the uneven size of the shocks"


def stages_of(source: SeriesSource, trial: Trial) -> list[tuple[str, SeriesSource]]:
    """Each names a feature, with a source that adds it to those before. The last draws as this one does."""
    if isinstance(source, ResampledSeries):
        pattern = "the dummies' effects" if trial.spec.has_fixed_columns else _pattern(source.recipes.path)
        parts = _in_one_series(source.recipes, pattern)
        return [(name, replace(source, recipes=part)) for name, part in parts]
    if not isinstance(source, ResampledSystem):
        # A source that a family brings may list its own.
        return list(getattr(source, "stages", [("the errors that it allows for", source)]))
    recipe = source.recipe
    if _variance_changes(recipe.shocks.T) or _variance_changes(np.diff(trial.values)):
        # A system is fitted without weights, so its dynamics may themselves come from the changing variance.
        return [("changing variance, along with any short-run dynamics", source)]
    even = replace(source, recipe=recipe._replace(shocks=evenly_sized(recipe.shocks)))
    return [("short-run dynamics or drift", even), (_UNEVEN, source)]


def _in_one_series(recipes: Recipes, pattern: str) -> list[tuple[str, Recipes]]:
    """`pattern` names what the recipe's fixed path holds."""
    zeros, even = np.zeros_like(recipes.path), evenly_sized(recipes.shocks.T).T

    def without(*parts: str, **others: Any) -> Recipes:
        changes: dict[str, Any] = dict.fromkeys(parts, zeros) | others
        return replace(recipes, **changes)

    stages = []
    # Unit roots give whole coefficients, so any other was estimated.
    if recipes.ma.any() or (recipes.ar % 1).any():
        stages.append(("serial correlation", without("pulses", "spikes", "path", shocks=even, scores=even)))
    sizes = "changing variance" if _variance_changes(recipes.shocks) else _UNEVEN
    stages.append((sizes, without("pulses", "spikes", "path")))
    if recipes.pulses.any() or recipes.spikes.any():
        jumps = recipes.integrated and np.abs(recipes.pulses).max() > np.abs(recipes.spikes).max()
        stages.append(("jumps in the level" if jumps else "outliers", without("path")))
    if recipes.path.any():
        stages.append((pattern, recipes))
    return stages


def _variance_changes(rows: Floats) -> bool:
    return any(changing_variance(row - row.mean()) for row in clipped(rows))


def _pattern(path: Floats) -> str:
    steps = np.diff(path)
    if np.ptp(steps) <= 1e-9 * np.abs(path).max():
        return "a drift" if steps.any() else "a first value far from zero"
    return "seasons" if seasonal_periods(steps - steps.mean())[0] else "a changing trend"

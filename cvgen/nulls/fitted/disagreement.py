"""Why the tables reject where the fitted null does not.

The fitted null is rebuilt from the tables' one, a feature of the series at a time, and the features that
move the critical value most are named, the largest first.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.notes import Note
from cvgen.core.parsing import listed
from cvgen.core.text import p_equals
from cvgen.nulls.checks.doubts import changing_variance
from cvgen.nulls.error_models.filters import clipped
from cvgen.nulls.error_models.seasons import seasonal_periods
from cvgen.results.distribution import Distribution
from cvgen.results.trial import Trial
from cvgen.simulation.recipes import Recipes
from cvgen.simulation.resampling import ResampledSeries
from cvgen.simulation.sources import SeriesSource
from cvgen.simulation.system_resampling import ResampledSystem

TABLES_DISAGREE = "tables-disagree"
_STRONG, _LEVEL = 0.01, 0.05
# A feature is named if it makes this share of the gap between the two critical values.
_NAMED_SHARE = 0.25
_UNEVEN = "the uneven size of the shocks"


class _Stage(NamedTuple):
    """A null that has this feature of the series, and those of the stages before it."""

    feature: str
    source: SeriesSource


def disagreement(
    trial: Trial,
    tables: Distribution,
    fitted: Distribution,
    source: SeriesSource,
    redraw: Callable[[SeriesSource], Distribution],
) -> tuple[str, ...]:
    """A note, or nothing. `redraw` gives the statistic's distribution over another source's series."""
    by_tables, by_fit = (null.pvalue(trial.outcome.statistic) for null in (tables, fitted))
    if by_tables > _STRONG or by_fit <= _LEVEL:
        return ()
    opening = f"The tables reject ({p_equals(by_tables)}) but the fitted null does not ({p_equals(by_fit)})"
    advice = "Report the fitted p-value, but with such data the test has less power."
    if not (stages := _stages(source, trial)):
        cause = "serial correlation, changing variance and dependence between the series"
        return (Note(TABLES_DISAGREE, f"{opening}, since only it allows for {cause}. {advice}"),)
    nulls = [tables, *(redraw(stage.source) for stage in stages[:-1]), fitted]
    values = [null.critical_value(_LEVEL) for null in nulls]
    return (Note(TABLES_DISAGREE, f"{opening}, {_causes(stages, values)} {advice}"),)


def _causes(stages: Sequence[_Stage], values: Sequence[float]) -> str:
    """`values` are the critical values of the tables, and then of each stage."""
    shares = np.diff(values) / (values[-1] - values[0])
    named = [index for index in range(len(stages)) if shares[index] >= min(_NAMED_SHARE, shares.max())]
    steps = [f"{values[0]:.3g} by the tables"]
    for index in named[:-1]:
        extent = "as well" if index > named[0] else "allowed for"
        steps.append(f"about {values[index + 1]:.3g} with {stages[index].feature} {extent}")
    steps.append(f"{values[-1]:.3g} by the fitted null")
    causes = listed([stages[index].feature for index in sorted(named, key=lambda at: -shares[at])], "and")
    return f"mainly because of {causes}. The {_LEVEL:.0%} critical value is {listed(steps, 'and')}."


def _stages(source: SeriesSource, trial: Trial) -> list[_Stage]:
    """The last draws as the source itself does. There are none for a source that a family brought."""
    if isinstance(source, ResampledSeries):
        pattern = "the dummies' effects" if trial.spec.has_fixed_columns else _pattern(source.recipes.path)
        parts = _in_one_series(source.recipes, pattern)
        return [_Stage(name, replace(source, recipes=part)) for name, part in parts]
    if not isinstance(source, ResampledSystem):
        return []
    recipe = source.recipe
    if _variance_changes(recipe.shocks.T) or _variance_changes(np.diff(trial.values)):
        # A system is fitted without weights, so its dynamics may themselves come from the changing variance.
        return [_Stage("changing variance, along with any short-run dynamics", source)]
    even = replace(source, recipe=recipe._replace(shocks=_evenly_sized(recipe.shocks)))
    return [_Stage("short-run dynamics or drift", even), _Stage(_UNEVEN, source)]


def _in_one_series(recipes: Recipes, pattern: str) -> list[tuple[str, Recipes]]:
    """`pattern` names what the recipe's fixed path holds."""
    zeros, even = np.zeros_like(recipes.path), _evenly_sized(recipes.shocks.T).T

    def without(*parts: str, **others: Any) -> Recipes:
        return replace(recipes, **(dict.fromkeys(parts, zeros) | others))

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


def _evenly_sized(shocks: Floats) -> Floats:
    """Gaussian shocks, a row a date, with the same covariance. Dates without a shock stay so."""
    noise = np.random.default_rng(0).standard_normal(shocks.shape) * shocks.any(axis=1, keepdims=True)
    return np.asarray(np.linalg.qr(noise)[0] @ np.linalg.qr(shocks)[1])


def _variance_changes(rows: Floats) -> bool:
    return any(changing_variance(row - row.mean()) for row in clipped(rows))


def _pattern(path: Floats) -> str:
    steps = np.diff(path)
    if np.ptp(steps) <= 1e-9 * np.abs(path).max():
        return "a drift" if steps.any() else "a first value far from zero"
    return "seasons" if seasonal_periods(steps - steps.mean())[0] else "a changing trend"

"""Fit a test's null to series: its mean, seasons, outliers and serial correlation, and the shocks left."""

from __future__ import annotations

import math
from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.processes import Null
from cvgen.core.specification import AUTO, Specification
from cvgen.nulls import tuning
from cvgen.nulls.error_models.candidates import Kind, candidates, gain_limits
from cvgen.nulls.error_models.filters import clipped, sums_of_squares, whiten
from cvgen.nulls.error_models.irregular import find_irregular, without_rounding
from cvgen.nulls.error_models.long_lags import longer_autoregressions
from cvgen.nulls.error_models.means import Mean, drift_change, modelled, possible_means, tests_fourier_terms
from cvgen.nulls.error_models.seasons import with_seasonal_lag, without_declared_seasons
from cvgen.nulls.error_models.selection import Choice, by_chosen_mean, choose
from cvgen.numerics.dummy_effects import effects_on_changes
from cvgen.numerics.regression import NOISE_FLOOR, standardise
from cvgen.numerics.terms import terms_at
from cvgen.simulation.recipes import Recipes


@dataclass(frozen=True, eq=False)
class Fit:
    """An entry, or a row, for each series."""

    kind: Kind
    recipes: Recipes
    periods: Integers
    frequencies: list[float | str | None]


def kind_of(spec: Specification, null: Null) -> Kind:
    if null == "random-walk":
        return "integrated"
    # An F test's alternative is a Fourier term, so its errors may be as persistent as they seem.
    return "unbounded" if tests_fourier_terms(spec) else "bounded"


def fit_key(spec: Specification, null: Null) -> Hashable:
    """All that a fit takes from the test: those with equal keys can share one."""
    fourier = spec.frequency, spec.max_frequency, tests_fourier_terms(spec)
    columns = terms_at(spec).further if spec.has_fixed_columns else ()
    return null, spec.length, spec.trend, drift_change(spec), fourier, spec.option("seasonal"), columns


def fit_null(series: Floats, spec: Specification, null: Null) -> Fit:
    """`series` has one in each row, in any units."""
    kind = kind_of(spec, null)
    integrated = kind == "integrated"
    levels = standardise(series, centre=spec.trend != "n")
    # The user's own columns keep their estimated effects, and the errors' model is fitted to what is left.
    effects = np.array([effects_on_changes(y, spec).path for y in levels]) if spec.has_fixed_columns else 0.0
    levels = levels - effects
    rows = without_declared_seasons(modelled(levels, integrated), spec, integrated)
    means = possible_means(spec, integrated)
    irregular = find_irregular(rows, means, kind)
    rows = rows - irregular.total()

    choice = choose(rows, means, candidates(spec.length, kind), integrated, irregular.scale)
    errors = without_rounding(rows - by_chosen_mean(Mean.fitted, rows, means, choice))
    ar, ma = _dynamics(errors, irregular.scale, choice, kind)
    shocks = whiten(errors, ar, ma)

    path = irregular.seasons
    # A search for the frequency depends on the Fourier terms, so the draws keep them, unless they are tested.
    if drift_change(spec) or (spec.frequency == AUTO and not tests_fourier_terms(spec)):
        path = path + by_chosen_mean(Mean.beyond_polynomial, rows, means, choice)
    if integrated:
        # Without a constant the statistic depends on where the series starts.
        path = path.cumsum(axis=1) + (levels[:, :1] if spec.trend == "n" else 0)
    path = path + effects
    if spec.trend != "n":
        path = path - path.mean(axis=1, keepdims=True)

    random_parts = np.hstack([shocks, irregular.pulses, irregular.spikes])
    unit = np.maximum(np.sqrt(sums_of_squares(random_parts) / spec.length), NOISE_FLOOR)[:, None]
    recipes = Recipes(
        integrated=integrated,
        ar=ar,
        ma=ma,
        shocks=shocks / unit,
        pulses=irregular.pulses / unit,
        spikes=irregular.spikes / unit,
        path=path / unit,
        scores=clipped(shocks / irregular.scale),
        damping=_damping(ar, ma, shocks / unit, integrated),
    )
    return Fit(kind, recipes, irregular.periods, [means[number].frequency for number in choice.mean])


def _dynamics(errors: Floats, scale: Floats, choice: Choice, kind: Kind) -> tuple[Floats, Floats]:
    """The AR and MA coefficients of the grid's choice, or longer lags where those do better."""
    nobs = errors.shape[1]
    grid, (least, most) = candidates(nobs, kind), gain_limits(nobs, kind)
    gains = tuning.LONG_LAG_GAIN_SHARE * least, most
    ar = longer_autoregressions(choice, gains)
    short = ~ar.any(axis=1)
    ar[short, :2], ma = grid.ar[choice.model[short]], grid.ma[choice.model] * short
    if nobs >= tuning.SHORTEST_MODELLED:
        ar = with_seasonal_lag(ar, ma, clipped(whiten(errors, ar, ma) / scale), gains)
    varies = np.count_nonzero(errors, axis=1) > 0
    return ar * varies[:, None], ma * varies


def _damping(ar: Floats, ma: Floats, shocks: Floats, integrated: bool) -> Floats:
    """See `Recipes`. There is none where no coefficient was estimated."""
    nobs = shocks.shape[1]
    # A short series often hides a negative moving average in its differences, which errs the other way.
    for_negative_ma = min(max(math.log(nobs / 100, tuning.FULL_DAMPING_LENGTH / 100), 0), 1)
    share = np.where((ma < 0) & integrated, for_negative_ma, ar.any(axis=1) | (ma != 0))
    # Where a few large shocks decide the statistic, the fit has followed them less closely.
    kurtosis = nobs * sums_of_squares(shocks**2) / (sums_of_squares(shocks) + 1e-50) ** 2
    return np.asarray(tuning.DAMPING * share * np.minimum(3 / kurtosis, 1) ** tuning.DAMPING_KURTOSIS_POWER)

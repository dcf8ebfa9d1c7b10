"""What was fitted to one series, in words."""

from __future__ import annotations

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.specification import Specification
from cvgen.inference.fitted.candidates import SHORTEST_MODELLED, gain_limits
from cvgen.inference.fitted.filters import long_run_gain
from cvgen.inference.fitted.means import drift_change
from cvgen.inference.fitted.model import Fit, tests_for_wave

# Within a step of the grid from a limit on the gain.
_NEAR_LIMIT = 1.07
_MOST_LISTED = 4
_FEWEST_MOVES = 8


def describe(fit: Fit, spec: Specification) -> str:
    recipes = fit.recipes
    process = "a unit root" if recipes.integrated else "a stationary series"
    parts = [f"{process} with {_errors(recipes.ar[0], float(recipes.ma[0]))}"]
    if fit.periods[0]:
        parts.append(f"seasonal means of period {fit.periods[0]}")
    if drift_change(spec):
        parts.append("a change of drift at the break")
    if fit.frequencies[0] is not None:
        wave = f"a wave at frequency {fit.frequencies[0]}"
        parts.append(f"estimated beside {wave} that the draws leave out" if tests_for_wave(spec) else wave)
    pulse = "level jump" if recipes.integrated else "one-period spike"
    for name, sizes in ((pulse, recipes.pulses), ("one-period spike", recipes.spikes)):
        if count := int(np.count_nonzero(sizes)):
            parts.append(f"{count} {name}{'s' * (count > 1)}")
    return ", ".join(parts)


def _errors(ar: Floats, ma: float) -> str:
    lags = np.flatnonzero(ar) + 1
    if not len(lags):
        return f"MA(1) errors ({ma:.2f})" if ma else "uncorrelated errors"
    if lags[-1] > _MOST_LISTED:
        coefficients = f"summing to {ar.sum():.2f}"
    else:
        coefficients = ", ".join(f"{value:.2f}" for value in ar[: lags[-1]])
    if ma:
        return f"ARMA({lags[-1]},1) errors (AR {coefficients}; MA {ma:.2f})"
    return f"AR({lags[-1]}) errors ({coefficients})"


def limits_met(fit: Fit, spec: Specification) -> list[str]:
    """Notes on where this fit is at the edge of what the method can do."""
    recipes, notes = fit.recipes, []
    gain = float(long_run_gain(recipes.ar, recipes.ma)[0])
    least, most = gain_limits(spec.length, fit.kind)
    if spec.length < SHORTEST_MODELLED:
        notes.append(
            f"Serial correlation cannot be estimated from fewer than {SHORTEST_MODELLED} observations, so "
            "the fitted null allows for changing variance and outliers only."
        )
    elif gain * _NEAR_LIMIT > most:
        notes.append(
            "The fitted errors are as persistent as a stationary null may be at this length, like an AR(1) "
            f"with root {1 - 1 / most:.2f}. A more persistent stationary series is rejected too often."
        )
    elif recipes.ma[0] < 0 and gain < least * _NEAR_LIMIT:
        notes.append(
            f"In the fitted null only {gain:.0%} of a shock is permanent, the least allowed at this length. "
            "A unit root that is weaker than that beside its noise is rejected too often."
        )
    squares = (recipes.shocks + recipes.pulses + recipes.spikes)[0] ** 2
    if np.count_nonzero(squares > 1e-3 * squares.mean()) < _FEWEST_MOVES <= spec.length / 2:
        notes.append(
            "The series moves on only a few dates, so the fitted null has few distinct draws "
            "and its p-value is coarse."
        )
    return notes

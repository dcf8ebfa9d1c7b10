"""What was fitted to one series, in words."""

from __future__ import annotations

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.notes import Note
from cvgen.core.specification import Specification
from cvgen.nulls.error_models.candidates import gain_limits
from cvgen.nulls.error_models.filters import long_run_gain
from cvgen.nulls.error_models.means import drift_change, tests_fourier_terms
from cvgen.nulls.fitted.model import Fit
from cvgen.nulls.tuning import SHORTEST_MODELLED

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
    if spec.has_fixed_columns:
        parts.append("the dummies' estimated effects")
    if drift_change(spec):
        parts.append("a change of drift at the break")
    if fit.frequencies[0] is not None:
        terms = f"Fourier terms at frequency {fit.frequencies[0]}"
        left_out = f"estimated beside {terms} that the draws leave out"
        parts.append(left_out if tests_fourier_terms(spec) else terms)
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
    recipes = fit.recipes
    notes: list[str] = []
    gain = float(long_run_gain(recipes.ar, recipes.ma)[0])
    least, most = gain_limits(spec.length, fit.kind)
    if spec.length < SHORTEST_MODELLED:
        notes.append(
            Note(
                "too-short-to-model",
                f"Serial correlation cannot be estimated from fewer than {SHORTEST_MODELLED} observations, "
                "so the fitted null allows for changing variance and outliers only.",
            )
        )
    elif gain * _NEAR_LIMIT > most:
        notes.append(
            Note(
                "persistence-at-limit",
                "This series is very persistent. In a sample this short, a stationary series with an "
                f"autoregressive root above {1 - 1 / most:.2f} looks like a random walk, so a rejection "
                "does not rule one out.",
            )
        )
    elif recipes.ma[0] < 0 and gain < least * _NEAR_LIMIT:
        notes.append(
            Note(
                "permanence-at-limit",
                "Most of each change in this series is soon reversed. It may be stationary, or a random "
                "walk hidden by short-lived noise; a sample this short cannot tell them apart, so treat a "
                "rejection with caution.",
            )
        )
    squares = (recipes.shocks + recipes.pulses + recipes.spikes)[0] ** 2
    if np.count_nonzero(squares > 1e-3 * squares.mean()) < _FEWEST_MOVES <= spec.length / 2:
        notes.append(
            Note(
                "few-moves",
                "The series moves on only a few dates, so the fitted null has few distinct draws "
                "and its p-value is coarse.",
            )
        )
    return notes

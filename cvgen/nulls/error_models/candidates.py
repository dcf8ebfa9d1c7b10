"""The error models that compete for a series: a grid of low-order ARMAs, each with a penalty.

Under a unit root a model is (1 - ar_1 L - ar_2 L²) Δy_t = -pull y_{t-1} + (1 + ma L) e_t, and otherwise
the same with y_t for Δy_t and no pull. `docs/fitted-null.md` gives the reasons.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from cvgen.core.arrays import Floats, Integers
from cvgen.nulls.error_models.filters import long_run_gain

# What the errors drive: a unit root, a stationary series that must stay clear of one, or any other.
Kind = Literal["integrated", "bounded", "unbounded"]

# A shorter series is given uncorrelated errors.
SHORTEST_MODELLED = 16

# In units of -2 log likelihood at T = 100. They were tuned on size and power together.
ONE_COEFFICIENT, TWO_LAGS, _MIXED, _PULL, _PULL_AND_LAG = 2.0, 4.5, 7.5, 6.0, 12.0

# In a shorter series a negative moving average easily passes for a pull, which then costs more.
_CAUTION, _MOST_CAUTION = 3.0, 1.7

# Coefficients are evenly spaced in atanh, so that a step changes the long-run variance by a fixed share.
_SINGLE_STEP, _PAIR_STEP, _PULL_STEP = 0.03, 0.1, 0.05
# Higher periodogram ordinates are summed in bands, which bounds the work on long series.
_SEPARATE_ORDINATES, _BANDS = 128, 128


@dataclass(frozen=True, eq=False)
class Candidates:
    """An entry for each model. Those without a pull come first, and white noise before all."""

    penalty: Floats
    pull: Floats
    ar: Floats  # two columns
    ma: Floats
    band_starts: Integers
    # A row for each band: the reciprocal of each model's spectrum there.
    precision: Floats
    # The sum of its logarithm over all ordinates.
    log_precision: Floats


def gain_limits(nobs: int, kind: Kind) -> tuple[float, float]:
    """Without these a null could imitate its alternative, and the test would have no power."""
    if kind == "integrated":
        return min(0.5, 4 / math.sqrt(nobs)), math.inf
    return 0.0, 0.7 * nobs**0.4 if kind == "bounded" else math.inf


@lru_cache(maxsize=8)
def candidates(nobs: int, kind: Kind, coarseness: int = 1) -> Candidates:
    penalty, pull, first, second, ma = _grid(nobs, kind, coarseness).T
    ar = np.column_stack([first, second])
    starts = _band_starts(nobs - 1)
    widths = np.diff(starts, append=nobs - 1)
    angles = np.pi * (starts + (widths + 1) / 2) / nobs
    turn = np.exp(-1j * angles)
    powers = np.column_stack([np.ones(len(turn)), -turn, -(turn**2), turn / (1 - turn)])
    coefficients = np.array([np.ones(len(ma)), first, second, pull])
    precision = (powers.real.copy() @ coefficients) ** 2 + (powers.imag.copy() @ coefficients) ** 2
    precision /= 1 + ma**2 + np.outer(2 * turn.real, ma)
    return Candidates(penalty, pull, ar, ma, starts, precision, widths @ np.log(precision))


def _grid(nobs: int, kind: Kind, coarseness: int) -> Floats:
    """A row for each model: its penalty, pull, two AR coefficients and MA coefficient."""
    if nobs < SHORTEST_MODELLED:
        return _family(0.0)

    def spaced(low: float, high: float, step: float) -> Floats:
        step *= coarseness
        values: Floats = np.tanh(step * np.arange(math.ceil(low / step), math.floor(high / step) + 1))
        return np.asarray(values[values != 0])

    growth = math.log(nobs / 100)
    first, second = spaced(-2.2, 2.2, _PAIR_STEP)[:, None], spaced(-1.2, 1.2, _PAIR_STEP)
    families = [
        _family(0.0),
        _family(ONE_COEFFICIENT, first=spaced(-2.4, 3.0, _SINGLE_STEP)),
        _family(ONE_COEFFICIENT, ma=spaced(-1.8, 1.5, _SINGLE_STEP)),
        _family(TWO_LAGS + growth, first=np.vstack([first, [0.0]]) * (1 - second), second=second),
        _family(_MIXED + growth, first=first, ma=spaced(-1.7, 1.4, _PAIR_STEP)),
    ]
    if kind == "integrated":
        pull = np.arange(1, 40, coarseness) * _PULL_STEP
        caution = min(_CAUTION * max(0.0, -growth), _MOST_CAUTION)
        families += [
            _family(_PULL + caution, pull=pull),
            _family(_PULL_AND_LAG + caution + growth, pull=pull[:, None], first=spaced(-1, 1.6, _PAIR_STEP)),
        ]
    grid = np.vstack(families)
    gain, (least, most) = long_run_gain(grid[:, 2:4], grid[:, 4]), gain_limits(nobs, kind)
    stable = grid[:, 1] <= np.maximum(1.95 * (1 + grid[:, 2]), 0)
    return np.asarray(grid[(least <= gain) & (gain <= most) & stable])


def _family(
    penalty: float, pull: ArrayLike = 0, first: ArrayLike = 0, second: ArrayLike = 0, ma: ArrayLike = 0
) -> Floats:
    return np.column_stack([part.ravel() for part in np.broadcast_arrays(penalty, pull, first, second, ma)])


def _band_starts(ordinates: int) -> Integers:
    if ordinates <= _SEPARATE_ORDINATES + _BANDS:
        return np.arange(ordinates)
    edges = np.geomspace(_SEPARATE_ORDINATES, ordinates, _BANDS, endpoint=False)
    return np.unique(np.concatenate([np.arange(_SEPARATE_ORDINATES), edges.astype(np.int64)]))

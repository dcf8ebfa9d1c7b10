"""The error models that compete for a series: a grid of low-order ARMAs, each with a penalty.

Under a unit root a model is (1 - ar_1 L - ar_2 L²) Δy_t = -reversion y_{t-1} + (1 + ma L) e_t. Those with a
coefficient on the lagged level are stationary: they compete so that a stationary series is not fitted by a
negative moving average, and the null takes only their lags. Under a stationary null a model is the ARMA
for y_t itself.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from cvgen.core.arrays import Floats, Integers
from cvgen.nulls import tuning
from cvgen.nulls.error_models.filters import long_run_gain

# What the errors drive: a unit root, a stationary series that must stay clear of one, or any other.
Kind = Literal["integrated", "bounded", "unbounded"]

# The grid's resolution. Coefficients are evenly spaced in atanh, so that a step
# changes the long-run variance by a fixed share.
_SINGLE_STEP, _PAIR_STEP, _REVERSION_STEP = 0.03, 0.1, 0.05
# Higher periodogram ordinates are summed in bands, which bounds the work on long series.
_SEPARATE_ORDINATES, _BANDS = 128, 128


@dataclass(frozen=True, eq=False)
class Candidates:
    """An entry for each model. White noise comes first, and those with mean reversion last."""

    penalty: Floats
    reversion: Floats
    ar: Floats  # two columns
    ma: Floats
    band_starts: Integers
    # A row for each band: the reciprocal of each model's spectrum there.
    precision: Floats
    # The sum of its logarithm over all ordinates.
    log_precision: Floats


def gain_limits(nobs: int, kind: Kind) -> tuple[float, float]:
    """Bounds on the long-run gain. Without them a null could imitate its alternative."""
    if kind == "integrated":
        return min(tuning.LEAST_GAIN_CAP, tuning.LEAST_GAIN_SCALE / math.sqrt(nobs)), math.inf
    return 0.0, tuning.MOST_GAIN_SCALE * nobs**tuning.MOST_GAIN_POWER if kind == "bounded" else math.inf


@lru_cache(maxsize=8)
def candidates(nobs: int, kind: Kind, coarseness: int = 1) -> Candidates:
    penalty, reversion, first, second, ma = _grid(nobs, kind, coarseness).T
    ar = np.column_stack([first, second])
    starts = _band_starts(nobs - 1)
    widths = np.diff(starts, append=nobs - 1)
    angles = np.pi * (starts + (widths + 1) / 2) / nobs
    lag = np.exp(-1j * angles)
    powers = np.column_stack([np.ones(len(lag)), -lag, -(lag**2), lag / (1 - lag)])
    coefficients = np.array([np.ones(len(ma)), first, second, reversion])
    precision = (powers.real.copy() @ coefficients) ** 2 + (powers.imag.copy() @ coefficients) ** 2
    precision /= 1 + ma**2 + np.outer(2 * lag.real, ma)
    return Candidates(penalty, reversion, ar, ma, starts, precision, widths @ np.log(precision))


def _grid(nobs: int, kind: Kind, coarseness: int) -> Floats:
    """A row for each model: its penalty, mean reversion, two AR coefficients and MA coefficient."""
    if nobs < tuning.SHORTEST_MODELLED:
        return _models(0.0)

    def spaced(low: float, high: float, step: float) -> Floats:
        step *= coarseness
        values: Floats = np.tanh(step * np.arange(math.ceil(low / step), math.floor(high / step) + 1))
        return np.asarray(values[values != 0])

    growth = math.log(nobs / 100)
    first, second = spaced(-2.2, 2.2, _PAIR_STEP)[:, None], spaced(-1.2, 1.2, _PAIR_STEP)
    classes = [
        _models(0.0),
        _models(tuning.ONE_COEFFICIENT_PENALTY, first=spaced(-2.4, 3.0, _SINGLE_STEP)),
        _models(tuning.ONE_COEFFICIENT_PENALTY, ma=spaced(-1.8, 1.5, _SINGLE_STEP)),
        _models(tuning.AR2_PENALTY + growth, first=np.vstack([first, [0.0]]) * (1 - second), second=second),
        _models(tuning.ARMA_PENALTY + growth, first=first, ma=spaced(-1.7, 1.4, _PAIR_STEP)),
    ]
    if kind == "integrated":
        reversion = np.arange(1, 40, coarseness) * _REVERSION_STEP
        surcharge = min(tuning.SHORT_SAMPLE_PENALTY * max(0.0, -growth), tuning.SHORT_SAMPLE_PENALTY_CAP)
        classes += [
            _models(tuning.STATIONARY_PENALTY + surcharge, reversion=reversion),
            _models(
                tuning.STATIONARY_WITH_LAG_PENALTY + surcharge + growth,
                reversion=reversion[:, None],
                first=spaced(-1, 1.6, _PAIR_STEP),
            ),
        ]
    grid = np.vstack(classes)
    gain, (least, most) = long_run_gain(grid[:, 2:4], grid[:, 4]), gain_limits(nobs, kind)
    stable = grid[:, 1] <= np.maximum(1.95 * (1 + grid[:, 2]), 0)
    return np.asarray(grid[(least <= gain) & (gain <= most) & stable])


def _models(
    penalty: float, reversion: ArrayLike = 0, first: ArrayLike = 0, second: ArrayLike = 0, ma: ArrayLike = 0
) -> Floats:
    return np.column_stack(
        [part.ravel() for part in np.broadcast_arrays(penalty, reversion, first, second, ma)]
    )


def _band_starts(ordinates: int) -> Integers:
    if ordinates <= _SEPARATE_ORDINATES + _BANDS:
        return np.arange(ordinates)
    edges = np.geomspace(_SEPARATE_ORDINATES, ordinates, _BANDS, endpoint=False)
    return np.unique(np.concatenate([np.arange(_SEPARATE_ORDINATES), edges.astype(np.int64)]))

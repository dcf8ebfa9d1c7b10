"""The Bartlett (Newey-West) long-run variance and its automatic bandwidth."""

from __future__ import annotations

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.numerics.lag_rules import pilot_bandwidth

# Newey and West's (1994) constant for the Bartlett kernel.
BARTLETT_CONSTANT = 1.1447


def _autocovariances(residuals: Floats, lags: int) -> Floats:
    count = len(residuals)
    return np.array([residuals[lag:] @ residuals[: count - lag] for lag in range(lags + 1)]) / count


def long_run_variance(residuals: Floats, bandwidth: int) -> float:
    gamma = _autocovariances(residuals, bandwidth)
    weights = 1 - np.arange(1, bandwidth + 1) / (bandwidth + 1)
    return float(gamma[0] + 2 * weights @ gamma[1:])


def automatic_bandwidth(residuals: Floats) -> int:
    """Hobijn, Franses and Ooms (2004), at most T - 1."""
    count = len(residuals)
    gamma = _autocovariances(residuals, pilot_bandwidth(count))
    level = gamma[0] + 2 * gamma[1:].sum()
    slope = 2 * np.arange(len(gamma)) @ gamma
    if level == 0:
        return count - 1
    return int(min(BARTLETT_CONSTANT * ((slope / level) ** 2 * count) ** (1 / 3), count - 1))

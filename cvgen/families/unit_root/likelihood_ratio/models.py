"""The models that are compared: ARMA(2, 1) processes, summed or not, whose shocks may change in size.

The table holds a weight for each of `nulls` by position, so any change here needs a new table.
"""

from __future__ import annotations

import math
from typing import NamedTuple

# The shocks' standard deviation, as straight lines in its logarithm between (share of the sample, value).
Volatility = tuple[tuple[float, float], ...]

STEADY: Volatility = ((0, 1),)
CHANGING: tuple[Volatility, ...] = (
    ((0.12, 3.5), (0.2, 1)),
    ((0.28, 3), (0.36, 1)),
    ((0.48, 2.5), (0.52, 1)),
    ((0.68, 3), (0.78, 1)),
    ((0, 6), (1, 1)),
    ((0.48, 1), (0.52, 2.5)),
    ((0.78, 1), (0.82, 3)),
    ((0.12, 1.5), (0.22, 4), (0.48, 4), (0.6, 1)),
    ((0.34, 1), (0.42, 4), (0.56, 4), (0.64, 1)),
    ((0.52, 1.5), (0.6, 4), (0.78, 4), (0.86, 1)),
    *(((peak - 0.1, 1), (peak, 7), (peak + 0.1, 1)) for peak in (0.3, 0.5, 0.62)),
)
# Up to this length, at least half of a shock is permanent under the null.
_SHORT = 60
# A longer series tells dynamics apart so finely that a gap between the nulls would be rejected too often.
_COARSE = 95


class Model(NamedTuple):
    """After `differences`, a stationary u_t = first u_{t-1} + second u_{t-2} + e_t + ma e_{t-1}."""

    differences: int
    first: float
    second: float = 0.0
    ma: float = 0.0
    volatility: Volatility = STEADY


# Each model with its prior weight, up to a common factor.
Mixture = dict[Model, float]


def least_permanent_share(nobs: int) -> float:
    """No test can tell a stationary series from a walk whose shocks nearly all fade.

    So the null bounds the share that lasts. Longer series can afford a lower bound.
    """
    return 0.5 * min(1.0, math.sqrt(_SHORT / nobs))


def nulls(nobs: int) -> list[Model]:
    """Models with a unit root. Each keeps its place in the list at every T, and long series add more."""
    # A negative moving average reaches further as the bound falls.
    stretch = 2 * (1 - least_permanent_share(nobs))
    steady = [
        Model(1, ar, ma=ma * stretch if ma < 0 else ma)
        for ar in (-0.6, -0.4, -0.2, 0, 0.2, 0.4, 0.6, 0.75, 0.88)
        for ma in (-0.5, -0.35, -0.18, 0, 0.25, 0.5, 0.75)
        if (1 + ma) / (1 - ar) >= 0.5 and not (ar and ma and abs(ar + ma) < 0.12)
    ]
    steady += [
        Model(1, first, second)
        for first in (-0.3, 0, 0.3, 0.6, 0.9, 1.2)
        for second in (-0.4, -0.2, 0.2, 0.4)
        if -0.67 < first + second < 0.92
    ]
    steady += [Model(1, ar) for ar in (-0.3, 0.1, 0.3, 0.5)]
    # Walks with persistent noise, which only a long series can tell from a stationary one.
    # Their permanent share is one in short series, and then falls.
    fall = 2 * least_permanent_share(nobs)
    steady += [Model(1, ar, ma=fall**power * (1 - ar) - 1) for ar, power in ((0.45, 1.6), (0.7, 1))]
    usual = [Model(1, 0), Model(1, 0.5), Model(1, 0.8), Model(1, 0, ma=0.5), Model(1, 0, ma=-0.35 * stretch)]
    usual += [Model(1, 0.3, -0.3), Model(1, 0.7, -0.3)]
    usual += [Model(1, 0.2), Model(1, 0.35)] * (nobs > _COARSE)
    return steady + [model._replace(volatility=shape) for model in usual for shape in CHANGING]


def alternatives(nobs: int) -> Mixture:
    """The stationary models that the test is aimed at: a largest root, and short-run dynamics beside it."""
    roots = [-0.3, 0, 0.25, 0.5, *(math.exp(-c / nobs) for c in (8, 12, 17, 24, 33, 45, 60))]
    dynamics = [(0, 0, 7), (0.3, 0, 1.5), (0.55, 0, 1), (0.75, 0, 0.5), (0, 0.5, 0.7), (-0.3, 0, 0.7)]
    mixture = {
        Model(0, root + ar, -root * ar, ma): weight * min(max(root, 0) + 0.4, 1)
        for root in roots
        for ar, ma, weight in dynamics
        if ar <= 0 or root not in roots[:3]
    }
    mixture |= {Model(0, *cycle): 1 for cycle in ((0.8, -0.4), (1.1, -0.5), (1.35, -0.6), (0.4, -0.3))}
    slow, fast = math.exp(-14 / nobs), math.exp(-30 / nobs)
    usual = [(0, 0), (0.5, 0), (slow, 0), (fast, 0), (slow + 0.4, -0.4 * slow), (fast + 0.5, -0.5 * fast)]
    return mixture | {Model(0, *ar, volatility=shape): 0.1 for ar in usual for shape in CHANGING}

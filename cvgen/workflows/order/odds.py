"""The odds that a series is stationary, against its having a unit root: a Bayes factor.

Unlike a test they favour neither answer, so they can speak for a unit root as well as against one.
"""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.families.unit_root.likelihood_ratio.likelihood import Likelihoods, log_sum, log_weights
from cvgen.families.unit_root.likelihood_ratio.models import CHANGING, Mixture, Model
from cvgen.families.unit_root.likelihood_ratio.statistic import Ratio
from cvgen.numerics.regression import standardise
from cvgen.numerics.terms import Detrending, Terms

# A longer series tells these few models apart by details that have nothing to do with a unit root.
LONGEST = 1000
# From seasons that wander freely to those that wander slowly.
_SEASONAL_MOVING_AVERAGES = (0, -0.4, -0.7)


def log_odds(values: Floats, trend: str, period: int | None = None) -> float:
    """Fixed seasons of that period are removed first."""
    y = standardise(values, centre=True)
    if period:
        y = Detrending(Terms(trend, seasons=period), root=1.0)(y)
    return ratio_at(trend, len(y))(y)


def log_odds_of_seasonal_differences(values: Floats, trend: str, period: int) -> float:
    """Such differences seldom lack a moving average at the seasonal lag, so each model gets several."""
    y = standardise(values[period:] - values[:-period], centre=True)
    columns, classes = np.column_stack([y, Terms(trend).columns(len(y))]), []
    apart = np.abs(np.subtract.outer(*[np.arange(len(y))] * 2))
    for average in _SEASONAL_MOVING_AVERAGES:
        factor = np.linalg.cholesky((1 + average**2) * (apart == 0) + average * (apart == period))
        white: Floats = np.asarray(np.linalg.solve(factor, columns), np.float64)
        ratio = _ratio(white[:, 1:])
        logs = ratio.likelihoods.logs(white[:, 0]) + ratio.log_weights - np.log(factor.diagonal()).sum()
        classes.append([log_sum(part) for part in np.split(logs, [ratio.stationary])])
    stationary, integrated = np.transpose(classes)
    # The seasons may be fixed after all, around a series with one unit root or with two.
    changes = np.delete(np.diff(columns, axis=0), 1, axis=1)
    stationary = np.append(stationary, _with_fixed_seasons(columns, period))
    return float(log_sum(stationary) - log_sum(np.append(integrated, _with_fixed_seasons(changes, period))))


def _with_fixed_seasons(columns: Floats, period: int) -> float:
    """The log likelihood that the first column holds seasonal differences of a walk with fixed seasons.

    The other columns are their deterministic terms. Each season's first value is a further term.
    """
    levels = np.zeros((period + len(columns), period + columns.shape[1]))
    levels[period:, :-period], levels[:period, -period:] = columns, np.eye(period)
    for season in range(period):
        levels[season::period] = levels[season::period].cumsum(axis=0)
    walks = _classes(len(levels))[1]
    logs = Likelihoods.of(list(walks), levels[:, 1:]).logs(levels[:, 0])
    return float(log_sum(logs + log_weights(walks.values())))


def odds_seconds(nobs: int) -> float:
    """A rough estimate, for one core."""
    return 2e-4 * nobs * (nobs <= LONGEST)


@lru_cache(maxsize=4)
def ratio_at(trend: str, nobs: int) -> Ratio:
    return _ratio(Terms(trend).columns(nobs))


def _ratio(columns: Floats) -> Ratio:
    stationary, integrated = _classes(len(columns))
    return Ratio(
        Likelihoods.of([*stationary, *integrated], columns),
        np.concatenate([log_weights(stationary.values()), log_weights(integrated.values())]),
        len(stationary),
    )


def _classes(nobs: int) -> tuple[Mixture, Mixture]:
    """Stationary models and those with a unit root.

    The weights favour simple dynamics. A moving average of -1 is that of a series which was stationary
    before it was differenced.
    """
    arma: dict[tuple[float, float, float], float]
    arma = {(0, 0, 0): 6, (0.25, 0, 0): 3, (0.5, 0, 0): 3, (0.7, 0, 0): 1.5, (0.85, 0, 0): 0.5}
    arma |= {(-0.3, 0, 0): 1.5, (-0.6, 0, 0): 0.5, (0, 0, 0.5): 1.5, (0, 0, -0.4): 1.5, (0, 0, -0.65): 0.5}
    arma |= {(0.4, -0.3, 0): 1, (0.8, -0.4, 0): 1, (0.3, 0.3, 0): 1, (1.2, -0.5, 0): 0.3, (0.5, 0, 0.5): 0.5}
    integrated = {Model(1, *dynamics): weight for dynamics, weight in arma.items()}

    roots = {-0.5: 0.5, -0.25: 1, 0: 3, 0.25: 3, 0.45: 3, 0.6: 3, 0.72: 2.5, 0.82: 2, 0.9: 1.5}
    roots[max(0.92, 1 - 10 / nobs)] = 1.2
    beside = [(0, 0, 5), (0.3, 0, 2), (0.6, 0, 1.2), (0, 0.5, 1), (0, -0.4, 1), (0, -1, 0.7)]
    stationary = {
        Model(0, root + ar, -root * ar, ma): share * weight
        for root, share in roots.items()
        for ar, ma, weight in beside
        if ar <= max(root, 0)
    }
    cycles = ((0.4, -0.3), (0.8, -0.4), (1.1, -0.5), (1.35, -0.6), (1, -0.8), (1.4, -0.8), (1.65, -0.8))
    stationary |= {
        Model(0, first, second, ma): weight for first, second in cycles for ma, weight in ((0, 2), (-1, 0.7))
    }
    return _with_changing_variance(stationary), _with_changing_variance(integrated)


def _with_changing_variance(steady: Mixture) -> Mixture:
    """A third of the weight goes to changes of variance. Every other one of the test's is enough here."""
    shapes = CHANGING[::2]
    return steady | {
        model._replace(volatility=shape): weight / (2 * len(shapes))
        for model, weight in steady.items()
        for shape in shapes
    }

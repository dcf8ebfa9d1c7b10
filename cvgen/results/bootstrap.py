"""A null distribution that is a finite set of draws, with the exact p-values of a Monte Carlo test."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.errors import InputError
from cvgen.core.notes import BEYOND_ALL_DRAWS, Note
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.numerics.curve import LEVELS, Curve
from cvgen.results.distribution import Distribution, finite_numbers

# A draw this close to the statistic ties with it: the two are computed in different ways.
_TIE = 1e-7
# Kept of each draw. The engines round differently, and a seeded answer should not show which one ran.
_BITS = 34


def lenient(extremes: Floats) -> Floats:
    """Draws, signed so that low values reject, moved just enough that a tie counts against rejecting."""
    mantissas, exponents = np.frexp(extremes)
    rounded = np.ldexp(np.round(np.ldexp(mantissas, _BITS)), exponents - _BITS)
    return np.asarray(rounded - _TIE * np.abs(rounded))


def rejecting_sign(spec: Specification) -> float:
    """Times this, low values reject."""
    return 1.0 if TESTS[spec.test].tail == "low" else -1.0


class BootstrapDistribution(Distribution):
    """p = (1 + the draws at least as extreme) / (1 + all draws), so it is never 0.

    A statistic is rejected at a level exactly when it lies strictly beyond that level's critical value.
    With draws from several nulls, as many from each, every p-value is the largest of theirs.
    """

    def __init__(self, spec: Specification, draws: Sequence[Floats], seed: int) -> None:
        sign = rejecting_sign(spec)
        self._extremes = lenient(np.min([np.sort(sign * statistics) for statistics in draws], axis=0))
        count, positive = len(self._extremes), TESTS[spec.test].statistic.positive
        levels = LEVELS[np.minimum(LEVELS, 1 - LEVELS) * (count + 1) > 0.999]
        quantiles = np.quantile(sign * self._extremes, levels, method="weibull")
        if positive:
            quantiles = np.maximum(quantiles, 1e-9)
        # The curve, which is for densities and plots, must rise strictly even where draws tie.
        quantiles += 1e-10 * np.abs(quantiles).max() * np.arange(len(levels))
        curve = Curve(levels, quantiles, positive=positive)
        super().__init__(spec, curve, replications=count, source="bootstrap", table_version="", seed=seed)

    def extrapolated(self, statistic: Any) -> Any:
        """Never: past the last draw, p stays at its least value."""
        return finite_numbers("statistic", statistic) * 0 != 0

    def critical_value_se(self, alpha: Any) -> Any:
        """Half the distance between the draws a binomial standard deviation to either side."""
        self.critical_value(alpha)  # checks alpha
        levels = finite_numbers("alpha", alpha)
        rank, spread = levels * (self.replications + 1), np.sqrt(self.replications * levels * (1 - levels))
        ranks = np.arange(1, self.replications + 1)
        low, high = (np.interp(rank + side * spread, ranks, self._extremes) for side in (-1, 1))
        return float(high - low) / 2 if type(levels) is float else (high - low) / 2

    def _probability(self, statistic: Any, sign: float) -> Any:
        statistic = finite_numbers("statistic", statistic)
        beyond = np.searchsorted(self._extremes, self._sign * statistic, side="right")
        pvalue = (1 + beyond) / (1 + self.replications)
        probability = pvalue if sign == self._sign else 1 - pvalue
        return float(probability) if type(statistic) is float else probability

    def _quantile(self, field: str, probability: Any, sign: float) -> Any:
        levels, slots = finite_numbers(field, probability), self.replications + 1
        # Rounding, as in 1 - 0.95, must not move a level to the next draw.
        alphas = np.round(np.ravel(levels) if sign == self._sign else 1 - np.ravel(levels), 14)
        ranks = np.searchsorted(np.round(np.arange(1, slots + 1) / slots, 14), alphas, side="right")
        if (outside := np.ravel(levels)[(ranks < 1) | (ranks == slots)]).size:
            level = float(outside[0])
            allowed = f"a probability at least 1/{slots} from 0 and from 1"
            if 0 < level < 1:
                needed = math.ceil(1 / min(level, 1 - level)) - 1
                allowed += f", or replications of {needed} or more"
            raise InputError(field, level, allowed)
        values = (self._sign * self._extremes[ranks - 1]).reshape(np.shape(levels))
        return float(values) if type(levels) is float else values


def beyond_all_draws(null: Distribution, statistic: float) -> list[str]:
    text = f"The statistic is beyond all {null.replications:,} draws, so the p-value is the least that "
    text += "they can show."
    return [Note(BEYOND_ALL_DRAWS, text)] * (null.pvalue(statistic) == 1 / (null.replications + 1))

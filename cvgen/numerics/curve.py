"""A continuous, strictly increasing distribution function through a set of quantiles."""

from __future__ import annotations

import math
from bisect import bisect_right
from functools import cached_property
from statistics import NormalDist

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.numerics.interpolation import interpolate

_LOWER_HALF = (
    *(0.0001, 0.0002, 0.0005, 0.001, 0.002, 0.005, 0.01, 0.015, 0.025, 0.035),
    *(0.05, 0.075, 0.1, 0.14, 0.18, 0.23, 0.28, 0.33, 0.39, 0.445),
)
# Part of the store's format: a cell without its own levels has these.
LEVELS: Floats = np.array([*_LOWER_HALF, 0.5, *(round(1 - level, 4) for level in reversed(_LOWER_HALF))])

_STEPS = np.arange(12) / 12
# Where each tail is carried on to, as powers of ten below its last level.
_TAIL_DECADES = np.concatenate([np.arange(1, 40) / 10, np.geomspace(4, 290, 24)])
_inverse_normal = NormalDist().inv_cdf


def probit(levels: Floats) -> Floats:
    return np.array([_inverse_normal(level) for level in levels.tolist()])


def normal_cdf(scores: Floats) -> Floats:
    from scipy.special import ndtr  # a tenth of a second that one look-up does not need

    return np.asarray(ndtr(scores))


class Curve:
    """Maps statistics to probit scores and back, piecewise linearly, so the two are exact inverses.

    The pieces follow a monotone cubic through the quantiles. Past the last ones the tails are
    exponential, or a power of the statistic towards zero where it cannot be negative.
    """

    def __init__(self, levels: Floats, quantiles: Floats, *, positive: bool) -> None:
        if positive and quantiles[0] <= 0:
            # A statistic that rounded to zero has no logarithm, so the tail takes over its level.
            levels, quantiles = levels[quantiles > 0], quantiles[quantiles > 0]
        self.levels, self.quantiles, self.positive = levels, quantiles, positive
        scores, values = self._body()
        lower_scores, lower = self._tail(levels, np.log(quantiles) if positive else quantiles)
        upper_scores, upper = self._tail(1 - levels[::-1], -quantiles[::-1])
        values = np.concatenate([np.exp(lower[::-1]) if positive else lower[::-1], values, -upper])
        scores = np.concatenate([lower_scores[::-1], scores, -upper_scores])
        rising = np.concatenate([[True], values[1:] > np.maximum.accumulate(values)[:-1]])
        self._values, self._scores = values[rising], scores[rising]

    def score(self, statistic: float) -> float:
        """`scores` for one number, without numpy's overhead."""
        values, scores = self._as_lists
        above = bisect_right(values, statistic)
        if not 0 < above < len(values):
            return scores[above and -1]
        share = (statistic - values[above - 1]) / (values[above] - values[above - 1])
        return min(scores[above - 1] + share * (scores[above] - scores[above - 1]), scores[above])

    def scores(self, statistics: Floats) -> Floats:
        return interpolate(statistics, self._values, self._scores, (self.quantiles[0], self.quantiles[-1]))

    def statistics(self, scores: Floats) -> Floats:
        return np.asarray(np.interp(scores, self._scores, self._values))

    def cdf(self, statistics: Floats) -> Floats:
        return normal_cdf(self.scores(statistics))

    def ppf(self, levels: Floats) -> Floats:
        return self.statistics(probit(levels))

    @cached_property
    def _as_lists(self) -> tuple[list[float], list[float]]:
        return self._values.tolist(), self._scores.tolist()

    def _body(self) -> tuple[Floats, Floats]:
        """Interpolate on a scale where even heavy tails are nearly straight."""
        low, centre, high = np.interp([0.05, 0.5, 0.95], self.levels, self.quantiles)
        scale = max(min(centre - low, high - centre), 1e-12)
        straight = np.log(self.quantiles) if self.positive else np.arcsinh((self.quantiles - centre) / scale)
        scores, fine = _monotone_cubic(probit(self.levels), straight)
        values = np.exp(fine) if self.positive else centre + scale * np.sinh(fine)
        values[:: len(_STEPS)] = self.quantiles
        return scores, values

    @staticmethod
    def _tail(levels: Floats, values: Floats) -> tuple[Floats, Floats]:
        """Continue a lower tail outwards at the rate of its last decade."""
        inner = min(int(np.searchsorted(levels, 9.99 * levels[0])), len(levels) - 1)
        rate = (values[inner] - values[0]) / math.log10(levels[inner] / levels[0])
        return probit(levels[0] * 10.0**-_TAIL_DECADES), values[0] - max(rate, 1e-9) * _TAIL_DECADES


def _monotone_cubic(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Points along a Hermite cubic with three-point slopes, limited so that it never turns back."""
    widths, rises = np.diff(x), np.diff(y)
    secants = rises / widths
    inner = (secants[:-1] * widths[1:] + secants[1:] * widths[:-1]) / (widths[:-1] + widths[1:])
    inner = np.minimum(inner, 3 * np.minimum(secants[:-1], secants[1:]))
    slopes = np.concatenate([secants[:1], inner, secants[-1:]])
    start, end = (slopes[:-1] * widths - rises)[:, None], (slopes[1:] * widths - rises)[:, None]
    s = _STEPS
    between = y[:-1, None] + s * rises[:, None] + s * (1 - s) * ((1 - s) * start - s * end)
    return np.append(x[:-1, None] + s * widths[:, None], x[-1]), np.append(between, y[-1])

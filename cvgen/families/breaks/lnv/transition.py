"""Least-squares fit of a logistic transition: the best point of a grid, refined by Newton's method.

Time runs from 0 at the first observation to 1 at the last. The transition is G = logistic(z) with
z = speed * (time - midpoint). Given those two, the model is linear.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.numerics.terms import Terms, logistic

# Any slower and G is a low polynomial in time; any faster and it is a step.
LOWEST_SPEED, HIGHEST_SPEED_PER_PERIOD = 2.0, 5.0
# The refinement stops once a step promises less than this share of the SSR.
LEAST_GAIN = 1e-10
MOST_STEPS = 60

_GRID_SPEEDS = np.geomspace(LOWEST_SPEED, 128, 8)
_SPARE_MIDPOINTS = 16
_NUMBERS_AT_ONCE = 2**20


class Fit(NamedTuple):
    """`descent` and `curvature` are minus the gradient and the Hessian of SSR/2, under z → z + p + qz."""

    speed: float
    midpoint: float
    residuals: Floats
    ssr: float
    descent: Floats
    curvature: Floats


@dataclass(frozen=True)
class Transition:
    """A trend plus G; with `columns` = 2, also zG, which lets the slope change."""

    nobs: int
    trend: str
    columns: int

    @property
    def highest_speed(self) -> float:
        return HIGHEST_SPEED_PER_PERIOD * (self.nobs - 1)

    def fit(self, y: Floats) -> Fit:
        """The search, on a series that is already free of the trend."""
        points, size = starting_points(self), max(1, _NUMBERS_AT_ONCE // self.nobs)
        scores = [starting_bases(self, start, start + size) @ y for start in range(0, len(points), size)]
        best, radius = self._fit_at(y, *points[np.argmax((np.vstack(scores) ** 2).sum(axis=1))]), 1.0
        for _ in range(MOST_STEPS):
            p, q = self._newton_step(best)
            length = max(abs(p), 2 * abs(q), 1e-300)
            share = min(1.0, radius / length)
            speed = min(max(best.speed * (1 + share * q), LOWEST_SPEED), self.highest_speed)
            midpoint = min(max(best.midpoint - share * p / speed, 0.0), 1.0)
            promise = best.descent @ [(best.midpoint - midpoint) * speed, speed / best.speed - 1]
            if not abs(promise) > LEAST_GAIN * best.ssr:
                break
            trial = self._fit_at(y, speed, midpoint)
            best, radius = (
                (trial, min(1.0, 2 * radius)) if trial.ssr < best.ssr else (best, share * length / 3)
            )
        return best

    def _newton_step(self, fit: Fit) -> tuple[float, float]:
        """Downhill even where the SSR is not convex, and along a bound that is in the way."""
        (a, b), (_, c) = fit.curvature
        p, q = fit.descent
        midpoint_stuck = fit.midpoint == (0 if p > 0 else 1)
        speed_stuck = fit.speed == (self.highest_speed if q > 0 else LOWEST_SPEED)
        if midpoint_stuck or speed_stuck:
            b, p, q = 0.0, 0.0 if midpoint_stuck else p, 0.0 if speed_stuck else q
        # The Hessian with its eigenvalues made positive is (H² + |det H| I) / norm.
        determinant = abs(a * c - b * b) + 1e-200
        norm = math.sqrt(a * a + 2 * b * b + c * c + 2 * determinant)
        a, b, c = a * a + b * b + determinant, b * (a + c), c * c + b * b + determinant
        return (c * p - b * q) / (norm * determinant), (a * q - b * p) / (norm * determinant)

    def _fit_at(self, y: Floats, speed: float, midpoint: float) -> Fit:
        z = speed * (np.arange(self.nobs) / (self.nobs - 1) - midpoint)
        level, powers, fitted = logistic(z), np.array([np.ones(self.nobs), z]), slice(self.columns)
        regressors = self.detrend(level * powers[fitted])
        inverse = np.linalg.inv(regressors @ regressors.T)
        coefficients = inverse @ (regressors @ y)
        residuals = y - coefficients @ regressors

        slope, size = level * (1 - level), coefficients @ powers[fitted]
        derivatives = self.detrend(size * slope * powers)
        coupling = regressors @ derivatives.T - (residuals * slope * powers[fitted]) @ powers.T
        bending = (residuals * size * slope * (1 - 2 * level) * powers) @ powers.T
        curvature = derivatives @ derivatives.T - bending - coupling.T @ inverse @ coupling
        return Fit(
            speed, midpoint, residuals, float(residuals @ residuals), derivatives @ residuals, curvature
        )

    def detrend(self, rows: Floats) -> Floats:
        basis = trend_basis(self)
        return rows - rows @ basis.T @ basis


@lru_cache(maxsize=4)
def trend_basis(model: Transition) -> Floats:
    """The trend's terms as orthonormal rows."""
    return np.ascontiguousarray(np.linalg.qr(Terms(model.trend).columns(model.nobs))[0].T)


@lru_cache(maxsize=4)
def starting_points(model: Transition) -> Floats:
    """Rows of speed and midpoint. A faster transition is narrower, so it gets more midpoints."""
    speeds = np.unique(np.minimum(_GRID_SPEEDS, model.highest_speed))
    return np.array(
        [(speed, at) for speed in speeds for at in np.linspace(0, 1, round(speed) + _SPARE_MIDPOINTS)]
    )


@lru_cache(maxsize=4)
def starting_bases(model: Transition, start: int, stop: int) -> Floats:
    """[point, column, t]: the transition's columns, orthonormal and free of the trend, at those points."""
    speed, midpoint = starting_points(model)[start:stop].T
    z = speed[:, None] * (np.linspace(0, 1, model.nobs) - midpoint[:, None])
    level = logistic(z)
    columns = model.detrend(np.stack([level, level * z][: model.columns], axis=1))
    return np.ascontiguousarray(np.linalg.qr(columns.transpose(0, 2, 1))[0].transpose(0, 2, 1))

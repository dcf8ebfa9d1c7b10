"""Shapes of a level shift (Lanne, Lütkepohl and Saikkonen 2002), as they appear in first differences.

A shape depends on time only through k = t - (break_at + 1), so one table serves every date and length.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.numerics.regression import NOISE_FLOOR
from cvgen.numerics.terms import logistic

SHIFTS = ("dummy", "exponential", "rational", "logistic")
# This many periods from its date, the slowest shift is complete to double precision.
_REACH = 400
_NEGLIGIBLE = 1e-17
# The date of a logistic shift is sought at these thetas, with Δf cut off where θ|k| passes the bound.
_LOGISTIC_PILOTS, _PILOT_BOUND = (0.25, 0.5, 1, 2, 6), 8


@dataclass(frozen=True, eq=False)
class Shape:
    """`profiles[theta, column, lead + k]` holds the columns of Δf, then those of its derivative Δg.

    The last column of Δf depends on theta. One before it, if there is one, is an impulse at k = 0.
    `pilots` are the columns that the search for a date slides along Δy, each centred on k = 0.
    """

    thetas: Floats
    profiles: Floats
    fitted: int  # columns of Δf
    lead: int = 0
    pilots: tuple[Floats, ...] = (np.ones(1),)

    @property
    def width(self) -> int:
        return int(self.profiles.shape[1])

    def overlap(self, changes: int, break_at: int) -> tuple[slice, slice]:
        """The rows of Δy that the shift touches, and the same periods within `profiles`."""
        origin = break_at - 1 - self.lead
        first, last = max(origin, 0), min(origin + self.profiles.shape[2], changes)
        return slice(first, last), slice(first - origin, last - origin)

    def columns(self, index: int, changes: int, break_at: int) -> Floats:
        """Δf and Δg at `thetas[index]`, a row for each row of Δy."""
        rows, periods = self.overlap(changes, break_at)
        columns = np.zeros((changes, self.width))
        columns[rows] = self.profiles[index, :, periods].T
        return columns

    def best_date(self, dy: Floats, dates: range, *, drift: bool) -> int:
        """Where a pilot and any drift leave the least SSR; the earliest, if dates differ by rounding."""
        centred = dy - drift * dy.mean()
        scores = np.abs([_slide(centred, pilot) for pilot in self.pilots]) * pilot_scales(
            self, len(dy), drift
        )
        fits = scores[:, dates.start - 1 : dates.stop - 1].max(axis=0)
        return dates[int(np.argmax(fits >= fits.max() - NOISE_FLOOR / 10))]

    def best_theta(self, dy: Floats, break_at: int, *, drift: bool) -> int:
        """The index of the theta with the least SSR when Δy is regressed on Δf and any drift."""
        rows, periods = self.overlap(len(dy), break_at)
        impulses = self.fitted - 1  # an impulse removes its row, where the other column is zero
        count = len(dy) - impulses
        mean = (dy.sum() - impulses * dy[break_at - 1]) / count if drift else 0.0
        candidates = self.profiles[:, impulses, periods]
        squares = np.einsum("ij,ij->i", candidates, candidates) - drift * candidates.sum(axis=1) ** 2 / count
        return int(np.argmax((candidates @ (dy[rows] - mean)) ** 2 / squares))


@lru_cache(maxsize=4)
def pilot_scales(shape: Shape, changes: int, drift: bool) -> Floats:
    """One over each pilot's length at each row of Δy, once cut to the sample and cleared of any drift."""
    inside = np.ones(changes)
    squares = [
        _slide(inside, pilot**2) - drift * _slide(inside, pilot) ** 2 / changes for pilot in shape.pilots
    ]
    return 1 / np.sqrt(squares)


def _slide(dy: Floats, pilot: Floats) -> Floats:
    """The product of Δy with the pilot centred on each row in turn."""
    reach = len(pilot) // 2
    return np.correlate(dy, pilot, mode="full")[reach : reach + len(dy)]


@cache
def shape_of(shift: str | None) -> Shape:
    if shift == "exponential":
        return _exponential()
    if shift == "rational":
        return _rational()
    if shift == "logistic":
        return _logistic()
    return Shape(np.zeros(1), np.ones((1, 1, 1)), fitted=1)


def _exponential() -> Shape:
    """f = 1 - exp(-θ(k + 1)) and g = k exp(-θ(k + 1)), from k = 0 on."""
    thetas, k = np.arange(10, 301) / 100, np.arange(_REACH)
    decay = np.exp(-thetas[:, None] * k)
    return Shape(thetas, _tabulate(decay, np.diff(k * decay, prepend=0)), fitted=1)


def _rational() -> Shape:
    """f = (h_t, h_{t-1}) with Δh = θ^k; g = (q_{t-1}, q_{t-2}) with Δq = kθ^(k-1).

    The impulse Δh_t - θΔh_{t-1} takes the place of Δh_t: the pair spans the same space.
    """
    thetas, k = np.arange(81) / 100, np.arange(_REACH)

    def decay(delay: int) -> Floats:
        return np.where(k >= delay, thetas[:, None] ** np.maximum(k - delay, 0), 0.0)

    impulse = decay(0) * (k == 0)
    return Shape(thetas, _tabulate(impulse, decay(1), (k - 1) * decay(2), (k - 2) * decay(3)), fitted=2)


def _logistic() -> Shape:
    """f = 1 / (1 + exp(-θ(k + 1/2))), half done between the two regimes' periods, and g = ∂f/∂θ."""
    lead = _REACH // 2
    thetas, time = np.geomspace(0.2, 6, 60), np.arange(-lead - 1, lead + 1) + 0.5
    level = logistic(thetas[:, None] * time)
    profiles = _tabulate(np.diff(level), np.diff(time * level * (1 - level)))
    pilots = []
    for theta in _LOGISTIC_PILOTS:
        reach = int(_PILOT_BOUND / theta)
        pilots.append(np.diff(logistic(theta * time))[lead - reach : lead + reach + 1])
    return Shape(thetas, profiles, fitted=1, lead=lead, pilots=tuple(pilots))


def _tabulate(*columns: Floats) -> Floats:
    """Each column scaled to a peak of one, which no regression notices, and with its dead tail zeroed."""
    profiles = np.stack(columns, axis=1)
    profiles /= np.abs(profiles).max(axis=2, keepdims=True)
    return np.where(np.abs(profiles) < _NEGLIGIBLE, 0.0, profiles)

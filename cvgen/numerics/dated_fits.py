"""A trend with one break, fitted at every candidate date to many series at once, a series in each row.

Every column is a sum of impulses, steps and ramps, and stays one after quasi-differencing. Their products
with a series are running sums, and with each other they are polynomials, so all dates together cost O(T).
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from cvgen.core.arrays import Floats, Integers

# In the s-th period after their date these are 1 for s = 1 only, 1, and s. Until then they are 0.
IMPULSE, STEP, RAMP = range(3)
# A constant and a trend are a step and a ramp at date 0.
TREND_SHAPES = {"c": (STEP,), "ct": (STEP, RAMP)}
BREAK_SHAPES = {"intercept": (STEP,), "trend": (RAMP,), "both": (STEP, RAMP)}
_SHAPES = 3


class DatedFits:
    """Least squares on the trend and the break's `shapes`; with `roots`, GLS at one root for each date."""

    def __init__(
        self, nobs: int, trend: str, shapes: Sequence[int], dates: range, roots: Floats | None = None
    ) -> None:
        self.nobs, self.dates = nobs, np.array(dates)
        self._span = slice(dates.start, dates.stop)
        self._decay = None if roots is None else 1 - roots
        # The six shapes are the three at date 0 and then the three at the break.
        self._columns = [*TREND_SHAPES[trend], *(_SHAPES + shape for shape in shapes)]
        self._starts = np.outer(self.dates, np.arange(2 * _SHAPES) >= _SHAPES)
        mixes = np.zeros((len(dates), len(self._columns), 2 * _SHAPES))
        for number, column in enumerate(self._columns):
            mixes[:, number, column] = 1 if roots is None else 1 - roots
            if roots is not None:
                mixes[:, number, column - 1] = roots
        self._whitening = np.linalg.inv(np.linalg.cholesky(mixes @ self._shape_products(0) @ mixes.mT))
        # [date, column, shape]: the columns, made orthonormal in their order.
        self._bases = self._whitening @ mixes

    def scores(self, rows: Floats) -> Floats:
        """[column, series, date]: products with the orthonormal columns."""
        if self._decay is None:
            products = self._products(rows)
        else:
            changes, levels = (self._products(part) for part in _changes_and_levels(rows))
            products = [change + self._decay * level for change, level in zip(changes, levels, strict=True)]
        scores = np.zeros((len(self._columns), len(rows), len(self.dates)))
        for column, shape in zip(*np.nonzero(self._bases.any(axis=0)), strict=True):
            scores[column] += self._bases[:, column, shape] * products[shape]
        return scores

    def best_fit(self, rows: Floats) -> tuple[Integers, Floats]:
        """For each series, the index of the date with the least sum of squares, and the residuals there."""
        scores = self.scores(rows)
        explained = (scores * scores).sum(axis=0)
        if self._decay is not None:
            changes, levels = _changes_and_levels(rows)
            cross, squares = (changes * levels).sum(axis=1)[:, None], (levels * levels).sum(axis=1)[:, None]
            explained -= self._decay * (2 * cross + self._decay * squares)
        chosen = explained.argmax(axis=1)
        return chosen, self.residuals(rows, scores, chosen)

    def residuals(self, rows: Floats, scores: Floats, chosen: Integers) -> Floats:
        """Each series less its trend at the date with the `chosen` index."""
        coefficients = np.einsum(
            "ikj,ki->ji", self._whitening[chosen], scores[:, np.arange(len(rows)), chosen]
        )
        time, left = np.arange(1.0, self.nobs + 1), rows.copy()
        for coefficient, column in zip(coefficients, self._columns, strict=True):
            since = time - self.dates[chosen, None] if column >= _SHAPES else time
            shape = (since == 1, since > 0, np.maximum(since, 0))[column % _SHAPES]
            left -= coefficient[:, None] * shape
        return left

    def bartlett_products(self, bandwidth: int) -> Floats:
        """[date, column, column]: the orthonormal columns' lagged products, under Bartlett's weights."""
        total = self._shape_products(0)
        for lag in range(1, bandwidth + 1):
            lagged = self._shape_products(lag)
            total += (1 - lag / (bandwidth + 1)) * (lagged + lagged.mT)
        return np.asarray(self._bases @ total @ self._bases.mT)

    def _products(self, rows: Floats) -> list[Floats]:
        steps = np.cumsum(rows[:, ::-1], axis=1)
        by_shape = rows, steps[:, ::-1], np.cumsum(steps, axis=1)[:, ::-1]
        return [sums[:, span] for span in (slice(1), self._span) for sums in by_shape]

    def _shape_products(self, lag: int) -> Floats:
        """[date, shape, shape], with the second shape lagged."""
        kinds = np.arange(2 * _SHAPES) % _SHAPES
        left, right = self._starts[:, :, None], self._starts[:, None, :] + lag
        # Both are nonzero only in the periods s = 1, 2, ... after the later start, where each is a + b s.
        later = np.maximum(left, right)
        periods = np.maximum(self.nobs - later, 0.0)
        lines = []
        for start, kind in ((left, kinds[:, None]), (right, kinds[None, :])):
            periods = np.where(kind == IMPULSE, np.minimum(periods, start == later), periods)
            lines.append((np.where(kind == RAMP, later - start, 1), 1.0 * (kind == RAMP)))
        (a, b), (c, d) = lines
        total = periods * (periods + 1) / 2
        return np.asarray(a * c * periods + (a * d + b * c) * total + b * d * total * (2 * periods + 1) / 3)


def _changes_and_levels(rows: Floats) -> tuple[Floats, Floats]:
    """Δy_t and y_{t-1}, from y_0 = 0."""
    levels = np.pad(rows[:, :-1], ((0, 0), (1, 0)))
    return rows - levels, levels


def bartlett_smoothed(rows: Floats, bandwidth: int) -> Floats:
    """A row's product with this is T times its long-run variance."""
    smoothed = rows.copy()
    for lag in range(1, bandwidth + 1):
        weighted = (1 - lag / (bandwidth + 1)) * rows
        smoothed[:, lag:] += weighted[:, :-lag]
        smoothed[:, :-lag] += weighted[:, lag:]
    return smoothed


def kpss_statistics(residuals: Floats, bandwidth: int) -> Floats:
    sums = np.cumsum(residuals, axis=1)
    long_run = (residuals * bartlett_smoothed(residuals, bandwidth)).sum(axis=1)
    return np.asarray((sums * sums).sum(axis=1) / (residuals.shape[1] * long_run))

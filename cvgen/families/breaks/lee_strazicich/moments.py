"""Cross-products of the Lee-Strazicich regression for many break dates at once, from running sums.

Time counts from 0 here, so a break date is also the index of the new regime's first observation.
The fitted trend is piecewise linear: a piece for each regime, and between them a piece one period
long for each jump. S is the series less that trend, and e = ΔS; both are zero outside the sample.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from cvgen.core.arrays import Floats, Integers

_REGIMES = slice(None, None, 2)  # the pieces that are not jumps


@dataclass(frozen=True)
class BrokenTrends:
    """Piece i runs from edges[i] to edges[i + 1]. Candidates lie along the last axis."""

    y: Floats
    edges: Integers
    slopes: Floats

    @classmethod
    def fit(cls, y: Floats, dates: Integers, *, slope_breaks: bool) -> BrokenTrends:
        """Regress Δy on ΔZ, for a series that starts at zero."""
        edges = np.zeros((2 * len(dates) + 2, dates.shape[1]), np.int64)
        edges[1:-1:2], edges[2:-1:2], edges[-1] = dates - 1, dates, len(y) - 1
        rises, lengths = np.diff(y[edges], axis=0), np.diff(edges, axis=0)
        slopes = rises / lengths
        if not slope_breaks:
            slopes[_REGIMES] = rises[_REGIMES].sum(axis=0) / lengths[_REGIMES].sum(axis=0)
        return cls(y, edges, slopes)

    def series(self, time: Integers) -> Floats:
        return np.take(self.y, time, mode="clip")

    def detrended(self, time: Integers) -> Floats:
        """S at those times."""
        values = self.series(time)
        for start, end, slope in zip(self.edges[:-1], self.edges[1:], self.slopes, strict=True):
            values = values - slope * (np.minimum(np.maximum(time, start), end) - start)
        return values


class Moments:
    """Columns are e_t, e_{t-1}, ..., e_{t-p} and S_{t-1}, after removing ΔZ."""

    def __init__(self, y: Floats, lags: int, *, slope_breaks: bool) -> None:
        """The series must start and end at zero."""
        self._y, self._lags, self._slope_breaks = y, lags, slope_breaks
        change, time = np.diff(y), np.arange(len(y))
        self._products = np.array([change[lag:] @ change[: len(change) - lag] for lag in range(lags + 1)])
        summands = np.array([time**0, time, time**2, y, time * y, y * y])
        self._running = np.cumsum(summands, axis=1) - summands

    def __call__(self, dates: Integers) -> Floats:
        """gram[candidate], for dates[break, candidate]."""
        trends = BrokenTrends.fit(self._y, dates, slope_breaks=self._slope_breaks)
        back = np.arange(self._lags + 1)[:, None, None]
        gram = self._over_all_time(trends, back)
        if self._lags:
            outside = self._rows_outside(trends, dates)
            gram -= outside.transpose(0, 2, 1) @ outside

        # A regime's rows are t = start + 1..end.
        start, end = np.maximum(trends.edges[:-1:2], self._lags), trends.edges[1::2]
        at_start = trends.detrended(start - back)
        level_sums, level_squares = self._level_sums(trends, start, end, at_start[0])
        gram[:, -1, -1] = level_squares.sum(axis=0)
        sums = np.concatenate([trends.detrended(end - back) - at_start, level_sums[None]])
        counts = end - start
        if not self._slope_breaks:
            sums, counts = sums.sum(axis=1, keepdims=True), counts.sum(axis=0, keepdims=True)
        return np.asarray(gram - np.einsum("irn,jrn->nij", sums, sums / counts))

    def _over_all_time(self, trends: BrokenTrends, back: Integers) -> Floats:
        """With no row left out, all but the level's own square follow from e's autocovariances."""
        shifted = trends.series(trends.edges - back) + trends.detrended(trends.edges + back)
        products = self._products - (trends.slopes * np.diff(shifted, axis=1)).sum(axis=1).T
        order = back.ravel()
        gram = np.zeros((len(products), len(order) + 1, len(order) + 1))
        gram[:, :-1, :-1] = products[:, abs(order - order[:, None])]
        gram[:, -1, :-1] = gram[:, :-1, -1] = np.cumsum(products, axis=1) - products - products[:, :1] / 2
        return gram

    def _rows_outside(self, trends: BrokenTrends, dates: Integers) -> Floats:
        """Rows that the lags push off either end, and those that the jump dummies fit exactly."""
        lags, last = self._lags, len(self._y) - 1
        runs = [(1, lags), (last + 1, lags), *((date, 1) for date in dates)]
        rows = []
        for first, count in runs:
            level = trends.detrended(first + np.arange(-lags - 1, count)[:, None]).T
            lagged = np.diff(level)[:, lags + np.arange(count)[:, None] - np.arange(lags + 1)]
            rows.append(np.dstack([lagged, level[:, lags:-1]]))
        return np.hstack(rows)

    def _level_sums(
        self, trends: BrokenTrends, start: Integers, end: Integers, at_start: Floats
    ) -> tuple[Floats, Floats]:
        """The sums of S and S² over start..end - 1, where S = y - offset - slope * t."""
        count, t, tt, y, ty, yy = (running[end] - running[start] for running in self._running)
        slope = trends.slopes[_REGIMES]
        offset = self._y[start] - at_start - slope * start
        total = y - offset * count - slope * t
        with_time = ty - offset * t - slope * tt
        return total, yy - offset * (y + total) - slope * (ty + with_time)

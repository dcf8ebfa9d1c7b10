"""Bai and Perron's (2003) least-squares partitions of many series at once, a series in each row.

Every regime has its own mean, or its own line. A date is the last observation of its regime, from 1.
Memory is proportional to T, since no table of all the segments is kept.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from cvgen.core.arrays import Floats, Integers


def regime_residuals(rows: Floats, trend: str, dates: Integers | None = None) -> Floats:
    """Each row less the mean or the line of each regime. `dates` has a row of increasing dates for each."""
    count, nobs = rows.shape
    dates = np.empty((count, 0), int) if dates is None else dates
    edges = np.column_stack([np.zeros(count, int), dates, np.full(count, nobs)])
    lengths = np.diff(edges).ravel()
    starts = np.cumsum(lengths) - lengths
    left = rows.ravel() - np.repeat(np.add.reduceat(rows.ravel(), starts) / lengths, lengths)
    if trend == "ct":
        time = np.arange(rows.size) - np.repeat(starts + (lengths - 1) / 2, lengths)
        slopes = np.add.reduceat(left * time, starts) / _time_squares(lengths)
        left -= np.repeat(slopes, lengths) * time
    return np.asarray(left.reshape(count, nobs))


def _time_squares(lengths: Floats | Integers) -> Floats:
    """The sum of squares of so many consecutive dates about their mean."""
    return np.asarray(lengths * (lengths**2 - 1.0) / 12)


class Partitions:
    """The best partitions with up to `most` breaks, in which no regime is shorter than `shortest`.

    With a `stride`, two or more breaks are sought only on a grid of dates about that far apart.
    """

    def __init__(self, rows: Floats, trend: str, shortest: int, most: int, stride: int = 1) -> None:
        self._nobs, self._sloped = rows.shape[1], trend == "ct"
        self._shortest, self._most = shortest, most
        left = regime_residuals(rows, trend)
        self.unbroken_ssr: Floats = np.einsum("ij,ij->i", left, left)
        # Time runs down the columns from here on, so that each step works on whole rows of series.
        self._sums = np.zeros((1 + self._sloped, self._nobs + 1, len(rows)))
        np.cumsum(left.T, axis=0, out=self._sums[0, 1:])
        if self._sloped:
            np.cumsum((left * (np.arange(self._nobs) + 0.5)).T, axis=0, out=self._sums[1, 1:])
        self._all = np.arange(shortest, self._nobs - shortest + 1)
        # The grid holds every multiple of the shortest regime, so that the tightest partition stays feasible.
        self._grid = self._all[self._all % shortest % stride == 0]

    def ssr(self) -> Floats:
        """[series, breaks], from no break to the most."""
        explained = [self._with_last_regime(breaks).max(axis=0) for breaks in range(1, self._most + 1)]
        return np.asarray(self.unbroken_ssr - np.array([np.zeros_like(self.unbroken_ssr), *explained])).T

    def best_counts(self) -> Integers:
        """The number of breaks with the least SSR. Too many leave no room to place the real ones."""
        return np.asarray(self.ssr()[:, 1:].argmin(axis=1) + 1)

    def ssr_by_date(self) -> Floats:
        """[series, date], with one break at each date that the shortest regime allows."""
        return np.asarray(self.unbroken_ssr - self._with_last_regime(1)).T

    def dates(self, breaks: int) -> Integers:
        """[series, break], traced back from the last."""
        candidates = self._grid if breaks > 1 else self._all
        found = [candidates[self._with_last_regime(breaks).argmax(axis=0)]]
        for earlier in range(breaks - 1, 0, -1):
            starts, ends = self._grid[:, None], found[-1]
            sums = self._sums[:, ends, np.arange(len(ends))][:, None] - self._sums[:, self._grid]
            with np.errstate(all="ignore"):  # regimes that are too short are left out below
                totals = self._best[earlier - 1] + self._explained(sums, starts, ends)
            found.append(
                self._grid[np.where(ends - starts >= self._shortest, totals, -np.inf).argmax(axis=0)]
            )
        return np.column_stack(found[::-1])

    def _explained(self, sums: Floats, starts: Integers | int, ends: Integers | int) -> Floats:
        """What the regimes after `starts` and up to `ends` take off the sum of squares."""
        lengths = np.subtract(ends, starts)
        explained = sums[0] * sums[0] * (1 / lengths)
        if self._sloped:
            tilt = sums[1] - np.add(ends, starts) / 2 * sums[0]
            explained += tilt * tilt * (1 / _time_squares(lengths))
        return np.asarray(explained)

    def _with_last_regime(self, breaks: int) -> Floats:
        """[date, series]: the most that is explained with the last of so many breaks at that date."""
        dates = self._grid if breaks > 1 else self._all
        sums = self._sums[:, dates]
        before = self._best[breaks - 1] if breaks > 1 else self._explained(sums, 0, dates[:, None])
        return before + self._explained(self._sums[:, -1:] - sums, dates[:, None], self._nobs)

    @cached_property
    def _best(self) -> Floats:
        """[breaks - 1, date, series]: the most that is explained up to the last of so many breaks."""
        dates, sums = self._grid, self._sums[:, self._grid]
        best = np.full((self._most, *sums.shape[1:]), -np.inf)
        best[0] = self._explained(sums, 0, dates[:, None])
        firsts = np.searchsorted(dates, self._shortest * np.arange(1, self._most)).tolist()
        stops = np.searchsorted(dates, dates - self._shortest, side="right").tolist()
        for at, stop in enumerate(stops):
            if stop:
                regime = self._explained(sums[:, at, None] - sums[:, :stop], dates[:stop, None], dates[at])
                for layer, first in enumerate(firsts):
                    if first < stop:
                        best[layer + 1, at] = (best[layer, first:stop] + regime[first:]).max(axis=0)
        return best

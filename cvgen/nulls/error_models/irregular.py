"""Seasons, changing variance and outliers, which would mislead the fit of the serial correlation.

They are found from a preliminary fit that is coarse but robust.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.nulls.error_models.candidates import Kind, candidates
from cvgen.nulls.error_models.filters import clipped, lagged, whiten, without_gross_outliers
from cvgen.nulls.error_models.means import Mean
from cvgen.nulls.error_models.outliers import find_outliers, local_scale
from cvgen.nulls.error_models.seasons import seasonal_patterns, seasonal_periods
from cvgen.nulls.error_models.selection import by_chosen_mean, choose
from cvgen.numerics.regression import NOISE_FLOOR


@dataclass(frozen=True, eq=False)
class Irregular:
    """An entry, or a row, for each series. A period of 0 means no seasons."""

    periods: Integers
    seasons: Floats
    scale: Floats
    pulses: Floats
    spikes: Floats

    def total(self) -> Floats:
        """All that these add to the rows. Only an integrated series has spikes, so they are differenced."""
        return self.seasons + self.pulses + self.spikes - lagged(self.spikes)


def find_irregular(rows: Floats, means: Sequence[Mean], kind: Kind) -> Irregular:
    integrated = kind == "integrated"
    errors, shocks, ar, ma = _preliminary_fit(rows, means, kind)
    # An integrated series' first difference is only a placeholder.
    observed = slice(int(integrated), None)
    periods, seasons = seasonal_periods(clipped(shocks[:, observed])), np.zeros_like(rows)
    if periods.any():
        seasons[:, observed] = seasonal_patterns(errors[:, observed], periods)
        errors, shocks, ar, ma = _preliminary_fit(rows - seasons, means, kind)
    scale = local_scale(shocks)
    return Irregular(periods, seasons, scale, *find_outliers(errors, ar, ma, scale, integrated))


def without_rounding(errors: Floats) -> Floats:
    """Rows that hold nothing but rounding become zero, so that no model is fitted to it."""
    return np.asarray(errors * (np.abs(errors).max(axis=1, keepdims=True) > NOISE_FLOOR))


def _preliminary_fit(
    rows: Floats, means: Sequence[Mean], kind: Kind
) -> tuple[Floats, Floats, Floats, Floats]:
    """The errors; their shocks less any gross outliers; and the AR and MA coefficients."""
    trimmed, grid = without_gross_outliers(rows), candidates(rows.shape[1], kind, coarseness=2)
    if kind == "integrated":
        trimmed[:, 0] = 0
    choice = choose(trimmed, means, grid, kind == "integrated")
    mean = by_chosen_mean(Mean.fitted, trimmed, means, choice)
    ordinary = without_rounding(trimmed - mean)
    model = choice.model * ordinary.any(axis=1)
    ar, ma = grid.ar[model], grid.ma[model]
    return rows - mean, whiten(ordinary, ar, ma), ar, ma

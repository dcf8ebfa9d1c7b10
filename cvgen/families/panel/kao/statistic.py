"""Dickey-Fuller statistics of the residuals from one regression, with an intercept for each unit."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.outcome import Outcome
from cvgen.core.specification import Specification
from cvgen.families.panel.spans import length_for_lags
from cvgen.families.panel.sums import Contribution, by_normal, each_unit, mean_length, summed
from cvgen.families.panel.unit_regression import (
    UnitFit,
    adf_columns,
    checked_factor,
    chosen_lags,
    residuals_of,
    with_lags,
)

# Stata calls the rho forms "modified", and the two without a star "unadjusted".
PARTS = ("df-rho", "df-t", "df-star-rho", "df-star-t", "adf")
# Of the whole panel: the slope and t ratio without lags, the t ratio with them, and the variance of Δy given
# Δx over its long-run variance.
SUMS = SLOPE, PLAIN_T, LAGGED_T, RATIO = range(4)


def freedom(spec: Specification, lags: int) -> int:
    return length_for_lags(spec, lags) - 3 - 2 * lags


def formula(sums: Floats, spec: Specification) -> Any:
    part, units = spec.option("part"), spec.option("units")
    ratio = 1.0 if part in ("df-rho", "df-t") else sums[RATIO]
    if part.endswith("rho"):
        return math.sqrt(units) * (mean_length(spec) * sums[SLOPE] + 3 * ratio) / np.sqrt(3 + 7.2 * ratio**2)
    t_ratio = sums[LAGGED_T if part == "adf" else PLAIN_T]
    return (t_ratio + np.sqrt(1.5 * units * ratio)) / np.sqrt(0.5 / ratio + 0.3 * ratio)


def _variance_given_x(units: list[Floats], bandwidth: int) -> float:
    """From the mean over the units of their changes' Bartlett matrices, times the number of units."""
    window = np.ones(bandwidth + 1)
    moving = [
        np.array([np.convolve(row, window) for row in np.diff(unit)]) / math.sqrt(unit.shape[1] - 1)
        for unit in units
    ]
    return float(checked_factor(np.hstack(moving))[-1, -1] ** 2 / len(window))


def _pooled_fit(residuals: list[Floats], top: int, rule: int | str) -> UnitFit:
    columns = [adf_columns(u, 0, top) for u in residuals]
    lags = chosen_lags(np.hstack([own[:, top:] for own in columns]), 0, 1, top, rule)
    used = np.hstack([with_lags(own, 0, 1, top, lags)[:, lags:] for own in columns])
    return UnitFit(checked_factor(used), used.shape[1], lags)


def _centred(unit: Floats, top: int) -> Floats:
    """With y last."""
    checked_factor(np.vstack([np.ones(unit.shape[1] - 1), np.diff(unit[0])]))
    return np.asarray(np.roll(unit - unit.mean(axis=1, keepdims=True), -1, axis=0))


def kao(panel: Floats, spec: Specification) -> Outcome:
    units = each_unit(panel, spec, _centred)
    residuals = np.split(residuals_of(np.hstack(units)), np.cumsum([unit.shape[1] for unit in units])[:-1])
    plain, lagged = _pooled_fit(residuals, 0, 0), _pooled_fit(residuals, spec.top_lag, spec.lags)
    ratio = _variance_given_x(units, 0) / _variance_given_x(units, spec.option("bandwidth"))
    whole = Contribution([plain.slope, plain.t_ratio, lagged.t_ratio, ratio], lagged.lags)
    return summed([whole], spec, formula, by_normal, lost=1)

"""One unit's regression of a change on a lagged level, in numpy. `lane_regression` is its twin.

Columns are the rows of an array, with an entry for each t = 2..T. First come those that are always fitted,
then a block for each lag, then the lagged level, and last the dependent variable. A lag that reaches back
before the sample is zero, in a row that is never used with it.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.errors import SeriesError
from cvgen.core.specification import Specification

# A column with less than this share of its size left, once the earlier ones are out, is only rounding.
_LEAST_SHARE = 1e-7


def term_count(spec: Specification) -> int:
    return {"n": 0, "c": 1, "ct": 2}[spec.trend]


def term_rows(terms: int, rows: int) -> Floats:
    return np.array([np.ones(rows), np.arange(rows) / rows - 0.5])[:terms]


def lag_rows(changes: Floats, top: int) -> Floats:
    """For changes[series, t], a block of all the series at each lag."""
    size, rows = changes.shape
    lagged = np.zeros((top, size, rows))
    for lag in range(1, min(top, rows) + 1):
        lagged[lag - 1, :, lag:] = changes[:, : rows - lag]
    return lagged.reshape(-1, rows)


def adf_columns(y: Floats, terms: int, top: int) -> Floats:
    changes = np.diff(y)
    return np.vstack([term_rows(terms, len(changes)), lag_rows(changes[None], top), y[:-1], changes])


def checked_factor(columns: Floats) -> Floats:
    """R in the QR decomposition."""
    factor = np.asarray(np.linalg.qr(columns.T, mode="r"))
    sizes = np.linalg.norm(columns, axis=1)
    if len(factor) < len(sizes) or not (np.abs(factor.diagonal()) > _LEAST_SHARE * sizes).all():
        problem = "it is fitted perfectly by the test's trend, lags or other series"
        raise SeriesError("series", None, "series with some random variation left", problem=problem)
    return factor


def residuals_of(columns: Floats) -> Floats:
    """Of the last column on the others."""
    factor = checked_factor(columns)
    return np.asarray(columns[-1] - np.linalg.solve(factor[:-1, :-1], factor[:-1, -1]) @ columns[:-1])


def detrended(values: Floats, terms: int) -> Floats:
    return residuals_of(np.vstack([term_rows(terms, len(values)), values]))


def bartlett_variance(values: Floats, bandwidth: int) -> float:
    """The squares of moving sums carry exactly the Bartlett weights, at any bandwidth."""
    window = np.convolve(values, np.ones(bandwidth + 1))
    return float(window @ window) / ((bandwidth + 1) * len(values))


def with_lags(columns: Floats, fixed: int, width: int, top: int, lags: int) -> Floats:
    """Without the blocks of longer lags."""
    return np.delete(columns, slice(fixed + width * lags, fixed + width * top), axis=0)


def chosen_lags(common: Floats, fixed: int, width: int, top: int, rule: int | str) -> int:
    """By AIC or BIC, on the rows that all the candidates have."""
    if isinstance(rule, int) or not top:
        return top
    size, rows = common.shape
    factor = checked_factor(common[[*range(fixed), size - 2, *range(fixed, size - 2), size - 1]])
    ssr = np.cumsum(factor[::-1, -1] ** 2)[width * top :: -width]
    penalty = width * (2 if rule == "aic" else math.log(rows))
    return int(np.argmin(rows * np.log(ssr) + penalty * np.arange(top + 1)))


@dataclass(frozen=True)
class UnitFit:
    """`spread` is the sum of squares of the last regressor net of the others, and `slope` its coefficient."""

    factor: Floats
    rows: int
    lags: int

    @classmethod
    def of(cls, columns: Floats, fixed: int, width: int, top: int, rule: int | str) -> UnitFit:
        """At the lags that the rule chooses, on all the rows that those allow."""
        lags = chosen_lags(columns[:, top:], fixed, width, top, rule)
        used = with_lags(columns, fixed, width, top, lags)[:, lags:]
        return cls(checked_factor(used), used.shape[1], lags)

    @property
    def spread(self) -> float:
        return float(self.factor[-2, -2] ** 2)

    @property
    def slope(self) -> float:
        return float(self.factor[-2, -1] / self.factor[-2, -2])

    @property
    def ssr(self) -> float:
        return float(self.factor[-1, -1] ** 2)

    @property
    def freedom(self) -> int:
        return self.rows - len(self.factor) + 1

    @property
    def t_ratio(self) -> float:
        return self.slope * math.sqrt(self.spread * self.freedom / self.ssr)

    @property
    def coefficients(self) -> Floats:
        return np.asarray(np.linalg.solve(self.factor[:-1, :-1], self.factor[:-1, -1]), float)

"""Dickey-Fuller regressions without terms, on many detrended series at once, a series in each row."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.options import MAIC
from cvgen.core.specification import Specification
from cvgen.numerics.regression import LAG_T_THRESHOLD, modified_aic


class RowFits(NamedTuple):
    """An entry for each series. `variance` is SSR / rows, and `lag_sum` adds the lags' coefficients."""

    t_ratio: Floats
    variance: Floats
    lag_sum: Floats


def choose_lags(levels: Floats, changes: Floats, spec: Specification) -> Integers:
    """The fixed lags, or each series' choice on the rows of the longest. `levels` are already lagged."""
    if isinstance(spec.lags, int):
        return np.full(len(levels), spec.lags)
    products, rows = _cross_products(levels, changes, spec.top_lag), levels.shape[1] - spec.top_lag
    level_squares = products[0, 0].copy()
    stages = [_sweep(products, column)[[-1, 0], -1] for column in range(spec.top_lag + 1)]
    ssr, slopes = np.stack(stages, axis=2)
    if spec.lags == MAIC:
        criterion = modified_aic(ssr, slopes**2 * level_squares[:, None], rows)
    elif spec.lags == "t-stat":
        significant = rows * (ssr[:, :-1] / ssr[:, 1:] - 1) >= LAG_T_THRESHOLD**2
        return np.asarray((significant * np.arange(1, spec.top_lag + 1)).max(axis=1, initial=0))
    else:
        penalty = 2.0 if spec.lags == "aic" else math.log(rows)
        criterion = rows * np.log(ssr) + penalty * np.arange(spec.top_lag + 1)
    return np.asarray(criterion.argmin(axis=1))


def fit_rows(levels: Floats, changes: Floats, lags: Integers) -> RowFits:
    """Each series at its own lags, on all the rows that they leave."""
    fits = np.empty((len(RowFits._fields), len(levels)))
    for count in np.unique(lags).tolist():
        same = lags == count
        products = _cross_products(levels[same], changes[same], count)
        for column in range(count + 1):
            _sweep(products, column)
        variance = products[-1, -1] / (levels.shape[1] - count)
        t_ratio = products[0, -1] / np.sqrt(-products[0, 0] * variance)
        fits[:, same] = t_ratio, variance, products[1:-1, -1].sum(axis=0)
    return RowFits(*fits)


def _cross_products(levels: Floats, changes: Floats, lags: int) -> Floats:
    """[column, column, series], for the level, the lagged changes and the change."""
    end = changes.shape[1]
    lagged = (changes[:, lags - lag : end - lag] for lag in (*range(1, lags + 1), 0))
    columns = np.stack([levels[:, lags:], *lagged], axis=1)
    return np.ascontiguousarray((columns @ columns.mT).transpose(1, 2, 0))


def _sweep(products: Floats, column: int) -> Floats:
    """Beaton's sweep, in place: one more column joins the regressors.

    The last column then holds their coefficients and the SSR, and their own block minus its inverse.
    """
    pivot = products[column, column].copy()
    ratios = products[column] / pivot
    products -= products[:, column, None] * ratios
    products[column] = products[:, column] = ratios
    products[column, column] = -1 / pivot
    return products

"""The seasonal difference on filtered levels, each of which keeps one frequency's unit roots."""

from __future__ import annotations

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cvgen.core.arrays import Floats
from cvgen.core.outcome import Column, Design, Outcome
from cvgen.core.specification import Specification
from cvgen.families.seasonal.hegy.parts import T_PARTS, columns_of, frequencies, harmonics, siblings, terms_of
from cvgen.numerics.design import LAGGED_DIFFERENCE, term_columns
from cvgen.numerics.regression import LagRegression, refuse_perfect_fit, triangular_factor


def freedom(spec: Specification, lags: int) -> int:
    return int(spec.length - 2 * (spec.option("period") + lags) - len(terms_of(spec)))


def level_filters(period: int) -> Floats:
    """weights[column, j - 1] on y_{t-j}: a cosine and minus a sine at each frequency."""
    angles = 2 * np.pi * np.outer(harmonics(period), np.arange(1, period + 1)) / period
    is_sine = (np.arange(period) % 2 == 1) & (np.arange(period) < period - 1)
    return np.asarray(np.where(is_sine[:, None], -np.sin(angles), np.cos(angles)))


def regression_columns(y: Floats, spec: Specification, lags: int) -> tuple[Floats, Floats, Floats]:
    """The filtered levels, the lags and the seasonal difference, on rows t = period + lags + 1..T."""
    period = spec.option("period")
    levels = sliding_window_view(y[lags:-1], period)[:, ::-1] @ level_filters(period).T
    changes = sliding_window_view(y[period:] - y[:-period], lags + 1)[:, ::-1]
    return levels, changes[:, 1:], changes[:, 0]


def _fit(y: Floats, spec: Specification, lags: int) -> LagRegression:
    """The tested columns come last, and the other levels count among the fixed ones."""
    levels, lagged, dependent = regression_columns(y, spec, lags)
    tested, rows = list(columns_of(spec.option("part"), spec.option("period"))), len(dependent)
    fixed = terms_of(spec).columns(len(y))[-rows:]
    columns = np.column_stack(
        [fixed, np.delete(levels, tested, axis=1), lagged, levels[:, tested], dependent]
    )
    factor = triangular_factor(lambda span: columns[span], rows)
    refuse_perfect_fit(float((factor.diagonal() ** 2).min()), rows)
    return LagRegression(factor, rows, lags)


def hegy(y: Floats, spec: Specification) -> Outcome:
    lags = spec.lags
    if isinstance(lags, str):
        lags = _fit(y, siblings(spec)[0], spec.top_lag).choose_lags(lags)
    fit, count = _fit(y, spec, lags), len(columns_of(spec.option("part"), spec.option("period")))
    f_ratio = np.sum(fit.factor[-1 - count : -1, -1] ** 2) / count / (fit.ssr / fit.freedom)
    return Outcome(fit.t_ratio if spec.test == "hegy" else float(f_ratio), fit.rows, lags)


def design(y: Floats, spec: Specification, outcome: Outcome) -> Design:
    levels, lagged, dependent = regression_columns(y, spec, outcome.lags)
    period, rows = spec.option("period"), len(dependent)
    columns = {name: Column(values[-rows:]) for name, values in term_columns(terms_of(spec), len(y)).items()}
    for part in frequencies(period):
        names = [f"level at {part}"] if part in T_PARTS else [f"cosine level {part}", f"sine level {part}"]
        columns |= {
            name: Column(levels[:, at], 1) for name, at in zip(names, columns_of(part, period), strict=True)
        }
    columns |= {
        f"seasonal {LAGGED_DIFFERENCE} {lag}": Column(values, 1) for lag, values in enumerate(lagged.T, 1)
    }
    return Design("the seasonal difference", dependent, columns)

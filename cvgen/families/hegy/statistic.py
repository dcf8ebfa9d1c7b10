"""The seasonal difference on filtered levels, each of which keeps one frequency's unit roots."""

from __future__ import annotations

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cvgen.core.arrays import Floats
from cvgen.core.definition import Autoregression, Column, Design, NullModel, Outcome
from cvgen.core.specification import Specification
from cvgen.families.hegy.parts import T_PARTS, columns_of, frequencies, harmonics, siblings, terms_of
from cvgen.numerics.autoregressions import without_explosive_roots
from cvgen.numerics.design import LAGGED_DIFFERENCE, term_columns
from cvgen.numerics.lag_rules import short_bandwidth
from cvgen.numerics.regression import LagRegression, refuse_perfect_fit, triangular_factor


def freedom(spec: Specification, lags: int) -> int:
    return int(spec.length - 2 * (spec.option("period") + lags) - len(terms_of(spec)))


def _filters(period: int) -> Floats:
    """weights[column, j - 1] on y_{t-j}: a cosine and minus a sine at each frequency."""
    angles = 2 * np.pi * np.outer(harmonics(period), np.arange(1, period + 1)) / period
    is_sine = (np.arange(period) % 2 == 1) & (np.arange(period) < period - 1)
    return np.asarray(np.where(is_sine[:, None], -np.sin(angles), np.cos(angles)))


def _regression(y: Floats, spec: Specification, lags: int) -> tuple[Floats, Floats, Floats]:
    """The filtered levels, the lags and the seasonal difference, on rows t = period + lags + 1..T."""
    period = spec.option("period")
    levels = sliding_window_view(y[lags:-1], period)[:, ::-1] @ _filters(period).T
    changes = sliding_window_view(y[period:] - y[:-period], lags + 1)[:, ::-1]
    return levels, changes[:, 1:], changes[:, 0]


def _fit(y: Floats, spec: Specification, lags: int) -> LagRegression:
    """The tested columns come last, and the other levels count among the fixed ones."""
    levels, lagged, dependent = _regression(y, spec, lags)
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
    levels, lagged, dependent = _regression(y, spec, outcome.lags)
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


def null_model(y: Floats, spec: Specification, outcome: Outcome) -> NullModel:
    """The regression without the tested columns, so that the other frequencies keep the roots they show."""
    period, lags, longest = spec.option("period"), outcome.lags, short_bandwidth(len(y))
    if isinstance(spec.lags, int) and 3 * freedom(spec, longest) >= len(y):
        lags = max(lags, _fit(y, siblings(spec)[0], longest).choose_lags("bic"))
    levels, lagged, dependent = _regression(y, spec, lags)
    kept = np.delete(np.arange(period), columns_of(spec.option("part"), period))
    regressors = np.column_stack([levels[:, kept], lagged, terms_of(spec).columns(len(y))[period + lags :]])
    coefficients = np.linalg.lstsq(regressors, dependent, rcond=None)[0]
    on_levels, on_lags = coefficients[: len(kept)], coefficients[len(kept) : len(kept) + lags]
    polynomial = np.convolve(np.append(1, -on_lags), [1, *[0] * (period - 1), -1])
    polynomial[1 : period + 1] -= on_levels @ _filters(period)[kept]
    shocks = dependent - regressors @ coefficients
    # The first rows, which have no residual, borrow those of the same seasons a little later.
    shocks = np.append(
        np.roll(np.resize(shocks, period * (lags // period + 2)), lags)[: period + lags], shocks
    )
    model = Autoregression(-without_explosive_roots(polynomial)[1:], shocks, np.zeros(len(y)))
    return NullModel((model,), "the test regression, with only the tested unit roots imposed")

"""Perron (1989): a Dickey-Fuller t ratio around a trend that breaks at a known date.

Models A and C put the break in the test regression. Model B removes it first, which is the only
form of that model whose null distribution does not depend on the size of the change in drift.
"""

from __future__ import annotations

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.outcome import Design, Outcome
from cvgen.core.specification import Specification
from cvgen.numerics.design import broken_trend_columns, dickey_fuller_design
from cvgen.numerics.one_break import broken_trend
from cvgen.numerics.regression import LagRegression

_MODELS = {"intercept": "A", "trend": "B", "both": "C"}
_TERMS = {"intercept": 4, "trend": 3, "both": 5}
# Rows that the old and the new regime need; in A and C the impulse takes the new regime's first.
_LEAST_ROWS = {"intercept": (1, 2), "trend": (2, 1), "both": (2, 3)}


def known_date(spec: Specification) -> int:
    assert isinstance(spec.break_at, int)
    return spec.break_at


def feasible_dates(nobs: int, break_in: str | None, lags: int) -> range:
    old, new = _LEAST_ROWS[str(break_in)]
    # Model B estimates its trend from every observation, whatever the lags.
    lost = 0 if break_in == "trend" else lags + 1
    return range(lost + old, nobs - new + 1)


def perron(y: Floats, spec: Specification) -> Outcome:
    nobs, date = len(y), known_date(spec)
    columns = broken_trend(nobs, date, spec.break_in)
    if spec.break_in == "trend":
        basis = np.linalg.qr(columns).Q
        for _ in range(2):  # the second pass removes the rounding that a steep trend leaves
            y = y - basis @ (basis.T @ y)
        columns = np.empty((nobs, 0))
    else:
        columns = np.column_stack([columns, np.arange(nobs) == date])
    fit = LagRegression.fit(y, columns, spec.top_lag)
    if isinstance(spec.lags, str):
        fit = LagRegression.fit(y, columns, fit.choose_lags(spec.lags))
    details = {"model": _MODELS[str(spec.break_in)]}
    return Outcome(fit.t_ratio, fit.rows, fit.lags, break_dates=(date,), details=details)


def freedom(spec: Specification, lags: int) -> int:
    # None at a date that the lags swallow, so that a default search stops short of the break.
    if known_date(spec) not in feasible_dates(spec.length, spec.break_in, lags):
        return 0
    return spec.length - 1 - lags - (_TERMS[str(spec.break_in)] + 1 + lags)


def design(y: Floats, spec: Specification, outcome: Outcome) -> Design:
    (date,) = outcome.break_dates
    if spec.break_in == "trend":
        basis = np.linalg.qr(broken_trend(len(y), date, "trend")).Q
        centred = y - y.mean()
        return dickey_fuller_design(
            centred - basis @ (basis.T @ centred), {}, outcome.lags, "the detrended series"
        )
    impulse = np.equal(np.arange(len(y)), date).astype(np.float64)
    fixed = broken_trend_columns(len(y), (date,), spec.break_in) | {"impulse": impulse}
    return dickey_fuller_design(y, fixed, outcome.lags)

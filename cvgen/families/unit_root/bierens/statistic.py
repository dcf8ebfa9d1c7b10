"""The ADF regression with Chebyshev polynomials for its trend."""

from __future__ import annotations

import math

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.outcome import Design, Outcome
from cvgen.core.specification import Specification
from cvgen.numerics.design import dickey_fuller_design, term_columns
from cvgen.numerics.regression import LagRegression
from cvgen.numerics.terms import Terms


def trend_columns(spec: Specification) -> dict[str, Floats]:
    """A trend of order g spans 1, t and the first g - 1 cosines."""
    angles = np.pi * (np.arange(spec.length) + 0.5) / spec.length
    cosines = {f"Chebyshev {j}": math.sqrt(2) * np.cos(j * angles) for j in range(1, spec.option("degree"))}
    return term_columns(Terms("ct"), spec.length) | cosines


def trend_basis(spec: Specification, lags: int) -> Floats:
    """Orthonormal over the regression's rows, since time is nearly a sum of the cosines."""
    columns = np.column_stack(list(trend_columns(spec).values()))
    return np.asarray(columns @ np.linalg.inv(np.linalg.qr(columns[lags + 1 :], mode="r")))


def bierens(y: Floats, spec: Specification) -> Outcome:
    fit = LagRegression.fit(y, trend_basis(spec, spec.top_lag), spec.top_lag)
    if isinstance(spec.lags, str):
        lags = fit.choose_lags(spec.lags)
        fit = LagRegression.fit(y, trend_basis(spec, lags), lags)
    *on_lags, on_level = fit.coefficients[-1 - fit.lags :]
    value = fit.t_ratio if spec.option("form") == "t" else len(y) * on_level / abs(1 - sum(on_lags))
    return Outcome(float(value), fit.rows, fit.lags)


def design(y: Floats, spec: Specification, outcome: Outcome) -> Design:
    return dickey_fuller_design(y, trend_columns(spec), outcome.lags)

"""Phillips and Perron's (1988) Z_t and Z_alpha."""

from __future__ import annotations

import math

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.outcome import Design, Outcome
from cvgen.core.specification import Specification
from cvgen.numerics.design import dickey_fuller_design, term_columns
from cvgen.numerics.long_run_variance import long_run_variance
from cvgen.numerics.regression import LagRegression
from cvgen.numerics.terms import terms_at


def phillips_perron(y: Floats, spec: Specification) -> Outcome:
    columns = terms_at(spec).columns(len(y))
    fit = LagRegression.fit(y, columns, lags=0)
    coefficients = fit.coefficients
    residuals = np.diff(y) - np.column_stack([columns[1:], y[:-1]]) @ coefficients
    short_run = fit.ssr / fit.rows
    long_run = long_run_variance(residuals, spec.top_lag)
    spread = abs(fit.factor[-2, -2]) / fit.rows  # of y_{t-1} about the terms, scaled as in the limit
    excess = (long_run - short_run) / 2
    if spec.test == "pp":
        value = math.sqrt(short_run / long_run) * fit.t_ratio - excess / (math.sqrt(long_run) * spread)
    else:
        value = fit.rows * coefficients[-1] - excess / spread**2
    return Outcome(float(value), fit.rows, spec.top_lag)


def design(y: Floats, spec: Specification, outcome: Outcome) -> Design:
    return dickey_fuller_design(y, term_columns(terms_at(spec), len(y)), lags=0)

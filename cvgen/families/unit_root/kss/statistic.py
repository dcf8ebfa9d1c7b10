"""Kapetanios, Shin and Snell's (2003) test against a smooth-transition (ESTAR) autoregression."""

from __future__ import annotations

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.outcome import Column, Design, Outcome
from cvgen.core.specification import Specification
from cvgen.numerics.design import LEVEL, dickey_fuller_design
from cvgen.numerics.regression import LagRegression, refuse_perfect_fit
from cvgen.numerics.terms import Detrending, Terms


def residual_regression(
    residuals: Floats, spec: Specification, tested: Floats | None = None
) -> LagRegression:
    """The Dickey-Fuller regression without terms, refitted on all rows at the lag that is chosen."""
    no_terms = np.empty((len(residuals), 0))
    longest = LagRegression.fit(residuals, no_terms, spec.top_lag, tested)
    lags = longest.choose_lags(spec.lags) if isinstance(spec.lags, str) else spec.lags
    return longest if lags == longest.lags else LagRegression.fit(residuals, no_terms, lags, tested)


def kss(y: Floats, spec: Specification) -> Outcome:
    residuals = y if spec.trend == "n" else Detrending(Terms(spec.trend))(y)
    refuse_perfect_fit(float(residuals @ residuals), len(y))
    # Kept in the series' units, since the cube of small residuals would pass for rounding.
    cubes = residuals * (residuals / np.abs(residuals).max()) ** 2
    final = residual_regression(residuals, spec, cubes)
    return Outcome(final.t_ratio, final.rows, final.lags)


def design(y: Floats, spec: Specification, outcome: Outcome) -> Design:
    residuals = y if spec.trend == "n" else Detrending(Terms(spec.trend))(y)
    plain = dickey_fuller_design(residuals, {}, outcome.lags, "the series less its terms")
    cubes = Column(plain.columns.pop(LEVEL).values ** 3, 3)
    return plain._replace(columns={f"{LEVEL} cubed": cubes} | plain.columns)

"""The Dickey-Fuller t ratio of a cointegrating regression's residuals."""

from __future__ import annotations

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.outcome import Design, Outcome
from cvgen.core.processes import NullModel
from cvgen.core.specification import Specification
from cvgen.numerics.design import level_design, term_columns
from cvgen.numerics.dummy_effects import less_level_effects
from cvgen.numerics.regression import LagRegression
from cvgen.numerics.system_nulls import unrelated_null
from cvgen.numerics.systems import level_residuals
from cvgen.numerics.terms import candidate_terms


def residual_regression(residuals: Floats, lags: int) -> LagRegression:
    return LagRegression.fit(residuals, np.empty((len(residuals), 0)), lags)


def residual_lags(z: Floats, spec: Specification) -> int:
    if isinstance(spec.lags, int):
        return spec.lags
    residuals = level_residuals(z, candidate_terms(spec)[0])
    return residual_regression(residuals, spec.top_lag).choose_lags(spec.lags)


def engle_granger(z: Floats, spec: Specification) -> Outcome:
    fit = residual_regression(level_residuals(z, candidate_terms(spec)[0]), residual_lags(z, spec))
    return Outcome(fit.t_ratio, fit.rows, fit.lags)


def freedom(spec: Specification, lags: int) -> int:
    """The first step's coefficients use up the sample too, though the t ratio does not count them."""
    return spec.length - 2 * lags - 1 - spec.variables - len(candidate_terms(spec)[0])


def design(z: Floats, spec: Specification, outcome: Outcome) -> Design:
    """The cointegrating regression, which is the one that users quote."""
    return level_design(z, term_columns(candidate_terms(spec)[0], spec.length))


def null_model(z: Floats, spec: Specification, outcome: Outcome) -> NullModel:
    """The user's columns shift the levels, which changes no statistic, so the null is fitted without them."""
    plain = less_level_effects(z, spec) if spec.has_fixed_columns else z
    return unrelated_null(plain, spec.without_fixed_columns(), outcome)

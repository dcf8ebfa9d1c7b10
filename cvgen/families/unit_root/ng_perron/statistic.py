"""Five functions of the GLS-detrended series and its long-run variance."""

from __future__ import annotations

import math

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.outcome import Design, Outcome
from cvgen.core.specification import Specification
from cvgen.families.unit_root.dfgls.point_optimal import c_bar
from cvgen.families.unit_root.dfgls.statistic import gls_detrended, ols_detrended
from cvgen.numerics.design import dickey_fuller_design
from cvgen.numerics.terms import Terms

TESTS = ("mza", "mzt", "msb", "mpt", "ers-pt")
MZA, MZT, MSB, MPT, POINT_OPTIMAL = range(len(TESTS))


def freedom(spec: Specification, lags: int) -> int:
    """The root 1 + c̄/T must be positive, or the point-optimal statistic need not be."""
    return spec.length - 2 - 2 * lags if spec.length > -c_bar(Terms(spec.trend)) else 0


def detrended(y: Floats, spec: Specification) -> Floats:
    detrending = gls_detrended(Terms(spec.trend), len(y)).detrending
    assert detrending is not None
    return detrending(y)


def ng_perron(y: Floats, spec: Specification) -> Outcome:
    nobs, terms, lags = len(y), Terms(spec.trend), spec.lags
    if isinstance(lags, str):
        lags = ols_detrended(terms, nobs).fit(y, spec.top_lag).choose_lags(lags)
    fit, u, local = gls_detrended(terms, nobs).fit(y, lags), detrended(y, spec), c_bar(terms)
    variance = fit.ssr / fit.rows / (1 - fit.coefficients[:-1].sum()) ** 2
    kappa, end, root = u[:-1] @ u[:-1] / nobs**2, u[-1] ** 2 / nobs, 1 + local / nobs
    changes = np.diff(y) - np.diff(y).mean() * (spec.trend == "ct")
    statistics = (
        (end - variance) / (2 * kappa),
        (end - variance) / (2 * math.sqrt(kappa * variance)),
        math.sqrt(kappa / variance),
        (local**2 * kappa + ((spec.trend == "ct") - local) * end) / variance,
        (u[0] ** 2 + np.sum((u[1:] - root * u[:-1]) ** 2) - root * (changes @ changes)) / variance,
    )
    return Outcome(float(statistics[TESTS.index(spec.test)]), fit.rows, lags, details={"c_bar": local})


def design(y: Floats, spec: Specification, outcome: Outcome) -> Design:
    """The regression behind the long-run variance."""
    return dickey_fuller_design(detrended(y, spec), {}, outcome.lags, "the detrended series")

"""Kapetanios, Shin and Snell's (2003) test against a smooth-transition (ESTAR) autoregression."""

from __future__ import annotations

import numpy as np

from cvgen.arrays import Floats
from cvgen.specification import Specification
from cvgen.statistics.definition import UNIT_ROOT, Definition, Outcome, regression_work
from cvgen.statistics.regression import LagRegression, refuse_perfect_fit
from cvgen.statistics.tabulation import Tabulation, families
from cvgen.statistics.terms import Detrending, Terms

_TRENDS = ("n", "c", "ct")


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


def _freedom(spec: Specification, lags: int) -> int:
    # With one residual direction, the statistic is the same for all data.
    return spec.length - 2 - 2 * lags if spec.length > len(Terms(spec.trend)) + 1 else 0


def _replications(spec: Specification) -> int:
    return 1024 * (768 if spec.nobs <= 40 else 512 if spec.nobs <= 260 else 384)


DEFINITIONS = (
    Definition(
        id="kss",
        title="Kapetanios-Shin-Snell",
        tail="low",
        null_hypothesis=UNIT_ROOT,
        alternative="it is stationary, and reverts faster the farther it is from its deterministic terms",
        trends=_TRENDS,
        compute=kss,
        freedom=_freedom,
        kernel="kss",
        tables=Tabulation(families=families(trend=_TRENDS), replications=_replications),
        tolerance=0.002,
        work=lambda spec: 2 * regression_work(spec),
    ),
)

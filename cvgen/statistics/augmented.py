"""The procedure shared by all tests built on one augmented Dickey-Fuller regression.

A family describes its regressions as `Model`s. This module runs them on a series, and
`simulation.kernels.augmented` runs the same descriptions on simulated ones.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Literal

from cvgen.arrays import Floats
from cvgen.specification import Specification
from cvgen.statistics.definition import Outcome
from cvgen.statistics.regression import LagRegression
from cvgen.statistics.terms import Detrending, Terms, candidate_terms


@dataclass(frozen=True)
class Model:
    """Detrend the series, if at all; then regress Δy_t on `terms`, y_{t-1} and lags of Δy."""

    terms: Terms
    detrending: Detrending | None = None

    def fit(self, y: Floats, lags: int) -> LagRegression:
        series = y if self.detrending is None else self.detrending(y)
        return LagRegression.fit(series, self.terms.columns(len(y)), lags)


# Given a test's deterministic terms and T, one of its regressions.
ModelFor = Callable[[Terms, int], Model]


@dataclass(frozen=True)
class AugmentedTest:
    """Choose the frequency by least SSR at the longest lag, then the lags, then refit on all rows."""

    statistic: Literal["t", "bias", "f"]
    model: ModelFor
    # Where the lag search runs on another regression than the test's own.
    lag_model: ModelFor | None = None

    def restricted(self, terms: Terms, nobs: int) -> Model:
        """The regression that an F statistic compares with: the same, without the waves."""
        return self.model(Terms(terms.trend), nobs)

    def terms_in_regression(self, terms: Terms, nobs: int) -> int:
        return len(self.model(terms, nobs).terms)

    def freedom(self, spec: Specification, lags: int) -> int:
        terms = candidate_terms(spec)[-1]
        in_regression = self.terms_in_regression(terms, spec.length)
        freedom = spec.length - 1 - lags - (in_regression + 1 + lags)
        # Waves that were removed beforehand use up the series' variation all the same.
        removed_waves = 0 if in_regression else 2 * len(terms.frequencies)
        return freedom if freedom > removed_waves and spec.length > len(terms) + 1 else 0

    def __call__(self, y: Floats, spec: Specification) -> Outcome:
        nobs = len(y)
        fit = cache(lambda model, lags: model.fit(y, lags))
        terms, *rivals = candidate_terms(spec)
        if rivals:
            terms = min((terms, *rivals), key=lambda own: fit(self.model(own, nobs), spec.top_lag).ssr)
        lags = spec.lags
        if isinstance(lags, str):
            lags = fit((self.lag_model or self.model)(terms, nobs), spec.top_lag).choose_lags(lags)
        final: LagRegression = fit(self.model(terms, nobs), int(lags))

        if self.statistic == "t":
            value = final.t_ratio
        elif self.statistic == "bias":
            *lag_coefficients, level = final.coefficients[-1 - final.lags :]
            value = final.rows * level / (1 - sum(lag_coefficients))
        else:
            explained = fit(self.restricted(terms, nobs), final.lags).ssr - final.ssr
            value = max(explained, 0) / (2 * len(terms.frequencies)) / (final.ssr / final.freedom)
        return Outcome(float(value), final.rows, final.lags, terms.frequency)

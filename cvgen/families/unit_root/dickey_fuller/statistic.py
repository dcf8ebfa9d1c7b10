"""The procedure shared by all tests built on one augmented Dickey-Fuller regression.

A family describes its regressions as `Model`s. This module runs them on a series, and
`kernel` runs the same descriptions on simulated ones.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Literal

from cvgen.core.arrays import Floats
from cvgen.core.notes import Note
from cvgen.core.outcome import Design, Outcome
from cvgen.core.specification import Specification
from cvgen.families.unit_root.dickey_fuller.frequency_rule import NO_LAGS, lags_for_frequency
from cvgen.numerics.design import dickey_fuller_design, term_columns
from cvgen.numerics.regression import LagRegression
from cvgen.numerics.terms import Detrending, Terms, candidate_terms, terms_at

# Without a wave, max F passes this about one time in a hundred.
_STRONG_WAVE = 12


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
    """Choose the frequency by least SSR, then the lags, then refit on all rows."""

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
        compared_at = lags_for_frequency(spec)
        if rivals:
            terms = min((terms, *rivals), key=lambda tried: fit(self.model(tried, nobs), compared_at).ssr)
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
        notes = _missed_wave(y, spec, terms) if rivals and compared_at and self.statistic == "t" else ()
        return Outcome(float(value), final.rows, final.lags, terms.frequency, notes=notes)


def _missed_wave(y: Floats, spec: Specification, chosen: Terms) -> tuple[str, ...]:
    """Long lags can stand in for a strong wave during the search, which then picks another frequency."""
    fits = {terms: Model(terms).fit(y, 0) for terms in candidate_terms(spec)}
    terms, best = min(fits.items(), key=lambda fit: fit[1].ssr)
    f_statistic = (Model(Terms(spec.trend)).fit(y, 0).ssr / best.ssr - 1) * best.freedom / 2
    if terms == chosen or f_statistic < _STRONG_WAVE:
        return ()
    text = (
        f"Without lags the data show a strong wave at frequency {terms.frequency} (F = {f_statistic:.1f}), "
        f"which the search with {spec.top_lag} lags passed over. The test can then reject far too often: "
        f"run it with frequency_rule = {NO_LAGS}."
    )
    return (Note("frequency-missed", text, warns=True),)


def dickey_fuller(terms: Terms, nobs: int) -> Model:
    """The terms sit in the test regression itself."""
    return Model(terms)


def augmented_design(test: AugmentedTest, y: Floats, spec: Specification, outcome: Outcome) -> Design:
    model = test.model(terms_at(spec, outcome.frequency), len(y))
    fixed = term_columns(model.terms, len(y))
    if model.detrending is None:
        return dickey_fuller_design(y, fixed, outcome.lags)
    return dickey_fuller_design(model.detrending(y), fixed, outcome.lags, "the detrended series")

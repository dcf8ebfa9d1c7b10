"""Stationarity tests: KPSS (1992), and Becker, Enders and Lee's (2006) Fourier form with its F test."""

from __future__ import annotations

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.outcome import Column, Design, Outcome
from cvgen.core.specification import AUTO, Specification
from cvgen.numerics.design import term_columns
from cvgen.numerics.long_run_variance import automatic_bandwidth, long_run_variance
from cvgen.numerics.regression import refuse_perfect_fit
from cvgen.numerics.terms import Detrending, Terms, candidate_terms, terms_at

_UNINFORMATIVE = (
    "The automatic bandwidth reached the sample size, where the statistic is about 0.5 whatever the data: "
    "choose a fixed bandwidth before relying on this result."
)


def _best_fit(y: Floats, spec: Specification) -> tuple[Terms, Floats]:
    """The candidate terms with the least SSR, and their residuals."""
    fits = ((terms, Detrending(terms)(y)) for terms in candidate_terms(spec))
    terms, residuals = min(fits, key=lambda fit: fit[1] @ fit[1])
    refuse_perfect_fit(float(residuals @ residuals), len(y))
    return terms, residuals


def kpss(y: Floats, spec: Specification) -> Outcome:
    nobs = len(y)
    terms, residuals = _best_fit(y, spec)
    bandwidth = automatic_bandwidth(residuals) if spec.lags == AUTO else spec.top_lag
    partial_sums = np.cumsum(residuals)
    value = partial_sums @ partial_sums / (nobs**2 * long_run_variance(residuals, bandwidth))
    notes = (_UNINFORMATIVE,) if bandwidth >= nobs - 2 else ()
    return Outcome(float(value), nobs, bandwidth, terms.frequency, notes=notes)


def fourier_f(y: Floats, spec: Specification) -> Outcome:
    terms, residuals = _best_fit(y, spec)
    explained = Detrending(Terms(spec.trend))(y) - residuals
    variance = residuals @ residuals / (len(y) - len(terms))
    value = explained @ explained / (2 * len(terms.frequencies)) / variance
    return Outcome(float(value), len(y), frequency=terms.frequency)


def design(y: Floats, spec: Specification, outcome: Outcome) -> Design:
    terms = terms_at(spec, outcome.frequency)
    return Design(
        "the series", y, {name: Column(values) for name, values in term_columns(terms, len(y)).items()}
    )

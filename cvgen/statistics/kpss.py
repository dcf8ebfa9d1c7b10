"""Stationarity tests: KPSS (1992), and Becker, Enders and Lee's (2006) Fourier form with its F test."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from cvgen.arrays import Floats
from cvgen.specification import AUTO, Specification
from cvgen.statistics.definition import Definition, Outcome
from cvgen.statistics.long_run_variance import automatic_bandwidth, long_run_variance
from cvgen.statistics.regression import refuse_perfect_fit
from cvgen.statistics.tabulation import (
    FREQUENCIES,
    LONG_SAMPLE_LAGS,
    SIZES,
    Tabulation,
    families,
    standard_lags,
    standard_replications,
)
from cvgen.statistics.terms import Detrending, Terms, candidate_terms

_TRENDS = ("c", "ct")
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


def _freedom(spec: Specification, bandwidth: int) -> int:
    # With one residual direction, or a bandwidth of T - 2 or more, the statistic is the same for all data.
    return spec.length - 1 - max(len(candidate_terms(spec)[-1]), bandwidth + 1)


# A Bartlett window sweeping across the waves makes the quantiles swing with bandwidth/T, and the
# automatic bandwidth's distribution jumps at T = 141 and 512. So KPSS takes a finer grid than other tests.
_MORE_SIZES = (42, 45, 48, 52, 58, 65, 74, 87, 105, 127, 141, 155, 185, 215, 240, 290, 320, 430, 511)


def _every_bandwidth(nobs: int) -> Iterable[int]:
    return range(LONG_SAMPLE_LAGS + 1) if 170 <= nobs <= 430 else standard_lags(nobs)


def _tables(**options: Any) -> Tabulation:
    return Tabulation(
        families=families(trend=_TRENDS, **options),
        replications=standard_replications,
        sizes=tuple(sorted(SIZES + _MORE_SIZES)),
        lags=_every_bandwidth,
    )


_SHARED: dict[str, Any] = {
    "tail": "high",
    "positive": True,
    "trends": _TRENDS,
    "nulls": ("white-noise",),
    "freedom": _freedom,
    "kernel": "kpss",
}

DEFINITIONS = (
    Definition(
        id="kpss",
        title="KPSS",
        null_hypothesis="the series is stationary around its deterministic terms",
        alternative="it has a unit root",
        lag_rules=("short", "long", AUTO),
        series_defaults={"lags": "short"},
        compute=kpss,
        tables=_tables(),
        **_SHARED,
    ),
    Definition(
        id="fourier-kpss",
        title="Becker-Enders-Lee Fourier KPSS",
        null_hypothesis="the series is stationary around a smoothly changing trend",
        alternative="it has a unit root",
        options={"frequency": None},
        lag_rules=("short", "long", AUTO),
        series_defaults={"lags": "short", "frequency": AUTO},
        compute=kpss,
        tables=_tables(frequency=FREQUENCIES),
        # A search simulated without a wave would reject far too often when there is one.
        conditions_on_frequency=True,
        f_test="fourier-kpss-f",
        **_SHARED,
    ),
    Definition(
        id="fourier-kpss-f",
        title="F for the Fourier KPSS terms",
        null_hypothesis="the Fourier terms are zero, in a series of uncorrelated noise",
        alternative="the trend has a Fourier component",
        options={"frequency": None},
        lag_rules=(),
        series_defaults={"frequency": AUTO},
        compute=fourier_f,
        tables=Tabulation(
            families=families(trend=_TRENDS, frequency=(*FREQUENCIES, AUTO)),
            replications=standard_replications,
        ),
        **_SHARED,
    ),
)

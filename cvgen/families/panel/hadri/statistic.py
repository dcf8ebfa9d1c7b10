"""The units' KPSS statistics, averaged and standardised."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.outcome import Outcome
from cvgen.core.specification import Specification
from cvgen.families.panel.spans import length_for_lags
from cvgen.families.panel.sums import Contribution, below, each_unit, summed
from cvgen.families.panel.unit_regression import bartlett_variance, detrended, term_count

SUMS = RATIOS, NUMERATORS, VARIANCES = range(3)
# The mean and the variance of the KPSS statistic's limit.
_LIMITS = {"c": (1 / 6, 1 / 45), "ct": (1 / 15, 11 / 6300)}


def freedom(spec: Specification, bandwidth: int) -> int:
    return length_for_lags(spec, bandwidth) - 1 - max(term_count(spec), bandwidth + 1)


def terms_counted(spec: Specification) -> int:
    """What the divisor of a unit's variance falls short of its length."""
    return term_count(spec) if spec.option("convention") == "plm-dfcor" else 0


def standardised(mean: Any, spec: Specification) -> Any:
    centre, variance = _LIMITS[spec.trend]
    return (mean - centre) * math.sqrt(spec.option("units") / variance)


def _mean(sums: Floats, spec: Specification) -> Any:
    pooled = spec.option("variance") == "pooled"
    return sums[NUMERATORS] / sums[VARIANCES] if pooled else sums[RATIOS] / spec.option("units")


def formula(sums: Floats, spec: Specification) -> Any:
    return standardised(_mean(sums, spec), spec)


def _details(statistic: float, sums: Floats, spec: Specification) -> dict[str, float]:
    return {"lm": float(_mean(sums, spec)), "pvalue_normal": below(-statistic)}


def hadri(panel: Floats, spec: Specification) -> Outcome:
    def contribution(unit: Floats, bandwidth: int) -> Contribution:
        residuals, nobs = detrended(unit[0], term_count(spec)), unit.shape[1]
        numerator = float(np.sum(np.cumsum(residuals) ** 2)) / nobs**2
        variance = bartlett_variance(residuals, bandwidth) * nobs / (nobs - terms_counted(spec))
        return Contribution([numerator / variance, numerator, variance], bandwidth)

    # The lags are a bandwidth, and cost no rows.
    return summed(each_unit(panel, spec, contribution), spec, formula, _details, lost=-spec.top_lag)

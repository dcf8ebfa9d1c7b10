"""Each unit's coefficient on y's lagged level in an error-correction model: averaged (G) or pooled (P)."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.outcome import Outcome
from cvgen.core.specification import Specification
from cvgen.families.panel.spans import length_for_lags
from cvgen.families.panel.sums import Contribution, below, each_unit, summed
from cvgen.families.panel.unit_regression import (
    UnitFit,
    bartlett_variance,
    lag_rows,
    term_count,
    term_rows,
    with_lags,
)
from cvgen.families.panel.westerlund.moments import MOMENTS

PARTS = ("gt", "ga", "pt", "pa")
SUMS = T_RATIOS, SLOPES, PRODUCTS, LEVELS, VARIANCES, FREEDOM = range(6)


def fixed_columns(spec: Specification) -> int:
    """The terms, x's lagged levels, and its changes at t and at each lead."""
    return int(term_count(spec) + (spec.option("variables") - 1) * (spec.option("leads") + 2))


def freedom(spec: Specification, lags: int) -> int:
    rows = length_for_lags(spec, lags) - 1 - lags - spec.option("leads")
    return int(rows - fixed_columns(spec) - spec.option("variables") * lags - 1)


def formula(sums: Floats, spec: Specification) -> Any:
    units, slope = spec.option("units"), sums[PRODUCTS] / sums[LEVELS]
    match spec.option("part"):
        case "gt":
            return sums[T_RATIOS] / units
        case "ga":
            return sums[SLOPES] / units
        case "pt":
            return slope * np.sqrt(sums[LEVELS] * units / sums[VARIANCES])
    return slope * sums[FREEDOM] / units


def standardised(statistic: Any, spec: Specification) -> Any:
    part, root = spec.option("part"), math.sqrt(spec.option("units"))
    mean, variance = (row[spec.option("variables") - 2] for row in MOMENTS[part, spec.trend])
    return (statistic * (1 if part == "pt" else root) - root * mean) / math.sqrt(variance)


def _details(statistic: float, sums: Floats, spec: Specification) -> dict[str, float]:
    score = standardised(statistic, spec)
    return {"standardised": score, "pvalue_normal": below(score)}


def westerlund(panel: Floats, spec: Specification) -> Outcome:
    terms, leads, bandwidth = term_count(spec), spec.option("leads"), spec.option("bandwidth")
    fixed, size = fixed_columns(spec), spec.option("variables")

    def contribution(unit: Floats, top: int) -> Contribution:
        changes, rows = np.diff(unit), unit.shape[1] - 1
        # The leads that wrap around fall in rows that are not fitted.
        ahead = [np.roll(changes[1:], -lead, axis=1) for lead in range(leads + 1)]
        columns = np.vstack(
            [term_rows(terms, rows), unit[1:, :-1], *ahead, lag_rows(changes, top), unit[0, :-1], changes[0]]
        )
        fit = UnitFit.of(columns[:, : rows - leads], fixed, size, top, spec.lags)
        used = with_lags(columns, fixed, size, top, fit.lags)[:, fit.lags :]
        # What is left of Δy keeps the part that x's changes explain.
        others = [*range(terms + size - 1), *range(fixed, len(used) - 1, size)]
        left = used[-1] - fit.coefficients[others] @ used[others]
        own = changes[0] - changes[0].mean() * (terms == 2)
        gain = math.sqrt(bartlett_variance(left, bandwidth) / bartlett_variance(own, bandwidth))
        slope, variance = fit.slope / gain, fit.ssr / fit.freedom / gain**2
        return Contribution(
            [fit.t_ratio, fit.freedom * slope, fit.spread * slope, fit.spread, variance, fit.freedom],
            fit.lags,
        )

    return summed(each_unit(panel, spec, contribution), spec, formula, _details, lost=1 + leads)

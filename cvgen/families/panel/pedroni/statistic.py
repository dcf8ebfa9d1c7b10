"""Unit-root statistics of each unit's residuals: pooled before dividing (panel), or after (group)."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.outcome import Outcome
from cvgen.core.specification import Specification
from cvgen.families.panel.pedroni.moments import MOMENTS
from cvgen.families.panel.spans import length_for_lags
from cvgen.families.panel.sums import Contribution, below, each_unit, mean_length, summed
from cvgen.families.panel.unit_regression import (
    UnitFit,
    adf_columns,
    bartlett_variance,
    residuals_of,
    term_count,
    term_rows,
)

PARTS = ("panel-v", "panel-rho", "panel-t", "panel-adf", "group-rho", "group-t", "group-adf")
# The first six are weighted. Levels are sums of u², and products are sums of uΔu.
SUMS = LEVELS, PRODUCTS, VARIANCES, ADF_LEVELS, ADF_PRODUCTS, ADF_VARIANCES, RHO, T, ADF = range(9)
# An ADF form has the limit of the t form beside it.
_LIMITS = dict(zip(PARTS, (0, 1, 2, 2, 3, 4, 4), strict=True))


def freedom(spec: Specification, lags: int) -> int:
    return int(length_for_lags(spec, lags) - term_count(spec) - spec.option("variables") - 1 - 2 * lags)


def unstandardised(sums: Floats, spec: Specification) -> Any:
    units, nobs = spec.option("units"), mean_length(spec)
    root = math.sqrt(units)
    match spec.option("part"):
        case "panel-v":
            return nobs**2 * units * root / sums[LEVELS]
        case "panel-rho":
            return nobs * root * sums[PRODUCTS] / sums[LEVELS]
        case "panel-t":
            return root * sums[PRODUCTS] / np.sqrt(sums[VARIANCES] * sums[LEVELS])
        case "panel-adf":
            return root * sums[ADF_PRODUCTS] / np.sqrt(sums[ADF_VARIANCES] * sums[ADF_LEVELS])
    return sums[{"group-rho": RHO, "group-t": T, "group-adf": ADF}[spec.option("part")]] / root


def formula(sums: Floats, spec: Specification) -> Any:
    means, variances = MOMENTS[spec.trend, spec.option("variables") - 1]
    limit = _LIMITS[spec.option("part")]
    centre = means[limit] * math.sqrt(spec.option("units"))
    return (unstandardised(sums, spec) - centre) / math.sqrt(variances[limit])


def _details(statistic: float, sums: Floats, spec: Specification) -> dict[str, float]:
    score = -statistic if spec.option("part") == "panel-v" else statistic
    return {"unstandardised": float(unstandardised(sums, spec)), "pvalue_normal": below(score)}


def pedroni(panel: Floats, spec: Specification) -> Outcome:
    bandwidth = spec.option("bandwidth")

    def contribution(unit: Floats, top: int) -> Contribution:
        y_last, nobs = np.roll(unit, -1, axis=0), unit.shape[1]
        u = residuals_of(np.vstack([term_rows(term_count(spec), nobs), y_last]))
        weight = 1 / bartlett_variance(residuals_of(np.diff(y_last)), bandwidth)
        level, change = plain = adf_columns(u, 0, 0)
        shocks = residuals_of(plain)
        long_run, levels = bartlett_variance(shocks, bandwidth), level @ level
        products = level @ change - ((nobs - 1) * long_run - shocks @ shocks) / 2
        fit = UnitFit.of(adf_columns(u, 0, top), 0, 1, top, spec.lags)
        variance = fit.ssr / fit.rows
        pooled = weight * np.array([levels, products, long_run, fit.spread, fit.slope * fit.spread, variance])
        own = nobs * products / levels, products / math.sqrt(long_run * levels)
        return Contribution([*pooled, *own, fit.slope * math.sqrt(fit.spread / variance)], fit.lags)

    return summed(each_unit(panel, spec, contribution), spec, formula, _details, lost=1)

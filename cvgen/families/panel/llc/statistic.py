"""The pooled t ratio, less the bias that fitting each unit's terms gives it."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.outcome import Outcome
from cvgen.core.specification import Specification
from cvgen.families.panel.sums import Contribution, below, each_unit, summed
from cvgen.families.panel.unit_regression import (
    UnitFit,
    adf_columns,
    bartlett_variance,
    detrended,
    term_count,
)

# In units of each unit's variance, with e the change and v the level net of the terms and the lags.
SUMS = VV, EV, EE, RATIOS, ROWS = range(5)

# Table 2 of Levin, Lin and Chu (2002), which is part of the statistic's definition. Its last row is the
# limit, which plm places at 500.
_LENGTHS = (25, 30, 35, 40, 45, 50, 60, 70, 80, 90, 100, 250, 500)
_THOUSANDTHS = {
    "n": (
        (4, 3, 2, 2, 1, 1, 1, 0, 0, 0, 0, 0, 0),
        (1049, 1035, 1027, 1021, 1017, 1014, 1011, 1008, 1007, 1006, 1005, 1001, 1000),
    ),
    "c": (
        (-554, -546, -541, -537, -533, -531, -527, -524, -521, -520, -518, -509, -500),
        (919, 889, 867, 850, 837, 826, 810, 798, 789, 782, 776, 742, 707),
    ),
    "ct": (
        (-703, -674, -653, -637, -624, -614, -598, -587, -578, -571, -566, -533, -500),
        (1003, 949, 906, 871, 842, 818, 780, 751, 728, 710, 695, 603, 500),
    ),
}


def freedom(spec: Specification, lags: int) -> int:
    return spec.length - 2 - 2 * lags - term_count(spec)


def corrects_freedom(spec: Specification) -> bool:
    return bool(spec.option("convention") == "plm-dfcor")


def _adjustments(spec: Specification) -> tuple[float, float]:
    """μ* and σ*. plm interpolates at T, and gretl takes the first row that reaches the regression's rows."""
    at = spec.length
    if spec.option("convention") == "gretl":
        at = next((length for length in _LENGTHS if length >= at - 1 - spec.top_lag), _LENGTHS[-1])
    mean, spread = (float(np.interp(at, _LENGTHS, row)) / 1000 for row in _THOUSANDTHS[spec.trend])
    return mean, spread


def _pooled(sums: Floats, spec: Specification) -> tuple[Any, Any, Any]:
    """The slope, its standard error, and the sum of squared residuals."""
    slope = sums[EV] / sums[VV]
    ssr = sums[EE] - slope * sums[EV]
    return slope, np.sqrt(ssr / (sums[ROWS] - corrects_freedom(spec)) / sums[VV]), ssr


def formula(sums: Floats, spec: Specification) -> Any:
    (slope, error, ssr), (mean, spread) = _pooled(sums, spec), _adjustments(spec)
    bias = sums[ROWS] ** 2 / ssr * sums[RATIOS] / spec.option("units") * error * mean
    return (slope / error - bias) / spread


def _details(statistic: float, sums: Floats, spec: Specification) -> dict[str, float]:
    slope, error, _ = _pooled(sums, spec)
    return {
        "coefficient": float(slope),
        "unadjusted": float(slope / error),
        "pvalue_normal": below(statistic),
    }


def llc(panel: Floats, spec: Specification) -> Outcome:
    terms = term_count(spec)

    def contribution(unit: Floats, top: int) -> Contribution:
        columns = adf_columns(unit[0], terms, top)
        fit = UnitFit.of(columns, terms, 1, top, spec.lags)
        variance = fit.ssr / (fit.freedom if corrects_freedom(spec) else fit.rows)
        long_run = bartlett_variance(detrended(columns[-1], terms), spec.option("bandwidth"))
        products = np.array([fit.spread, fit.slope * fit.spread, fit.ssr + fit.slope**2 * fit.spread])
        return Contribution([*(products / variance), math.sqrt(long_run / variance), fit.rows], fit.lags)

    return summed(each_unit(panel, spec, contribution), spec, formula, _details, lost=1)

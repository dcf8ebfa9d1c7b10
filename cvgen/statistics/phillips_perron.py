"""Phillips and Perron's (1988) Z_t and Z_alpha."""

from __future__ import annotations

import math

import numpy as np

from cvgen.arrays import Floats
from cvgen.options import TRENDS
from cvgen.specification import Specification
from cvgen.statistics.definition import UNIT_ROOT, Definition, Outcome
from cvgen.statistics.dickey_fuller import STATIONARY
from cvgen.statistics.long_run_variance import long_run_variance
from cvgen.statistics.regression import LagRegression
from cvgen.statistics.tabulation import Tabulation, families, standard_replications
from cvgen.statistics.terms import Terms


def phillips_perron(y: Floats, spec: Specification) -> Outcome:
    columns = Terms(spec.trend).columns(len(y))
    fit = LagRegression.fit(y, columns, lags=0)
    coefficients = fit.coefficients
    residuals = np.diff(y) - np.column_stack([columns[1:], y[:-1]]) @ coefficients
    short_run = fit.ssr / fit.rows
    long_run = long_run_variance(residuals, spec.top_lag)
    spread = abs(fit.factor[-2, -2]) / fit.rows  # of y_{t-1} about the terms, scaled as in the limit
    excess = (long_run - short_run) / 2
    if spec.test == "pp":
        value = math.sqrt(short_run / long_run) * fit.t_ratio - excess / (math.sqrt(long_run) * spread)
    else:
        value = fit.rows * coefficients[-1] - excess / spread**2
    return Outcome(float(value), fit.rows, spec.top_lag)


def _freedom(spec: Specification, bandwidth: int) -> int:
    rows = spec.length - 1
    return min(rows - len(Terms(spec.trend)) - 1, rows - bandwidth)


def _define(test: str, title: str) -> Definition:
    return Definition(
        id=test,
        title=title,
        tail="low",
        null_hypothesis=UNIT_ROOT,
        alternative=STATIONARY,
        trends=TRENDS,
        lag_rules=("short", "long"),
        series_defaults={"lags": "short"},
        compute=phillips_perron,
        freedom=_freedom,
        kernel="phillips_perron",
        tables=Tabulation(families=families(trend=TRENDS), replications=standard_replications),
    )


DEFINITIONS = (_define("pp", "Phillips-Perron Z_t"), _define("pp-z", "Phillips-Perron Z_alpha"))

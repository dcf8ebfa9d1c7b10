"""The cells that the shipped tables hold."""

from __future__ import annotations

from dataclasses import replace

from cvgen.core.options import SEARCH_RULES, TRENDS
from cvgen.families.standard_plan import SIZES, standard_plan

# With many lags the bias divides by a number that may be near zero, so it needs a finer grid;
# with a quadratic trend, a finer one still.
_BIAS_SIZES = (42, 45, 48, 52, 58, 65, 74, 87, 105, 127, 155, 185, 215, 240, 300)
_QUADRATIC_SIZES = (49, 51, 53, 54, 56, 59, 60, 63, 67, 71, 77, 83)

TABLES = replace(standard_plan(trend=TRENDS), rules=SEARCH_RULES)
BIAS_TABLES = replace(
    standard_plan(trend=TRENDS),
    sizes=tuple(sorted(SIZES + _BIAS_SIZES + _QUADRATIC_SIZES)),
    include=lambda spec: spec.nobs not in _QUADRATIC_SIZES or (spec.trend == "ctt" and spec.max_lags is None),
)

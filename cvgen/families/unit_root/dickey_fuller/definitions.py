"""The augmented Dickey-Fuller t ratio and normalised bias."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from cvgen.core.definition import (
    STATIONARY,
    UNIT_ROOT,
    About,
    Arguments,
    Cost,
    Definition,
    Statistic,
)
from cvgen.core.further_terms import DUMMIES
from cvgen.core.options import SEARCH_RULES, SEASONAL, TRENDS
from cvgen.core.specification import Specification
from cvgen.core.table_plan import TablePlan
from cvgen.families.costs import regression_work
from cvgen.families.further_terms import check_columns, patience
from cvgen.families.standard_plan import SIZES, standard_plan
from cvgen.families.unit_root.dickey_fuller.statistic import AugmentedTest, augmented_design, dickey_fuller
from cvgen.numerics.terms import candidate_terms

_DICKEY_FULLER = "Dickey and Fuller (1979), Journal of the American Statistical Association 74, 427-431."
_SAID_DICKEY = "Said and Dickey (1984), Biometrika 71, 599-607."

ABOUT = {
    "adf": About(
        "The statistic is the t ratio of φ in Δy_t = terms + φ y_{t-1} + b_1 Δy_{t-1} + ... + b_p "
        "Δy_{t-p} + e_t.",
        (
            _DICKEY_FULLER,
            _SAID_DICKEY,
        ),
        {"trend": "ct"},
    ),
    "adf-z": About(
        "The statistic is N φ / (1 - Σ b_j) from Δy_t = terms + φ y_{t-1} + b_1 Δy_{t-1} + ... + b_p "
        "Δy_{t-p} + e_t, fitted to N rows.",
        (
            _DICKEY_FULLER,
            _SAID_DICKEY,
        ),
        {"trend": "ct"},
    ),
}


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


def _work(spec: Specification) -> float:
    """Each of the user's columns is multiplied by the series at every lag."""
    products = spec.nobs * (spec.top_lag + 2) * len(candidate_terms(spec)[0]) if spec.has_fixed_columns else 0
    return regression_work(spec) + 0.07 * products


def _define(test: str, title: str, procedure: AugmentedTest, tables: TablePlan = TABLES) -> Definition:
    dummies = DUMMIES if test == "adf" else ()
    return Definition(
        id=test,
        title=title,
        about=ABOUT[test],
        tail="low",
        null_hypothesis=UNIT_ROOT,
        alternative=STATIONARY,
        arguments=Arguments(
            trends=TRENDS,
            declares=(SEASONAL, *dummies),
            check=lambda spec: check_columns(spec, spec.top_lag + 1),
        ),
        statistic=Statistic(
            compute=procedure, design=partial(augmented_design, procedure), freedom=procedure.freedom
        ),
        cost=Cost(weight=_work, patience=patience),
        tables=tables,
    )


DEFINITIONS = (
    _define("adf", "Augmented Dickey-Fuller t", AugmentedTest("t", dickey_fuller)),
    _define(
        "adf-z", "Augmented Dickey-Fuller normalised bias", AugmentedTest("bias", dickey_fuller), BIAS_TABLES
    ),
)

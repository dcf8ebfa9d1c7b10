"""The family's entries in the registry."""

from __future__ import annotations

from cvgen.core.definition import (
    STATIONARY,
    UNIT_ROOT,
    About,
    Arguments,
    Cost,
    Definition,
    Statistic,
)
from cvgen.core.options import SEASONAL, TRENDS
from cvgen.core.specification import Specification
from cvgen.families.costs import bandwidth_correction, regression_work
from cvgen.families.standard_plan import standard_plan
from cvgen.families.unit_root.phillips_perron.statistic import design, phillips_perron
from cvgen.numerics.terms import terms_at

_PHILLIPS_PERRON = "Phillips and Perron (1988), Biometrika 75, 335-346."

ABOUT = {
    "pp": About(
        "Regress Δy_t on the terms and y_{t-1}, without lags. The t ratio of y_{t-1} is then corrected "
        "for serial correlation with the residuals' Bartlett long-run variance.",
        (_PHILLIPS_PERRON,),
        {"trend": "ct"},
    ),
    "pp-z": About(
        "Regress Δy_t on the terms and y_{t-1}, without lags, in N rows. N times the coefficient of "
        "y_{t-1} is then corrected for serial correlation with the residuals' Bartlett long-run variance.",
        (_PHILLIPS_PERRON,),
        {"trend": "ct"},
    ),
}


def _freedom(spec: Specification, bandwidth: int) -> int:
    rows = spec.length - 1
    return min(rows - len(terms_at(spec)) - 1, rows - bandwidth)


def _define(test: str, title: str) -> Definition:
    return Definition(
        id=test,
        title=title,
        about=ABOUT[test],
        tail="low",
        null_hypothesis=UNIT_ROOT,
        alternative=STATIONARY,
        arguments=Arguments(
            trends=TRENDS,
            declares=(SEASONAL,),
            lag_rules=("short", "long"),
            series_defaults={"lags": "short"},
        ),
        statistic=Statistic(compute=phillips_perron, design=design, freedom=_freedom),
        cost=Cost(weight=regression_work, correction=bandwidth_correction),
        tables=standard_plan(trend=TRENDS),
    )


DEFINITIONS = (_define("pp", "Phillips-Perron Z_t"), _define("pp-z", "Phillips-Perron Z_alpha"))

"""The family's entries in the registry."""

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
    Simulation,
    Statistic,
)
from cvgen.core.options import SEARCH_RULES
from cvgen.families.costs import regression_work
from cvgen.families.standard_plan import standard_plan
from cvgen.families.unit_root.dfgls.statistic import GLS_DETAILS, GlsTest, gls_detrended, ols_detrended
from cvgen.families.unit_root.dickey_fuller.statistic import augmented_design

ABOUT = {
    "dfgls": About(
        "The terms are removed by GLS at the root 1 + c̄/T, which leaves u. The statistic is the t ratio "
        "of φ in Δu_t = φ u_{t-1} + b_1 Δu_{t-1} + ... + b_p Δu_{t-p} + e_t. Near a unit root it has more "
        "power than ADF, unless the first value lies far from the trend.",
        ("Elliott, Rothenberg and Stock (1996), Econometrica 64, 813-836.",),
        {"trend": "ct"},
    ),
}


# Lags are chosen on the OLS-detrended series, as arch does.
_PROCEDURE = GlsTest("t", gls_detrended, lag_model=ols_detrended)

DEFINITIONS = (
    Definition(
        id="dfgls",
        title="Elliott-Rothenberg-Stock DF-GLS",
        about=ABOUT["dfgls"],
        tail="low",
        null_hypothesis=UNIT_ROOT,
        alternative=STATIONARY,
        arguments=Arguments(trends=("c", "ct")),
        statistic=Statistic(
            details=GLS_DETAILS,
            compute=_PROCEDURE,
            design=partial(augmented_design, _PROCEDURE),
            freedom=_PROCEDURE.freedom,
        ),
        simulation=Simulation(kernel="unit_root.dickey_fuller"),
        cost=Cost(weight=regression_work),
        tables=replace(standard_plan(trend=("c", "ct")), rules=SEARCH_RULES),
    ),
)

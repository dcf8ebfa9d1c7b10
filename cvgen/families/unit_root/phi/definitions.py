"""The family's entries in the registry."""

from __future__ import annotations

from cvgen.core.definition import (
    UNIT_ROOT,
    About,
    Arguments,
    Cost,
    Definition,
    Simulation,
    Statistic,
)
from cvgen.families.costs import regression_work
from cvgen.families.standard_plan import lighter_plan
from cvgen.families.unit_root.phi.statistic import design, phi
from cvgen.numerics.terms import Terms


def _define(number: int, trend: str, tested: str, null: str, alternative: str) -> Definition:
    return Definition(
        id=f"phi{number}",
        title=f"Dickey-Fuller Φ{number}",
        about=About(
            f"The statistic is the F for {tested} in the ADF regression. The lags stay in both fits.",
            ("Dickey and Fuller (1981), Econometrica 49, 1057-1072.",),
        ),
        tail="high",
        null_hypothesis=f"{UNIT_ROOT} and {null}",
        alternative=alternative,
        arguments=Arguments(trends=(trend,)),
        statistic=Statistic(
            positive=True,
            invariant_to="c" if number == 2 else None,
            compute=phi,
            design=design,
            freedom=lambda spec, lags: spec.length - 2 - 2 * lags - len(Terms(trend)),
        ),
        simulation=Simulation(tolerance=0.002),
        cost=Cost(weight=lambda spec: 2 * regression_work(spec)),
        tables=lighter_plan(trend=(trend,)),
    )


DEFINITIONS = (
    _define(1, "c", "the lagged level and the constant", "no drift", "it is stationary, or drifts"),
    _define(
        2,
        "ct",
        "the lagged level, the constant and the trend",
        "no drift",
        "it is stationary around a trend, or drifts",
    ),
    _define(
        3,
        "ct",
        "the lagged level and the trend",
        "a constant drift",
        "it is stationary around a trend, or its drift changes",
    ),
)

"""The family's entries in the registry."""

from __future__ import annotations

from dataclasses import replace

from cvgen.core.definition import (
    UNIT_ROOT,
    About,
    Arguments,
    Cost,
    Definition,
    Simulation,
    Statistic,
)
from cvgen.core.options import GENERAL_RULES
from cvgen.core.specification import Specification
from cvgen.families.costs import regression_work
from cvgen.families.standard_plan import standard_plan
from cvgen.families.unit_root.kss.statistic import design, kss
from cvgen.numerics.terms import Terms

ABOUT = {
    "kss": About(
        "Let u be the series less its terms. The statistic is the t ratio of δ in Δu_t = δ u³_{t-1} + b_1 "
        "Δu_{t-1} + ... + b_p Δu_{t-p} + e_t, which approximates an exponential smooth-transition "
        "autoregression.",
        ("Kapetanios, Shin and Snell (2003), Journal of Econometrics 112, 359-379.",),
        {"trend": "ct"},
    ),
}


TRENDS = ("n", "c", "ct")


def _replications(spec: Specification) -> int:
    return 1024 * (768 if spec.nobs <= 40 else 512 if spec.nobs <= 260 else 384)


PLAN = replace(standard_plan(trend=TRENDS), replications=_replications)


def _freedom(spec: Specification, lags: int) -> int:
    # With one residual direction, the statistic is the same for all data.
    return spec.length - 2 - 2 * lags if spec.length > len(Terms(spec.trend)) + 1 else 0


DEFINITIONS = (
    Definition(
        id="kss",
        title="Kapetanios-Shin-Snell",
        about=ABOUT["kss"],
        tail="low",
        null_hypothesis=UNIT_ROOT,
        alternative="it is stationary, and reverts faster the farther it is from its deterministic terms",
        arguments=Arguments(trends=TRENDS, lag_rules=GENERAL_RULES),
        statistic=Statistic(compute=kss, design=design, freedom=_freedom),
        simulation=Simulation(tolerance=0.002),
        cost=Cost(weight=lambda spec: 2 * regression_work(spec)),
        tables=PLAN,
    ),
)

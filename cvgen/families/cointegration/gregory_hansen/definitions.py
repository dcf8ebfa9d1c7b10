"""The family's entries in the registry."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from cvgen.core.definition import (
    NO_COINTEGRATION,
    About,
    Arguments,
    Cost,
    Definition,
    Simulation,
    Statistic,
)
from cvgen.core.errors import InputError
from cvgen.core.options import SEASONAL, VARIABLES
from cvgen.core.outcome import DATES_SEARCHED
from cvgen.core.shapes import Y_AND_X
from cvgen.core.specification import Specification
from cvgen.families import system_plan
from cvgen.families.cointegration.engle_granger.definitions import residual_work
from cvgen.families.cointegration.gregory_hansen.statistic import (
    BREAKS_TREND,
    breaking_columns,
    design,
    freedom,
    gregory_hansen,
)
from cvgen.families.costs import PATIENCE, rule_work
from cvgen.families.standard_plan import NO_TABLES
from cvgen.numerics.terms import candidate_terms

ABOUT = About(
    "At each date, regress y on the terms, x and the break's columns, and take the Engle-Granger t ratio of "
    "the residuals. The statistic is the least of these. A lag rule chooses once, in the regression without "
    "a break.",
    ("Gregory and Hansen (1996), Journal of Econometrics 70, 99-126.",),
)


def _default_trend(options: Mapping[str, Any]) -> str:
    """Default: ct where the trend breaks, and otherwise c."""
    return "ct" if options["break_in"] in BREAKS_TREND else "c"


def _check(spec: Specification) -> None:
    if spec.break_in in BREAKS_TREND and spec.trend != "ct":
        raise InputError("trend", spec.trend, f"ct with break_in = {spec.break_in}")


def _work(spec: Specification) -> float:
    columns = len(candidate_terms(spec)[0]) + spec.variables
    solving = 8 + 0.03 * (columns + len(breaking_columns(spec))) ** 3
    by_lag = [solving + (p + 2) * (0.25 * columns**2 + 0.1 * (p + 2) ** 2) for p in range(spec.top_lag + 1)]
    if isinstance(spec.lags, int):
        return spec.nobs * (spec.variables + by_lag[-1])
    return residual_work(spec) + spec.nobs * (3 * spec.variables + 3 * rule_work(spec, by_lag))


DEFINITIONS = (
    Definition(
        id="gregory-hansen",
        title="Gregory-Hansen",
        about=ABOUT,
        tail="low",
        null_hypothesis=NO_COINTEGRATION,
        alternative="they are cointegrated, perhaps with one break in the relation",
        arguments=Arguments(
            trends=("c", "ct"),
            options={"variables": None, "trend": _default_trend, "break_in": "intercept", "trim": 0.15},
            choices={"break_in": ("intercept", "both", "regime", "regime-trend")},
            declares=(VARIABLES, SEASONAL),
            check=_check,
        ),
        data=Y_AND_X,
        statistic=Statistic(details=DATES_SEARCHED, compute=gregory_hansen, design=design, freedom=freedom),
        null=system_plan.UNRELATED_WALKS,
        simulation=Simulation(tolerance=system_plan.TOLERANCE, convergence=0.5, longest_simulated=1000),
        cost=Cost(
            weight=_work,
            search_work=lambda spec, lags: spec.nobs * (70_000 + spec.nobs * (25 + 6 * lags)),
            patience=lambda spec: PATIENCE,
        ),
        tables=NO_TABLES,
    ),
)

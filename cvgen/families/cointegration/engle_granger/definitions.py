"""The family's entries in the registry."""

from __future__ import annotations

from dataclasses import replace

from cvgen.core.definition import (
    COINTEGRATION,
    NO_COINTEGRATION,
    About,
    Arguments,
    Cost,
    Definition,
    Simulation,
    Statistic,
)
from cvgen.core.further_terms import DUMMIES
from cvgen.core.options import SEASONAL, TRENDS, VARIABLES
from cvgen.core.shapes import Y_AND_X
from cvgen.core.specification import Specification
from cvgen.core.table_plan import TablePlan, combinations
from cvgen.families import system_plan
from cvgen.families.cointegration.engle_granger.statistic import design, engle_granger, freedom, null_model
from cvgen.families.costs import regression_work
from cvgen.families.further_terms import check_columns, patience
from cvgen.families.standard_plan import standard_lags
from cvgen.numerics.terms import candidate_terms

ABOUT = About(
    "Regress y on the terms and x, over all T rows, and call the residuals u. The statistic is the t ratio "
    "of u_{t-1} in a regression of Δu_t on it and p lags of Δu, with no deterministic term. "
    "Dummies join the first regression only.",
    ("Engle and Granger (1987), Econometrica 55, 251-276.",),
)


def residual_work(spec: Specification) -> float:
    each = 1.1 + 0.04 * spec.variables + 0.12 * len(candidate_terms(spec)[0])
    return spec.nobs * spec.variables * each + regression_work(spec)


DEFINITIONS = (
    Definition(
        id="engle-granger",
        title="Engle-Granger",
        about=ABOUT,
        tail="low",
        null_hypothesis=NO_COINTEGRATION,
        alternative=COINTEGRATION,
        arguments=Arguments(
            trends=TRENDS,
            options={"variables": None},
            declares=(VARIABLES, SEASONAL, *DUMMIES),
            check=lambda spec: check_columns(spec, 0),
        ),
        data=Y_AND_X,
        statistic=Statistic(compute=engle_granger, design=design, freedom=freedom),
        null=replace(system_plan.UNRELATED_WALKS, fit=null_model, free_of_dummies=True),
        simulation=Simulation(tolerance=system_plan.TOLERANCE),
        cost=Cost(weight=residual_work, patience=patience),
        tables=TablePlan(
            families=combinations(trend=("n", "c", "ct"), variables=system_plan.TABULATED_VARIABLES),
            replications=system_plan.system_replications,
            sizes=(*system_plan.EVERY_SHORT_SIZE, *system_plan.LONGER_SIZES),
            lags=standard_lags,
            rules=("aic", "bic"),
        ),
    ),
)

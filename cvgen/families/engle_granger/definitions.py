"""The family's entries in the registry."""

from __future__ import annotations

from cvgen.core.definition import COINTEGRATION, NO_COINTEGRATION, Definition
from cvgen.core.options import SEASONAL, TRENDS, VARIABLES
from cvgen.core.specification import Specification
from cvgen.core.table_plan import TablePlan, combinations
from cvgen.families import system_plan
from cvgen.families.costs import regression_work
from cvgen.families.engle_granger.about import ABOUT
from cvgen.families.engle_granger.statistic import design, engle_granger, freedom
from cvgen.families.standard_plan import standard_lags
from cvgen.numerics.terms import candidate_terms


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
        trends=TRENDS,
        options={"variables": None},
        declares=(VARIABLES, SEASONAL),
        takes="y, x",
        process=system_plan.independent_walks,
        lookup_only=("variables",),
        from_data=system_plan.count_variables,
        compute=engle_granger,
        design=design,
        freedom=freedom,
        kernel="engle_granger",
        work=residual_work,
        tolerance=system_plan.TOLERANCE,
        tables=TablePlan(
            families=combinations(trend=("n", "c", "ct"), variables=system_plan.TABULATED_VARIABLES),
            replications=system_plan.system_replications,
            sizes=(*system_plan.EVERY_SHORT_SIZE, *system_plan.LONGER_SIZES),
            lags=standard_lags,
            rules=("aic", "bic"),
        ),
    ),
)

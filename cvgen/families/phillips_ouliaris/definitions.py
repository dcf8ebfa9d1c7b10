"""The family's entries in the registry."""

from __future__ import annotations

from cvgen.core.definition import COINTEGRATION, NO_COINTEGRATION, Definition
from cvgen.core.options import SEASONAL, TRENDS, VARIABLES
from cvgen.core.specification import Specification
from cvgen.core.table_plan import TablePlan, combinations
from cvgen.families import system_plan
from cvgen.families.engle_granger.definitions import residual_work
from cvgen.families.engle_granger.statistic import design
from cvgen.families.phillips_ouliaris.about import ABOUT
from cvgen.families.phillips_ouliaris.statistic import phillips_ouliaris
from cvgen.numerics.lag_rules import short_bandwidth
from cvgen.numerics.terms import candidate_terms


def _freedom(spec: Specification, bandwidth: int) -> int:
    """A long-run covariance matrix needs a degree of freedom for each series."""
    rows = spec.length - 1
    return min(rows - len(candidate_terms(spec)[0]) - 2 * spec.variables + 1, rows - bandwidth)


def _define(test: str, title: str, *, of_variances: bool = False) -> Definition:
    return Definition(
        id=test,
        title=f"Phillips-Ouliaris {title}",
        about=ABOUT[test],
        tail="high" if of_variances else "low",
        positive=of_variances,
        null_hypothesis=NO_COINTEGRATION,
        alternative=COINTEGRATION,
        trends=TRENDS,
        options={"variables": None},
        declares=(VARIABLES, SEASONAL),
        lag_rules=("short", "long"),
        series_defaults={"lags": "short"},
        takes="y, x",
        process=system_plan.independent_walks,
        lookup_only=("variables",),
        from_data=system_plan.count_variables,
        compute=phillips_ouliaris,
        design=design,
        freedom=_freedom,
        kernel="phillips_ouliaris",
        work=lambda spec: residual_work(spec) + of_variances * 0.35 * spec.nobs * spec.variables**2,
        tolerance=system_plan.TOLERANCE,
        tables=TablePlan(
            families=()
            if of_variances
            else combinations(trend=("n", "c", "ct"), variables=system_plan.TABULATED_VARIABLES),
            replications=system_plan.system_replications,
            sizes=(*system_plan.SOME_SHORT_SIZES, *system_plan.LONGER_SIZES),
            lags=lambda nobs: range(short_bandwidth(nobs) + 3),
        ),
    )


DEFINITIONS = (
    _define("po", "Z_t"),
    _define("po-z", "Z_alpha"),
    _define("po-pu", "P_u", of_variances=True),
    _define("po-pz", "P_z", of_variances=True),
)

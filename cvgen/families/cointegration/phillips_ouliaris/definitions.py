"""The family's entries in the registry."""

from __future__ import annotations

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
from cvgen.core.options import SEASONAL, TRENDS, VARIABLES
from cvgen.core.shapes import Y_AND_X
from cvgen.core.specification import Specification
from cvgen.core.table_plan import TablePlan, combinations
from cvgen.families import system_plan
from cvgen.families.cointegration.engle_granger.definitions import residual_work
from cvgen.families.cointegration.engle_granger.statistic import design
from cvgen.families.cointegration.phillips_ouliaris.statistic import phillips_ouliaris
from cvgen.families.costs import bandwidth_correction
from cvgen.numerics.lag_rules import short_bandwidth
from cvgen.numerics.terms import candidate_terms

_SOURCE = ("Phillips and Ouliaris (1990), Econometrica 58, 165-193.",)
_RESIDUALS = (
    "Regress y on the terms and x, and call the residuals u. Regress u_t on u_{{t-1}}, and correct {} for "
    "serial correlation with the Bartlett long-run variance of what is left."
)
_LONG_RUN = "Let Ω be the Bartlett long-run covariance of the residuals of a first-order VAR with the terms. "

ABOUT = {
    "po": About(_RESIDUALS.format("the t ratio for a slope of 1"), _SOURCE),
    "po-z": About(_RESIDUALS.format("T times the slope less 1"), _SOURCE),
    "po-pu": About(
        _LONG_RUN + "The statistic is T times y's variance in Ω given x, over the mean square of the "
        "residuals of y on the terms and x.",
        _SOURCE,
    ),
    "po-pz": About(
        _LONG_RUN + "The statistic is T times the trace of Ω over the detrended series' covariance matrix. "
        "It does not depend on which series is y.",
        _SOURCE,
    ),
}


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
        null_hypothesis=NO_COINTEGRATION,
        alternative=COINTEGRATION,
        arguments=Arguments(
            trends=TRENDS,
            options={"variables": None},
            declares=(VARIABLES, SEASONAL),
            lag_rules=("short", "long"),
            series_defaults={"lags": "short"},
        ),
        data=Y_AND_X,
        statistic=Statistic(
            positive=of_variances, compute=phillips_ouliaris, design=design, freedom=_freedom
        ),
        null=system_plan.UNRELATED_WALKS,
        simulation=Simulation(tolerance=system_plan.TOLERANCE),
        cost=Cost(
            weight=lambda spec: residual_work(spec) + of_variances * 0.35 * spec.nobs * spec.variables**2,
            correction=bandwidth_correction,
        ),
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

"""The family's entries in the registry."""

from __future__ import annotations

from dataclasses import replace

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
from cvgen.core.options import MAIC
from cvgen.core.table_plan import TablePlan
from cvgen.families.costs import regression_work
from cvgen.families.standard_plan import NO_TABLES, lighter_plan
from cvgen.families.unit_root.dfgls.statistic import GLS_DETAILS
from cvgen.families.unit_root.ng_perron.statistic import design, freedom, ng_perron

_PARTS = (
    "The terms are removed by GLS at the root 1 + c̄/T, which leaves u. With ω² the long-run variance that "
    "the DF-GLS regression implies, κ = Σ u²_{t-1} / T² and E = u²_T / T, the statistic is "
)
_LAGS = ". A lag rule is applied to the OLS-detrended series."
_NG_PERRON = "Ng and Perron (2001), Econometrica 69, 1519-1554."
_ERS = "Elliott, Rothenberg and Stock (1996), Econometrica 64, 813-836."

ABOUT = {
    test: About(_PARTS + formula + _LAGS, (reference,), {"trend": "ct"})
    for test, formula, reference in (
        ("mza", "(E - ω²) / (2κ)", _NG_PERRON),
        ("mzt", "(E - ω²) / (2 √(κ ω²))", _NG_PERRON),
        ("msb", "√(κ / ω²)", _NG_PERRON),
        ("mpt", "(c̄² κ - c̄ E) / ω², with E added above the line where there is a trend", _NG_PERRON),
        ("ers-pt", "(S(a) - a S(1)) / ω², where S is the GLS sum of squares and a = 1 + c̄/T", _ERS),
    )
}


_TRENDS = ("c", "ct")
_TABLES = replace(lighter_plan(trend=_TRENDS), rules=("aic", "bic", MAIC))


def _define(test: str, title: str, *, positive: bool = False, tables: TablePlan = _TABLES) -> Definition:
    return Definition(
        id=test,
        title=title,
        about=ABOUT[test],
        tail="low",
        null_hypothesis=UNIT_ROOT,
        alternative=STATIONARY,
        arguments=Arguments(trends=_TRENDS, series_defaults={"lags": MAIC}),
        statistic=Statistic(
            positive=positive, details=GLS_DETAILS, compute=ng_perron, design=design, freedom=freedom
        ),
        simulation=Simulation(tolerance=0.002),
        cost=Cost(weight=lambda spec: regression_work(spec) * (1 if isinstance(spec.lags, int) else 2.5)),
        tables=tables,
    )


DEFINITIONS = (
    _define("mza", "Ng-Perron MZ_alpha"),
    _define("mzt", "Ng-Perron MZ_t"),
    _define("msb", "Ng-Perron MSB", positive=True),
    _define("mpt", "Ng-Perron MP_T", positive=True),
    _define("ers-pt", "Elliott-Rothenberg-Stock point-optimal P_T", positive=True, tables=NO_TABLES),
)

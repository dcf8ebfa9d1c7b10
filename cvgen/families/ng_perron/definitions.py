"""The family's entries in the registry."""

from __future__ import annotations

from dataclasses import replace

from cvgen.core.definition import STATIONARY, UNIT_ROOT, Definition
from cvgen.core.options import MAIC
from cvgen.core.table_plan import TablePlan
from cvgen.families.costs import regression_work
from cvgen.families.dfgls.statistic import GLS_DETAILS
from cvgen.families.ng_perron.about import ABOUT
from cvgen.families.ng_perron.statistic import design, freedom, ng_perron
from cvgen.families.standard_plan import NO_TABLES, lighter_plan

_TRENDS = ("c", "ct")
_TABLES = replace(lighter_plan(trend=_TRENDS), rules=("aic", "bic", MAIC))


def _define(test: str, title: str, *, positive: bool = False, tables: TablePlan = _TABLES) -> Definition:
    return Definition(
        id=test,
        title=title,
        about=ABOUT[test],
        tail="low",
        positive=positive,
        null_hypothesis=UNIT_ROOT,
        alternative=STATIONARY,
        trends=_TRENDS,
        series_defaults={"lags": MAIC},
        details=GLS_DETAILS,
        compute=ng_perron,
        design=design,
        freedom=freedom,
        kernel="ng_perron",
        work=lambda spec: regression_work(spec) * (1 if isinstance(spec.lags, int) else 2.5),
        tolerance=0.002,
        tables=tables,
    )


DEFINITIONS = (
    _define("mza", "Ng-Perron MZ_alpha"),
    _define("mzt", "Ng-Perron MZ_t"),
    _define("msb", "Ng-Perron MSB", positive=True),
    _define("mpt", "Ng-Perron MP_T", positive=True),
    _define("ers-pt", "Elliott-Rothenberg-Stock point-optimal P_T", positive=True, tables=NO_TABLES),
)

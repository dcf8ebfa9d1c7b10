"""The family's entries in the registry."""

from __future__ import annotations

from cvgen.core.definition import STATIONARY, UNIT_ROOT, Definition
from cvgen.core.options import SEASONAL, TRENDS
from cvgen.core.specification import Specification
from cvgen.families.costs import regression_work
from cvgen.families.phillips_perron.about import ABOUT
from cvgen.families.phillips_perron.design import design
from cvgen.families.phillips_perron.statistic import phillips_perron
from cvgen.families.standard_plan import standard_plan
from cvgen.numerics.terms import terms_at


def _freedom(spec: Specification, bandwidth: int) -> int:
    rows = spec.length - 1
    return min(rows - len(terms_at(spec)) - 1, rows - bandwidth)


def _define(test: str, title: str) -> Definition:
    return Definition(
        id=test,
        title=title,
        about=ABOUT[test],
        tail="low",
        null_hypothesis=UNIT_ROOT,
        alternative=STATIONARY,
        trends=TRENDS,
        declares=(SEASONAL,),
        lag_rules=("short", "long"),
        series_defaults={"lags": "short"},
        compute=phillips_perron,
        design=design,
        freedom=_freedom,
        kernel="phillips_perron",
        work=regression_work,
        tables=standard_plan(trend=TRENDS),
    )


DEFINITIONS = (_define("pp", "Phillips-Perron Z_t"), _define("pp-z", "Phillips-Perron Z_alpha"))

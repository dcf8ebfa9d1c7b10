"""The family's entries in the registry."""

from __future__ import annotations

from cvgen.core.definition import About, Definition, Statistic
from cvgen.core.options import Option
from cvgen.core.outcome import Detail
from cvgen.core.specification import Specification
from cvgen.core.values import Wholes
from cvgen.families.panel import declarations as shared
from cvgen.families.panel.westerlund.statistic import PARTS, fixed_columns, freedom, westerlund
from cvgen.families.standard_plan import NO_TABLES

_PART = Option("part", "The statistic that decides", words=PARTS)
_LEADS = Option("leads", "Leads of the regressors' differences", numbers=Wholes(0, 100))


def _products(spec: Specification) -> float:
    return 12 + shared.regression_products(fixed_columns(spec) + spec.option("variables") * spec.top_lag + 2)


DEFINITIONS = (
    Definition(
        id="westerlund",
        title="Westerlund",
        about=About(
            "In each unit the change of y is regressed on the terms, the lagged levels of y and x, and lags "
            "of their changes. Gt and Ga average the units' evidence that y corrects its errors, and Pt and "
            "Pa pool it. The result's parts hold all four, before standardising, as Stata's xtwest has them.",
            ("Westerlund (2007), Oxford Bulletin of Economics and Statistics 69, 709-748.",),
        ),
        tail="low",
        null_hypothesis=shared.NO_COINTEGRATION,
        alternative="y corrects towards a relation with x in some units",
        data=shared.UNITS_OF_Y_AND_X,
        arguments=shared.system_arguments(
            {"part": "gt", "leads": 0, "bandwidth": 2}, _PART, _LEADS, trends=("n", "c", "ct")
        ),
        statistic=Statistic(
            compute=westerlund,
            freedom=freedom,
            details={
                "standardised": Detail("The Z value of xtwest, by the moments of the limit.", printed=False),
                **shared.NORMAL_PVALUE,
                **shared.UNIT_LAGS,
            },
            presample=lambda options: 1 + options["lags"] + (options.get("leads") or 0),
        ),
        null=shared.INDEPENDENT_WALKS,
        simulation=shared.simulated_together(dict.fromkeys(PARTS, "westerlund")),
        cost=shared.cost_of(_products),
        tables=NO_TABLES,
    ),
)

"""The family's entries in the registry."""

from __future__ import annotations

from cvgen.core.definition import About, Definition, Statistic
from cvgen.core.options import Option
from cvgen.core.specification import Specification
from cvgen.families.panel import declarations as shared
from cvgen.families.panel.kao.statistic import PARTS, freedom, kao
from cvgen.families.standard_plan import NO_TABLES

_PART = Option("part", "The statistic that decides", words=PARTS)


def _products(spec: Specification) -> float:
    in_levels, of_residuals = spec.option("variables"), spec.top_lag + 2
    return 6 + 4 * shared.regression_products(in_levels) + shared.regression_products(of_residuals)


DEFINITIONS = (
    Definition(
        id="kao",
        title="Kao",
        about=About(
            "One regression of y on x serves all units, with an intercept for each. Five statistics test "
            "its residuals for a unit root, and the result's parts hold them all. The starred ones and ADF "
            "allow for serial correlation. All units take the same lags.",
            ("Kao (1999), Journal of Econometrics 90, 1-44.",),
        ),
        tail="low",
        null_hypothesis=shared.NO_COINTEGRATION,
        alternative="they are cointegrated, with the same slopes in all units",
        data=shared.UNITS_OF_Y_AND_X,
        arguments=shared.system_arguments(
            {"part": "adf", "bandwidth": shared.usual_bandwidth}, _PART, trends=("c",)
        ),
        statistic=Statistic(compute=kao, freedom=freedom, details=shared.NORMAL_PVALUE),
        null=shared.INDEPENDENT_WALKS,
        simulation=shared.simulated_together(dict.fromkeys(PARTS, "kao")),
        cost=shared.cost_of(_products),
        tables=NO_TABLES,
    ),
)

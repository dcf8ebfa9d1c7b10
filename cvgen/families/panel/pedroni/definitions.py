"""The family's entries in the registry. Panel v rejects on the other side, so it has an entry of its own."""

from __future__ import annotations

from dataclasses import replace

from cvgen.core.definition import About, Arguments, Definition, Statistic
from cvgen.core.options import Option
from cvgen.core.outcome import Detail
from cvgen.core.specification import Specification
from cvgen.families.panel import declarations as shared
from cvgen.families.panel.pedroni.statistic import PARTS, freedom, pedroni
from cvgen.families.standard_plan import NO_TABLES


def _arguments(default: str, parts: tuple[str, ...]) -> Arguments:
    part = Option("part", "The statistic that decides", words=parts)
    return shared.system_arguments(
        {"part": default, "bandwidth": shared.usual_bandwidth}, part, trends=("c", "ct")
    )


def _products(spec: Specification) -> float:
    return (
        12
        + 2.5 * shared.regression_products(spec.option("variables"))
        + shared.regression_products(spec.top_lag + 2)
    )


_PEDRONI = Definition(
    id="pedroni",
    title="Pedroni",
    about=About(
        "In each unit y is regressed on the terms and x. Seven statistics test the residuals for a unit "
        "root: four pool the units' sums (panel), and three average the units' own statistics (group). "
        "Each is standardised by the mean and variance of its limit. The result's parts hold all seven.",
        (
            "Pedroni (1999), Oxford Bulletin of Economics and Statistics 61, 653-670.",
            "Pedroni (2004), Econometric Theory 20, 597-625.",
        ),
    ),
    tail="low",
    null_hypothesis=shared.NO_COINTEGRATION,
    alternative="they are cointegrated in some units",
    data=shared.UNITS_OF_Y_AND_X,
    arguments=replace(
        _arguments("group-adf", PARTS),
        stand_in=lambda options: "pedroni-v" if options.get("part") == "panel-v" else None,
    ),
    statistic=Statistic(
        compute=pedroni,
        freedom=freedom,
        details={
            "unstandardised": Detail("The statistic before it is standardised.", printed=False),
            **shared.NORMAL_PVALUE,
            **shared.UNIT_LAGS,
        },
    ),
    null=shared.INDEPENDENT_WALKS,
    simulation=shared.simulated_together({part: "pedroni" + "-v" * (part == "panel-v") for part in PARTS}),
    cost=shared.cost_of(_products),
    tables=NO_TABLES,
)

DEFINITIONS = (
    _PEDRONI,
    replace(_PEDRONI, id="pedroni-v", tail="high", arguments=_arguments("panel-v", ("panel-v",))),
)

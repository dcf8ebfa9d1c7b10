"""The family's entries in the registry."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from cvgen.core.definition import About, Arguments, Cost, Definition, NullProcess, Simulation, Statistic
from cvgen.core.options import UNITS
from cvgen.core.outcome import Detail
from cvgen.core.shapes import PANEL
from cvgen.core.specification import Specification
from cvgen.families import system_plan
from cvgen.families.costs import PATIENCE, regression_work
from cvgen.families.panel.convolution import chi_square_null, null_of_mean
from cvgen.families.panel.pooled.statistic import ADF, mean_t_ratio, unit_specification
from cvgen.families.standard_plan import NO_TABLES

_UNITS = " The units may differ in length. The result's parts hold each one's own test."


def _null_of_mean(spec: Specification, look_up: Callable[[Specification], Any], version: str) -> Any:
    unit = look_up(unit_specification(spec))
    return unit and null_of_mean(spec, {unit: spec.variables})


_DETAILS = {
    "w": Detail("The article's W, which takes each unit's chosen lags as given.", printed=False),
    "standardised": Detail("The same by the mean and s.d. of the null with its lag searches.", printed=False),
}
IPS = Definition(
    id="ips",
    title="Im-Pesaran-Shin",
    about=About(
        "The statistic is the mean of the units' ADF t ratios. Its null is the convolution of theirs, "
        "so it allows for each one's length and lag search." + _UNITS,
        ("Im, Pesaran and Shin (2003), Journal of Econometrics 115, 53-74.",),
    ),
    tail="low",
    null_hypothesis="every series in the panel has a unit root",
    alternative="some of them are stationary",
    data=replace(PANEL, balanced=False),
    arguments=Arguments(trends=("c", "ct"), options={"units": None}, declares=(UNITS,)),
    statistic=Statistic(compute=mean_t_ratio, freedom=ADF.statistic.freedom, details=_DETAILS),
    null=NullProcess(process=system_plan.independent_walks, derived=_null_of_mean),
    simulation=Simulation(tolerance=system_plan.TOLERANCE, longest_simulated=500),
    cost=Cost(weight=lambda spec: spec.variables * regression_work(spec), patience=lambda spec: PATIENCE),
    tables=NO_TABLES,
)

DEFINITIONS = (
    IPS,
    replace(
        IPS,
        id="fisher",
        title="Fisher ADF",
        about=About(
            "The statistic is -2 Σ ln p over the tables' p-values for the units' ADF tests. Its null is "
            "χ², with two degrees of freedom a unit." + _UNITS,
            ("Maddala and Wu (1999), Oxford Bulletin of Economics and Statistics 61, 631-652.",),
        ),
        tail="high",
        arguments=replace(IPS.arguments, options={"nobs": math.inf, "units": None}),
        statistic=replace(IPS.statistic, details={}, positive=True),
        null=replace(IPS.null, derived=lambda spec, look_up, version: chi_square_null(spec, version)),
    ),
)

"""What the tests on several series share: their null, and the lengths that they tabulate."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from cvgen.core.arrays import Floats
from cvgen.core.definition import SystemProcess
from cvgen.core.options import UNITS
from cvgen.core.specification import Specification
from cvgen.families.costs import PATIENCE
from cvgen.families.standard_plan import NO_TABLES

TABULATED_VARIABLES = (2, 3, 4, 5, 6)
LONGER_SIZES = (43, 47, 52, 58, 66, 77, 92, 115, 150, 200, 280, 450, 1000)
# A lag search eats so much of a short sample that no surface follows it.
EVERY_SHORT_SIZE = tuple(range(30, 41))
SOME_SHORT_SIZES = (30, 32, 35, 39)
TOLERANCE = 0.002


def independent_walks(spec: Specification) -> SystemProcess:
    return SystemProcess(spec.variables)


def count_variables(values: Floats, options: Mapping[str, Any]) -> Mapping[str, Any]:
    return {"variables": len(values)}


def system_replications(spec: Specification) -> int:
    return 2**19 if spec.nobs <= 40 else 2**18 if spec.nobs <= 450 else 3 * 2**16


def count_units(values: Floats, options: Mapping[str, Any]) -> Mapping[str, Any]:
    return {"units": len(values)}


# What every panel test declares.
PANEL: Mapping[str, Any] = {
    "null_hypothesis": "every series in the panel has a unit root",
    "alternative": "some of them are stationary",
    "takes": "data",
    "declares": (UNITS,),
    "lookup_only": ("units",),
    "from_data": count_units,
    "process": independent_walks,
    "design": None,
    "tolerance": TOLERANCE,
    "patience": lambda spec: PATIENCE,
    "longest_simulated": 500,
    "tables": NO_TABLES,
}

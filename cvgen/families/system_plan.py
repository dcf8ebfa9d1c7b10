"""What the tests on several series share: their null, and the lengths that they tabulate."""

from __future__ import annotations

from cvgen.core.definition import NullProcess
from cvgen.core.processes import SystemProcess
from cvgen.core.specification import Specification
from cvgen.numerics.system_nulls import unrelated_null

TABULATED_VARIABLES = (2, 3, 4, 5, 6)
LONGER_SIZES = (43, 47, 52, 58, 66, 77, 92, 115, 150, 200, 280, 450, 1000)
# A lag search eats so much of a short sample that no surface follows it.
EVERY_SHORT_SIZE = tuple(range(30, 41))
SOME_SHORT_SIZES = (30, 32, 35, 39)
TOLERANCE = 0.002


def independent_walks(spec: Specification) -> SystemProcess:
    return SystemProcess(spec.variables)


def system_replications(spec: Specification) -> int:
    return 2**19 if spec.nobs <= 40 else 2**18 if spec.nobs <= 450 else 3 * 2**16


UNRELATED_WALKS = NullProcess(process=independent_walks, fit=unrelated_null)

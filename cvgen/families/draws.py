"""How many draws a fitted null makes by default, and how long they will take.

The number is part of a seeded answer, so it follows a fixed rule on the test's weight. It depends neither on
the machine nor on any estimate of time.
"""

from __future__ import annotations

from cvgen.core.null_options import FEWEST_REPLICATIONS
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.numerics.terms import candidate_terms

# Each is one short of a multiple of 100, so that tests at 1%, 5% and 10% have exactly those levels.
_COUNTS = (9999, 4999, 1999, 999, 499, 199, FEWEST_REPLICATIONS)
USUAL_REPLICATIONS = _COUNTS[0]
# The total weight that the draws may have, in nominal seconds.
ALLOWANCE = 12.0
# For each observation.
_FITTING_NANOSECONDS, _GRID_NANOSECONDS = 400, 400


def default_replications(spec: Specification, allowance: float = ALLOWANCE) -> int:
    return next((count for count in _COUNTS if _weight(spec, count) <= allowance), FEWEST_REPLICATIONS)


def _weight(spec: Specification, replications: int) -> float:
    """Drawing a series adds to the kernel's weight, and a long series can count double."""
    definition = TESTS[spec.test]
    each = definition.cost.weight(spec) + 1.5 * spec.length * spec.variables
    each *= 1 + spec.length / (spec.length + 10_000)
    return len(definition.null.kinds) * replications * each * 1e-9


def fitted_seconds(spec: Specification, replications: int) -> float:
    """A rough estimate, for one core."""
    return _weight(spec, replications) * TESTS[spec.test].cost.correction(spec)


def fitting_seconds(spec: Specification) -> float:
    """For each of many series that are fitted together."""
    means = 1 + len(candidate_terms(spec)) * (spec.frequency is not None)
    each = _FITTING_NANOSECONDS * spec.length + means * _GRID_NANOSECONDS * min(spec.length, 256)
    return len(TESTS[spec.test].null.kinds) * each * 1e-9

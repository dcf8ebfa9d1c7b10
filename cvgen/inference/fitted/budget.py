"""How many draws a fitted null makes by default. It depends on the specification, never on the machine."""

from __future__ import annotations

from cvgen.core.specification import Specification
from cvgen.families.registry import TESTS
from cvgen.numerics.terms import candidate_terms

# Each is one short of a multiple of 100, so that tests at 1%, 5% and 10% have exactly those levels.
_COUNTS = (9999, 4999, 1999, 999, 499, 199, 99)
USUAL_REPLICATIONS, FEWEST_REPLICATIONS = _COUNTS[0], _COUNTS[-1]
MOST_REPLICATIONS = 10**7
DEFAULT_SEED = 0

# Estimated seconds on one core. Estimates are good to a factor of two.
_AFFORDABLE_SECONDS = 12
_LENGTH_OF_CACHE = 10_000
# For each observation.
_DRAWING_NANOSECONDS, _FITTING_NANOSECONDS, _GRID_NANOSECONDS = 1.5, 400, 400


def fitted_seconds(spec: Specification, replications: int) -> float:
    """A rough estimate, for one core."""
    definition = TESTS[spec.test]
    each = definition.work(spec) + _DRAWING_NANOSECONDS * spec.length * spec.variables
    # Long series outgrow the processor's cache, which can double the time.
    each *= 1 + spec.length / (spec.length + _LENGTH_OF_CACHE)
    return len(definition.nulls) * replications * each * 1e-9


def fitting_seconds(spec: Specification) -> float:
    """For each of many series that are fitted together."""
    means = 1 + len(candidate_terms(spec)) * (spec.frequency is not None)
    each = _FITTING_NANOSECONDS * spec.length + means * _GRID_NANOSECONDS * min(spec.length, 256)
    return len(TESTS[spec.test].nulls) * each * 1e-9


def default_replications(spec: Specification, seconds: float = _AFFORDABLE_SECONDS) -> int:
    affordable = (count for count in _COUNTS if fitted_seconds(spec, count) <= seconds)
    return next(affordable, FEWEST_REPLICATIONS)

"""What a request will cost, judged before anything runs."""

from __future__ import annotations

from dataclasses import replace

from cvgen.core.specification import Specification
from cvgen.families.registry import TESTS
from cvgen.numerics.terms import candidate_terms
from cvgen.tables import on_the_spot
from cvgen_service.problems import past_limit
from cvgen_service.settings import Limits

# How many times slower a statistic is in numpy than one replication of its kernel.
_NUMPY_SLOWDOWN = 150
_SECONDS_AN_OPERATION = 2e-10


def simulation_seconds(spec: Specification, limits: Limits, *, spent: float = 0) -> float:
    """The estimate, unless it takes the request past its limit."""
    seconds = on_the_spot.estimated_seconds(spec)
    if spent + seconds > limits.max_simulation_seconds:
        problem = f"{spec} is not tabulated, and simulating it would take about {seconds:,.3g} seconds"
        if spent:
            problem += f" on top of this request's {spent:,.3g}"
        raise past_limit(limits, "max_simulation_seconds", "options", str(spec), problem)
    return seconds


def statistic_seconds(spec: Specification) -> float:
    """Kernels update sums where numpy factorises the whole regression, which tells with many lags."""
    definition, candidates = TESTS[spec.test], candidate_terms(spec)
    if definition.searches_lags:
        operations = (len(candidates[-1]) + 2 + spec.top_lag) ** 2
    else:
        # The lags are a bandwidth: one pass over the series for each.
        operations, spec = (len(candidates[-1]) + 2) ** 2 + spec.top_lag, replace(spec, lags=0)
    algebra = len(candidates) * spec.nobs * operations * _SECONDS_AN_OPERATION
    return _NUMPY_SLOWDOWN * definition.work(spec) * 1e-9 + algebra

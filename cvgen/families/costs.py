"""What a replication costs, for estimates made before anything runs."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from cvgen.core.specification import Specification
from cvgen.numerics.terms import candidate_terms


def regression_work(spec: Specification) -> float:
    """Nanoseconds a replication for one regression, or one for each searched frequency."""
    candidates = candidate_terms(spec)
    columns = spec.top_lag + len(candidates[-1]) + 2
    return 0.8 * spec.nobs + len(candidates) * (0.1 * spec.nobs * columns + columns**3 / 40)


def rule_work(spec: Specification, costs: Sequence[float]) -> float:
    """A candidate's cost under a lag rule, from its cost at each lag and how often long lags are chosen."""
    # The share of replications that choose a lag is roughly geometric in it.
    decay = {"aic": 0.6, "bic": 0.2, "t-stat": 1.0}[str(spec.lags)]
    weights = [decay**lags for lags in range(len(costs))]
    return float(np.average(costs, weights=weights))

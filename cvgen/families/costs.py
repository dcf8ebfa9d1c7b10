"""The weights of a replication that several families share, in nominal nanoseconds.

They set the numbers of draws, so they never change. Mend an estimate of time with `Cost.correction`.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import numpy as np

from cvgen.core.options import searches_at_each_date
from cvgen.core.specification import Specification
from cvgen.numerics.terms import candidate_terms

# Core-seconds that a simulation on the spot may take, where a test puts speed before precision.
PATIENCE = 12.0
# For a test without tables, whose default call simulates twice: with its lag search and without.
SHORT_PATIENCE = 6.0


def regression_work(spec: Specification) -> float:
    """Nanoseconds a replication for one regression, or one for each searched frequency."""
    candidates = candidate_terms(spec)
    columns = spec.top_lag + len(candidates[-1]) + 2
    return 0.8 * spec.nobs + len(candidates) * (0.1 * spec.nobs * columns + columns**3 / 40)


def bandwidth_correction(spec: Specification) -> float:
    """A bandwidth's lags are no columns of a regression, so they cost half as much, and nothing cubic."""
    candidates = candidate_terms(spec)
    columns = spec.top_lag + len(candidates[-1]) + 2
    unspent = len(candidates) * (0.05 * spec.nobs * spec.top_lag + columns**3 / 40)
    return 1 - unspent / regression_work(spec)


def rule_work(spec: Specification, costs: Sequence[float]) -> float:
    """A candidate's cost under a lag rule, from its cost at each lag and how often long lags are chosen."""
    # The share of replications that choose a lag is roughly geometric in it.
    decay = {"aic": 0.6, "bic": 0.2, "t-stat": 1.0, "maic": 0.7}[str(spec.lags)]
    weights = [decay**lags for lags in range(len(costs))]
    return float(np.average(costs, weights=weights))


def work_at_chosen_lags(spec: Specification, cost: Callable[[int], float]) -> float:
    """At the fixed lags, or on average over those that a rule chooses, where regrouping doubles it."""
    if isinstance(spec.lags, int):
        return cost(spec.lags)
    return 2 * rule_work(spec, [cost(lags) for lags in range(spec.top_lag + 1)])


def regrouping_loss(spec: Specification) -> float:
    """A chunk holds few long series, so the blocks of those that chose one lag run part empty."""
    return 1.0 if isinstance(spec.lags, int) else 1 + 1.5 * spec.length / (spec.length + 1500)


def dated_regression_work(lags: int) -> float:
    """Nanoseconds a replication for one candidate date's regression, fitted afresh."""
    return 6 + 0.9 * lags + 0.12 * lags**2 + 0.006 * lags**3


def each_date_work(spec: Specification) -> float:
    """The same, with a lag search."""
    return dated_regression_work(spec.top_lag) + spec.top_lag * (
        8 + 0.8 * spec.top_lag + 0.025 * spec.top_lag**2
    )


def each_date_search_work(spec: Specification) -> float:
    """What numpy spends on the same."""
    return (spec.top_lag + 1) * (2500 + 25 * spec.top_lag**2)


def each_date_patience(spec: Specification) -> float:
    return math.inf if not searches_at_each_date(spec) else 10 * PATIENCE if spec.breaks == 2 else PATIENCE


def dated_regression_memory(spec: Specification) -> float:
    """Bytes that a kernel holds to fit a regression afresh at each date. A rule seldom chooses many lags."""
    fits_all = isinstance(spec.lags, int) or searches_at_each_date(spec)
    return 1300 * spec.nobs * ((spec.top_lag if fits_all else min(spec.top_lag, 5)) + 4)

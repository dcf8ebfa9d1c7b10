"""The M and point-optimal tests at every lag and rule, from one pass for each trend."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.specification import Specification
from cvgen.families.unit_root.dfgls.point_optimal import c_bar
from cvgen.families.unit_root.ng_perron.statistic import MPT, MSB, MZA, MZT, TESTS
from cvgen.lanes.arrays import LaneArray, as_lanes, matrix, vector
from cvgen.lanes.factors import solve
from cvgen.lanes.jit import helper, kernel
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.lag_regression import fit_longest, shorten
from cvgen.lanes.lag_requests import (
    OUTPUT,
    by_regression,
    deliver,
    is_used,
    lag_span,
    record_choices,
    search_ends_at,
)
from cvgen.lanes.sums import project, subtract
from cvgen.lanes.vector import Lanes, splat, sqrt
from cvgen.numerics.terms import Detrending, Terms


def prepare(specs: Sequence[Specification]) -> Kernel:
    return by_regression(specs, lambda spec: spec.trend, _build)


def _build(specs: list[Specification], requests: Integers) -> Kernel:
    terms, nobs = Terms(specs[0].trend), specs[0].length
    operators = np.array([Detrending(terms, root).operator(nobs) for root in (0.0, 1 + c_bar(terms) / nobs)])
    kinds = np.array([TESTS.index(spec.test) for spec in specs])
    return partial(_run, requests, kinds, c_bar(terms), np.ascontiguousarray(operators.mT), np.empty((0, 0)))


@kernel
def _run(
    requests: Integers,
    kinds: Integers,
    local: float,
    operators: Floats,
    no_terms: Floats,
    series: Floats,
    out: Floats,
) -> None:
    """operators[OLS or GLS, the columns or their weights, term, t]."""
    blocks, statistics, nobs = as_lanes(series), as_lanes(out), series.shape[1]
    (bottom, top), terms, none = lag_span(requests), operators.shape[2], len(no_terms)
    u, dy, factor, scratch, spare = (
        vector(nobs),
        vector(nobs),
        matrix(top + 2, top + 2),
        vector(top + 2),
        vector(top + 2),
    )
    variances, choices = vector(top + 1), vector(len(requests))
    searches = False
    for lags in range(top + 1):
        searches |= search_ends_at(requests, lags)

    for block in range(len(blocks)):
        for gls in range(0 if searches else 1, 2):
            project(blocks[block], operators[gls, 1], terms, 0, scratch)
            subtract(blocks[block], operators[gls, 0], terms, scratch, u)
            fit_longest(u, no_terms, no_terms, none, top, dy, factor, scratch, spare)
            for lags in range(top, bottom - 1, -1):
                if not gls and search_ends_at(requests, lags):
                    record_choices(requests, factor, none, lags, nobs - 1 - lags, scratch, choices)
                if gls and is_used(requests, choices, lags):
                    variances[lags] = _long_run_variance(factor, lags, nobs - 1 - lags, scratch)
                if lags > bottom:
                    shorten(u, dy, no_terms, none, lags, factor, scratch)
        deliver(requests, variances, choices, statistics, block)
        _from_variances(requests, kinds, u, local, terms - 1, statistics, block)


@helper
def _long_run_variance(factor: LaneArray, lags: int, rows: int, scratch: LaneArray) -> Lanes:
    solve(factor, 0, lags + 1, scratch)
    persistence = splat(1.0)
    for i in range(lags):
        persistence -= scratch[i]
    return factor[lags + 1, lags + 1] / (rows * persistence * persistence)


@helper
def _from_variances(
    requests: Integers,
    kinds: Integers,
    u: LaneArray,
    local: float,
    trending: int,
    statistics: LaneArray,
    block: int,
) -> None:
    """Replace each request's long-run variance by its statistic."""
    nobs, kappa = len(u), splat(0.0)
    for t in range(nobs - 1):
        kappa += u[t] * u[t]
    kappa, end, rise = kappa / nobs**2, u[nobs - 1] * u[nobs - 1] / nobs, u[nobs - 1] - u[0]
    # The squared changes cancel from S(a) - a S(1).
    optimal = (1 + local / nobs) * (u[0] * u[0] + trending * rise * rise / (nobs - 1))
    for i in range(len(requests)):
        variance = statistics[requests[i, OUTPUT], block]
        if kinds[i] == MZA:
            value = (end - variance) / (2.0 * kappa)
        elif kinds[i] == MZT:
            value = (end - variance) / (2.0 * sqrt(kappa * variance))
        elif kinds[i] == MSB:
            value = sqrt(kappa / variance)
        else:
            rest = trending * end if kinds[i] == MPT else optimal
            value = (local * local * kappa - local * end + rest) / variance
        statistics[requests[i, OUTPUT], block] = value

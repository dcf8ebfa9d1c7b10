"""The cosines do not shift into themselves as waves do, so each lag's products with them take a pass."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.specification import Specification
from cvgen.families.unit_root.bierens.statistic import trend_basis
from cvgen.lanes.arrays import LaneArray, as_lanes, matrix, vector
from cvgen.lanes.each_date import by_longest_lag
from cvgen.lanes.factors import factorise, solve
from cvgen.lanes.jit import helper, kernel
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.lag_regression import cross_products, shorten, t_ratio
from cvgen.lanes.lag_requests import by_procedure, deliver, lag_span, record_choices
from cvgen.lanes.vector import absolute, splat


def prepare(specs: Sequence[Specification]) -> Kernel:
    return by_procedure(specs, _build)


def _build(spec: Specification, requests: Integers) -> Kernel:
    """Each longest lag has a basis of its own, since the cosines are collinear where rows are few."""

    def at(top: int, some: Integers) -> Kernel:
        basis = np.ascontiguousarray(trend_basis(spec, top).T)
        return partial(_run, some, spec.option("form") == "t", basis, np.zeros((len(basis), len(basis))))

    return by_longest_lag(requests, at)


@kernel
def _run(
    requests: Integers, wants_t: bool, basis: Floats, no_shift: Floats, series: Floats, out: Floats
) -> None:
    blocks, statistics, nobs = as_lanes(series), as_lanes(out), series.shape[1]
    (bottom, top), terms = lag_span(requests), len(basis)
    size = terms + top + 2
    dy, scratch, spare, factor = vector(nobs), vector(size), vector(size), matrix(size, size)
    by_lag, choices = vector(top + 1), vector(len(requests))

    for block in range(len(blocks)):
        y = blocks[block]
        cross_products(y, basis, no_shift, terms, top, dy, factor, scratch, spare)
        _products_with_terms(y, basis, top, factor)
        factorise(factor, size, terms, scratch)
        record_choices(requests, factor, terms, top, nobs - 1 - top, scratch, choices)
        for lags in range(top, bottom - 1, -1):
            if wants_t:
                by_lag[lags] = t_ratio(factor, terms + lags, nobs - 1 - lags)
            else:
                solve(factor, terms, terms + lags + 1, scratch)
                persistence = splat(1.0)
                for i in range(terms, terms + lags):
                    persistence -= scratch[i]
                by_lag[lags] = nobs * scratch[terms + lags] / absolute(persistence)
            if lags > bottom:
                shorten(y, dy, basis, terms, lags, factor, scratch)
        deliver(requests, by_lag, choices, statistics, block)


@helper
def _products_with_terms(y: LaneArray, basis: Floats, lags: int, gram: LaneArray) -> None:
    terms = len(basis)
    for i in range(terms):
        later = splat(0.0)
        for lag in range(lags + 2):
            total = splat(0.0)
            for t in range(lags + 1, len(y)):
                total += basis[i, t] * y[t - lag]
            if lag == 1:
                gram[i, terms + lags], gram[i, terms + lags + 1] = total, later - total
            elif lag:
                gram[i, terms + lag - 2] = later - total
            later = total

"""KSS at every lag: the Dickey-Fuller cross-products, with those of the level replaced by its cube's."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.specification import Specification
from cvgen.lanes.arrays import as_lanes, matrix, vector
from cvgen.lanes.factors import factorise
from cvgen.lanes.jit import kernel
from cvgen.lanes.kernel_calls import Kernel, stack
from cvgen.lanes.lag_regression import cross_products
from cvgen.lanes.lag_requests import by_procedure, deliver, lag_span, sweep_lags
from cvgen.lanes.products import product, products_with_lags
from cvgen.lanes.sums import project, subtract
from cvgen.numerics.terms import Terms


def prepare(specs: Sequence[Specification]) -> Kernel:
    return by_procedure(specs, _build)


def _build(spec: Specification, requests: Integers) -> Kernel:
    basis = np.linalg.qr(Terms(spec.trend).columns(spec.length))[0].T
    return partial(_run, requests, stack([basis])[0], len(basis))


@kernel
def _run(requests: Integers, basis: Floats, terms: int, series: Floats, out: Floats) -> None:
    blocks, statistics = as_lanes(series), as_lanes(out)
    nobs, top = series.shape[1], lag_span(requests)[1]
    residuals, cubes, dy = vector(nobs), vector(nobs), vector(nobs)
    factor, scratch, spare = matrix(top + 2, top + 2), vector(top + 2), vector(top + 2)
    by_lag, choices = vector(top + 1), vector(len(requests))
    no_terms = np.empty((0, 0))
    none = len(no_terms)

    for block in range(len(blocks)):
        project(blocks[block], basis, terms, none, scratch)
        subtract(blocks[block], basis, terms, scratch, residuals)
        for t in range(nobs):
            cubes[t] = residuals[t] * residuals[t] * residuals[t]
        cross_products(residuals, no_terms, no_terms, none, top, dy, factor, scratch, spare)
        factor[top, top] = product(cubes[: nobs - 1], cubes, top)
        products_with_lags(cubes, dy, top, top, scratch)
        factor[top, top + 1] = scratch[0]
        for lag in range(1, top + 1):
            factor[lag - 1, top] = scratch[lag]
        factorise(factor, top + 2, none, scratch)
        sweep_lags(requests, cubes, dy, no_terms, factor, scratch, by_lag, choices)
        deliver(requests, by_lag, choices, statistics, block)

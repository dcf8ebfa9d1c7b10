"""Engle-Granger: every lag and lag rule from one pass over the residuals."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.specification import Specification
from cvgen.lanes.arrays import aligned_empty, as_lanes, matrix, vector
from cvgen.lanes.jit import kernel
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.lag_regression import fit_longest
from cvgen.lanes.lag_requests import by_procedure, deliver, lag_span, sweep_lags
from cvgen.lanes.systems import detrend_each, last_on_others, orthonormal_rows
from cvgen.numerics.terms import candidate_terms


def prepare(specs: Sequence[Specification]) -> Kernel:
    def build(spec: Specification, requests: Integers) -> Kernel:
        run = residual_tests(spec, requests)

        def without_choices(series: Floats, out: Floats) -> None:
            run(series, out)

        return without_choices

    return by_procedure(specs, build)


def residual_tests(spec: Specification, requests: Integers) -> Callable[[Floats, Floats], Floats]:
    """Like a kernel, but it returns the lags that each rule chose: choices[block, request, lane]."""
    basis, terms = orthonormal_rows(candidate_terms(spec)[0].columns(spec.length))

    def run(series: Floats, out: Floats) -> Floats:
        choices = aligned_empty(len(series), len(requests))
        _run(requests, basis, terms, np.empty((0, 0)), series, choices, out)
        return choices

    return run


@kernel
def _run(
    requests: Integers,
    basis: Floats,
    terms: int,
    no_terms: Floats,
    series: Floats,
    chosen: Floats,
    out: Floats,
) -> None:
    blocks, choices, statistics = as_lanes(series), as_lanes(chosen), as_lanes(out)
    variables, nobs, top = series.shape[1], series.shape[2], lag_span(requests)[1]
    size = variables + terms + top + 2
    plain, residuals, dy, by_lag = matrix(variables, nobs), vector(nobs), vector(nobs), vector(top + 1)
    factor, scratch, spare = matrix(size, size), vector(size), vector(size)
    for block in range(len(blocks)):
        detrend_each(blocks[block], basis, terms, scratch, plain)
        last_on_others(plain, factor, scratch, residuals)
        fit_longest(residuals, no_terms, no_terms, len(no_terms), top, dy, factor, scratch, spare)
        sweep_lags(requests, residuals, dy, no_terms, factor, scratch, by_lag, choices[block])
        deliver(requests, by_lag, choices[block], statistics, block)

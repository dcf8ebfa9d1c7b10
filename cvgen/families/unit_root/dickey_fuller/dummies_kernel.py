"""ADF with the user's own columns. Unlike trends, those do not shift into themselves from lag to lag."""

from __future__ import annotations

from functools import partial

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.specification import Specification
from cvgen.lanes.arrays import as_lanes, matrix, vector
from cvgen.lanes.factors import factorise
from cvgen.lanes.jit import kernel
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.lag_regression import sample_basis
from cvgen.lanes.lag_requests import TOP, deliver, lag_span, sweep_lags
from cvgen.lanes.systems import SystemColumns, pick, system_products
from cvgen.numerics.terms import candidate_terms


def with_dummies(spec: Specification, requests: Integers) -> Kernel:
    terms, top = candidate_terms(spec)[0], int(requests[:, TOP].max())
    layout = SystemColumns(len(terms), 1, top)
    columns = np.array([*range(len(terms)), *layout.lagged, *layout.levels, *layout.changes(0)])
    return partial(_run, requests, sample_basis(terms, spec.length, top)[0], np.eye(len(terms)), columns)


@kernel
def _run(
    requests: Integers, basis: Floats, identity: Floats, columns: Integers, series: Floats, out: Floats
) -> None:
    blocks, statistics = as_lanes(series), as_lanes(out)
    nobs, size, top = series.shape[1], len(columns), lag_span(requests)[1]
    y, dy, gram, factor = matrix(1, nobs), matrix(1, nobs), matrix(size, size), matrix(size, size)
    scratch, by_lag, choices = vector(size), vector(top + 1), vector(len(requests))
    for block in range(len(blocks)):
        for t in range(nobs):
            y[0, t] = blocks[block, t]
        system_products(y, basis, identity, top, dy, gram)
        pick(gram, columns, size, factor)
        factorise(factor, size, len(basis), scratch)
        sweep_lags(requests, y[0], dy[0], basis, factor, scratch, by_lag, choices)
        deliver(requests, by_lag, choices, statistics, block)

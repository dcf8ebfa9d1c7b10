"""Phillips-Ouliaris: both Z statistics at every bandwidth from one pass; P_u and P_z singly."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.specification import Specification
from cvgen.lanes.arrays import LaneArray, as_lanes, matrix, vector
from cvgen.lanes.factors import factorise
from cvgen.lanes.jit import helper, kernel
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.products import product
from cvgen.lanes.sums import bartlett_sums, lagged_products, project, subtract
from cvgen.lanes.systems import detrend_each, last_on_others, orthonormal_rows
from cvgen.lanes.vector import splat, sqrt
from cvgen.numerics.terms import Terms, candidate_terms

# Columns of `outputs`.
_OUTPUT, _BANDWIDTH, _IS_T_RATIO = range(3)


def prepare(specs: Sequence[Specification]) -> Kernel:
    nobs, kernels = specs[0].length, []
    outputs: dict[Terms, list[tuple[int, int, bool]]] = defaultdict(list)
    for output, spec in enumerate(specs):
        terms = candidate_terms(spec)[0]
        if spec.test in ("po", "po-z"):
            outputs[terms].append((output, spec.top_lag, spec.test == "po"))
            continue
        bases = orthonormal_rows(terms.columns(nobs))[0], *orthonormal_rows(terms.columns(nobs)[1:])
        is_trace = spec.test == "po-pz"
        kernels.append(partial(_variance_ratio, *bases, spec.top_lag, is_trace, spec.trend == "n", output))
    for terms, rows in outputs.items():
        widest = max(row[_BANDWIDTH] for row in rows)
        kernels.append(partial(_z_tests, *orthonormal_rows(terms.columns(nobs)), widest, np.array(rows)))

    def run(series: Floats, out: Floats) -> None:
        for each in kernels:
            each(series, out)

    return run


@kernel
def _z_tests(basis: Floats, terms: int, widest: int, outputs: Integers, series: Floats, out: Floats) -> None:
    blocks, statistics = as_lanes(series), as_lanes(out)
    variables, nobs = series.shape[1], series.shape[2]
    plain, factor, scratch = matrix(variables, nobs), matrix(variables, variables), vector(variables + terms)
    u, left, products, long_run = vector(nobs), vector(nobs - 1), vector(widest + 1), vector(widest + 1)
    for block in range(len(blocks)):
        detrend_each(blocks[block], basis, terms, scratch, plain)
        last_on_others(plain, factor, scratch, u)
        spread = cross = splat(0.0)
        for t in range(nobs - 1):
            spread, cross = spread + u[t] * u[t], cross + u[t] * u[t + 1]
        slope = cross / spread
        for t in range(nobs - 1):
            left[t] = u[t + 1] - slope * u[t]
        lagged_products(left, 0, widest, 0, products)
        bartlett_sums(products, widest, long_run)
        for row in range(len(outputs)):
            total = long_run[outputs[row, _BANDWIDTH]]
            corrected = slope - 1.0 - 0.5 * (total - products[0]) / spread
            scale = sqrt(spread * nobs / total) if outputs[row, _IS_T_RATIO] else splat(nobs)
            statistics[outputs[row, _OUTPUT], block] = corrected * scale


@kernel
def _variance_ratio(
    basis: Floats,
    later_basis: Floats,
    terms: int,
    bandwidth: int,
    is_trace: bool,
    from_first_value: bool,
    output: int,
    series: Floats,
    out: Floats,
) -> None:
    blocks, statistics = as_lanes(series), as_lanes(out)
    size, nobs = series.shape[1], series.shape[2]
    plain, moved, u = matrix(size, nobs), matrix(size, nobs), vector(nobs)
    rows, sums = matrix(2 * size, nobs - 1), matrix(size, nobs + bandwidth - 1)
    levels, omega, scratch = matrix(size, size), matrix(size, size), vector(size + terms)
    for block in range(len(blocks)):
        z = blocks[block]
        _innovations(z, later_basis, terms, scratch, rows)
        if is_trace and from_first_value:
            for i in range(size):
                for t in range(nobs):
                    moved[i, t] = z[i, t] - z[i, 0]
            z = moved
        detrend_each(z, basis, terms, scratch, plain)
        last_on_others(plain, levels, scratch, u)
        for i in range(size):
            if is_trace:  # the transformation that makes the levels orthogonal
                for j in range(i):
                    for t in range(nobs - 1):
                        rows[size + i, t] -= levels[j, i] * rows[size + j, t]
            # Products of moving sums carry Bartlett's weights.
            total = splat(0.0)
            for t in range(sums.shape[1]):
                if t < nobs - 1:
                    total += rows[size + i, t]
                if t > bandwidth:
                    total -= rows[size + i, t - bandwidth - 1]
                sums[i, t] = total
        ratio = splat(0.0)
        for i in range(size):
            for j in range(i, i + 1 if is_trace else size):
                omega[i, j] = product(sums[i], sums[j], 0)
            ratio += omega[i, i] / levels[i, i]
        if not is_trace:
            factorise(omega, size, 0, scratch)
            ratio = omega[size - 1, size - 1] / levels[size - 1, size - 1]
        statistics[output, block] = ratio * (nobs / (bandwidth + 1))


@helper
def _innovations(z: LaneArray, basis: Floats, terms: int, scratch: LaneArray, rows: LaneArray) -> None:
    """The second half of `rows` becomes the residuals of z_t on the terms and z_{t-1}, with y's last."""
    size, count = len(z), rows.shape[1]
    for i in range(2 * size):
        for t in range(count):
            rows[i, t] = z[(i + 1) % size, t + i // size]
        project(rows[i], basis, terms, 0, scratch)
        subtract(rows[i], basis, terms, scratch, rows[i])
    for i in range(size):
        inverse = 1.0 / product(rows[i], rows[i], 0)
        for j in range(i + 1, 2 * size):
            slope = product(rows[i], rows[j], 0) * inverse
            for t in range(count):
                rows[j, t] -= slope * rows[i, t]

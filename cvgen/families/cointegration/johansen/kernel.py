"""Johansen's eigenvalues, by Jacobi rotations in every lane. The cases share their cross-products."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.specification import Specification
from cvgen.families.cointegration.johansen.statistic import exogenous
from cvgen.lanes.arrays import LaneArray, aligned_empty, as_lanes, matrix, vector
from cvgen.lanes.factors import factorise
from cvgen.lanes.grouping_by_lag import at_chosen_lags
from cvgen.lanes.jit import helper, kernel
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.systems import SystemColumns, eliminate, pick, system_products, term_tables
from cvgen.lanes.vector import absolute, any_lane, splat, sqrt, where
from cvgen.numerics.terms import Terms, candidate_terms

# A model is a row of these, and then its columns: the free ones, the levels with any restricted term, Δz_t.
_SIZE, _FREE, _COLUMNS = range(3)
_MOST_SWEEPS = 30
# Off the diagonal, as a share of the trace. An eigenvalue errs by about its square.
_NEGLIGIBLE = 1e-9


def prepare(specs: Sequence[Specification]) -> Kernel:
    groups: dict[Specification, list[int]] = defaultdict(list)
    for output, spec in enumerate(specs):
        # A lag search and a break's terms depend on the case.
        shared = ("rank", "drift", *["case"] * (isinstance(spec.lags, int) and not spec.known_breaks))
        own = tuple(pair for pair in spec.family_options if pair[0] not in shared)
        groups[replace(spec, test="", family_options=own)].append(output)
    plans = [(outputs, *_gains_for([specs[at] for at in outputs])) for outputs in groups.values()]

    def run(series: Floats, out: Floats) -> None:
        for outputs, cases, gains_of in plans:
            gains = gains_of(series)
            for output in outputs:
                spec = specs[output]
                later = gains[cases.index(spec.option("case")), spec.option("rank") :]
                out[output] = later.sum(axis=0) if spec.test == "johansen-trace" else later[0]

    return run


def _gains_for(specs: Sequence[Specification]) -> tuple[list[int], Callable[[Floats], Floats]]:
    """The cases, and a function that gives -N log(1 - λ) as gains[case, rank, block, lane]."""
    cases, spec = (
        sorted({each.option("case") for each in specs}),
        max(specs, key=lambda one: one.option("case")),
    )
    gains = partial(_gains, spec, cases)
    if isinstance(spec.lags, int):
        return cases, partial(gains, spec.lags)
    return cases, lambda series: at_chosen_lags(series, _chosen_lags(spec, series), gains)


def _gains(spec: Specification, cases: Sequence[int], lags: int, series: Floats) -> Floats:
    (blocks, variables, nobs, _), terms, given = series.shape, candidate_terms(spec, lags)[0], exogenous(spec)
    layout, models = SystemColumns(len(terms), variables, lags), []
    for case in cases:
        restricted, changes = terms.restricted(case), layout.changes(0)
        others = [at for at in range(len(Terms(terms.trend)), len(terms)) if at not in restricted]
        free = [*range((case - 1) // 2), *others, *layout.lagged, *changes[:given]]
        columns = [*free, *layout.levels, *restricted, *changes[given:]]
        models.append([len(columns), len(free), *columns])
    table = np.array([row + [0] * (max(map(len, models)) - len(row)) for row in models])
    ratios = aligned_empty(len(cases), variables - given, blocks)
    _eigenvalues(*term_tables(terms.columns(nobs), lags), lags, table, series, ratios)
    return np.asarray((nobs - 1 - lags) * np.log1p(ratios))


def _chosen_lags(spec: Specification, series: Floats) -> Floats:
    terms, given = candidate_terms(spec)[0], exogenous(spec)
    layout, rows = SystemColumns(len(terms), spec.variables, spec.top_lag), spec.length - 1 - spec.top_lag
    columns = np.array([*range(len(terms)), *layout.levels, *layout.lagged, *layout.changes(0)])
    pivots = aligned_empty(spec.top_lag + 1, spec.variables, len(series))
    _pivots_by_lag(*term_tables(terms.columns(spec.length), spec.top_lag), columns, series, pivots)
    penalty = (2.0 if spec.lags == "aic" else np.log(rows)) * spec.variables * (spec.variables - given)
    criteria = rows * np.log(pivots[:, given:]).sum(axis=1) + penalty * np.arange(len(pivots))[:, None, None]
    return np.asarray(criteria.argmin(axis=0))


@kernel
def _pivots_by_lag(
    terms: Floats, term_products: Floats, columns: Integers, series: Floats, out: Floats
) -> None:
    """out[lags, :] multiply to the determinant of the residuals' cross-products."""
    blocks, pivots = as_lanes(series), as_lanes(out)
    variables, longest, size = series.shape[1], len(out) - 1, len(columns)
    gram, work, left = matrix(size, size), matrix(size, size), matrix(variables, variables)
    dz, scratch, changes = matrix(variables, series.shape[2]), vector(size), np.arange(size - variables, size)
    for block in range(len(blocks)):
        system_products(blocks[block], terms, term_products, longest, dz, gram)
        pick(gram, columns, size, work)
        for lags in range(longest + 1):
            stop = len(terms) + variables * (lags + 1)
            for k in range(stop - variables if lags else 0, stop):
                eliminate(work, k, size, 1.0 / work[k, k])
            pick(work, changes, variables, left)
            factorise(left, variables, 0, scratch)
            for i in range(variables):
                pivots[lags, i, block] = left[i, i]


@kernel
def _eigenvalues(
    terms: Floats, term_products: Floats, lags: int, models: Integers, series: Floats, out: Floats
) -> None:
    """out[model, i] = λ_i/(1 - λ_i), largest first."""
    blocks, ratios = as_lanes(series), as_lanes(out)
    variables = out.shape[1]
    width = len(terms) + series.shape[1] * (lags + 2)
    gram, factor, square = matrix(width, width), matrix(width, width), matrix(variables, variables)
    dz, scratch = matrix(series.shape[1], series.shape[2]), vector(width)
    for block in range(len(blocks)):
        system_products(blocks[block], terms, term_products, lags, dz, gram)
        for model in range(len(models)):
            size = models[model, _SIZE]
            pick(gram, models[model, _COLUMNS:], size, factor)
            factorise(factor, size, 0, scratch)
            _explained_over_unexplained(factor, models[model, _FREE], size, scratch, square)
            _diagonalise(square)
            for i in range(variables):
                largest = absolute(square[i, i])
                for j in range(i + 1, variables):
                    other = absolute(square[j, j])
                    square[j, j] = where(other > largest, largest, other)
                    largest = where(other > largest, other, largest)
                ratios[model, i, block] = largest


@helper
def _explained_over_unexplained(
    factor: LaneArray, first: int, size: int, scales: LaneArray, out: LaneArray
) -> None:
    """What the levels explain of Δz, in coordinates where what they leave is the identity."""
    variables = len(out)
    changes = size - variables
    for i in range(variables):
        scales[i] = 1.0 / sqrt(factor[changes + i, changes + i])
        for level in range(first, changes):
            for j in range(i):
                factor[level, changes + i] -= factor[level, changes + j] * factor[changes + j, changes + i]
        for j in range(i + 1):
            total = splat(0.0)
            for level in range(first, changes):
                total += factor[level, level] * factor[level, changes + i] * factor[level, changes + j]
            out[i, j] = out[j, i] = total * scales[i] * scales[j]


@helper
def _diagonalise(square: LaneArray) -> None:
    size, limit = len(square), splat(0.0)
    for i in range(size):
        limit += _NEGLIGIBLE * square[i, i]
    for _ in range(_MOST_SWEEPS):
        turned = False
        for p in range(size):
            for q in range(p + 1, size):
                # A lane that is done turns by exactly nothing, so its result does not depend on the others.
                corner = where(absolute(square[p, q]) > limit, square[p, q], 0.0)
                if not any_lane(absolute(corner) > 0.0):
                    continue
                turned, half = True, 0.5 * (square[q, q] - square[p, p])
                root = sqrt(half * half + corner * corner) + 1e-300
                tangent = corner / (half + where(half < 0.0, -root, root))
                cosine = 1.0 / sqrt(1.0 + tangent * tangent)
                sine = tangent * cosine
                square[p, p] -= tangent * corner
                square[q, q] += tangent * corner
                square[p, q] = square[q, p] = square[p, q] - corner
                for k in range(size):
                    if k != p and k != q:
                        one, other = square[k, p], square[k, q]
                        square[k, p] = square[p, k] = cosine * one - sine * other
                        square[k, q] = square[q, k] = sine * one + cosine * other
        if not turned:
            return

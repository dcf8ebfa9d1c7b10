"""HEGY as Wald tests in an ADF regression.

The regression with p lags spans the same columns as ADF's with period - 1 + p. A unit root at a frequency
says that the lag polynomial is zero there, which is linear in ADF's coefficients.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.specification import Specification
from cvgen.families.seasonal.hegy.parts import T_PARTS, columns_of, harmonics, terms_of
from cvgen.lanes.arrays import LaneArray, as_lanes, matrix, vector
from cvgen.lanes.factors import factorise
from cvgen.lanes.jit import helper, kernel
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.lag_regression import fit_longest, sample_basis, shorten
from cvgen.lanes.lag_requests import (
    TOP,
    by_regression,
    deliver,
    is_used,
    lag_span,
    record_choices,
    search_ends_at,
)
from cvgen.lanes.vector import Lanes, splat, sqrt


def prepare(specs: Sequence[Specification]) -> Kernel:
    return by_regression(specs, lambda spec: (terms_of(spec), spec.option("period")), _build)


def _build(specs: list[Specification], requests: Integers) -> Kernel:
    period = specs[0].option("period")
    longest = period - 1 + int(requests[:, TOP].max())
    parts = list(dict.fromkeys(spec.option("part") for spec in specs))
    spans = [
        (columns_of(part, period).start, columns_of(part, period).stop, part in T_PARTS) for part in parts
    ]
    wanted = np.array([parts.index(spec.option("part")) for spec in specs])
    basis = sample_basis(terms_of(specs[0]), specs[0].length, longest)
    return partial(_run, requests, wanted, np.array(spans), _restrictions(period, longest), *basis)


def _restrictions(period: int, lags: int) -> Floats:
    """A row for each of HEGY's columns: the level's weight, the target, and the lags' weights."""
    roots = np.exp(2j * np.pi * np.array(harmonics(period)) / period)[:, None]
    weights = np.hstack([roots, (1 - roots) * roots ** np.arange(lags + 1)])
    is_sine = (np.arange(period) % 2 == 1) & (np.arange(period) < period - 1)
    return np.ascontiguousarray(np.where(is_sine[:, None], weights.imag, weights.real))


@kernel
def _run(
    requests: Integers,
    wanted: Integers,
    spans: Integers,
    restrictions: Floats,
    basis: Floats,
    shift: Floats,
    series: Floats,
    out: Floats,
) -> None:
    blocks, statistics, nobs = as_lanes(series), as_lanes(out), series.shape[1]
    (bottom, top), terms, period = lag_span(requests), len(basis), len(restrictions)
    size = terms + period + top + 1
    dy, scratch, spare, factor = vector(nobs), vector(size), vector(size), matrix(size, size)
    solved, misses, chosen = (
        matrix(period, size),
        matrix(period + 1, period + 1),
        matrix(period + 1, period + 1),
    )
    by_lag, choices = matrix(len(spans), top + 1), vector(len(requests))

    for block in range(len(blocks)):
        y = blocks[block]
        fit_longest(y, basis, shift, terms, period - 1 + top, dy, factor, scratch, spare)
        for lags in range(top, bottom - 1, -1):
            level, rows = terms + period - 1 + lags, nobs - period - lags
            if search_ends_at(requests, lags):
                record_choices(requests, factor, level - lags, lags, rows, scratch, choices)
            if is_used(requests, choices, lags):
                _measure(factor, terms, level, restrictions, solved, scratch, misses)
                variance = factor[level + 1, level + 1] / (rows - level - 1)
                for part in range(len(spans)):
                    by_lag[part, lags] = _statistic(misses, spans[part], variance, chosen, scratch)
            if lags > bottom:
                shorten(y, dy, basis, terms, period - 1 + lags, factor, scratch)
        for i in range(len(requests)):
            deliver(requests[i : i + 1], by_lag[wanted[i]], choices[i : i + 1], statistics, block)


@helper
def _measure(
    factor: LaneArray,
    terms: int,
    level: int,
    restrictions: Floats,
    solved: LaneArray,
    scratch: LaneArray,
    misses: LaneArray,
) -> None:
    """By how much each restriction is missed, in the last column, and the misses' covariances over σ²."""
    count = len(restrictions)
    for a in range(count):
        miss = splat(-restrictions[a, 1])
        for i in range(terms, level + 1):
            value = splat(restrictions[a, 0 if i == level else i - terms + 2])
            for k in range(terms, i):
                value -= factor[k, i] * solved[a, k]
            solved[a, i] = value
            miss += value * factor[i, level + 1]
        misses[a, count] = miss
    for i in range(terms, level + 1):
        scratch[i] = 1.0 / factor[i, i]
    for a in range(count):
        for b in range(a, count):
            total = splat(0.0)
            for i in range(terms, level + 1):
                total += solved[a, i] * scratch[i] * solved[b, i]
            misses[a, b] = total


@helper
def _statistic(
    misses: LaneArray, span: Integers, variance: Lanes, chosen: LaneArray, scratch: LaneArray
) -> Lanes:
    """`span` holds the first restriction, one past the last, and whether a t ratio is wanted."""
    first, count, last = span[0], span[1] - span[0], len(misses) - 1
    if span[2]:
        return misses[first, last] / sqrt(variance * misses[first, first])
    for a in range(count):
        for b in range(a, count):
            chosen[a, b] = misses[first + a, first + b]
        chosen[a, count] = misses[first + a, last]
    chosen[count, count] = splat(0.0)  # its pivot is then the quadratic form
    factorise(chosen, count + 1, 0, scratch)
    return chosen[count, count] / (count * variance)

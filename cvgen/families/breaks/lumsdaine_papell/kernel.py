"""Lumsdaine-Papell: work done once for each date leaves a few dot products for each pair.

Every date's columns are made orthonormal, net of the trend and the lags. Wherever a later break is
not zero, an earlier one is a straight line, so the product of the two is a short dot product: of
the earlier one's coefficients on the regressors with the later one's products with them.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.specification import Specification
from cvgen.families.breaks.lumsdaine_papell.statistic import LEAST_GAP
from cvgen.lanes.arrays import LaneArray, as_lanes, matrix, vector
from cvgen.lanes.broken_trends import with_lags_at_each_date
from cvgen.lanes.grouping_by_lag import with_chosen_lags
from cvgen.lanes.jit import helper, kernel
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.lag_regression import fit_longest, sample_basis
from cvgen.lanes.lag_requests import TOP, by_procedure, deliver, is_used, split_by_lag_search
from cvgen.lanes.vector import Lanes, absolute, splat, sqrt, where
from cvgen.numerics.broken_trends import RAMP, SHAPES, STEP
from cvgen.numerics.date_search import LEAST_ROWS, Candidates
from cvgen.numerics.one_break import LINEAR_TREND

_TERMS = len(LINEAR_TREND)
# Sums of squares and the product of y_{t-1} and Δy_t, net of the regressors taken out so far.
_Tested = tuple[Lanes, Lanes, Lanes]


def prepare(specs: Sequence[Specification]) -> Kernel:
    return split_by_lag_search(specs, partial(by_procedure, build=_build), _with_lags_at_each_date)


def _with_lags_at_each_date(spec: Specification, requests: Integers) -> Kernel:
    shapes = SHAPES[str(spec.break_in)]
    return with_lags_at_each_date(spec, requests, shapes, lambda top: Candidates.of(spec, top, LEAST_GAP))


def _build(spec: Specification, requests: Integers) -> Kernel:
    dates, shapes = Candidates.of(spec, 0, LEAST_GAP).dates, np.array(SHAPES[str(spec.break_in)])
    trends = [sample_basis(LINEAR_TREND, spec.length, lags) for lags in range(requests[:, TOP].max() + 1)]
    bases, shifts = map(np.array, zip(*trends, strict=True))
    run = partial(_run, dates[0], dates[-1], shapes, bases, shifts)
    return with_chosen_lags(run, requests, LINEAR_TREND, spec.length)


@kernel
def _run(
    earliest: int,
    last: int,
    shapes: Integers,
    bases: Floats,
    shifts: Floats,
    requests: Integers,
    chosen: Floats,
    series: Floats,
    out: Floats,
) -> None:
    blocks, statistics = as_lanes(series), as_lanes(out)
    nobs, longest = series.shape[1], len(bases) - 1
    size, width = _TERMS + longest + 2, len(shapes)
    dy, factor, scratch, spare = vector(nobs), matrix(size, size), vector(size), vector(size)
    sums, earlier, later = matrix(2, size), matrix(nobs * width, size), matrix(nobs * width, size)
    by_lag = vector(longest + 1)

    for block in range(len(blocks)):
        y, choices = blocks[block], as_lanes(chosen)[block]
        for lags in range(longest + 1):
            if not is_used(requests, choices, lags):
                continue
            first, level = max(earliest, lags + 1 + LEAST_ROWS), _TERMS + lags
            fit_longest(y, bases[lags], shifts[lags], _TERMS, lags, dy, factor, scratch, spare)
            _describe_dates(
                y, dy, bases[lags], factor, level, first, last, shapes, sums, scratch, earlier, later
            )
            spread, slope = factor[level, level], factor[level, level + 1]
            tested = spread, spread * slope, factor[level + 1, level + 1] + spread * slope * slope
            if width == 1:
                least = _search_single_columns(tested, earlier, later, level, first, last)
            else:
                least = _search_double_columns(tested, earlier, later, level, first, last)
            freedom = nobs - 2 - lags - level - 2 * width
            size_of_t = sqrt(freedom * absolute(least) / (absolute(1.0 - absolute(least)) + 1e-100))
            by_lag[lags] = where(least < 0.0, -size_of_t, size_of_t)
        deliver(requests, by_lag, choices, statistics, block)


@helper
def _describe_dates(
    y: LaneArray,
    dy: LaneArray,
    basis: Floats,
    factor: LaneArray,
    level: int,
    first: int,
    last: int,
    shapes: Integers,
    sums: LaneArray,
    inverses: LaneArray,
    earlier: LaneArray,
    later: LaneArray,
) -> None:
    """Fill a row for each date and shape, so that earlier[i] · later[j] is the product of two columns.

    Past the regressors, `later` also holds the column's products with y_{t-1} and Δy_t.
    """
    for i in range(level + 2):
        sums[STEP, i] = sums[RAMP, i] = splat(0.0)
        inverses[i] = 1.0 / factor[i, i]
    height, rise = basis[0, 0], basis[1, 1] - basis[1, 0]
    for date in range(len(y) - 1, first - 1, -1):
        for i in range(level + 2):
            if i < _TERMS:
                sums[STEP, i] += basis[i, date]
            elif i == level:
                sums[STEP, i] += y[date - 1]
            else:
                sums[STEP, i] += dy[date if i > level else date - 1 - (i - _TERMS)]
            sums[RAMP, i] += sums[STEP, i]
        if date > last:
            continue
        for index in range(len(shapes)):
            column, shape = date * len(shapes) + index, shapes[index]
            for i in range(level + 2):
                total = sums[shape, i]
                for k in range(min(i, level)):
                    total -= factor[k, i] * later[column, k]
                later[column, i], earlier[column, i] = total, -total * inverses[i]
            # The line that the column follows after the break, in terms of the basis.
            if shape == STEP:
                earlier[column, 0] += 1 / height
            else:
                earlier[column, 0] -= basis[1, date - 1] / (rise * height)
                earlier[column, 1] += 1 / rise
            _orthonormalise(earlier, later, level, column, index > 0)


@helper
def _product(earlier: LaneArray, later: LaneArray, level: int, i: int, j: int) -> Lanes:
    total = earlier[i, 0] * later[j, 0] + earlier[i, 1] * later[j, 1]
    for k in range(_TERMS, level):
        total += earlier[i, k] * later[j, k]
    return total


@helper
def _orthonormalise(
    earlier: LaneArray, later: LaneArray, level: int, column: int, follows_step: bool
) -> None:
    if follows_step:
        shared = _product(earlier, later, level, column - 1, column)
        for i in range(level + 2):
            earlier[column, i] -= shared * earlier[column - 1, i]
            later[column, i] -= shared * later[column - 1, i]
    scale = 1.0 / sqrt(absolute(_product(earlier, later, level, column, column)) + 1e-100)
    for i in range(level + 2):
        earlier[column, i] *= scale
        later[column, i] *= scale


@helper
def _without(tested: _Tested, scale: Lanes, on_level: Lanes, on_change: Lanes) -> _Tested:
    """Take out a column whose sum of squares is `scale`. The result is times `scale`, to save a division."""
    level, cross, change = tested
    return (
        scale * level - on_level * on_level,
        scale * cross - on_level * on_change,
        scale * change - on_change * on_change,
    )


@helper
def _lesser(least: Lanes, tested: _Tested) -> Lanes:
    """The t ratio rises with the signed square of the correlation, which no common scale affects."""
    level, cross, change = tested
    value = cross * absolute(cross) / (level * change)
    return where(value < least, value, least)


@helper
def _search_single_columns(
    tested: _Tested, earlier: LaneArray, later: LaneArray, level: int, first: int, last: int
) -> Lanes:
    least = splat(1.0)
    for i in range(first, last - LEAST_GAP + 1):
        x, z = later[i, level], later[i, level + 1]
        left = _without(tested, splat(1.0), x, z)
        for j in range(i + LEAST_GAP, last + 1):
            shared = _product(earlier, later, level, i, j)
            on_level, on_change = later[j, level] - shared * x, later[j, level + 1] - shared * z
            least = _lesser(least, _without(left, 1.0 - shared * shared, on_level, on_change))
    return least


@helper
def _search_double_columns(
    tested: _Tested, earlier: LaneArray, later: LaneArray, level: int, first: int, last: int
) -> Lanes:
    least, change = splat(1.0), level + 1
    for i in range(2 * first, 2 * (last - LEAST_GAP) + 1, 2):
        x0, z0, x1, z1 = later[i, level], later[i, change], later[i + 1, level], later[i + 1, change]
        left = _without(_without(tested, splat(1.0), x0, z0), splat(1.0), x1, z1)
        for j in range(i + 2 * LEAST_GAP, 2 * last + 1, 2):
            # The second date's step, and then its ramp, net of the first date's two columns.
            s0, s1 = _product(earlier, later, level, i, j), _product(earlier, later, level, i + 1, j)
            r0, r1 = _product(earlier, later, level, i, j + 1), _product(earlier, later, level, i + 1, j + 1)
            step, shared, ramp = 1.0 - s0 * s0 - s1 * s1, s0 * r0 + s1 * r1, 1.0 - r0 * r0 - r1 * r1
            step_x, step_z = later[j, level] - s0 * x0 - s1 * x1, later[j, change] - s0 * z0 - s1 * z1
            ramp_x, ramp_z = later[j + 1, level] - r0 * x0 - r1 * x1, later[j + 1, change] - r0 * z0 - r1 * z1
            # The ramp net of the step too, on the scale that removing the step leaves.
            ramp_x, ramp_z = step * ramp_x + shared * step_x, step * ramp_z + shared * step_z
            rest = _without(left, step, step_x, step_z)
            least = _lesser(least, _without(rest, step * ramp - shared * shared, ramp_x, ramp_z))
    return least

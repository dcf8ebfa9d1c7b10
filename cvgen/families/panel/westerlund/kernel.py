"""One error-correction regression in each unit, and two long-run variances."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from cvgen.core.arrays import Floats, Integers
from cvgen.core.specification import Specification
from cvgen.families.panel.lane_regression import (
    bartlett_sum,
    detrend,
    fill_changes,
    fill_levels,
    fill_terms,
    fit_unit,
    from_sums,
    rule_of,
    take_out,
)
from cvgen.families.panel.spans import START, STOP, TOP, unit_table
from cvgen.families.panel.unit_regression import term_count
from cvgen.families.panel.westerlund.statistic import (
    FREEDOM,
    LEVELS,
    PRODUCTS,
    SLOPES,
    SUMS,
    T_RATIOS,
    VARIANCES,
    fixed_columns,
    formula,
)
from cvgen.lanes.arrays import as_lanes, matrix, vector
from cvgen.lanes.factors import solve
from cvgen.lanes.jit import kernel
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.vector import sqrt, where


def prepare(specs: Sequence[Specification]) -> Kernel:
    return from_sums(specs, len(SUMS), _build, formula)


def _build(spec: Specification) -> Kernel:
    options = spec.option("leads"), spec.option("bandwidth")
    return partial(_add, unit_table(spec), term_count(spec), fixed_columns(spec), rule_of(spec), *options)


@kernel
def _add(
    units: Integers,
    terms: int,
    fixed: int,
    rule: int,
    leads: int,
    bandwidth: int,
    series: Floats,
    out: Floats,
) -> None:
    panels, sums, size = as_lanes(series), as_lanes(out), series.shape[1] // len(units)
    most = fixed + size * units[:, TOP].max() + 2
    columns, left = matrix(most, series.shape[2]), vector(series.shape[2])
    factor, spare, scratch = matrix(most, most), matrix(most, most), vector(most)
    for block in range(len(panels)):
        for unit in range(len(units)):
            start, top = units[unit, START], units[unit, TOP]
            rows, level = units[unit, STOP] - start - 1, fixed + size * top
            fill_terms(terms, rows, columns)
            for i in range(size):
                values = panels[block, unit * size + i]
                fill_levels(values, start, rows, columns[terms + i - 1 if i else level])
                for lag in range(-leads if i else 0, top + 1):
                    at = fixed + size * (lag - 1) + i if lag > 0 else terms + (1 - lag) * (size - 1) + i - 1
                    column = columns[at if i or lag else level + 1]
                    fill_changes(values, start, lag, rows + min(lag, 0), column)
            lags = fit_unit(columns, rows - leads, fixed, size, top, rule, factor, spare, scratch)
            spread, slope, ssr = factor[level, level], factor[level, level + 1], factor[level + 1, level + 1]
            freedom = (rows - leads - fixed - 1) - (size + 1) * lags

            solve(factor, 0, level + 1, scratch)
            fill_levels(columns[level + 1], 0, rows, left)
            take_out(columns, 0, terms + size - 1, scratch, rows, left)
            for own in range(fixed, level + 1, size):
                take_out(columns, own, own + 1, scratch, rows, left)
            for row in range(top):
                left[row] = where(lags <= row, left[row], 0.0)
            detrend(columns[level + 1], rows, terms // 2)
            of_left = bartlett_sum(left, rows, bandwidth) / (rows - lags)
            ratio = bartlett_sum(columns[level + 1], rows, bandwidth) / (rows * of_left)

            sums[T_RATIOS, block] += slope * sqrt(spread * freedom / ssr)
            sums[SLOPES, block] += freedom * slope * sqrt(ratio)
            sums[PRODUCTS, block] += spread * slope * sqrt(ratio)
            sums[LEVELS, block] += spread
            sums[VARIANCES, block] += ssr * ratio / freedom
            sums[FREEDOM, block] += freedom

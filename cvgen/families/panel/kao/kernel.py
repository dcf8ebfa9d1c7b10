"""Every regression is pooled, so there is one pass for the slopes and another for the residuals."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial

from cvgen.core.arrays import Floats, Integers
from cvgen.core.specification import Specification
from cvgen.families.panel.kao.statistic import LAGGED_T, PLAIN_T, RATIO, SLOPE, SUMS, formula
from cvgen.families.panel.lane_regression import (
    add_freed_rows,
    add_products,
    choose,
    clear,
    detrend,
    dot,
    factorise_chosen,
    fill_adf,
    fill_levels,
    from_sums,
    rule_of,
    take_out,
)
from cvgen.families.panel.spans import START, STOP, unit_table
from cvgen.lanes.arrays import LaneArray, as_lanes, matrix, vector
from cvgen.lanes.factors import factorise, solve
from cvgen.lanes.jit import helper, kernel
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.vector import Lanes, splat, sqrt, where


def prepare(specs: Sequence[Specification]) -> Kernel:
    return from_sums(specs, len(SUMS), _build, formula)


def _build(spec: Specification) -> Kernel:
    return partial(_run, unit_table(spec), spec.top_lag, rule_of(spec), spec.option("bandwidth"))


@kernel
def _run(units: Integers, top: int, rule: int, bandwidth: int, series: Floats, out: Floats) -> None:
    panels, found, nobs = as_lanes(series), as_lanes(out), series.shape[2]
    size, width = series.shape[1] // len(units), top + 2
    most = max(size, width)
    plain, columns, starts = matrix(size, nobs), matrix(most, nobs + bandwidth), matrix(len(units), top + 1)
    gram, spare, slopes, scratch = matrix(most, most), matrix(most, most), vector(most), vector(most)
    for block in range(len(panels)):
        panel = panels[block]
        short_run = _variance_given_x(panel, units, 0, columns, gram, scratch)
        found[RATIO, block] = short_run / _variance_given_x(panel, units, bandwidth, columns, gram, scratch)
        clear(gram, size)
        for unit in range(len(units)):
            add_products(plain, size, 0, _centre(panel, units, unit, plain), gram)
        factorise(gram, size, 0, scratch)
        solve(gram, 0, size - 1, slopes)

        clear(gram, width)
        levels = products = changes = splat(0.0)
        every_row = common_rows = 0
        for unit in range(len(units)):
            rows = _centre(panel, units, unit, plain) - 1
            take_out(plain, 0, size - 1, slopes, rows + 1, plain[size - 1])
            fill_levels(plain[size - 1], 0, min(top, rows) + 1, starts[unit])
            fill_adf(plain[size - 1], 0, rows, 0, top, columns)
            add_products(columns, width, top, rows, gram)
            levels += dot(columns[top], columns[top], 0, rows)
            products += dot(columns[top], columns[top + 1], 0, rows)
            changes += dot(columns[top + 1], columns[top + 1], 0, rows)
            every_row, common_rows = every_row + rows, common_rows + max(rows - top, 0)
        found[SLOPE, block] = slope = products / levels
        found[PLAIN_T, block] = slope * sqrt(levels * (every_row - 1) / (changes - slope * products))

        lags = choose(gram, 0, 1, top, common_rows, rule, spare, scratch)
        used = splat(common_rows)
        for unit in range(len(units)):
            early = min(top, units[unit, STOP] - units[unit, START] - 1)
            fill_adf(starts[unit], 0, early, 0, top, columns)
            add_freed_rows(columns, width, early, lags, gram)
            used += where(lags < early, early - lags, 0.0)
        factorise_chosen(gram, width, 0, 1, top, lags, scratch)
        precision = gram[top, top] * (used - lags - 1) / gram[top + 1, top + 1]
        found[LAGGED_T, block] = gram[top, top + 1] * sqrt(precision)


@helper
def _centre(panel: LaneArray, units: Integers, unit: int, plain: LaneArray) -> int:
    """plain = the unit's series less their means, with y last. Returns their length."""
    size, nobs = len(plain), units[unit, STOP] - units[unit, START]
    for i in range(size):
        fill_levels(panel[unit * size + (i + 1) % size], units[unit, START], nobs, plain[i])
        detrend(plain[i], nobs, 1)
    return nobs  # type: ignore[no-any-return]


@helper
def _variance_given_x(
    panel: LaneArray, units: Integers, bandwidth: int, columns: LaneArray, gram: LaneArray, scratch: LaneArray
) -> Lanes:
    """A moving sum of changes is a longer difference, cut short at the ends of the sample."""
    size = len(panel) // len(units)
    clear(gram, size)
    for unit in range(len(units)):
        start, last = units[unit, START], units[unit, STOP] - 1
        rows, scale = last - start + bandwidth, 1 / math.sqrt((last - start) * (bandwidth + 1))
        for i in range(size):
            y = panel[unit * size + (i + 1) % size]
            for row in range(rows):
                t = start + row + 1
                columns[i, row] = scale * (y[min(t, last)] - y[max(t - bandwidth - 1, start)])
        add_products(columns, size, 0, rows, gram)
    factorise(gram, size, 0, scratch)
    return gram[size - 1, size - 1]

"""The lags come from each unit's ADF regression, and the sums from a second regression with those lags."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.specification import Specification
from cvgen.families.panel.breitung.statistic import EV, SUMS, VV, formula
from cvgen.families.panel.lane_regression import (
    FIXED,
    add_freed_rows,
    add_products,
    choose,
    clear,
    factorise_chosen,
    fill_adf,
    from_sums,
    rule_of,
    take_out,
)
from cvgen.families.panel.unit_regression import term_count
from cvgen.lanes.arrays import LaneArray, as_lanes, matrix, vector
from cvgen.lanes.factors import solve
from cvgen.lanes.jit import helper, kernel
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.vector import Lanes, splat, where


def prepare(specs: Sequence[Specification]) -> Kernel:
    return from_sums(specs, len(SUMS), _build, formula)


def _build(spec: Specification) -> Kernel:
    later = np.arange(spec.length - 2.0, 0, -1)
    return partial(_add, term_count(spec), spec.top_lag, rule_of(spec), np.sqrt(later / (later + 1)))


@kernel
def _add(terms: int, top: int, rule: int, weights: Floats, series: Floats, out: Floats) -> None:
    panels, sums, rows = as_lanes(series), as_lanes(out), series.shape[2] - 1
    most, fixed = terms + top + 2, terms - 1
    columns, factor, spare, scratch = matrix(most, rows), matrix(most, most), matrix(most, most), vector(most)
    level = fixed + top
    for block in range(len(panels)):
        for unit in range(series.shape[1]):
            y, lags = panels[block, unit], splat(top)
            if rule != FIXED:
                fill_adf(y, 0, rows, terms, top, columns)
                clear(factor, most)
                add_products(columns, most, top, rows, factor)
                lags = choose(factor, terms, 1, top, rows - top, rule, spare, scratch)
            fill_adf(y, 0, rows, fixed, top, columns)
            first = y[top]
            for fewer in range(top):
                first = where(lags == fewer, y[fewer], first)
            for row in range(rows):
                # With a trend the level is no regressor, and the change takes its place.
                columns[level, row] = columns[level + 1, row] if fixed else y[row] - first
            size = top + 2
            clear(factor, size)
            add_products(columns, size, top, rows, factor)
            add_freed_rows(columns, size, top, lags, factor)
            factorise_chosen(factor, size, fixed, 1, top, lags, scratch)
            ssr = factor[size - 1, size - 1]
            if fixed:
                solve(factor, 0, level, scratch)
                take_out(columns, 0, level, scratch, rows, columns[level])
                products, spread = _forward_products(columns[level], lags, weights)
            else:
                spread, slope = factor[level, level], factor[level, level + 1]
                products = slope * spread
                ssr += slope * products
            weight = ((rows - 1) - lags) / ssr
            sums[EV, block] += weight * products
            sums[VV, block] += weight * spread


@helper
def _forward_products(filtered: LaneArray, lags: Lanes, weights: Floats) -> tuple[Lanes, Lanes]:
    """The level stays at zero until a lane's first row, so earlier rows add nothing."""
    level = products = spread = splat(0.0)
    for row in range(len(weights)):
        change = where(lags <= row, filtered[row], 0.0)
        products += weights[row] * (change + (level + change) * (1 / (len(weights) - row))) * level
        spread += level * level
        level += change
    return products, spread

"""Four regressions in each unit: of y on x, of their changes, and of the residuals without lags and with."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from cvgen.core.arrays import Floats, Integers
from cvgen.core.specification import Specification
from cvgen.families.panel.lane_regression import (
    bartlett_sum,
    detrend,
    dot,
    fill_adf,
    fill_changes,
    fill_levels,
    fit_unit,
    from_sums,
    keep_residuals,
    rule_of,
)
from cvgen.families.panel.pedroni.statistic import (
    ADF,
    ADF_LEVELS,
    ADF_PRODUCTS,
    ADF_VARIANCES,
    LEVELS,
    PRODUCTS,
    RHO,
    SUMS,
    VARIANCES,
    T,
    formula,
)
from cvgen.families.panel.spans import START, STOP, TOP, unit_table
from cvgen.families.panel.unit_regression import term_count
from cvgen.lanes.arrays import as_lanes, matrix, vector
from cvgen.lanes.jit import kernel
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.vector import sqrt


def prepare(specs: Sequence[Specification]) -> Kernel:
    return from_sums(specs, len(SUMS), _build, formula)


def _build(spec: Specification) -> Kernel:
    return partial(_add, unit_table(spec), term_count(spec), rule_of(spec), spec.option("bandwidth"))


@kernel
def _add(units: Integers, terms: int, rule: int, bandwidth: int, series: Floats, out: Floats) -> None:
    panels, sums, size = as_lanes(series), as_lanes(out), series.shape[1] // len(units)
    most = max(size, units[:, TOP].max() + 2)
    plain, columns = matrix(size, series.shape[2]), matrix(most, series.shape[2])
    factor, spare, scratch = matrix(most, most), matrix(most, most), vector(most)
    for block in range(len(panels)):
        for unit in range(len(units)):
            start, top = units[unit, START], units[unit, TOP]
            rows = units[unit, STOP] - start - 1
            for i in range(size):
                values = panels[block, unit * size + (i + 1) % size]
                fill_levels(values, start, rows + 1, plain[i])
                detrend(plain[i], rows + 1, terms)
                fill_changes(values, start, 0, rows, columns[i])
            keep_residuals(plain, size, rows + 1, factor, scratch)
            keep_residuals(columns, size, rows, factor, scratch)
            weight = rows / bartlett_sum(columns[size - 1], rows, bandwidth)

            fill_adf(plain[size - 1], 0, rows, 0, top, columns)
            lags = fit_unit(columns, rows, 0, 1, top, rule, factor, spare, scratch)
            spread, slope = factor[top, top], factor[top, top + 1]
            variance = factor[top + 1, top + 1] / (rows - lags)
            sums[ADF_LEVELS, block] += weight * spread
            sums[ADF_PRODUCTS, block] += weight * spread * slope
            sums[ADF_VARIANCES, block] += weight * variance
            sums[ADF, block] += slope * sqrt(spread / variance)

            level, change = columns[top], columns[top + 1]
            levels, products = dot(level, level, 0, rows), dot(level, change, 0, rows)
            slope = products / levels
            for row in range(rows):
                change[row] -= slope * level[row]
            long_run = bartlett_sum(change, rows, bandwidth)
            products -= 0.5 * (long_run - dot(change, change, 0, rows))
            sums[LEVELS, block] += weight * levels
            sums[PRODUCTS, block] += weight * products
            sums[VARIANCES, block] += weight * long_run / rows
            sums[RHO, block] += (rows + 1) * products / levels
            sums[T, block] += products / sqrt(long_run * levels / rows)

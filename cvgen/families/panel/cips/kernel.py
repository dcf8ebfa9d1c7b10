"""The panel's means at each date, and then each unit's regression with them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from cvgen.core.arrays import Floats, Integers
from cvgen.core.specification import Specification
from cvgen.families.panel.cips.statistic import averaging, from_entry
from cvgen.families.panel.lane_regression import (
    fill_changes,
    fill_levels,
    fill_terms,
    fit_unit,
    from_sums,
    rule_of,
)
from cvgen.families.panel.spans import START, STOP, TOP, unit_table
from cvgen.families.panel.unit_regression import term_count
from cvgen.lanes.arrays import LaneArray, as_lanes, matrix, vector
from cvgen.lanes.jit import helper, kernel
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.vector import splat, sqrt


def prepare(specs: Sequence[Specification]) -> Kernel:
    return from_sums(specs, 1, _build, lambda sums, spec: sums[0] / spec.variables)


def _build(spec: Specification) -> Kernel:
    return partial(
        _add, unit_table(spec), term_count(spec), rule_of(spec), from_entry(spec), *averaging(spec)
    )


@kernel
def _add(
    units: Integers,
    terms: int,
    rule: int,
    from_entry: bool,
    needs: Integers,
    shares: Floats,
    steps: Floats,
    series: Floats,
    out: Floats,
) -> None:
    panels, sums, dates = as_lanes(series), as_lanes(out), len(steps)
    fixed, most = terms + 2, terms + 2 * len(needs)
    means, columns = matrix(len(needs), dates), matrix(most, dates)
    factor, spare, scratch = matrix(most, most), matrix(most, most), vector(most)
    for block in range(len(panels)):
        _average(panels[block], units, from_entry, needs, shares, steps, means)
        for unit in range(len(units)):
            y, start, top = panels[block, unit], units[unit, START], units[unit, TOP]
            rows, level = units[unit, STOP] - start - 1, fixed + 2 * top
            # The terms and the means are the same throughout a group of units.
            if unit == 0 or start != units[unit - 1, START] or units[unit, STOP] != units[unit - 1, STOP]:
                fill_terms(terms, rows, columns)
                for row in range(top + 2):
                    fill_levels(means[row], start, rows, columns[terms + (2 * row - 1 if row else 0)])
            for lag in range(top + 1):
                fill_changes(y, start, lag, rows, columns[terms + 2 * lag if lag else level + 1])
            fill_levels(y, start, rows, columns[level])
            lags = fit_unit(columns, rows, fixed, 2, top, rule, factor, spare, scratch)
            freedom = (rows - fixed - 1) - 3 * lags
            precision = factor[level, level] * freedom / factor[level + 1, level + 1]
            sums[0, block] += factor[level, level + 1] * sqrt(precision)


@helper
def _average(
    panel: LaneArray,
    units: Integers,
    from_entry: bool,
    needs: Integers,
    shares: Floats,
    steps: Floats,
    means: LaneArray,
) -> None:
    for row in range(len(needs)):
        for t in range(len(steps)):
            means[row, t] = splat(0.0)
    squares, count = splat(0.0), 0
    for unit in range(len(units)):
        y, start, last = panel[unit], units[unit, START], units[unit, STOP] - 1
        origin = y[start] if from_entry else splat(0.0)
        for t in range(start + needs[0], last):
            means[0, t] += y[t] - origin
        for t in range(start, last):
            change = y[t + 1] - y[t]
            squares += change * change
            for row in range(1, len(needs)):
                if start + needs[row] <= t + row - 1 < last:
                    means[row, t + row - 1] += change
        count += last - start
    typical = sqrt(squares * (1 / count))
    for t in range(len(steps)):
        for row in range(len(needs)):
            means[row, t] *= shares[row, t]
        means[0, t] += steps[t] * typical

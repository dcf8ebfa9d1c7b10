"""Correlations summed a group of units at a time, so that a balanced panel costs one pass over its values."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.specification import Specification
from cvgen.families.panel.cd.statistic import of_adf, overlaps
from cvgen.families.panel.lane_regression import (
    detrend,
    dot,
    fill_adf,
    fill_levels,
    fit_unit,
    from_sums,
    rule_of,
    take_out,
)
from cvgen.families.panel.spans import START, STOP, TOP, unit_table
from cvgen.families.panel.unit_regression import term_count
from cvgen.lanes.arrays import LaneArray, as_lanes, matrix, vector
from cvgen.lanes.factors import solve
from cvgen.lanes.jit import helper, kernel
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.vector import Lanes, splat, sqrt


def prepare(specs: Sequence[Specification]) -> Kernel:
    return from_sums(specs, 1, _build, lambda sums, spec: np.abs(sums[0]) / math.sqrt(overlaps(spec)[1]))


def _build(spec: Specification) -> Kernel:
    return partial(_add, unit_table(spec), overlaps(spec)[0], term_count(spec), rule_of(spec), of_adf(spec))


@kernel
def _add(
    units: Integers, windows: Integers, terms: int, rule: int, adf: bool, series: Floats, out: Floats
) -> None:
    panels, sums, nobs = as_lanes(series), as_lanes(out), series.shape[2]
    most = terms + units[:, TOP].max() + 2
    columns, factor, spare, scratch = matrix(most, nobs), matrix(most, most), matrix(most, most), vector(most)
    residuals, own, others = matrix(len(units), nobs), vector(nobs), vector(nobs)
    for block in range(len(panels)):
        for unit in range(len(units)):
            start, stop, top = units[unit, START], units[unit, STOP], units[unit, TOP]
            rows, last = stop - start - adf, terms + top + 1
            if adf:
                fill_adf(panels[block, unit], start, rows, terms, top, columns)
                fit_unit(columns, rows, terms, 1, top, rule, factor, spare, scratch)
                solve(factor, 0, last, scratch)
                take_out(columns, 0, last, scratch, rows, columns[last])
            else:
                fill_levels(panels[block, unit], start, rows, columns[last])
                detrend(columns[last], rows, terms)
            for row in range(rows):
                residuals[unit, stop - rows + row] = columns[last, row]
        for pair in range(len(windows)):
            first, stop = windows[pair, 4], windows[pair, 5]
            squares = _add_scores(residuals, windows[pair, 0], windows[pair, 1], first, stop, own)
            if windows[pair, 0] == windows[pair, 2]:
                total = 0.5 * (dot(own, own, first, stop) - squares)
            else:
                _add_scores(residuals, windows[pair, 2], windows[pair, 3], first, stop, others)
                total = dot(own, others, first, stop)
            sums[0, block] += total * math.sqrt(stop - first)


@helper
def _add_scores(residuals: LaneArray, low: int, high: int, first: int, stop: int, out: LaneArray) -> Lanes:
    """out = the sum of units low..high - 1, each centred and of length one. Returns their squared lengths."""
    lengths = splat(0.0)
    for t in range(first, stop):
        out[t] = splat(0.0)
    for unit in range(low, high):
        total = squares = splat(0.0)
        for t in range(first, stop):
            total += residuals[unit, t]
        mean = total * (1 / (stop - first))
        for t in range(first, stop):
            centred = residuals[unit, t] - mean
            squares += centred * centred
        scale = 1.0 / sqrt(squares + 1e-20 * total * mean + 1e-300)
        for t in range(first, stop):
            out[t] += scale * (residuals[unit, t] - mean)
        lengths += squares * scale * scale
    return lengths

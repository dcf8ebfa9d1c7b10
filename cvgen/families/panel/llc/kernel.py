"""Each unit's ADF regression and long-run variance, added up."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from cvgen.core.arrays import Floats
from cvgen.core.specification import Specification
from cvgen.families.panel.lane_regression import bartlett_sum, detrend, fill_adf, fit_unit, from_sums, rule_of
from cvgen.families.panel.llc.statistic import EE, EV, RATIOS, ROWS, SUMS, VV, corrects_freedom, formula
from cvgen.families.panel.unit_regression import term_count
from cvgen.lanes.arrays import as_lanes, matrix, vector
from cvgen.lanes.jit import kernel
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.vector import sqrt


def prepare(specs: Sequence[Specification]) -> Kernel:
    return from_sums(specs, len(SUMS), _build, formula)


def _build(spec: Specification) -> Kernel:
    return partial(
        _add, term_count(spec), spec.top_lag, rule_of(spec), spec.option("bandwidth"), corrects_freedom(spec)
    )


@kernel
def _add(
    terms: int, top: int, rule: int, bandwidth: int, corrects: bool, series: Floats, out: Floats
) -> None:
    panels, sums, rows = as_lanes(series), as_lanes(out), series.shape[2] - 1
    level, size = terms + top, terms + top + 2
    columns, factor, spare, scratch = matrix(size, rows), matrix(size, size), matrix(size, size), vector(size)
    for block in range(len(panels)):
        for unit in range(series.shape[1]):
            fill_adf(panels[block, unit], 0, rows, terms, top, columns)
            lags = fit_unit(columns, rows, terms, 1, top, rule, factor, spare, scratch)
            spread, slope, ssr = factor[level, level], factor[level, level + 1], factor[level + 1, level + 1]
            weight = (rows - 2 * lags - (terms + 1) if corrects else rows - lags) / ssr
            detrend(columns[level + 1], rows, terms)
            sums[VV, block] += weight * spread
            sums[EV, block] += weight * spread * slope
            sums[EE, block] += weight * (ssr + spread * slope * slope)
            sums[RATIOS, block] += sqrt(weight * bartlett_sum(columns[level + 1], rows, bandwidth) / rows)
            sums[ROWS, block] += rows - lags

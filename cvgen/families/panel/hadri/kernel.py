"""Each unit's partial sums and long-run variance, added up."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from cvgen.core.arrays import Floats, Integers
from cvgen.core.specification import Specification
from cvgen.families.panel.hadri.statistic import NUMERATORS, RATIOS, SUMS, VARIANCES, formula, terms_counted
from cvgen.families.panel.lane_regression import bartlett_sum, detrend, fill_levels, from_sums
from cvgen.families.panel.spans import START, STOP, TOP, unit_table
from cvgen.families.panel.unit_regression import term_count
from cvgen.lanes.arrays import as_lanes, vector
from cvgen.lanes.jit import kernel
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.vector import splat


def prepare(specs: Sequence[Specification]) -> Kernel:
    return from_sums(
        specs,
        len(SUMS),
        lambda spec: partial(_add, unit_table(spec), term_count(spec), terms_counted(spec)),
        formula,
    )


@kernel
def _add(units: Integers, terms: int, counted: int, series: Floats, out: Floats) -> None:
    panels, sums, residuals = as_lanes(series), as_lanes(out), vector(series.shape[2])
    for block in range(len(panels)):
        for unit in range(len(units)):
            nobs = units[unit, STOP] - units[unit, START]
            fill_levels(panels[block, unit], units[unit, START], nobs, residuals)
            detrend(residuals, nobs, terms)
            running = squares = splat(0.0)
            for t in range(nobs):
                running += residuals[t]
                squares += running * running
            numerator = squares * (1 / (nobs * nobs))
            variance = bartlett_sum(residuals, nobs, units[unit, TOP]) * (1 / (nobs - counted))
            sums[RATIOS, block] += numerator / variance
            sums[NUMERATORS, block] += numerator
            sums[VARIANCES, block] += variance

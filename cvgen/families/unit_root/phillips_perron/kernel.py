"""Phillips-Perron Z_t and Z_alpha: every trend and bandwidth at one T."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.specification import Specification
from cvgen.lanes.arrays import as_lanes, vector
from cvgen.lanes.jit import kernel
from cvgen.lanes.kernel_calls import Kernel, stack
from cvgen.lanes.sums import bartlett_sums, lagged_product, lagged_products, project, subtract
from cvgen.lanes.vector import splat, sqrt
from cvgen.numerics.terms import terms_at

# Columns of `models`: deterministic terms, and the widest bandwidth.
_TERMS, _WIDEST = range(2)
# Columns of `outputs`.
_MODEL, _BANDWIDTH, _IS_T_RATIO = range(3)


def prepare(specs: Sequence[Specification]) -> Kernel:
    each = list(dict.fromkeys(map(terms_at, specs)))
    bases = [np.linalg.qr(terms.columns(specs[0].length)[1:])[0].T for terms in each]
    models = [(len(terms), max(s.top_lag for s in specs if terms_at(s) == terms)) for terms in each]
    outputs = [(each.index(terms_at(spec)), spec.top_lag, spec.test == "pp") for spec in specs]
    return partial(_run, np.array(models), np.array(outputs), stack(bases))


@kernel
def _run(models: Integers, outputs: Integers, bases: Floats, series: Floats, out: Floats) -> None:
    blocks, statistics = as_lanes(series), as_lanes(out)
    rows = series.shape[1] - 1
    level, residuals, coefficients = vector(rows), vector(rows), vector(bases.shape[1])
    products, long_run = vector(rows), vector(rows)

    for block in range(len(blocks)):
        before, after = blocks[block][:rows], blocks[block][1:]
        for trend in range(len(models)):
            terms, top, basis = models[trend, _TERMS], models[trend, _WIDEST], bases[trend]
            project(before, basis, terms, 0, coefficients)
            subtract(before, basis, terms, coefficients, level)
            project(after, basis, terms, 0, coefficients)
            subtract(after, basis, terms, coefficients, residuals)
            spread, cross = lagged_product(level, 0, 0), splat(0.0)
            for t in range(rows):
                cross += level[t] * residuals[t]
            root = cross / spread
            for t in range(rows):
                residuals[t] -= root * level[t]
            lagged_products(residuals, 0, top, 0, products)
            bartlett_sums(products, top, long_run)

            for output in range(len(outputs)):
                if outputs[output, _MODEL] != trend:
                    continue
                total = long_run[outputs[output, _BANDWIDTH]]
                correction = 0.5 * (total - products[0]) / spread
                if outputs[output, _IS_T_RATIO]:
                    corrected = (root - 1) * np.sqrt(rows - terms - 1.0) - correction * np.sqrt(float(rows))
                    statistics[output, block] = corrected * sqrt(spread / total)
                else:
                    statistics[output, block] = rows * (root - 1 - correction)

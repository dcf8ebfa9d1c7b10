"""Each model's GLS residual sum of squares, in one pass over the series. numpy then averages likelihoods."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.specification import Specification
from cvgen.families.unit_root.likelihood_ratio.likelihood import Likelihoods
from cvgen.families.unit_root.likelihood_ratio.statistic import ratio_at
from cvgen.lanes.arrays import as_lanes, vector
from cvgen.lanes.jit import kernel
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.sums import project, subtract
from cvgen.lanes.vector import splat


def prepare(specs: Sequence[Specification]) -> Kernel:
    ratios = [ratio_at(spec.trend, spec.length) for spec in specs]

    def run(series: Floats, out: Floats) -> None:
        for ratio, statistics in zip(ratios, out, strict=True):
            statistics[:] = ratio.from_logs(log_likelihoods(ratio.likelihoods, series)).reshape(
                statistics.shape
            )

    return run


def log_likelihoods(likelihoods: Likelihoods, series: Floats) -> Floats:
    """result[model, replication], for series[block, t, lane]."""
    blocks, _, lanes = series.shape
    squares = np.empty((len(likelihoods.filters), blocks, lanes))
    _squares(likelihoods.terms, likelihoods.filters, likelihoods.bases, series, squares)
    return likelihoods.from_squares(squares.reshape(len(squares), -1))


@kernel
def _squares(terms: Floats, filters: Floats, bases: Floats, series: Floats, out: Floats) -> None:
    blocks, squares = as_lanes(series), as_lanes(out)
    nobs, count = series.shape[1], len(terms)
    y, coefficients = vector(nobs), vector(count)

    for block in range(len(blocks)):
        # The terms change no result, but a steep trend would cost digits.
        project(blocks[block], terms, count, 0, coefficients)
        subtract(blocks[block], terms, count, coefficients, y)
        for model in range(len(filters)):
            taps, basis = filters[model], bases[model]
            total = on_first = on_last = white = y1 = y2 = y3 = splat(0.0)
            for t in range(nobs):
                y0 = y[t]
                filtered = taps[t, 0] * y0 + taps[t, 1] * y1 + taps[t, 2] * y2 + taps[t, 3] * y3
                white = filtered + taps[t, 4] * white
                total = total + white * white
                on_first = on_first + basis[0, t] * white
                on_last = on_last + basis[count - 1, t] * white
                y1, y2, y3 = y0, y1, y2
            squares[model, block] = total - on_first * on_first - (count - 1) * on_last * on_last

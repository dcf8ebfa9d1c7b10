"""Both regressions at every lag, each from one pass."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from cvgen.core.arrays import Floats, Integers
from cvgen.core.specification import Specification
from cvgen.families.unit_root.phi.statistic import RESTRICTED
from cvgen.lanes.arrays import as_lanes, matrix, vector
from cvgen.lanes.jit import kernel
from cvgen.lanes.kernel_calls import Kernel
from cvgen.lanes.lag_regression import fit_longest, sample_basis, shorten
from cvgen.lanes.lag_requests import TOP, by_procedure, deliver, lag_span, record_choices, search_ends_at
from cvgen.lanes.vector import absolute
from cvgen.numerics.terms import Terms


def prepare(specs: Sequence[Specification]) -> Kernel:
    return by_procedure(specs, _build)


def _build(spec: Specification, requests: Integers) -> Kernel:
    top = int(requests[:, TOP].max())
    full, smaller = (
        sample_basis(terms, spec.length, top) for terms in (Terms(spec.trend), RESTRICTED[spec.test])
    )
    return partial(_run, requests, *full, *smaller)


@kernel
def _run(
    requests: Integers,
    basis: Floats,
    shift: Floats,
    kept: Floats,
    kept_shift: Floats,
    series: Floats,
    out: Floats,
) -> None:
    blocks, statistics, nobs = as_lanes(series), as_lanes(out), series.shape[1]
    (bottom, top), terms, fewer = lag_span(requests), len(basis), len(kept)
    size = terms + top + 2
    dy, scratch, spare, full, smaller = (
        vector(nobs),
        vector(size),
        vector(size),
        matrix(size, size),
        matrix(size, size),
    )
    by_lag, choices = vector(top + 1), vector(len(requests))

    for block in range(len(blocks)):
        y = blocks[block]
        fit_longest(y, basis, shift, terms, top, dy, full, scratch, spare)
        fit_longest(y, kept, kept_shift, fewer, top, dy, smaller, scratch, spare)
        for lags in range(top, bottom - 1, -1):
            level, rows = fewer + lags, nobs - 1 - lags
            ssr, slope = full[terms + lags + 1, terms + lags + 1], smaller[level, level + 1]
            explained = smaller[level + 1, level + 1] + smaller[level, level] * slope * slope - ssr
            by_lag[lags] = absolute(explained) / ssr * ((rows - terms - lags - 1) / (1 + terms - fewer))
            if search_ends_at(requests, lags):
                record_choices(requests, full, terms, lags, rows, scratch, choices)
            if lags > bottom:
                shorten(y, dy, basis, terms, lags, full, scratch)
                shorten(y, dy, kept, fewer, lags, smaller, scratch)
        deliver(requests, by_lag, choices, statistics, block)

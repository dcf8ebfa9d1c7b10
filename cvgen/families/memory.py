"""The bytes that a test will hold at its peak, judged before anything runs."""

from __future__ import annotations

from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.families.sizes import BLOCK_ROWS, SYSTEM_MODEL_LAGS, Sizes

_FLOAT, _LANES = 8, 16
# Short series are drawn many at a time.
_CHUNK_BYTES = 2**24


def statistic_bytes(spec: Specification) -> float:
    """For the statistic, the checks of the data and the fit of a null, which come one after another."""
    sizes, nobs = Sizes.of(spec), spec.length
    copies = 30 if spec.is_panel else 8  # a panel's units are all worked on at once
    numbers: float = nobs * (copies * spec.variables + 4 * sizes.terms)
    if sizes.series == 1:
        numbers += 3 * min(nobs, BLOCK_ROWS) * sizes.columns
    else:
        numbers += nobs * max(4 * sizes.columns, 5 * sizes.system_columns(SYSTEM_MODEL_LAGS))
    return _FLOAT * (numbers + 4 * sizes.columns**2) + TESTS[spec.test].cost.search_memory(spec)


def kernel_bytes(spec: Specification) -> float:
    """For one thread."""
    sizes, nobs = Sizes.of(spec), spec.length
    each_lane = 4 * nobs * spec.variables + 3 * sizes.columns**2
    shared = 4 * nobs * sizes.candidates * sizes.terms
    return _CHUNK_BYTES + _FLOAT * (_LANES * each_lane + shared) + TESTS[spec.test].cost.kernel_memory(spec)


def result_bytes(spec: Specification, replications: int = 0) -> float:
    """What a result keeps: the data, the residuals as JSON, and any draws from a fitted null."""
    return _FLOAT * (8 * spec.length + 4 * replications * len(TESTS[spec.test].null.kinds))

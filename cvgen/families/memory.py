"""The bytes that a test will hold at its peak, judged before anything runs.

Sizes follow from the regression's degrees of freedom, so they cover any lags, dummies and further columns.
"""

from __future__ import annotations

from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification

_FLOAT = 8
_DESIGN_COPIES = 4


def regressors(spec: Specification) -> int:
    """The columns of the longest regression: what it loses in degrees of freedom, less its lost rows."""
    definition = TESTS[spec.test]
    lags = spec.top_lag if definition.searches_lags else 0
    return max(spec.length - lags - definition.statistic.freedom(spec, lags), 1)


def statistic_bytes(spec: Specification) -> float:
    return _FLOAT * _DESIGN_COPIES * spec.length * (regressors(spec) + spec.variables)


def kernel_bytes(spec: Specification) -> float:
    """For one thread."""
    return _FLOAT * 16 * (4 * spec.length * spec.variables + 3 * regressors(spec) ** 2)


def draws_bytes(spec: Specification, replications: int) -> float:
    """What a fitted null keeps for as long as its result lives."""
    return _FLOAT * 4 * replications * len(TESTS[spec.test].null.kinds)

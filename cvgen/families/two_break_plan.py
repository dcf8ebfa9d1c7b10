"""The cells that the tests with two breaks tabulate."""

from __future__ import annotations

from cvgen.core.specification import Specification
from cvgen.numerics.lag_rules import schwert_lags

# Lengths past the consecutive ones are spread over the ways that a trim can round.
SIZES = (
    *range(20, 41),
    *(43, 46, 47, 50, 53, 57, 60, 66, 73, 80, 93, 100, 119, 140, 166),
    *(200, 259, 360, 500, 700),
)
# The default, and the one that published tables use.
TRIMS = (0.15, 0.1)
LONGEST_WITH_LAGS = 360
_LONGEST_WITH_EVERY_LAG = 60


def tabulates_pairs(spec: Specification) -> bool:
    """The second trim is tabulated without lags, and only as far as published tables go."""
    if spec.trim != TRIMS[0]:
        return spec.lags == 0 and spec.nobs <= 140
    if spec.lags == 0:
        return True
    return spec.nobs <= LONGEST_WITH_LAGS and (isinstance(spec.lags, str) or _takes_its_turn(spec))


def replications_with_lags(spec: Specification) -> int:
    """Short lengths stand alone. In longer ones a rule gets more than each of the many fixed lags."""
    if spec.nobs <= 40:
        return 2**17
    if isinstance(spec.lags, str):
        return 2**17 if spec.nobs <= 140 else 2**16 if spec.nobs < LONGEST_WITH_LAGS else 2**15
    return 2**16 if spec.nobs <= 140 else 2**14


def _takes_its_turn(spec: Specification) -> bool:
    """Each lag costs a search of its own, so neighbouring lengths share out the middling ones."""
    if spec.nobs <= _LONGEST_WITH_EVERY_LAG or spec.top_lag in (1, schwert_lags(spec.length)):
        return True
    return spec.top_lag % 3 == sum(size < spec.nobs for size in SIZES) % 3

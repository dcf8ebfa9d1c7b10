"""The cells that the tests with two breaks tabulate."""

from __future__ import annotations

from cvgen.core.specification import Specification

# Lengths past the consecutive ones are spread over the ways that a trim can round.
SIZES = (
    *range(20, 41),
    *(43, 46, 47, 50, 53, 57, 60, 66, 73, 80, 93, 100, 119, 140, 166),
    *(200, 259, 360, 500, 700),
)
# The default, and the one that published tables use.
TRIMS = (0.15, 0.1)


def tabulates_pairs(spec: Specification) -> bool:
    """Two breaks are tabulated without lags, and at the second trim only as far as published tables go."""
    return spec.lags == 0 and spec.nobs <= (SIZES[-1] if spec.trim == TRIMS[0] else 140)

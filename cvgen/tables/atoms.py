"""Put back the probability that a statistic has at one exact value, which histogram bins smear."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from cvgen.core.arrays import Floats
from cvgen.core.specification import Specification
from cvgen.families.registry import TESTS
from cvgen.numerics.curve import Curve

# As shares of the value: the widest that a bin can be there, and the width left to the step.
_SMEAR, STEP = 0.04, 1e-6
_LEAST_MASS = 5e-4


def near_atom(spec: Specification, values: Floats, reach: float = _SMEAR) -> NDArray[np.bool_]:
    atom = TESTS[spec.test].atom(spec)
    return np.zeros(len(values), bool) if atom is None else np.abs(values / atom - 1) <= reach


def with_atom(spec: Specification, curve: Curve) -> Curve:
    """The step lies just past the value, so that a tie counts against a test that rejects high."""
    if (atom := TESTS[spec.test].atom(spec)) is None:
        return curve
    edges = atom * (1 + _SMEAR * np.array([-3, -1, 1, 3]))
    far_below, below, above, far_above = curve.cdf(edges)
    # Half of each neighbouring stretch's probability is the smooth part on that side.
    before, after = below + (below - far_below) / 2, above - (far_above - above) / 2
    if after - before < _LEAST_MASS:
        return curve
    kept = ~near_atom(spec, curve.quantiles)
    levels = np.r_[curve.levels[kept], below, before, after, above]
    quantiles = np.r_[curve.quantiles[kept], edges[1], atom * (1 + STEP / 2), atom * (1 + STEP), edges[2]]
    order = np.argsort(quantiles)
    rising = np.diff(levels[order], prepend=0) > 1e-12
    return Curve(levels[order][rising], quantiles[order][rising], positive=curve.positive)

"""Put back the probability that a statistic has at one exact value, which histogram bins smear."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from cvgen.core.arrays import Floats
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.numerics.curve import Curve

# As shares of the value: the widest that a bin can be there, and the width left to the step.
_SMEAR, STEP = 0.04, 1e-6
_LEAST_MASS = 5e-4


def near_atom(spec: Specification, values: Floats, reach: float = _SMEAR) -> NDArray[np.bool_]:
    atom = TESTS[spec.test].tables.atom(spec)
    return np.zeros(len(values), bool) if atom is None else np.abs(values / atom - 1) <= reach


def with_atom(spec: Specification, curve: Curve) -> Curve:
    """The step lies just past the value, so that a tie counts against a test that rejects high."""
    if (atom := TESTS[spec.test].tables.atom(spec)) is None:
        return curve
    edges = atom * (1 + _SMEAR * np.array([[-3, -2, -1], [3, 2, 1]]))
    probabilities = curve.cdf(edges.ravel()).reshape(edges.shape).clip(max=1 - 1e-9)
    # The smooth part goes on falling towards the value as it did in the two stretches outside.
    outer, inner = np.abs(np.diff(probabilities)).T
    smooth, (below, above) = np.clip(2 * inner - outer, 0, inner), probabilities[:, -1]
    before, after = below + smooth[0], above - smooth[1]
    if after - before < _LEAST_MASS:
        return curve
    kept = ~near_atom(spec, curve.quantiles)
    levels = np.r_[curve.levels[kept], below, before, after, above]
    quantiles = np.r_[
        curve.quantiles[kept], edges[0, -1], atom * (1 + STEP / 2), atom * (1 + STEP), edges[1, -1]
    ]
    order = np.argsort(quantiles)
    rising = np.diff(levels[order], prepend=0) > 1e-12
    return Curve(levels[order][rising], quantiles[order][rising], positive=curve.positive)

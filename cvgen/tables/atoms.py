"""The probability that a statistic has at one exact value, kept as a step in its distribution."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from cvgen.core.arrays import Floats
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.numerics.curve import Curve

# As shares of the value: the widest that a bin can be there, and the width left to the step.
_SMEAR, STEP = 0.04, 1e-6
_APPROACH = 2e-4
_LEAST_MASS = 5e-4
# All that a store can hold.
_EVERY_LEVEL = np.arange(1, 10_000) / 10_000


def near_atom(spec: Specification, values: Floats, reach: float = _SMEAR) -> NDArray[np.bool_]:
    atom = TESTS[spec.test].tables.atom(spec)
    return np.zeros(len(values), bool) if atom is None else np.abs(values / atom - 1) <= reach


def stepped(
    spec: Specification, quantile: Callable[[Floats], Floats]
) -> tuple[Callable[[Floats], Floats], Floats]:
    """A simulated quantile function with its atom as a step, and the levels at that step's corners.

    The step lies just past the value, so that a tie counts against a test that rejects high.
    """
    atom = TESTS[spec.test].tables.atom(spec)
    tied = (
        _EVERY_LEVEL[:0]
        if atom is None
        else np.flatnonzero(near_atom(spec, quantile(_EVERY_LEVEL), 2 * STEP))
    )
    if atom is None or len(tied) < 2 or tied[0] == 0:
        return quantile, np.empty(0)
    approach, foot, top = _EVERY_LEVEL[[tied[0] - 1, tied[0], tied[-1]]]
    # A store rounds each gap in proportion to its size, so a short one must lead up to the step.
    values = (
        max(quantile(np.array([approach]))[0], atom * (1 - _APPROACH)),
        atom * (1 + STEP / 2),
        atom * (1 + STEP),
    )

    def with_step(levels: Floats) -> Floats:
        within = (levels >= approach) & (levels <= top)
        return np.where(within, np.interp(levels, (approach, foot, top), values), quantile(levels))

    return with_step, np.r_[approach, foot, _EVERY_LEVEL[tied[-1] : tied[-1] + 2]]


def has_step(spec: Specification, quantiles: Floats) -> bool:
    return bool(near_atom(spec, quantiles, 2 * STEP).sum() > 1)


def knots_around_atom(spec: Specification) -> Floats:
    """Values just outside a step, at which a surface of probabilities reproduces it."""
    atom = TESTS[spec.test].tables.atom(spec)
    return np.empty(0) if atom is None else atom * (1 + STEP * np.array([0.05, 1.5]))


def with_atom(spec: Specification, curve: Curve) -> Curve:
    """Estimates the step for a curve that smears it, as surfaces of quantiles and older stores do."""
    atom = TESTS[spec.test].tables.atom(spec)
    if atom is None or has_step(spec, curve.quantiles):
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

"""The null of a panel test that pools independent units' tests. Nothing is simulated."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.specification import Specification
from cvgen.numerics.curve import LEVELS, Curve
from cvgen.results.distribution import Distribution

# How many of the units have each null.
UnitNulls = Mapping[Distribution, int]

_STEP = 0.004
_NEGLIGIBLE = 1e-8
# Past this, a t ratio's tail holds too little to move a mean.
_FURTHEST = 200.0
_EXACT = 10**12


def chi_square_null(spec: Specification, table_version: str) -> Distribution:
    """Of -2 Σ ln p."""
    from scipy.special import gammaincinv

    tail = np.geomspace(1e-12, 5e-5, 12)
    levels = np.concatenate([tail, LEVELS, 1 - tail[::-1]])
    curve = Curve(levels, 2 * gammaincinv(spec.variables, levels), positive=True)
    return Distribution(spec, curve, replications=_EXACT, source="exact", table_version=table_version, seed=0)


def null_of_mean(
    spec: Specification,
    nulls: UnitNulls,
    step: float = _STEP,
    scaled: Callable[[Floats], Floats] = np.asarray,
) -> Distribution:
    """By convolution, on a grid with this step, and then `scaled` by an increasing function.

    An error in the units' nulls is shared, and so grows with the root of their number.
    """
    count, grids = sum(nulls.values()), {null: _on_grid(null, step) for null in nulls}
    reach = (
        max(map(np.ptp, (steps for steps, _ in grids.values()))) + 12 * moments(nulls, step)[1] * count / step
    )
    size, offset = 2 ** math.ceil(math.log2(2 * reach)), 0
    transform = np.ones(size // 2 + 1, complex)
    for null, (steps, masses) in grids.items():
        centre = round(float(masses @ steps))
        transform *= (
            np.fft.rfft(np.bincount((steps - centre).astype(int) % size, masses, size)) ** nulls[null]
        )
        offset += centre * nulls[null]
    cumulative = np.maximum(np.fft.fftshift(np.fft.irfft(transform)), 0).cumsum()
    means = scaled((np.arange(size) - size // 2 + offset + 0.5) * step / count)
    weakest = min(nulls, key=lambda null: null.replications)
    return Distribution(
        spec,
        Curve(LEVELS, np.interp(LEVELS, cumulative / cumulative[-1], means), positive=False),
        replications=weakest.replications / count,
        source=weakest.source,
        table_version=weakest.table_version,
        seed=weakest.seed,
    )


def moments(nulls: UnitNulls, step: float = _STEP) -> tuple[float, float]:
    """The mean and the standard deviation of the units' mean statistic."""
    mean = variance = 0.0
    for null, count in nulls.items():
        steps, masses = _on_grid(null, step)
        mean += count * float(masses @ steps)
        variance += count * float(masses @ (steps - masses @ steps) ** 2)
    scale = step / sum(nulls.values())
    return float(mean * scale), math.sqrt(variance) * scale


def _on_grid(null: Distribution, step: float) -> tuple[Floats, Floats]:
    """Whole numbers of steps, and the probability that is nearest to each."""
    low, high = np.clip(null.ppf([_NEGLIGIBLE, 1 - _NEGLIGIBLE]), -_FURTHEST, _FURTHEST) / step
    steps = np.arange(math.floor(low), math.ceil(high) + 1.0)
    return steps, np.diff(null.cdf((steps[:-1] + 0.5) * step), prepend=0, append=1)

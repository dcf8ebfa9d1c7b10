"""The exact distribution of a weighted sum of squared standard normals (Imhof 1961)."""

from __future__ import annotations

import numpy as np

from cvgen.core.arrays import Floats

_NODES = 768


def probability_negative(weights: Floats) -> float:
    """P(sum of weights_i * z_i**2 < 0), by inverting the characteristic function."""
    scale = np.sqrt(np.sum(weights**2))
    # On a log scale the integrand is smooth and dies at both ends, so equal steps converge fast.
    log_u, step = np.linspace(-18.0, 12.0, _NODES, retstep=True)
    u = np.exp(log_u) / scale
    products = np.outer(u, weights)
    angle = 0.5 * np.arctan(products).sum(axis=1)
    modulus = np.exp(-0.25 * np.log1p(products**2).sum(axis=1))
    return float(0.5 - step * np.sum(np.sin(angle) * modulus) / np.pi)

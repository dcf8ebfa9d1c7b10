"""The panels on which size and power are measured, as arrays [panel, unit and variable, date]."""

from __future__ import annotations

import zlib

import numpy as np
from scipy.signal import lfilter

from benchmarks.rates import calming
from cvgen.core.arrays import Floats

NULLS = ("Gaussian", "common factor", "AR 0.5", "factor and AR 0 to 0.6", "MA -0.4", "s.d. 3 to 1")
POWER = "alternative"
REGRESSORS = 2
_BURN = 20


def _errors(process: str, generator: np.random.Generator, shape: tuple[int, int, int, int]) -> Floats:
    """Of shape [panel, unit, variable, date]. Loadings on a factor are uniform from 0 to 2."""
    count, units, size, nobs = shape
    errors = generator.standard_normal((count, units, size, nobs + _BURN))
    if "factor" in process:
        factor = generator.standard_normal((count, 1, size, nobs + _BURN))
        errors += generator.uniform(0, 2, (count, units, size, 1)) * factor
    if "AR" in process:
        roots = 0.5 if process == "AR 0.5" else generator.uniform(0, 0.6, shape[:3])
        for t in range(1, nobs + _BURN):
            errors[..., t] += roots * errors[..., t - 1]
    if process == "MA -0.4":
        errors = lfilter([1, -0.4], [1], errors)
    return calming(errors[..., _BURN:]) if process == "s.d. 3 to 1" else errors[..., _BURN:]


def panels(kind: str, process: str, count: int, units: int, nobs: int, seed: int) -> Floats:
    """`kind` names the null: unit roots, stationarity, independence or no cointegration."""
    generator = np.random.default_rng([seed, zlib.crc32(f"{kind} {process}".encode()), units, nobs])
    size = 1 + REGRESSORS * (kind == "no cointegration")
    errors = _errors(process, generator, (count, units, size, nobs))
    values = errors if kind == "stationarity" else errors.cumsum(axis=3)
    if process == POWER and kind == "stationarity":
        values[:, ::2] = errors[:, ::2].cumsum(axis=3)
    elif process == POWER and kind == "independence":
        values += 0.25 * generator.standard_normal((count, 1, 1, nobs)).cumsum(axis=3)
    elif process == POWER:
        # The root of y, or of its deviation from the sum of the x, is the same distance from one at any T.
        root = 1 - (4.5 if size == 1 else 7.5) / nobs
        errors[:, :, 0, 0] /= np.sqrt(1 - root**2)
        values[:, :, 0] = lfilter([1], [1, -root], errors[:, :, 0]) + values[:, :, 1:].sum(axis=2)
    return values.reshape(count, units * size, nobs)

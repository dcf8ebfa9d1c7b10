"""Z_t, Z_alpha, P_u and P_z. Every autocovariance is divided by T."""

from __future__ import annotations

import math

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.outcome import Outcome
from cvgen.core.specification import Specification
from cvgen.numerics.regression import refuse_perfect_fit
from cvgen.numerics.systems import level_residuals, residuals_of
from cvgen.numerics.terms import candidate_terms


def _long_run(residuals: Floats, bandwidth: int) -> Floats:
    """T times the Bartlett covariance matrix of the columns."""
    total = residuals.T @ residuals
    for lag in range(1, bandwidth + 1):
        products = residuals[lag:].T @ residuals[:-lag]
        total += (1 - lag / (bandwidth + 1)) * (products + products.T)
    refuse_perfect_fit(float(np.linalg.eigvalsh(total)[0]), len(residuals))
    return np.asarray(total)


def phillips_ouliaris(z: Floats, spec: Specification) -> Outcome:
    terms, nobs, bandwidth = candidate_terms(spec)[0], spec.length, spec.top_lag
    u = level_residuals(z, terms)
    refuse_perfect_fit(spread := float(u[:-1] @ u[:-1]), nobs)
    if spec.test in ("po", "po-z"):
        slope = u[1:] @ u[:-1] / spread
        left = u[1:] - slope * u[:-1]
        long_run = _long_run(left[:, None], bandwidth).item()
        corrected = slope - 1 - (long_run - left @ left) / 2 / spread
        value = corrected * (math.sqrt(spread * nobs / long_run) if spec.test == "po" else nobs)
        return Outcome(float(value), nobs - 1, bandwidth)
    columns = terms.columns(nobs)
    omega = _long_run(residuals_of(z.T[1:], np.hstack([columns[1:], z.T[:-1]])), bandwidth)
    if spec.test == "po-pu":
        return Outcome(float(nobs / np.linalg.inv(omega)[0, 0] / (u @ u)), nobs - 1, bandwidth)
    plain = residuals_of(z.T - z[:, 0] * (spec.trend == "n"), columns)
    return Outcome(float(nobs * np.trace(np.linalg.solve(plain.T @ plain, omega))), nobs - 1, bandwidth)

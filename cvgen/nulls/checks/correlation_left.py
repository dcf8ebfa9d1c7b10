"""Whether a test's lags or bandwidth leave enough serial correlation to move its p-value.

A test's correction implies a long-run variance. This compares it with that of the errors' likeliest model.
"""

from __future__ import annotations

import math

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.nulls import tuning
from cvgen.nulls.error_models.candidates import Candidates

_ANGLES = 1024
_LAG = np.exp(-1j * np.pi * np.arange(_ANGLES + 1) / _ANGLES)


def correlation_left(grid: Candidates, deviances: Floats, spec: Specification, lags: int) -> str | None:
    """The cause in words, or None. `deviances` are the grid's, and `lags` are those that the test used."""
    has_ar = grid.ar.any(axis=1)
    uncorrelated = deviances[~has_ar & (grid.ma == 0)].min()
    best = int(deviances.argmin())
    suspects = [best] if uncorrelated - deviances[best] > tuning.CORRELATION_EVIDENCE else []
    # A negative moving average does the most harm, and is the hardest to tell from other models.
    moving_average = int(np.where(~has_ar & (grid.ma < 0), deviances, np.inf).argmin())
    if deviances[moving_average] < min(
        deviances[best] + tuning.NEGATIVE_MA_MARGIN, deviances[0] - tuning.CORRELATION_EVIDENCE
    ):
        suspects.append(moving_average)

    uses_bandwidth = "short" in TESTS[spec.test].arguments.lag_rules
    for model in suspects:
        (first, second), ma = grid.ar[model], grid.ma[model]
        spectrum = np.abs((1 + ma * _LAG) / (1 - _LAG * (first + second * _LAG))) ** 2
        covariances = np.fft.irfft(spectrum)[:_ANGLES] / spectrum[0]
        if uses_bandwidth:
            kept = covariances[1 : lags + 1]
            implied = covariances[0] + 2 * kept @ (1 - np.arange(1, len(kept) + 1) / (lags + 1))
        else:
            implied = _implied_by_lags(covariances, spec, lags, negative_ma=ma < 0)
        material = tuning.MATERIAL_ERROR_WITH_BANDWIDTH if uses_bandwidth else tuning.MATERIAL_ERROR_WITH_LAGS
        if abs(math.log(implied)) > material:
            correction = "the lags leave" if spec.top_lag else "a test without lags ignores"
            return f"serial correlation that {'the bandwidth leaves' if uses_bandwidth else correction}"
    return None


def _implied_by_lags(covariances: Floats, spec: Specification, lags: int, negative_ma: bool) -> float:
    """The long-run variance of the best autoregression with the lags that the test can be relied on for."""
    searched = isinstance(spec.lags, str)
    # A search rejects falsely on just those series where it stops early, whatever it chose on this one.
    certain = 0 if searched and negative_ma else lags
    ar, variance = np.zeros(0), covariances[0]
    for order in range(1, min(spec.top_lag, len(covariances) - 1) + 1):  # Levinson's recursion
        partial = (covariances[order] - ar @ covariances[order - 1 : 0 : -1]) / variance
        if order > max(certain, 1) and spec.length * partial**2 < tuning.RELIABLE_SQUARED_T:
            break
        ar, variance = np.append(ar - partial * ar[::-1], partial), variance * (1 - partial**2)
    return float(variance / (1 - ar.sum()) ** 2)

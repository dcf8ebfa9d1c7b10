"""Lag lengths and bandwidths that depend on the sample size alone."""

import math


def _growth(nobs: float) -> float:
    return math.pow(nobs / 100, 0.25)


def short_bandwidth(nobs: float) -> int:
    return math.floor(4 * _growth(nobs))


def long_bandwidth(nobs: float) -> int:
    return math.floor(12 * _growth(nobs))


def schwert_lags(nobs: float) -> int:
    """Where a lag search ends by default, if the sample can afford it."""
    return math.ceil(12 * _growth(nobs))


def pilot_bandwidth(nobs: float) -> int:
    """Autocovariances that the Hobijn-Franses-Ooms rule looks at."""
    return int(nobs ** (2 / 9))

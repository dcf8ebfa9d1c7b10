"""Lag lengths and bandwidths that depend on the sample size alone."""

import math


def short_bandwidth(nobs: float) -> int:
    return math.floor(4 * (nobs / 100) ** 0.25)


def long_bandwidth(nobs: float) -> int:
    return math.floor(12 * (nobs / 100) ** 0.25)


def schwert_lags(nobs: float) -> int:
    """Where a lag search ends by default, if the sample can afford it."""
    return math.ceil(12 * (nobs / 100) ** 0.25)


def pilot_bandwidth(nobs: float) -> int:
    """Autocovariances that the Hobijn-Franses-Ooms rule looks at."""
    return int(nobs ** (2 / 9))

"""Run a statistic without looking up its p-value."""

from contextlib import suppress

import numpy as np

from cvgen.core.errors import InputError
from cvgen.core.registry import TESTS
from cvgen.families.validation import specify
from cvgen.numerics.regression import standardise


def noise(nobs, seed):
    return np.random.default_rng(seed).standard_normal(nobs)


def walk(nobs, seed):
    return noise(nobs, seed).cumsum()


def outcome(test, y, **options):
    spec = specify(test, {"nobs": len(y), **options})
    return TESTS[test].statistic.compute(standardise(y, centre=spec.trend != "n"), spec)


def every_lag(test, nobs, **options):
    """Some fixed lags and each rule, as far as they are feasible."""
    specs = [specify(test, {"nobs": nobs, **options})]
    choices = [{"lags": lags} for lags in (1, 6, "aic", "bic", "t-stat")] + [{"lags": "aic", "max_lags": 2}]
    for choice in choices:
        with suppress(InputError):
            specs.append(specify(test, {"nobs": nobs, **options, **choice}))
    return specs

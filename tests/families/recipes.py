"""Least squares written out, for brute-force versions of the statistics."""

import numpy as np


def ols(columns, dependent):
    """Coefficients, t ratios and the SSR."""
    design = np.column_stack(columns).astype(float)
    inverse = np.linalg.pinv(design)
    coefficients = inverse @ dependent
    ssr = np.sum((dependent - design @ coefficients) ** 2)
    errors = np.linalg.norm(inverse, axis=1) * np.sqrt(ssr / (len(design) - design.shape[1]))
    return coefficients, coefficients / errors, ssr


def dickey_fuller(y, fixed, lags, first=None):
    """The level comes first and the longest lag last. `fixed` are columns with a value at every t."""
    t, changes = np.arange(lags + 1 if first is None else first, len(y)), np.diff(y, prepend=0)
    lagged = [changes[t - lag] for lag in range(1, lags + 1)]
    return ols([y[t - 1], *(column[t] for column in fixed), *lagged], changes[t])


def trend(nobs, degree=1):
    return [np.arange(nobs) ** power for power in range(degree + 1)]


def nested_f(columns, dropped, dependent):
    full = ols(columns, dependent)[2]
    restricted = ols([column for at, column in enumerate(columns) if at not in dropped], dependent)[2]
    return (restricted - full) / len(dropped) / (full / (len(dependent) - len(columns)))

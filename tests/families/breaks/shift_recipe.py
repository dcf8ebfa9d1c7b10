"""The test of Lanne, Lütkepohl and Saikkonen (2002) step by step, in levels and with full matrices."""

import numpy as np
from scipy.linalg import toeplitz
from scipy.signal import lfilter
from scipy.special import expit
from statsmodels.api import GLS, OLS
from statsmodels.regression.linear_model import burg
from statsmodels.tsa.arima_process import arma_acovf

THETAS = {
    "dummy": [None],
    "exponential": np.linspace(0.1, 3, 291),
    "rational": np.linspace(0, 0.8, 81),
    "logistic": np.geomspace(0.2, 6, 60),
}


def lag(x, periods=1):
    return lfilter([0] * periods + [1], 1, x, axis=0)


def shift_functions(shift, theta, nobs, break_at):
    """The lists of columns f and g."""
    since = np.arange(1, nobs + 1) - (break_at + 1)
    dummy = (since >= 0).astype(float)
    if shift == "dummy":
        return [dummy], []
    if shift == "exponential":
        decay = np.exp(-theta * (since + 1) * dummy)
        return [1 - decay], [since * decay * dummy]
    if shift == "rational":
        h = lfilter([1], [1, -theta], dummy)
        q = lfilter([1], [1, -2 * theta, theta**2], lag(dummy))
        return [h, lag(h)], [lag(q), lag(q, 2)]
    f = expit(theta * (since + 0.5))
    return [f], [(since + 0.5) * f * (1 - f)]


def deterministic_part(trend, shift, theta, nobs, break_at):
    time = [np.arange(1.0, nobs + 1)] if trend == "ct" else []
    return np.column_stack([np.ones(nobs), *time, *shift_functions(shift, theta, nobs, break_at)[0]])


def differenced(x):
    """The first row stays in levels."""
    return x - lag(x)


def first_step_ssr(y, *part):
    return np.linalg.lstsq(differenced(deterministic_part(*part)), differenced(y), rcond=None)[1][0]


def estimated_date(y, trend, dates):
    return min(dates, key=lambda date: first_step_ssr(y, trend, "dummy", None, len(y), date))


def estimated_theta(y, trend, shift, break_at):
    return min(THETAS[shift], key=lambda theta: first_step_ssr(y, trend, shift, theta, len(y), break_at))


def adjusted_series(y, z, lags):
    """The series less its deterministic part, and the polynomial a(L)."""
    fit, polynomial = OLS(differenced(y), differenced(z)).fit(), np.ones(1)
    if lags:
        polynomial = np.r_[1, -burg(fit.resid[1:], lags, demean=False)[0]]
        covariance = toeplitz(arma_acovf(polynomial, [1], len(y)))
        fit = GLS(differenced(y), differenced(z), sigma=covariance).fit()
    return y - z @ fit.params, polynomial


def auxiliary_t_ratio(x, polynomial, shift, theta, break_at):
    nobs, lags = len(x), len(polynomial) - 1
    first_row = lags + (5 if shift == "rational" else 3)
    w = lfilter(polynomial, 1, x)
    f, g = shift_functions(shift, theta, nobs, break_at)
    columns = [lag(w), np.ones(nobs), *(lag(differenced(x), j) for j in range(1, lags + 1))]
    if break_at + 1 >= first_row:
        columns += [lfilter(polynomial, 1, differenced(column)) for column in f + g]
    fit = OLS(w[first_row - 1 :], np.column_stack(columns)[first_row - 1 :]).fit()
    return (fit.params[0] - 1) / np.sqrt(fit.normalized_cov_params[0, 0] * fit.ssr / fit.nobs)


def statistic(y, trend, shift, break_at, lags):
    theta = estimated_theta(y, trend, shift, break_at)
    z = deterministic_part(trend, shift, theta, len(y), break_at)
    return auxiliary_t_ratio(*adjusted_series(y, z, lags), shift, theta, break_at)

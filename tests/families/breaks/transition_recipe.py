"""The LNV fit by a general-purpose optimiser from many starts."""

import numpy as np
from scipy.optimize import least_squares
from scipy.special import expit


def residuals_at(y, trend, break_in, speed, midpoint):
    """`speed` is per period and `midpoint` a share of the sample, as the test reports them."""
    time = np.arange(len(y), dtype=float)
    transition = expit(speed * (time - midpoint * time[-1]))
    columns = [np.ones(len(y)), transition]
    columns += [time] * (trend == "ct") + [time * transition] * (break_in == "both")
    design = np.column_stack(columns)
    return y - design @ np.linalg.lstsq(design, y, rcond=None)[0]


def best_residuals(y, trend, break_in, speeds=2, midpoints=7):
    nobs = len(y)
    low, high = [np.log(2 / (nobs - 1)), 0], [np.log(5), 1]
    fits = [
        least_squares(
            lambda at: residuals_at(y, trend, break_in, np.exp(at[0]), at[1]),
            [log_speed, midpoint],
            bounds=(low, high),
            x_scale=[1, 0.1],
            ftol=1e-11,
        )
        for log_speed in np.linspace(low[0], high[0], speeds + 2)[1:-1]
        for midpoint in np.linspace(0, 1, midpoints + 2)[1:-1]
    ]
    return min(fits, key=lambda fit: fit.cost).fun

"""`python -m benchmarks.shift_parameter`: what choosing θ without lags does to Saikkonen-Lütkepohl."""

from __future__ import annotations

import numpy as np
from scipy.signal import lfilter

import cvgen
from benchmarks.rates import ALPHA, percent, rows_of, save
from cvgen.core.arrays import Floats
from tests.families.breaks import shift_recipe as recipe

SEED, SERIES, NOBS, DATE, LAGS = 2002, 150, 100, 50, 2
_ROUNDS = 4


def variance_at(y: Floats, shift: str, theta: float) -> float:
    """Of the innovations, after alternating between the shift and an autoregression."""
    changes, terms = (
        np.diff(y),
        np.diff(recipe.deterministic_part("ct", shift, theta, NOBS, DATE)[:, 1:], axis=0),
    )
    polynomial = np.ones(1)
    for _ in range(_ROUNDS):
        filtered = lfilter(polynomial, 1, np.column_stack([terms, changes]), axis=0)[LAGS:]
        errors = changes - terms @ np.linalg.lstsq(filtered[:, :-1], filtered[:, -1])[0]
        lagged = np.lib.stride_tricks.sliding_window_view(errors, LAGS + 1)[:, ::-1]
        coefficients, (ssr,), *_ = np.linalg.lstsq(lagged[:, 1:], lagged[:, 0])
        polynomial = np.append(1, -coefficients)
    return float(ssr)


def with_theta_at_the_lags(y: Floats, shift: str) -> float:
    grid = recipe.THETAS[shift]
    coarse = min(range(0, len(grid), 8), key=lambda at: variance_at(y, shift, grid[at]))
    theta = min(grid[max(coarse - 7, 0) : coarse + 8], key=lambda value: variance_at(y, shift, value))
    adjusted = recipe.adjusted_series(y, recipe.deterministic_part("ct", shift, theta, NOBS, DATE), LAGS)
    return float(recipe.auxiliary_t_ratio(*adjusted, shift, theta, DATE))


def theta() -> list[dict[str, object]]:
    walks = lfilter([1], [1, -0.5], np.random.default_rng(SEED).standard_normal((SERIES, NOBS))).cumsum(
        axis=1
    )
    rows = []
    for shift in ("exponential", "rational"):
        for size in (0, 10):
            series = walks + size * (1 - 0.5 ** np.arange(1 - DATE, NOBS + 1 - DATE).clip(0))
            ours = [
                cvgen.saikkonen_lutkepohl(y, trend="ct", shift=shift, break_at=DATE, lags=LAGS)
                for y in series
            ]
            theirs = np.array([with_theta_at_the_lags(y, shift) for y in series])
            gaps = np.abs(theirs - [result.statistic for result in ours])
            differ = np.mean(
                (ours[0].null.pvalue(theirs) <= ALPHA) != [result.pvalue <= ALPHA for result in ours]
            )
            rows.append(
                [
                    shift,
                    str(size),
                    *(f"{gap:.3f}" for gap in np.quantile(gaps, [0.5, 0.95, 1])),
                    percent(differ),
                ]
            )
    return rows_of(["shift", "its size", "median gap", "95% point", "largest", "other decision, %"], rows)


if __name__ == "__main__":
    save("shift", theta)

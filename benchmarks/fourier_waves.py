"""`python -m benchmarks.fourier_waves`: the tables' size and power under each frequency rule."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np

import cvgen
from benchmarks.rates import save

SEED = 2013
SERIES = 20_000
SIZES = (57, 100, 250)
TESTS = (
    *(("fourier-adf", "c"), ("fourier-adf", "ct")),
    ("fourier-lm", "ct"),
    *(("fourier-gls", "c"), ("fourier-gls", "ct")),
)
WAVES = {"wave_frequency": [1, 2, 3, 4, 5], "wave_sine": [0.5, 1, 3, 10]}
# Nearer to 1 as T grows, so that power stays short of 100%.
ROOTS = {57: 0.5, 100: 0.7, 250: 0.88}
RULES = ("no-lags", "max-lags")
MEASURES = ("size", "greatest_size_with_term", "power", "power_with_term")


def rates(test: str, trend: str, nobs: int, rule: str) -> list[float]:
    """Size without a Fourier term, and the greatest with one; power without one, and with one."""

    def rate(**process: Any) -> float:
        options: dict[str, Any] = {"nobs": nobs, "trend": trend, "lags": "aic", "frequency": "auto"}
        options["frequency_rule"] = rule
        return float(np.max(cvgen.power(test, replications=SERIES, seed=SEED, **options, **process).rate))

    return [rate(), rate(**WAVES), rate(ar=ROOTS[nobs]), rate(ar=ROOTS[nobs], wave=(2, 3, 0))]


def rules() -> Iterator[dict[str, object]]:
    for (test, trend), nobs, rule in product(TESTS, SIZES, RULES):
        percents = (f"{100 * rate:.1f}" for rate in rates(test, trend, nobs, rule))
        setting = {"test": test, "trend": trend, "nobs": nobs, "frequency_rule": rule, "root": ROOTS[nobs]}
        yield setting | dict(zip(MEASURES, percents, strict=True))


if __name__ == "__main__":
    save("fourier", rules)

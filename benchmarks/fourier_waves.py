"""`python -m benchmarks.fourier_waves`: size and power under each frequency rule, for the Fourier page."""

from __future__ import annotations

from itertools import product

import numpy as np

import cvgen
from benchmarks.pages import rewrite
from cvgen.core.text_tables import Table, render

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


def rates(test: str, trend: str, nobs: int, rule: str) -> list[float]:
    """Size without a wave, and the greatest with one; power without a wave, and with one."""

    def rate(**process: object) -> float:
        options = {"nobs": nobs, "trend": trend, "lags": "aic", "frequency": "auto", "frequency_rule": rule}
        return float(np.max(cvgen.power(test, replications=SERIES, seed=SEED, **options, **process).rate))

    return [rate(), rate(**WAVES), rate(ar=ROOTS[nobs]), rate(ar=ROOTS[nobs], wave=(2, 3, 0))]


def table() -> Table:
    rows = []
    for (test, trend), nobs in product(TESTS, SIZES):
        pairs = zip(*(rates(test, trend, nobs, rule) for rule in RULES), strict=True)
        rows.append([test, trend, str(nobs), *(f"{100 * new:.1f} ({100 * old:.1f})" for new, old in pairs)])
        print(*rows[-1], flush=True)
    return Table(
        ["test", "trend", "T", "size, no wave", "greatest size", "power, no wave", "power, wave"], rows
    )


if __name__ == "__main__":
    rewrite("tests/fourier.md", "waves", render(table(), "markdown"))

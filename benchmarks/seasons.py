"""`python -m benchmarks.seasons [size|dummies]`: the tables of docs/tests/seasons.md."""

from __future__ import annotations

import numpy as np
from scipy.signal import lfilter

from benchmarks.rates import (
    both_nulls,
    by_fitted_null,
    by_tables,
    calming,
    percent,
    rows_of,
    save,
)
from cvgen.core.arrays import Floats
from cvgen.families.validation import specify

SEED = 1990


def shocks(count: int, nobs: int) -> Floats:
    return np.random.default_rng([SEED, nobs]).standard_normal((count, nobs))


def seasonal(errors: Floats, period: int, root: float = 1.0) -> Floats:
    return np.asarray(lfilter([1], [1, *[0] * (period - 1), -root], errors))


def size() -> list[dict[str, object]]:
    rows = []
    for period, lengths in ((4, (48, 103, 220)), (12, (84, 150, 400))):
        for part in ("zero", 1, "pi", "seasonal"):
            specs = [
                specify("hegy", {"nobs": nobs, "period": period, "part": part, "lags": "aic"})
                for nobs in lengths
            ]
            tables = [by_tables(spec, seasonal(shocks(20_000, spec.length), period)) for spec in specs]
            noise = shocks(600, lengths[1])
            others = [seasonal(calming(noise), period), seasonal(lfilter([1], [1, -0.5], noise), period)]
            others.append(seasonal(lfilter([1, *[0] * (period - 1), -0.5], [1], noise), period))
            others += [noise.cumsum(axis=1), seasonal(noise[:300], period, 0.5)]
            tables += [rate(specs[1], y) for y in others for rate in (by_tables, by_fitted_null)]
            rows.append([period, part, *map(percent, tables)])
    processes = both_nulls("variance_drop", "ar", "seasonal_ma", "plain_walk", "power")
    return rows_of(["period", "part", "size_short", "size_middle", "size_long", *processes], rows)


def dummies() -> list[dict[str, object]]:
    noise, rows = shocks(20_000, 120), []
    pattern = 2 * np.random.default_rng(SEED).standard_normal(12)[np.arange(120) % 12]
    for test in ("adf", "pp", "kpss"):
        null, other = noise.cumsum(axis=1), lfilter([1], [1, -0.85], noise)
        null, other = (noise, null) if test == "kpss" else (null, other)
        without, with_them = (
            specify(test, {"nobs": 120, "seasonal": period}, on_series=True) for period in (None, 12)
        )
        rates = [
            by_tables(without, null + pattern),
            by_tables(with_them, null + pattern),
            by_tables(with_them, other + pattern),
        ]
        rows.append([test, *map(percent, rates)])
    return rows_of(["test", "size without dummies", "with them", "power with them"], rows)


if __name__ == "__main__":
    save("seasons", size, dummies)

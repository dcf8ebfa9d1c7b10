"""`python -m benchmarks.further_tests [efficient|searches]`: size and power on two of the tests' pages."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy.signal import lfilter

from benchmarks.rates import (
    ALPHA,
    DRAWS,
    both_nulls,
    by_tables,
    calming,
    percent,
    rows_of,
    save,
)
from cvgen.core.arrays import Floats
from cvgen.families.validation import specify
from cvgen.nulls.fitted.many import fitted_pvalues

SEED, SIZES = 2001, (57, 103, 230)
ANEW = {"lags": "t-stat", "lag_search": "each-date"}


def shocks(count: int, nobs: int) -> Floats:
    return np.random.default_rng([SEED, nobs]).standard_normal((count, nobs))


def _row(
    test: str, options: dict[str, Any], sizes: tuple[int, ...] = SIZES, count: int = 20_000
) -> list[str]:
    trend = {} if test == "phi1" else {"trend": "ct"}
    specs = [specify(test, {"nobs": nobs, **trend, **options}, on_series=True) for nobs in sizes]
    row = [", ".join([test, *map(str, options.values())])]
    row += [percent(by_tables(spec, shocks(count, spec.length).cumsum(axis=1))) for spec in specs]
    row += [""] * (len(SIZES) - len(sizes))
    spec = specs[min(1, len(specs) - 1)]
    noise = shocks(count // 20, spec.length)
    for y in (
        calming(noise).cumsum(axis=1),
        lfilter([1, -0.5], [1, -1], noise),
        lfilter([1], [1, -0.7], noise),
    ):
        row += map(percent, [by_tables(spec, y), np.mean(fitted_pvalues([spec], y, DRAWS, SEED) <= ALPHA)])
    return row


def _table(rows: list[list[str]]) -> list[dict[str, object]]:
    return rows_of(
        ["test", *(f"size_T{nobs}" for nobs in SIZES), *both_nulls("variance_drop", "ma", "power")], rows
    )


def efficient() -> list[dict[str, object]]:
    rows = [_row(test, {"lags": rule}) for test in ("adf", "dfgls") for rule in ("aic", "maic")]
    tests = ("mza", "mzt", "msb", "mpt", "ers-pt", "phi1", "phi2", "phi3", "schmidt-phillips")
    return _table(rows + [_row(test, {}) for test in tests])


def searches() -> list[dict[str, object]]:
    rows = [_row("zivot-andrews", ANEW), _row("perron-1997", {}), _row("perron-1997", ANEW, SIZES[:2])]
    rows += [_row("lee-strazicich", {"breaks": 1, **ANEW}, SIZES[:2])]
    rows += [
        _row(test, {**ANEW, "max_lags": 4}, SIZES[:1], 10_000)
        for test in ("lee-strazicich", "lumsdaine-papell")
    ]
    rows += [_row("bls", {"scheme": scheme}) for scheme in ("recursive", "rolling", "sequential")]
    return _table([*rows, _row("bierens", {})])


if __name__ == "__main__":
    save("further", efficient, searches)

"""`python -m benchmarks.fitted_constants [NAME...]`: what each constant in `cvgen.nulls.tuning` is worth.

Each is changed in turn, and the same series are judged again with the same signs. The rows of the constants
named, or all of them in about a minute, are rewritten in docs/data/fitted_constants.csv.
"""

from __future__ import annotations

import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from unittest.mock import patch

import numpy as np
from numpy.typing import NDArray

from benchmarks.fitted_cells import ALPHA, fires, null_root
from benchmarks.fitted_constant_cases import CASES, TRIALS, Case
from benchmarks.fitted_files import read_rows, write_rows
from cvgen.families.validation import specify
from cvgen.nulls import tuning
from cvgen.nulls.error_models.candidates import candidates
from cvgen.nulls.fitted.many import fitted_pvalues

FILE = "fitted_constants.csv"
SEED, DRAWS = 1969, 79
_TOGETHER = 100


@contextmanager
def changed(name: str, value: float) -> Iterator[None]:
    try:
        with patch.object(tuning, name, value):
            candidates.cache_clear()
            yield
    finally:
        candidates.cache_clear()


def decisions(case: Case) -> NDArray[np.bool_]:
    """For each series, whether it is rejected or, in a case for the checks, doubted."""
    rng = np.random.default_rng([SEED, zlib.crc32(repr(case).encode())])
    spec = specify(case.test, {"nobs": case.nobs, "trend": "ct", "lags": case.lags}, on_series=True)
    series = case.process.draw(rng, case.series, case.nobs, null_root(case.test))
    if case.measure in ("alarm", "false alarm"):
        return np.array([fires(spec, y) for y in series])
    starts = range(0, len(series), _TOGETHER)
    pvalues = [fitted_pvalues([spec], series[i : i + _TOGETHER], DRAWS, SEED, i)[0] for i in starts]
    return np.hstack(pvalues) <= ALPHA


_as_tuned = cache(decisions)


def _rows(name: str) -> Iterator[dict[str, object]]:
    values, labels = TRIALS[name]
    for label in labels:
        case = CASES[label]
        before = _as_tuned(case)
        for value in values:
            with changed(name, value):
                after = decisions(case)
            row = {
                "constant": name,
                "value": getattr(tuning, name),
                "changed_to": value,
                "case": label,
                "measure": case.measure,
                "series": case.series,
                "percent": round(100 * before.mean(), 2),
                "percent_changed": round(100 * after.mean(), 2),
                "se_of_difference": round(100 * np.std(1.0 * after - before) / case.series**0.5, 2),
            }
            print(*row.values(), sep=" | ", flush=True)
            yield row


def main() -> None:
    chosen = sys.argv[1:] or list(TRIALS)
    if unknown := sorted(set(chosen) - set(TRIALS)):
        sys.exit(f"unknown constants {unknown}; choose from {', '.join(TRIALS)}")
    for name in chosen:
        rows = [*(row for row in read_rows(FILE) if row["constant"] != name), *_rows(name)]
        write_rows(FILE, [row for constant in TRIALS for row in rows if row["constant"] == constant])


if __name__ == "__main__":
    main()

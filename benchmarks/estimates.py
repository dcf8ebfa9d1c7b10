"""`python -m benchmarks.estimates [TEST...]`: estimates of time and memory, against what is taken.

Each routine runs as it does in a worker, with a stand-in for the tables. Time is processor time. Memory is
the growth of the peak resident set, which needs Linux. It fails if an estimate is out more than threefold.
"""

from __future__ import annotations

import argparse
import csv
import ctypes
import gc
import os
import re
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np

from benchmarks.estimate_cases import Case, cases
from benchmarks.pages import DOCS
from cvgen.core.errors import InputError
from cvgen.core.null_options import FEWEST_REPLICATIONS
from cvgen.core.progress import unannounced_waits
from cvgen.core.registry import ROUTINES, TESTS
from cvgen.core.specification import Specification
from cvgen.engine.pipeline import analyse
from cvgen.lanes.engines import stay_compiled
from cvgen.nulls.backends import Effort, Work
from cvgen.numerics.curve import Curve
from cvgen.results.distribution import Distribution
from cvgen.simulation.batches import prepared

FACTOR = 3
# Smaller amounts count as these, which are a thousandth and a thirtieth of the default limits.
LEAST_SECONDS, LEAST_MEGABYTES = 0.1, 32
_BUDGET_SECONDS = 0.5
_RESULTS = DOCS / "data" / "estimates.csv"
_LEVELS = np.linspace(0.001, 0.999, 200)
# No statistic is rejected, so no further draws are made to explain a disagreement with the tables.
_WIDE = np.linspace(-3e6, 3e6, 200)
# Convolving the units' nulls costs in proportion to their width, so these are as wide as a t ratio's.
_NARROW = np.linspace(-5, 2, 200)


class Row(NamedTuple):
    test: str
    errors: str
    case: str
    nobs: int
    estimated_seconds: float
    seconds: float
    estimated_megabytes: float
    megabytes: float

    @property
    def ratios(self) -> tuple[float, float]:
        """Taken over estimated."""
        return (
            max(self.seconds, LEAST_SECONDS) / max(self.estimated_seconds, LEAST_SECONDS),
            max(self.megabytes, LEAST_MEGABYTES) / max(self.estimated_megabytes, LEAST_MEGABYTES),
        )

    @property
    def is_out(self) -> bool:
        return not all(1 / FACTOR <= ratio <= FACTOR for ratio in self.ratios)


class _DeclaredError(Exception):
    """Its argument is the declared work."""


class _NoTables:
    """Every look-up gets the same curve at once, so that only the routine's own work is measured."""

    def __init__(self, *, stops: bool = False, pools: bool = False) -> None:
        self._stops, self._pools = stops, pools
        self.distribution = self.ready = cache(self._distribution)

    def admit(self, work: Work) -> None:
        if self._stops:
            raise _DeclaredError(work)

    def _distribution(self, spec: Specification) -> Distribution:
        positive = TESTS[spec.test].statistic.positive
        values = _NARROW if self._pools and not spec.is_panel else _WIDE
        curve = Curve(_LEVELS, np.exp(_WIDE / 1e5) if positive else values, positive=positive)
        return Distribution(spec, curve, replications=10**6, source="table", table_version="", seed=0)

    def effort(self, spec: Specification, seconds: float) -> Effort:
        return Effort(1, lambda done: None)


def _declared(case: Case, null: dict[str, Any]) -> Work:
    try:
        analyse(case.routine.id, case.data(), case.options | null, _NoTables(stops=True))
    except _DeclaredError as declared:
        work: Work = declared.args[0]
        return work
    raise AssertionError(f"{case.routine.id} never declared its work")


def _seconds(null: dict[str, Any], case: Case) -> float:
    work = _declared(case, null)
    return work.computing + work.drawing


def _resident_megabytes(field: str) -> float:
    return int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0]) / 1024


def _taken(run: Callable[[], object]) -> tuple[float, float]:
    prepared.cache_clear()  # a kernel's tables count towards its memory
    gc.collect()
    gc.freeze()  # or each collection would go through all of numba again
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")  # which resets the peak
    before, started = _resident_megabytes("VmRSS"), time.process_time()
    run()
    return time.process_time() - started, _resident_megabytes("VmHWM") - before


def _measure(case: Case, null: dict[str, Any]) -> Row:
    if (work := _declared(case, null)).drawing:  # as many draws as make their time count
        null = null | {"replications": int(min(max(0.4 * _BUDGET_SECONDS / work.drawing, 1) * 99, 10**6))}
    data, test = case.data(), case.routine.id

    def run() -> object:
        tables = _NoTables(pools=case.routine.data.several_units)
        return analyse(test, data, case.options | null, tables).to_dict()

    def measured() -> Row:
        work = _declared(case, null)
        seconds, megabytes = _taken(run)
        estimated = (work.passing_bytes + work.kept_bytes) / 2**20
        return Row(
            test,
            null["errors"],
            case.name,
            case.nobs,
            work.computing + work.drawing,
            seconds,
            estimated,
            megabytes,
        )

    # The first run may import a module or compile a kernel, and a busy machine adds time of its own.
    row = measured()
    return min(row, measured(), key=lambda one: one.seconds) if max(row.ratios) > 2 else row


def _rows(test: str, errors: str) -> Iterator[Row]:
    null = {"errors": errors} | ({"replications": FEWEST_REPLICATIONS} if errors == "fitted" else {})
    for case in cases(ROUTINES[test], partial(_seconds, null), _BUDGET_SECONDS):
        try:
            yield _measure(case, null)
        except InputError as refusal:
            print(f"{test}, {errors}, {case.name}: refused ({refusal})", file=sys.stderr)


def _merged_with_saved(rows: list[Row]) -> list[Row]:
    """A run on some tests keeps the others' rows."""
    measured, saved = {row[:2] for row in rows}, []
    with suppress(FileNotFoundError), _RESULTS.open(newline="") as file:
        for test, errors, case, nobs, *figures in list(csv.reader(file))[1:]:
            if (test, errors) not in measured and test in ROUTINES:
                saved.append(Row(test, errors, case, int(nobs), *map(float, figures)))
    return sorted([*saved, *rows], key=lambda row: (list(ROUTINES).index(row.test), row.errors))


def _save(rows: list[Row]) -> None:
    rows = _merged_with_saved(rows)
    _RESULTS.parent.mkdir(exist_ok=True)
    draft = _RESULTS.with_suffix(f".{os.getpid()}")
    with draft.open("w", newline="") as file:
        lines = [(*row[:4], *(f"{figure:.3g}" for figure in row[4:])) for row in rows]
        csv.writer(file, lineterminator="\n").writerows([Row._fields, *lines])
    draft.replace(_RESULTS)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tests", nargs="*", help="all by default")
    parser.add_argument("--errors", choices=("gaussian", "fitted"), help="both by default")
    arguments = parser.parse_args()
    stay_compiled()
    warnings.simplefilter("ignore")
    rows = []
    with unannounced_waits():
        for test in arguments.tests or ROUTINES:
            for errors in [arguments.errors] if arguments.errors else ["gaussian", "fitted"]:
                for row in _rows(test, errors):
                    rows.append(row)
                    figures = "{:.2f} s estimated, {:.2f} taken; {:.0f} MB estimated, {:.0f} taken".format(
                        *row[4:]
                    )
                    print(*row[:4], figures, "OUT" * row.is_out, flush=True)
            _save(rows)
    out = sum(row.is_out for row in rows)
    print(f"{out} of {len(rows)} cases are out by more than a factor of {FACTOR}")
    return int(out > 0)


if __name__ == "__main__":
    sys.exit(main())

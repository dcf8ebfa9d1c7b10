"""Measure one cell of the fitted null's study, and keep it, so that a run can resume."""

from __future__ import annotations

import json
import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

import cvgen
from benchmarks.processes import Errors, real_series, shaped_like
from cvgen.core.arrays import Floats
from cvgen.core.locations import cache_directory
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.families.unit_root.fourier.procedure import F_TESTS
from cvgen.families.validation import specify
from cvgen.nulls.checks.doubts import doubts
from cvgen.nulls.fitted.many import fitted_pvalues
from cvgen.numerics.regression import standardise
from cvgen.simulation.batches import statistics_of
from cvgen.workflows.power.rejections import judged_as

# The method was tuned on another seed.
SEED = 1982
ALPHA = 0.05
# The checks are run where they should fire, and on Gaussian nulls, where they should not.
DISTORTED = 15.0
_CHECKED, _CHECKED_IF_GAUSSIAN = 100, 400
_TOGETHER = 100


@dataclass(frozen=True)
class Column:
    """A process at a length. A real series' name stands for the null that is shaped like it."""

    process: Errors | str
    nobs: int
    series: int = 2000
    # One short of a multiple of 20, so that a test at 5% has exactly that level.
    draws: int = 79
    checked: bool = True

    @classmethod
    def real(cls, name: str) -> Column:
        return cls(name, len(real_series()[name]) - 3)

    def draw(self, null_root: float) -> Floats:
        rng = np.random.default_rng([SEED, self.nobs, zlib.crc32(repr(self.process).encode())])
        if isinstance(self.process, str):
            return shaped_like(self.process, rng, self.series, null_root)
        return self.process.draw(rng, self.series, self.nobs, null_root)


class Rates(NamedTuple):
    """In percent: rejections by the tables and by the fitted null, and how often the checks fire."""

    tables: float
    fitted: float
    doubted: float | None


def default_options(test: str, nobs: int) -> dict[str, Any]:
    """A linear trend, and otherwise only what has no default."""
    needs_date = TESTS[test].arguments.options.get("break_at", 0) is None
    return {"trend": "ct"} | ({"break_at": nobs // 2} if needs_date else {})


def default_spec(test: str, nobs: int) -> Specification:
    return specify(test, {"nobs": nobs, **default_options(test, nobs)}, on_series=True)


def null_root(test: str) -> float:
    return float(TESTS[test].null.kinds[0] == "random-walk")


class Study:
    """Finished cells, in the cache folder. Delete the file after a change of method."""

    def __init__(self) -> None:
        self.path = cache_directory() / "fitted-size.jsonl"
        self.path.parent.mkdir(parents=True, exist_ok=True)
        lines = self.path.read_text().splitlines() if self.path.exists() else []
        self._done = {key: Rates(*rates) for key, rates in map(json.loads, lines)}

    def rates(self, test: str, column: Column) -> Rates:
        return self._done[_key(test, column)]

    def measure(self, tests: Iterable[str], column: Column) -> None:
        pending = [test for test in tests if _key(test, column) not in self._done]
        for root in {null_root(test) for test in pending}:
            specs = [default_spec(test, column.nobs) for test in pending if null_root(test) == root]
            for spec, rates in zip(specs, _measured(specs, column, column.draw(root)), strict=True):
                self._done[key := _key(spec.test, column)] = rates
                with self.path.open("a") as file:
                    print(json.dumps([key, rates]), file=file)


def _key(test: str, column: Column) -> str:
    return f"{default_spec(test, column.nobs)} {column} {SEED}"


def _measured(specs: Sequence[Specification], column: Column, series: Floats) -> Iterable[Rates]:
    starts = range(0, len(series), _TOGETHER)
    fitted = np.hstack(
        [fitted_pvalues(specs, series[i : i + _TOGETHER], column.draws, SEED, i) for i in starts]
    )
    for spec, pvalues in zip(specs, fitted, strict=True):
        tables = _percent(_by_tables(spec, series) <= ALPHA)
        gaussian, doubted = column.process == Errors(), None
        if column.checked and (gaussian or (tables > DISTORTED and column.nobs >= 100)):
            doubted = _percent(
                [fires(spec, y) for y in series[: _CHECKED_IF_GAUSSIAN if gaussian else _CHECKED]]
            )
        yield Rates(tables, _percent(pvalues <= ALPHA), doubted)


def _by_tables(spec: Specification, series: Floats) -> Floats:
    """Fourier KPSS is judged at the frequency that it chose, which has the largest F."""
    judges = judged_as(spec)
    statistics = statistics_of(tuple(judges), series)
    pvalues = np.array(
        [
            cvgen.distribution(spec.test, **judge.options()).pvalue(row)
            for judge, row in zip(judges, statistics, strict=True)
        ]
    )
    if len(judges) == 1:
        return np.asarray(pvalues[0])
    shared = {"nobs": spec.nobs, "trend": spec.trend}
    choosers = tuple(specify(F_TESTS[spec.test], {**shared, "frequency": j.frequency}) for j in judges)
    return np.asarray(pvalues[statistics_of(choosers, series).argmax(axis=0), np.arange(len(series))])


def fires(spec: Specification, y: Floats) -> bool:
    return bool(doubts(y, spec, TESTS[spec.test].statistic.compute(standardise(y, centre=True), spec)))


def _percent(events: object) -> float:
    return round(100 * float(np.mean(np.asarray(events))), 2)

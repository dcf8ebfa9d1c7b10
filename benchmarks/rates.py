"""Rejection rates on given series, for the studies that each family's page reports."""

from __future__ import annotations

import csv
import sys
import time
from collections.abc import Callable, Iterable, Mapping, Sequence

import numpy as np

import cvgen
from benchmarks.pages import DOCS, rewrite
from cvgen.core.arrays import Floats
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.core.text_tables import Table, render
from cvgen.engine.pipeline import analyse
from cvgen.nulls.backends import backend_from
from cvgen.reading.inputs import split_series
from cvgen.reading.units import arranged
from cvgen.simulation.batches import statistics_of

ALPHA, DRAWS = 0.05, 99


def by_tables(spec: Specification, series: Floats) -> float:
    null = cvgen.distribution(spec.test, **spec.options())
    return float(np.mean(null.pvalue(statistics_of((spec,), series)[0]) <= ALPHA))


def by_fitted_null(spec: Specification, series: Floats) -> float:
    """By the test's own procedure, which settles what the data would."""
    test, rejections = TESTS[spec.test], 0
    options = {name: value for name, value in spec.options().items() if name in test.option_names}
    options |= {"errors": "fitted", "replications": DRAWS, "drift": None}
    for seed, values in enumerate(series):
        (data,) = arranged(test.data, split_series(values.T))
        result = analyse(test.id, data, options | {"seed": seed}, backend_from(None, None), companions=False)
        rejections += result.pvalue <= ALPHA
    return rejections / len(series)


def calming(shocks: Floats) -> Floats:
    """The first fifth of the shocks are three times as large."""
    return shocks * np.where(np.arange(shocks.shape[-1]) < shocks.shape[-1] // 5, 3, 1)


def percent(share: float) -> str:
    return f"{100 * share:.1f}"


def processor_seconds(work: Callable[[], object], repeats: int = 4) -> float:
    times = []
    for _ in range(repeats):
        started = time.process_time()
        work()
        times.append(time.process_time() - started)
    return min(times)


def publish(page: str, *parts: Callable[[], Table]) -> None:
    """Those parts that the command line names, or all. Each fills the page's block of its name."""
    for part in parts:
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            rewrite(page, part.__name__, text := render(part(), "markdown"))
            print(text, flush=True)


def rows_of(header: Sequence[str], rows: Iterable[Sequence[object]]) -> list[dict[str, object]]:
    """For `save`. Rows may end early."""
    return [dict(zip(header, row, strict=False)) for row in rows]


def both_nulls(*names: str) -> list[str]:
    return [f"{name}_{null}" for name in names for null in ("tables", "fitted")]


def save(topic: str, *parts: Callable[[], Iterable[Mapping[str, object]]]) -> None:
    """Those parts that the command line names, or all. Each writes its rows to docs/data/TOPIC_PART.csv."""
    for part in parts:
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            rows = []
            for row in part():
                print(*row.values(), sep="  ", flush=True)
                rows.append(row)
            with (DOCS / "data" / f"{topic}_{part.__name__}.csv").open(
                "w", encoding="utf-8", newline=""
            ) as file:
                writer = csv.DictWriter(file, {key: None for row in rows for key in row}, lineterminator="\n")
                writer.writeheader()
                writer.writerows(rows)

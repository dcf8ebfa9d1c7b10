"""Rejection rates on given series, for the studies that each family's page reports."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable

import numpy as np

import cvgen
from benchmarks.pages import rewrite
from cvgen.core.arrays import Floats
from cvgen.core.specification import Specification
from cvgen.core.text_tables import Table, render
from cvgen.families.registry import TESTS
from cvgen.families.validation import revised
from cvgen.inference.fitted.null import fitted_null
from cvgen.numerics.regression import standardise
from cvgen.simulation.batches import statistics_of

ALPHA, DRAWS = 0.05, 79


def by_tables(spec: Specification, series: Floats) -> float:
    null = cvgen.distribution(spec.test, **spec.options())
    return float(np.mean(null.pvalue(statistics_of((spec,), series)[0]) <= ALPHA))


def by_fitted_null(spec: Specification, series: Floats) -> float:
    definition, rejections = TESTS[spec.test], 0
    for seed, values in enumerate(series):
        settled = revised(spec, **definition.suggested(values, spec)) if definition.suggested else spec
        outcome = definition.compute(standardise(values, centre=True, together=spec.is_panel), settled)
        null = fitted_null(values, settled, outcome, DRAWS, seed, workers=1).distribution
        rejections += null.pvalue(outcome.statistic) <= ALPHA
    return rejections / len(series)


def both_ways(spec: Specification, series: Floats) -> str:
    return percent(by_tables(spec, series), by_fitted_null(spec, series))


def calming(shocks: Floats) -> Floats:
    """The first fifth of the shocks are three times as large."""
    return shocks * np.where(np.arange(shocks.shape[-1]) < shocks.shape[-1] // 5, 3, 1)


def percent(*shares: float) -> str:
    return " / ".join(f"{100 * share:.1f}" for share in shares)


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

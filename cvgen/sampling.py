"""Draw a test's statistic under its null."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from cvgen.arrays import Floats
from cvgen.errors import InputError
from cvgen.parsing import choice, seed_value, whole
from cvgen.registry import TESTS
from cvgen.specification import Specification
from cvgen.validation import specify
from cvgen.workload import available_cores

MOST_WORKERS = 1024
LONGEST_SIMULATED_SERIES = 2_000_000
_MOST_REPLICATIONS = 10**9
_BATCH_NANOSECONDS = 5e7


def simulate(
    test: str,
    *,
    replications: int = 100_000,
    seed: int = 0,
    workers: int | None = None,
    null: str | None = None,
    **options: Any,
) -> Floats:
    """The statistics of `replications` series from the null, searches included.

    The result depends on the seed, never on `workers` (threads; by default one a core), and a longer
    run starts with a shorter one's values. `null` picks a process for a test that has several.

    >>> statistics = simulate("adf", nobs=100, trend="ct", replications=20_000, seed=1)
    >>> round(float(np.quantile(statistics, 0.05)), 1)
    -3.5
    """
    spec = simulable(specify(test, options))
    definition = TESTS[spec.test]
    total, seed = whole("replications", replications, 1, _MOST_REPLICATIONS), seed_value(seed)
    process = definition.nulls[0] if null is None else choice("null", null, definition.nulls)

    from cvgen.simulation.batches import Batch

    statistics = np.empty(total)
    size = 16 * max(1, round(_BATCH_NANOSECONDS / definition.work(spec) / 16))

    def fill(start: int) -> None:
        batch = Batch((spec,), process, seed, start, min(start + size, total))  # type: ignore[arg-type]
        batch.statistics(out=statistics[None, batch.start : batch.stop])

    with ThreadPoolExecutor(worker_count(workers)) as threads:
        list(threads.map(fill, range(0, total, size)))
    return statistics


def simulable(spec: Specification) -> Specification:
    if spec.nobs > LONGEST_SIMULATED_SERIES:
        raise InputError(
            "nobs", spec.nobs, f"a length that can be simulated: at most {LONGEST_SIMULATED_SERIES}"
        )
    return spec


def worker_count(workers: object) -> int:
    return available_cores() if workers is None else whole("workers", workers, 1, MOST_WORKERS)

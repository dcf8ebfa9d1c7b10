"""Draw a test's statistic under its null."""

from __future__ import annotations

from typing import Any, cast

from cvgen.core.arrays import Floats
from cvgen.core.errors import InputError
from cvgen.core.parsing import choice, seed_value, whole
from cvgen.core.processes import Null
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.families.validation import specify
from cvgen.simulation.workload import available_cores

MOST_WORKERS = 1024
LONGEST_SIMULATED_SERIES = 2_000_000
_MOST_REPLICATIONS = 10**9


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

    >>> import numpy as np
    >>> statistics = simulate("adf", nobs=100, trend="ct", replications=20_000, seed=1)
    >>> round(float(np.quantile(statistics, 0.05)), 1)
    -3.5
    """
    spec = simulable(specify(test, options))
    definition = TESTS[spec.test]
    total, seed = whole("replications", replications, 1, _MOST_REPLICATIONS), seed_value(seed)
    process = definition.null.kinds[0] if null is None else choice("null", null, definition.null.kinds)

    from cvgen.simulation.batches import Batch
    from cvgen.simulation.sources import null_source

    source = null_source(spec, cast("Null", process), seed)
    # Were the engine chosen by the length of the run, two runs could differ in their last digits.
    batch = Batch((spec,), source, 0, total, compiled=True)
    statistics: Floats = batch.statistics_on_threads(worker_count(workers))[0]
    return statistics


def simulable(spec: Specification) -> Specification:
    if spec.nobs > LONGEST_SIMULATED_SERIES:
        raise InputError(
            "nobs", spec.nobs, f"a length that can be simulated: at most {LONGEST_SIMULATED_SERIES}"
        )
    return spec


def worker_count(workers: object) -> int:
    return available_cores() if workers is None else whole("workers", workers, 1, MOST_WORKERS)

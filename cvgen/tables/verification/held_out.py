"""The tables against fresh simulations, at lengths and lags that no surface was fitted to."""

from __future__ import annotations

import zlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from cvgen.core.progress import progress_bar
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.simulation.jobs import run
from cvgen.simulation.revisions import generator_of
from cvgen.simulation.workload import Workload, sharing_key
from cvgen.tables.atoms import near_atom
from cvgen.tables.catalogue import Catalogue
from cvgen.tables.cell_keys import family_options
from cvgen.tables.generation.coverage import probes
from cvgen.tables.verification.findings import PROBES, Comparison, Finding, summarise

# Used by neither the tables nor on-the-spot answers.
SEED = 19880601
SIZES = (44, 57, 130, 225)
# The check's own simulation may be off by this many of its standard errors.
_STANDARD_ERRORS = 3


def check_held_out(
    catalogue: Catalogue, tests: Sequence[str], *, sizes: Sequence[int], every_family: bool, workers: int
) -> Iterator[Finding]:
    """Every family at each size; or, for speed, one family of each test at each size."""
    groups: dict[tuple[object, ...], list[Specification]] = defaultdict(list)
    for spec in _cases(catalogue, tests, sizes, every_family):
        groups[sharing_key(spec), TESTS[spec.test].replications].append(spec)
    workloads = [Workload.of(specs, TESTS[specs[0].test].replications, SEED) for specs in groups.values()]

    comparisons: dict[str, list[Comparison]] = defaultdict(list)
    total = sum(workload.seconds for workload in workloads)
    with (
        ThreadPoolExecutor(workers) as threads,
        progress_bar("Simulating checks", total, log=True) as advance,
    ):
        for tally in run(workloads, threads, in_flight=2 * workers, batch_seconds=1.0, advance=advance):
            for row, spec in enumerate(tally.workload.specs):
                levels = PROBES if TESTS[spec.test].tail == "low" else 1 - PROBES
                fresh = tally.quantile_function(row)(levels)
                sharp = ~near_atom(spec, fresh)  # this histogram smears an atom too; --random checks those
                ours, exact = catalogue.distribution(spec).pvalue(fresh[sharp]), PROBES[sharp]
                slack = _STANDARD_ERRORS * np.sqrt(exact * (1 - exact) / tally.workload.stops[row])
                comparisons[spec.test].append(Comparison(spec, ours, exact, slack))
    for test in tests:
        yield from summarise("held out", test, comparisons[test])


def _cases(
    catalogue: Catalogue, tests: Sequence[str], sizes: Sequence[int], every_family: bool
) -> Iterator[Specification]:
    for test in tests:
        candidates = [
            f
            for f in catalogue.store.families()
            if (family_options(f)[0], f.generator) == (test, generator_of(test))
        ]
        for nobs in sizes:
            # A fixed but arbitrary order, so that each size looks at another family.
            for family in sorted(candidates, key=lambda family: zlib.crc32(f"{nobs} {family.name}".encode())):
                tabulated = [spec for spec in probes(family, [nobs]) if catalogue.tabulated(spec)]
                yield from tabulated
                if tabulated and not every_family:
                    break

"""The tables against fresh simulations that go on only while a case looks suspicious."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.progress import progress_bar
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.numerics.curve import probit
from cvgen.results.distribution import Distribution
from cvgen.simulation.batches import Batch
from cvgen.simulation.sources import null_source
from cvgen.tables.atoms import STEP, near_atom
from cvgen.tables.catalogue import Catalogue
from cvgen.tables.verification.findings import PROBES, Comparison, Finding, summarise
from cvgen.tables.verification.random_cases import random_cases

# The standard error at p = 0.1 after each look, as a share of the promised error.
_LOOKS = (0.8, 0.4, 0.2, 0.1)
# A case gets a further look while an error is past both the promise and this many standard errors.
_SUSPICIOUS = 2
# The chance that tables which keep their promise fail, over all cases, probes and looks together.
_FALSE_ALARM = 0.01


@dataclass(frozen=True)
class Examined:
    comparison: Comparison
    looks: int


def check_random(
    catalogue: Catalogue, tests: Sequence[str], *, count: int, seed: int, workers: int
) -> Iterator[Finding]:
    cases = random_cases(catalogue, tests, count, seed)
    examined: dict[str, list[Examined]] = defaultdict(list)
    with progress_bar("Simulating random cases", sum(map(_first_look_work, cases)), log=True) as advance:
        for spec in cases:
            null = catalogue.distribution(spec)
            examined[spec.test].append(examine(spec, null, seed=seed, cases=count, workers=workers))
            advance(_first_look_work(spec))
    for test in tests:
        comparisons = [case.comparison for case in examined[test]]
        yield from summarise("random", test, comparisons, _note(examined[test]))


def examine(spec: Specification, null: Distribution, *, seed: int, cases: int, workers: int) -> Examined:
    """How often fresh statistics pass the critical values, for one of this many cases."""
    definition = TESTS[spec.test]
    sign, critical = (1 if definition.tail == "low" else -1), null.critical_value(PROBES)
    # No statistic has a p-value inside an atom's step, so there the atom's own is checked.
    critical[near_atom(spec, critical, 2 * STEP)] *= 1 - 2 * STEP
    claimed = null.pvalue(critical)
    allowed_errors = standard_errors_allowed(cases)
    rejections, done = np.zeros((len(definition.null.kinds), len(PROBES))), 0
    for look, wanted in enumerate(_replications(spec), 1):  # noqa: B007
        for counts, process in zip(rejections, definition.null.kinds, strict=True):
            batch = Batch((spec,), null_source(spec, process, seed), done, wanted)
            counts += np.searchsorted(
                np.sort(sign * batch.statistics_on_threads(workers)[0]), sign * critical
            )
        done = wanted
        noise: Floats = np.sqrt(claimed * (1 - claimed) / done)
        comparison = Comparison(spec, claimed, rejections.max(axis=0) / done, allowed_errors * noise)
        suspicious = comparison.errors > np.maximum(comparison.promised, _SUSPICIOUS * noise)
        if comparison.share > 1 or not suspicious.any():
            break
    return Examined(comparison, look)


def standard_errors_allowed(cases: int) -> float:
    """Bonferroni's bound. An error can lie at only one end of the promise, so it is one-sided."""
    return -float(probit(np.array([_FALSE_ALARM / (cases * len(PROBES) * len(_LOOKS))]))[0])


def _replications(spec: Specification) -> list[int]:
    promised = TESTS[spec.test].promised_error(spec)
    return [math.ceil(0.1 * 0.9 / (share * promised) ** 2) for share in _LOOKS]


def _first_look_work(spec: Specification) -> float:
    definition = TESTS[spec.test]
    return definition.cost.work(spec) * len(definition.null.kinds) * _replications(spec)[0]


def _note(examined: list[Examined]) -> str:
    """Names the cases that end past the promise, though their simulation's noise may explain it."""
    last = [case.comparison for case in examined if case.looks == len(_LOOKS)]
    return " ".join(
        f"{comparison.spec} is off by {excess:.2f} times the promise at the last look."
        for comparison in last
        if (excess := float(np.max(comparison.errors / comparison.promised))) > 1
    )

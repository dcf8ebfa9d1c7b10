"""The tables against fresh simulations that go on only while a case looks suspicious."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.progress import progress_bar
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.numerics.curve import probit
from cvgen.results.distribution import Distribution
from cvgen.simulation.batches import Batch
from cvgen.simulation.revisions import generator_of
from cvgen.simulation.sources import null_source
from cvgen.tables.atoms import STEP, near_atom
from cvgen.tables.catalogue import Catalogue
from cvgen.tables.verification.checkpoint import Checkpoint
from cvgen.tables.verification.findings import PROBES, Comparison, Finding, summarise
from cvgen.tables.verification.random_cases import random_cases

# The standard error at p = 0.1 after each look, as a share of the promised error.
_LOOKS = (0.8, 0.4, 0.2, 0.1)
# A case gets a further look while an error is past both the promise and this many standard errors.
_SUSPICIOUS = 2
# The chance that tables which keep their promise fail, over all cases, probes and looks together.
_FALSE_ALARM = 0.01
# No look after the first takes a case past this many nominal seconds of one core.
_MOST_SECONDS = 600


@dataclass(frozen=True)
class Examined:
    comparison: Comparison
    looks: int
    suspicious: bool


def check_random(
    catalogue: Catalogue,
    tests: Sequence[str],
    *,
    count: int,
    seed: int,
    workers: int,
    checkpoint: Path | None = None,
) -> Iterator[Finding]:
    cases, saved = random_cases(catalogue, tests, count, seed), Checkpoint(checkpoint)
    examined: dict[str, list[Examined]] = defaultdict(list)
    with progress_bar("Simulating random cases", sum(map(_first_look_work, cases)), log=True) as advance:
        for spec in cases:
            null = catalogue.distribution(spec)
            examined[spec.test].append(
                examine(spec, null, seed=seed, cases=count, workers=workers, saved=saved)
            )
            advance(_first_look_work(spec))
    for test in tests:
        comparisons = [case.comparison for case in examined[test]]
        yield from summarise("random", test, comparisons, _note(examined[test]))


def examine(
    spec: Specification,
    null: Distribution,
    *,
    seed: int,
    cases: int,
    workers: int,
    saved: Checkpoint | None = None,
) -> Examined:
    """How often fresh statistics pass the critical values, for one of this many cases."""
    definition = TESTS[spec.test]
    critical = null.critical_value(PROBES)
    # No statistic has a p-value inside an atom's step, so there the atom's own is checked.
    critical[near_atom(spec, critical, 2 * STEP)] *= 1 - 2 * STEP
    claimed = null.pvalue(critical)
    allowed_errors, saved = standard_errors_allowed(cases), saved or Checkpoint(None)
    rejections, done = np.zeros((len(definition.null.kinds), len(PROBES))), 0
    for look, wanted in enumerate(_replications(spec), 1):  # noqa: B007
        for counts, process in zip(rejections, definition.null.kinds, strict=True):
            batch = Batch((spec,), null_source(spec, process, seed), done, wanted, compiled=True)
            inputs = spec.test, spec.options(), generator_of(spec.test), process, seed, done, wanted
            counts += saved.counts(
                (*inputs, critical.tolist()), partial(_rejections, batch, critical, workers)
            )
        done = wanted
        noise: Floats = np.sqrt(claimed * (1 - claimed) / done)
        comparison = Comparison(spec, claimed, rejections.max(axis=0) / done, allowed_errors * noise)
        suspicious = comparison.errors > np.maximum(comparison.promised, _SUSPICIOUS * noise)
        if comparison.share > 1 or not suspicious.any():
            break
    return Examined(comparison, look, bool(suspicious.any()))


def _rejections(batch: Batch, critical: Floats, workers: int) -> list[int]:
    sign = 1 if TESTS[batch.specs[0].test].tail == "low" else -1
    statistics = np.sort(sign * batch.statistics_on_threads(workers)[0])
    return [int(count) for count in np.searchsorted(statistics, sign * critical)]


def standard_errors_allowed(cases: int) -> float:
    """Bonferroni's bound. An error can lie at only one end of the promise, so it is one-sided."""
    return -float(probit(np.array([_FALSE_ALARM / (cases * len(PROBES) * len(_LOOKS))]))[0])


def _replications(spec: Specification) -> list[int]:
    """The total after each look. They depend on the case alone, never on the machine."""
    definition = TESTS[spec.test]
    first, *later = (
        math.ceil(0.1 * 0.9 / (share * definition.promised_error(spec)) ** 2) for share in _LOOKS
    )
    seconds_each = 1e-9 * definition.cost.weight(spec) * len(definition.null.kinds)
    return [first, *(count for count in later if count * seconds_each <= _MOST_SECONDS)]


def _first_look_work(spec: Specification) -> float:
    definition = TESTS[spec.test]
    return definition.cost.work(spec) * len(definition.null.kinds) * _replications(spec)[0]


def _note(examined: list[Examined]) -> str:
    """Names the cases that are still suspicious at their last look, though noise may explain them."""
    return " ".join(
        f"{case.comparison.spec} is off by {np.max(case.comparison.errors / case.comparison.promised):.2f} "
        f"times the promise after look {case.looks} of {len(_LOOKS)}."
        for case in examined
        if case.suspicious
    )

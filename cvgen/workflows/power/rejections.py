"""Count rejections: draw each process, run the kernels on it, compare with the critical values."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.progress import announce_wait, progress_bar
from cvgen.core.registry import TESTS
from cvgen.core.specification import AUTO, Specification
from cvgen.families.unit_root.fourier.procedure import F_TESTS
from cvgen.families.validation import specify
from cvgen.lanes.vector import LANES
from cvgen.numerics.terms import candidate_terms
from cvgen.simulation.batches import Batch
from cvgen.simulation.workload import Workload
from cvgen.tables.catalogue import Catalogue
from cvgen.workflows.power.fitted_rejections import FittedJob, no_statistic
from cvgen.workflows.power.grid import Setting
from cvgen.workflows.power.process import Process
from cvgen.workflows.power.process_series import ProcessSeries, refuse_imprecise

_BATCH_SECONDS = 0.02
_MOST_STATISTICS = 2**20  # held by one batch


class Rate(NamedTuple):
    rate: float
    se: float


def judged_as(spec: Specification) -> list[Specification]:
    """Whose critical values the test may use: its own, or those at each frequency it may choose."""
    if spec.frequency == AUTO and TESTS[spec.test].null.conditions_on_frequency:
        return [
            replace(spec, frequency=terms.frequency, max_frequency=None) for terms in candidate_terms(spec)
        ]
    return [spec]


@dataclass(frozen=True)
class _Decision:
    """How a setting's test decides: by the candidate whose chooser is largest, or by the only one."""

    candidates: tuple[Specification, ...]
    choosers: tuple[Specification, ...]
    sign: float  # makes large values reject
    # For each candidate, its critical value made a standard error stricter, as it is, and as much laxer.
    thresholds: Floats

    @classmethod
    def of(cls, setting: Setting, catalogue: Catalogue) -> _Decision:
        spec, definition = setting.spec, TESTS[setting.spec.test]
        candidates, choosers = judged_as(spec), []
        if candidates != [spec]:
            # The least SSR, which the routine goes by, is the largest F.
            shared = {"nobs": spec.nobs, "trend": spec.trend}
            choosers = [
                specify(F_TESTS[definition.id], {**shared, "frequency": c.frequency}) for c in candidates
            ]
        sign = 1.0 if definition.tail == "high" else -1.0
        thresholds = [
            sign * null.critical_value(setting.alpha)
            + null.critical_value_se(setting.alpha) * np.array([1, 0, -1])
            for null in map(catalogue.distribution, candidates)
        ]
        return cls(tuple(candidates), tuple(choosers), sign, np.array(thresholds))

    def count(self, statistics: dict[Specification, Floats]) -> Integers:
        """Rejections at each of the three thresholds."""
        values = self.sign * np.array([statistics[spec] for spec in self.candidates])
        rejected = values[:, None] > self.thresholds[:, :, None]
        if self.choosers:
            chosen = np.argmax([statistics[spec] for spec in self.choosers], axis=0)
            rejected &= chosen == np.arange(len(values))[:, None, None]
        return np.asarray(np.count_nonzero(rejected, axis=(0, 2)))


class _Job:
    """The settings, by their numbers, that one kernel decides on one process."""

    def __init__(self, process: Process, decisions: dict[int, _Decision]) -> None:
        self.process, self.decisions = process, decisions
        needed = (
            spec for decision in decisions.values() for spec in (*decision.candidates, *decision.choosers)
        )
        self.specs = tuple(dict.fromkeys(needed))
        self.seconds_each = Workload.of(self.specs, 1, 0).stages()[0].seconds_each

    def batches(self, replications: int, seed: int) -> Iterator[tuple[_Job, Batch]]:
        wanted = min(_BATCH_SECONDS / self.seconds_each, _MOST_STATISTICS / len(self.specs))
        size, source = LANES * math.ceil(wanted / LANES), ProcessSeries(self.process, seed)
        for start in range(0, replications, size):
            yield self, Batch(self.specs, source, start, min(start + size, replications))

    def count(self, batch: Batch, seed: int) -> list[Integers]:
        statistics = dict(zip(self.specs, batch.statistics(), strict=True))
        for spec, values in statistics.items():
            if not np.isfinite(values).all():
                raise no_statistic(self.process, str(spec))
        return [decision.count(statistics) for decision in self.decisions.values()]


@dataclass(frozen=True)
class RejectionCounter:
    """Everything about an experiment but its settings."""

    catalogue: Catalogue
    replications: int
    seed: int
    workers: int

    def rates(self, settings: Sequence[Setting]) -> list[Rate]:
        jobs = self._jobs(settings)
        total = self.replications * sum(job.seconds_each for job in jobs)
        announce_wait("this experiment", total / self.workers)

        counts = np.zeros((len(settings), 3), np.int64)
        batches = (batch for job in jobs for batch in job.batches(self.replications, self.seed))
        with ThreadPoolExecutor(self.workers) as threads, progress_bar("Simulating", total) as advance:
            # A few at a time, so that memory is bounded and an interrupt is prompt.
            while some := list(islice(batches, 8 * self.workers)):
                counted = threads.map(lambda pair: pair[0].count(pair[1], self.seed), some)
                for (job, batch), rejections in zip(some, counted, strict=True):
                    counts[list(job.decisions)] += rejections
                    advance(len(batch) * job.seconds_each)
        return [self._rate(*shares) for shares in (counts / self.replications).tolist()]

    def _jobs(self, settings: Sequence[Setting]) -> list[_Job | FittedJob]:
        # Settings share their series if they share a kernel or, with fitted errors, a number of draws.
        groups: dict[tuple[Process, str | int], dict[int, Setting]] = defaultdict(dict)
        for number, setting in enumerate(settings):
            process = setting.process.without_trend(
                TESTS[setting.spec.test].statistic.invariant_to or setting.spec.trend
            )
            groups[process, setting.draws or TESTS[setting.spec.test].kernel][number] = setting
        for process, _ in groups:  # before any critical value has to be simulated
            refuse_imprecise(process)
        return [
            FittedJob(process, shared, group)
            if isinstance(shared, int)
            else _Job(process, {number: _Decision.of(group[number], self.catalogue) for number in group})
            for (process, shared), group in groups.items()
        ]

    def _rate(self, stricter: float, rate: float, laxer: float) -> Rate:
        """The binomial error, and what the critical value's own Monte Carlo error adds to it."""
        return Rate(
            rate, math.hypot(math.sqrt(rate * (1 - rate) / self.replications), (laxer - stricter) / 2)
        )

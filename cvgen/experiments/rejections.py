"""Count rejections: draw each process, run the kernels on it, compare with the critical values."""

from __future__ import annotations

import math
import warnings
from collections import defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from cvgen.arrays import Floats, Integers
from cvgen.catalogue import Catalogue
from cvgen.errors import InputError, SlowSimulationWarning
from cvgen.experiments.grid import Setting
from cvgen.experiments.process import Process
from cvgen.progress import duration, progress_bar
from cvgen.registry import TESTS
from cvgen.simulation.batches import prepared
from cvgen.simulation.kernels import Kernel
from cvgen.simulation.lane_arrays import aligned_empty
from cvgen.simulation.lanes import LANES
from cvgen.simulation.processes import refuse_imprecise, series_chunks
from cvgen.specification import AUTO, Specification
from cvgen.statistics.terms import candidate_terms
from cvgen.validation import specify
from cvgen.workload import Workload

_SLOW_SECONDS = 60
_BATCH_SECONDS = 0.02
_MOST_STATISTICS = 2**20  # held by one batch


class Rate(NamedTuple):
    rate: float
    se: float


def judged_as(spec: Specification) -> list[Specification]:
    """Whose critical values the test may use: its own, or those at each frequency it may choose."""
    if spec.frequency == AUTO and TESTS[spec.test].conditions_on_frequency:
        return [replace(spec, frequency=own.frequency, max_frequency=None) for own in candidate_terms(spec)]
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
            choosers = [specify(definition.f_test, {**shared, "frequency": c.frequency}) for c in candidates]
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
        needed = (spec for own in decisions.values() for spec in (*own.candidates, *own.choosers))
        self.specs = tuple(dict.fromkeys(needed))
        self.seconds_each = Workload.of(self.specs, 1, 0).stages()[0].seconds_each

    def batches(self, replications: int) -> Iterator[_Batch]:
        kernel = prepared(self.specs)
        wanted = min(_BATCH_SECONDS / self.seconds_each, _MOST_STATISTICS / len(self.specs))
        size = LANES * math.ceil(wanted / LANES)
        for start in range(0, replications, size):
            yield _Batch(self, kernel, start, min(size, replications - start))


@dataclass(frozen=True)
class _Batch:
    job: _Job
    kernel: Kernel
    start: int  # a multiple of LANES
    size: int

    def count(self, seed: int) -> list[Integers]:
        specs, parts = self.job.specs, []
        blocks = range(self.start // LANES, math.ceil((self.start + self.size) / LANES))
        for series in series_chunks(self.job.process, seed, blocks):
            out = aligned_empty(len(specs), len(series))
            self.kernel(series, out)
            parts.append(out.reshape(len(specs), -1))
        statistics = dict(zip(specs, np.hstack(parts)[:, : self.size], strict=True))
        for spec, values in statistics.items():
            if not np.isfinite(values).all():
                problem = f"{spec} has no finite statistic on some series of this process"
                raise InputError("process", self.job.process, "a less extreme process", problem=problem)
        return [decision.count(statistics) for decision in self.job.decisions.values()]


@dataclass(frozen=True)
class Runner:
    """Everything about an experiment but its settings."""

    catalogue: Catalogue
    replications: int
    seed: int
    workers: int

    def rates(self, settings: Sequence[Setting]) -> list[Rate]:
        jobs = self._jobs(settings)
        total = self.replications * sum(job.seconds_each for job in jobs)
        if total / self.workers >= _SLOW_SECONDS:
            message = f"this experiment will take about {duration(total / self.workers)}"
            warnings.warn(message, SlowSimulationWarning, stacklevel=3)

        counts = np.zeros((len(settings), 3), np.int64)
        batches = (batch for job in jobs for batch in job.batches(self.replications))
        with ThreadPoolExecutor(self.workers) as threads, progress_bar("Simulating", total) as advance:
            # A few at a time, so that memory is bounded and an interrupt is prompt.
            while some := list(islice(batches, 8 * self.workers)):
                counted = threads.map(lambda batch: batch.count(self.seed), some)
                for batch, rejections in zip(some, counted, strict=True):
                    counts[list(batch.job.decisions)] += rejections
                    advance(batch.size * batch.job.seconds_each)
        return [self._rate(*shares) for shares in (counts / self.replications).tolist()]

    def _jobs(self, settings: Sequence[Setting]) -> list[_Job]:
        groups: dict[tuple[Process, str], list[int]] = defaultdict(list)
        for number, own in enumerate(settings):
            groups[own.process.without_trend(own.spec.trend), TESTS[own.spec.test].kernel].append(number)
        for process, _ in groups:  # before any critical value has to be simulated
            refuse_imprecise(process)
        return [
            _Job(process, {number: _Decision.of(settings[number], self.catalogue) for number in numbers})
            for (process, _), numbers in groups.items()
        ]

    def _rate(self, stricter: float, rate: float, laxer: float) -> Rate:
        """The binomial error, and what the critical value's own Monte Carlo error adds to it."""
        return Rate(
            rate, math.hypot(math.sqrt(rate * (1 - rate) / self.replications), (laxer - stricter) / 2)
        )

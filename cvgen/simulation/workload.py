"""Replications to simulate for cells that share a kernel and a length, and what they will cost."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from cvgen.core.processes import Null, SystemProcess
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification

_Work = Callable[[Specification], float]


def _estimated_work(spec: Specification) -> float:
    return TESTS[spec.test].cost.work(spec)


@dataclass(frozen=True)
class Stage:
    """Replications start..stop - 1 of the specifications in `rows`."""

    rows: tuple[int, ...]
    start: int
    stop: int
    seconds_each: float


@dataclass(frozen=True, eq=False)
class Workload:
    """Specification i needs replications starts[i]..stops[i] - 1."""

    specs: tuple[Specification, ...]
    starts: tuple[int, ...]
    stops: tuple[int, ...]
    seed: int

    @classmethod
    def of(cls, specs: Iterable[Specification], replications: int, seed: int) -> Workload:
        specs = tuple(specs)
        return cls(specs, (0,) * len(specs), (replications,) * len(specs), seed)

    @property
    def nulls(self) -> tuple[Null, ...]:
        definition = TESTS[self.specs[0].test]
        return definition.null.kinds[: 1 if self.specs[0].nobs >= definition.tables.first_null_from else None]

    @property
    def seconds(self) -> float:
        """A rough estimate, for one core."""
        return len(self.nulls) * sum(
            (stage.stop - stage.start) * stage.seconds_each for stage in self.stages()
        )

    @property
    def weight(self) -> float:
        """The same in nominal seconds, which no correction of an estimate changes."""
        stages = self.stages(lambda spec: TESTS[spec.test].cost.weight(spec))
        return len(self.nulls) * sum((stage.stop - stage.start) * stage.seconds_each for stage in stages)

    def stages(self, work: _Work = _estimated_work) -> list[Stage]:
        """Stretches of replications in which the same specifications take part."""
        stages = []
        for start, stop in pairwise(sorted({*self.starts, *self.stops})):
            spans = enumerate(zip(self.starts, self.stops, strict=True))
            if rows := tuple(row for row, (first, last) in spans if first <= start and stop <= last):
                stages.append(Stage(rows, start, stop, seconds_each([self.specs[row] for row in rows], work)))
        return stages


def sharing_key(spec: Specification) -> tuple[int, str, tuple[Null, ...], SystemProcess]:
    """Specifications with one key take the same series through the same kernel."""
    definition = TESTS[spec.test]
    return (
        spec.length,
        definition.kernel,
        definition.null.kinds,
        definition.process_of(spec) or SystemProcess(0),
    )


def seconds_each(specs: Sequence[Specification], work: _Work = _estimated_work) -> float:
    """Trims, siblings and usually lags come from a single pass, at the cost of the costliest."""
    passes: dict[Specification, float] = {}
    for spec in specs:
        shared = replace(TESTS[spec.test].simulation.siblings(spec)[0], trim=None)
        if TESTS[spec.test].simulation.lags_share_a_pass:
            shared = replace(shared, lags=0, max_lags=None)
        passes[shared] = max(passes.get(shared, 0), work(spec))
    return (sum(passes.values()) + 5 * len(specs)) * 1e-9


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1

"""Replications to simulate for cells that share a kernel and a length, and what they will cost."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise

from cvgen.core.definition import Null, SystemProcess
from cvgen.core.specification import Specification
from cvgen.families.registry import TESTS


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
        return definition.nulls[: 1 if self.specs[0].nobs >= definition.tables.first_null_from else None]

    @property
    def seconds(self) -> float:
        """A rough estimate, for one core."""
        return len(self.nulls) * sum(
            (stage.stop - stage.start) * stage.seconds_each for stage in self.stages()
        )

    def stages(self) -> list[Stage]:
        """Stretches of replications in which the same specifications take part."""
        stages = []
        for start, stop in pairwise(sorted({*self.starts, *self.stops})):
            spans = enumerate(zip(self.starts, self.stops, strict=True))
            if rows := tuple(row for row, (first, last) in spans if first <= start and stop <= last):
                stages.append(Stage(rows, start, stop, _seconds_each([self.specs[row] for row in rows])))
        return stages


def sharing_key(spec: Specification) -> tuple[int, str, tuple[Null, ...], SystemProcess]:
    """Specifications with one key take the same series through the same kernel."""
    definition = TESTS[spec.test]
    return spec.length, definition.kernel, definition.nulls, definition.process_of(spec) or SystemProcess(0)


def _seconds_each(specs: list[Specification]) -> float:
    """Trims, siblings and usually lags come from a single pass, which costs what the dearest of them does."""
    passes: dict[Specification, float] = {}
    for spec in specs:
        shared = replace(TESTS[spec.test].siblings(spec)[0], trim=None)
        if TESTS[spec.test].lags_share_a_pass:
            shared = replace(shared, lags=0, max_lags=None)
        passes[shared] = max(passes.get(shared, 0), TESTS[spec.test].work(spec))
    return (sum(passes.values()) + 5 * len(specs)) * 1e-9


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1

"""The outcome of one check, and the accuracy that cvgen promises."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification

# p-values at which distributions are compared.
PROBES: Floats = np.array(
    [0.001, 0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99]
)


@dataclass(frozen=True)
class Finding:
    """Errors in p, up to p = 0.1 and above it. `share` is the worst error over what is allowed for it."""

    check: str
    subject: str
    cases: int
    tail_error: float | None
    body_error: float | None
    share: float
    worst: str
    note: str = ""

    @property
    def passed(self) -> bool:
        return self.share <= 1


@dataclass(frozen=True, eq=False)
class Comparison:
    """Our p-values beside a reference's. `slack` is what the reference's own noise can explain."""

    spec: Specification
    ours: Floats
    reference: Floats
    slack: Floats | float = 0.0

    @property
    def in_tail(self) -> np.ndarray:
        return np.minimum(self.ours, self.reference) <= 0.1 + 1e-9

    @property
    def errors(self) -> Floats:
        return np.abs(self.ours - self.reference)

    @property
    def promised(self) -> Floats:
        return TESTS[self.spec.test].promised_error(self.spec) * np.where(self.in_tail, 1.0, 2.0)

    @property
    def share(self) -> float:
        return float(np.max(self.errors / (self.promised + self.slack)))


def summarise(
    check: str, subject: str, comparisons: Iterable[Comparison], note: str = ""
) -> Iterator[Finding]:
    """One finding; or none, for a store that holds none of the cases."""
    if every := list(comparisons):
        worst = max(every, key=lambda comparison: comparison.share)
        tail = max(
            (float(error) for comparison in every for error in comparison.errors[comparison.in_tail]),
            default=None,
        )
        body = max(
            (float(error) for comparison in every for error in comparison.errors[~comparison.in_tail]),
            default=None,
        )
        yield Finding(check, subject, len(every), tail, body, worst.share, str(worst.spec), note)

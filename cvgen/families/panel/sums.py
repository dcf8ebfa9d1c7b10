"""A panel's statistics are functions of a few sums over its units.

Numpy and the kernel each compute the sums in their own way, and one formula finishes both.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.errors import SeriesError
from cvgen.core.outcome import Outcome
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.families.panel.spans import unit_table

# Of sums[sum] for one panel, or of sums[sum, ...] for many.
Formula = Callable[[Floats, Specification], Any]


class Contribution(NamedTuple):
    """What one unit adds to the sums, and the lags that it took."""

    terms: Sequence[float]
    lags: int


@dataclass(frozen=True, kw_only=True)
class SummedOutcome(Outcome):
    # The outcome of another statistic of the same sums.
    sibling: Callable[[Specification], Outcome]


class UnitsRefused(SeriesError):
    """`value` lists the rows of the units at fault, for the procedure to name."""


def each_unit(values: Floats, spec: Specification, work: Callable[[Floats, int], Any]) -> list[Any]:
    """`work` gets a unit's variables on its own dates, one in each row, and the longest lag that it fits."""
    table, found, refused = unit_table(spec), [], {}
    for row, (unit, (start, stop, top)) in enumerate(
        zip(values.reshape(len(table), -1, spec.length), table.tolist(), strict=True)
    ):
        try:
            found.append(work(unit[:, start:stop], top))
        except SeriesError as refusal:
            refused[row] = refusal
    if refused:
        first = next(iter(refused.values()))
        raise UnitsRefused("series", list(refused), first.allowed, problem=first.problem)
    return found


def summed(
    units: Sequence[Contribution],
    spec: Specification,
    formula: Formula,
    details: Callable[[float, Floats, Specification], Mapping[str, Any]],
    lost: int,
) -> Outcome:
    """`details` is given the statistic and the sums. `lost` counts the rows lost before any lags."""
    sums, lags = np.sum([unit.terms for unit in units], axis=0), [unit.lags for unit in units]
    listed = {"unit_lags": lags} if "unit_lags" in TESTS[spec.test].statistic.details else {}

    def outcome(wanted: Specification) -> Outcome:
        statistic = float(formula(sums, wanted))
        own = {**details(statistic, sums, wanted), **listed}
        return SummedOutcome(
            statistic, spec.length - lost - max(lags), max(lags), details=own, sibling=outcome
        )

    return outcome(spec)


def below(score: float) -> float:
    """The normal's lower tail."""
    return 0.5 * math.erfc(-score / math.sqrt(2))


def by_normal(statistic: float, sums: Floats, spec: Specification) -> dict[str, float]:
    """The details of a standardised statistic that rejects for low values."""
    return {"pvalue_normal": below(statistic)}


def with_part(spec: Specification, part: str, test: str) -> Specification:
    options = tuple((name, part if name == "part" else value) for name, value in spec.family_options)
    return replace(spec, test=test, family_options=options)


def mean_length(spec: Specification) -> float:
    table = unit_table(spec)
    return float(np.mean(table[:, 1] - table[:, 0]))

"""How a test says which of its cells the shipped tables hold."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

from cvgen.core.specification import Specification


@dataclass(frozen=True, kw_only=True)
class TablePlan:
    """Cells are families x sizes x (fixed lags and searching rules) x known break dates, where feasible."""

    # Options other than nobs, lags and a known break date.
    families: tuple[Mapping[str, Any], ...]
    replications: Callable[[Specification], int]
    sizes: tuple[int, ...]
    lags: Callable[[int], Iterable[int]]
    # The test's searching rules to tabulate; None means all but maic.
    rules: tuple[str, ...] | None = None
    # Dates to tabulate at a given T, for families that leave break_at out.
    break_dates: Callable[[int], Iterable[int]] | None = None
    # Leaves out cells that are not worth their time.
    include: Callable[[Specification], bool] | None = None
    # False where a surface reaches but is too rough to answer, so that a query needs a cell or a simulation.
    interpolates: Callable[[Specification], bool] = lambda spec: True
    # Whether surfaces may run on from the last size to infinity.
    reaches_limit: bool = True
    # A family's surfaces run on only if its cells reach this length; by default, the last size.
    runs_on_from: int | None = None
    # Up to this length each fixed lag has surfaces of its own.
    lag_by_lag_until: int = 0
    # For an F statistic with this many restrictions and one more a lag, whose lags share a surface.
    restrictions: int = 0
    # From this length on the test's first null is the least favourable, and no other is simulated.
    first_null_from: float = math.inf
    # The promised error as a multiple of the test's own, for cells too costly to simulate that precisely.
    widening: Callable[[Specification], float] = lambda spec: 1.0
    # False where each lag has a limit of its own; surfaces are then fitted lag by lag.
    lags_fade: bool = True
    # Something that jumps with T and fades as it grows, such as a rounded trim; surfaces regress on it.
    irregularity: Callable[[Specification], float] | None = None
    # A value that the statistic can take exactly, with a positive probability.
    atom: Callable[[Specification], float | None] = lambda spec: None


def combinations(**values: Iterable[Any]) -> tuple[Mapping[str, Any], ...]:
    """Every combination of the options' values."""
    return tuple(dict(zip(values, chosen, strict=True)) for chosen in product(*values.values()))


def last_consecutive(sizes: Sequence[int]) -> int:
    """Where the leading run of consecutive sizes ends."""
    return next((size for size in sizes if size + 1 not in sizes), sizes[-1])

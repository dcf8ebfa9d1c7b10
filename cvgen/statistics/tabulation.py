"""How a test says which of its cells the shipped tables hold."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

from cvgen.specification import Specification
from cvgen.statistics.lag_rules import schwert_lags

# No polynomial follows a regression that is running out of degrees of freedom, so each short
# length is tabulated. Surfaces are fitted to the rest.
LAST_DENSE_SIZE = 40
SIZES = (
    *range(20, LAST_DENSE_SIZE + 1),
    *(43, 46, 50, 55, 61, 69, 80, 95, 115, 140, 170),
    *(200, 260, 360, 550, 1000, 2000),
)
FREQUENCIES = (1, 2, 3, 4, 5, "1-2", "1-3", "1-4", "1-5")
LONG_SAMPLE = 200
LONG_SAMPLE_LAGS = 24


def promised_lags(nobs: float) -> int:
    """The tables cover every fixed lag up to this."""
    return max(schwert_lags(nobs), LONG_SAMPLE_LAGS if nobs >= LONG_SAMPLE else 0)


def standard_lags(nobs: int) -> Iterable[int]:
    """Fixed lags to simulate: a little past the promise, so that no surface has to extrapolate."""
    if nobs < 170:
        return range(schwert_lags(nobs) + 1 + (nobs > 34))
    return (*range(7), 8, 9, 11, 12, 15, 16, 19, 20, 23, 24, *((31, 32) if nobs >= 2000 else ()))


@dataclass(frozen=True, kw_only=True)
class Tabulation:
    """Cells are families x sizes x (fixed lags and searching rules) x known break dates, where feasible."""

    # Options other than nobs, lags and a known break date.
    families: tuple[Mapping[str, Any], ...]
    replications: Callable[[Specification], int]
    sizes: tuple[int, ...] = SIZES
    lags: Callable[[int], Iterable[int]] = standard_lags
    # The test's searching rules to tabulate; None means all.
    rules: tuple[str, ...] | None = None
    # Dates to tabulate at a given T, for families that leave break_at out.
    break_dates: Callable[[int], Iterable[int]] | None = None
    # Leaves out cells that are not worth their time.
    include: Callable[[Specification], bool] | None = None
    # Whether surfaces may run on from the last size to infinity.
    reaches_limit: bool = True


def families(**values: Iterable[Any]) -> tuple[Mapping[str, Any], ...]:
    """Every combination of the options' values."""
    return tuple(dict(zip(values, chosen, strict=True)) for chosen in product(*values.values()))


def standard_replications(spec: Specification) -> int:
    """Most for what is asked most: no wave or the first frequency, and few lags."""
    boost = 1
    if isinstance(spec.lags, int) and spec.lags <= 4 and spec.frequency in (None, 1):
        boost = 5 if spec.frequency is None and spec.lags == 0 else 2
    # A tabulated length stands alone; the others are pooled by a surface.
    thousands = (
        1536
        if spec.nobs <= LAST_DENSE_SIZE
        else 1024
        if spec.nobs <= 260
        else 768
        if spec.nobs <= 1000
        else 512
    )
    return 1024 * thousands * boost


def last_consecutive(sizes: Sequence[int]) -> int:
    """Where the leading run of consecutive sizes ends."""
    return next((size for size in sizes if size + 1 not in sizes), sizes[-1])

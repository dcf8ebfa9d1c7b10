"""What a statistic's computation gives back, and the regression behind it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from cvgen.core.arrays import Floats


@dataclass(frozen=True)
class Outcome:
    """A statistic, with the choices that the data made. Break dates count from 1."""

    statistic: float
    rows: int
    lags: int = 0
    frequency: int | float | str | None = None
    break_dates: tuple[int, ...] = ()
    details: Mapping[str, Any] = field(default_factory=dict)  # free of the data's units
    notes: tuple[str, ...] = ()


class Column(NamedTuple):
    """`power` is that of the data's units: 0 for a deterministic term."""

    values: Floats
    power: int = 0


class Design(NamedTuple):
    """The dependent variable is in the data's units, and its rows end at t = T."""

    explains: str
    dependent: Floats
    columns: dict[str, Column]


class Detail(NamedTuple):
    """An entry of an outcome's details. A `dated` one holds positions in the series."""

    meaning: str
    dated: bool = False
    # Its type, for editors.
    annotation: str = "float"
    # Whether a printed result gives a number a line of its own.
    printed: bool = True


DATES_SEARCHED = {
    "dates_searched": Detail(
        "The first and the last date that the search tried.", dated=True, annotation="list[int]"
    )
}
WINDOW = {
    "window": Detail(
        "The first and the last observation of the window that gave the statistic.",
        dated=True,
        annotation="list[int]",
    )
}

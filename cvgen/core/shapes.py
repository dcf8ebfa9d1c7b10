"""Data are units by variables by time. A test declares how much of that it takes at once."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from cvgen.core.series import Series

# A routine's arguments: one series; a dependent series and its regressors; or several on an equal footing.
Takes = Literal["y", "y, x", "data"]


@dataclass(frozen=True, kw_only=True)
class DataShape:
    """Given more units or variables than it takes, a test runs once for each."""

    takes: Takes = "y"
    several_variables: bool = False
    several_units: bool = False
    # Whether all of a panel's units must have the same dates.
    balanced: bool = True
    # Options of a look-up that a test on data does not take, since the data settle them.
    lookup_only: tuple[str, ...] = ()
    # Options that the data settle unless the user does.
    inferred: tuple[str, ...] = ()
    # Given the data and the user's options, the values of both kinds.
    from_data: Callable[[Series, Mapping[str, Any]], Mapping[str, Any]] | None = None

    @property
    def is_one_series(self) -> bool:
        return not (self.several_variables or self.several_units)


Y_AND_X = DataShape(
    takes="y, x",
    several_variables=True,
    lookup_only=("variables",),
    from_data=lambda data, options: {"variables": len(data.values)},
)
PANEL = DataShape(
    takes="data",
    several_units=True,
    lookup_only=("units",),
    from_data=lambda data, options: {"units": len(data.values)},
)

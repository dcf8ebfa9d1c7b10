"""Options that add the user's own terms to a regression: dummies by date, and whole columns.

Each value compares as what the null depends on, and carries in `labels` what the user calls it.
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.options import Option
from cvgen.core.values import Wholes, items_of

MOST_COLUMNS = 100


class Dated(tuple[int, ...]):
    """Positions counted from 1."""

    labels: tuple[str, ...]


class Columns(str):
    """A digest of `values`, which have a row for each date. Two different columns never share a null."""

    values: Floats
    labels: tuple[str, ...]


class Counted(int):
    """A number of series."""

    labels: tuple[str, ...]


def dated(pairs: Iterable[tuple[int, str]]) -> Dated:
    ordered = sorted(pairs)
    found = Dated(position for position, _ in ordered)
    found.labels = tuple(label for _, label in ordered)
    return found


def columns_of(values: Floats, names: Sequence[str]) -> Columns:
    values = np.array(values, np.float64, order="C") + 0.0  # a negative zero is the same column
    values.flags.writeable = False
    found = Columns(f"{values.shape[1]}:{hashlib.sha256(values.tobytes()).hexdigest()}")
    found.values, found.labels = values, tuple(names)
    return found


def counted(names: Sequence[str]) -> Counted:
    found = Counted(len(names))
    found.labels = tuple(names)
    return found


@dataclass(frozen=True)
class Dates:
    """On a series, labels such as dates are turned into positions before the option is read."""

    annotation = "Hashable | Sequence[Hashable]"
    brief = "a position counted from 1 (on a series, also its date), or several"
    description = f"a position counted from 1, or a list of up to {MOST_COLUMNS}"

    @property
    def schemas(self) -> list[dict[str, Any]]:
        one = [*Wholes(1).schemas, {"type": "string"}]
        return [*one, {"type": "array", "items": {"anyOf": one}}]

    def read(self, value: object) -> Any:
        if isinstance(value, Dated):
            return value if 0 < len(value) <= MOST_COLUMNS else None
        positions = [Wholes(1).read(item) for item in items_of(value)]
        return None if None in positions else self.read(dated((at, str(at)) for at in positions))


@dataclass(frozen=True)
class GivenColumns:
    """They are data, so they never travel in a look-up's address."""

    annotation = "object"
    brief = "an array or a frame, or the names of columns in the data"
    description = f"an array of finite numbers with a row for each date and up to {MOST_COLUMNS} columns"

    @property
    def schemas(self) -> list[dict[str, Any]]:
        return [{"type": "string"}, {"type": "array", "items": {"type": "string"}}]

    def read(self, value: object) -> Any:
        if isinstance(value, str):
            return value if isinstance(value, Columns) and len(value.labels) <= MOST_COLUMNS else None
        try:
            array = np.asarray(value, np.float64)
        except (TypeError, ValueError):
            return None
        if array.ndim not in (1, 2) or not array.size or not np.isfinite(array).all():
            return None
        array = array.reshape(len(array), -1)
        return self.read(columns_of(array, [f"column {at}" for at in range(1, array.shape[1] + 1)]))


@dataclass(frozen=True)
class FurtherSeries(Wholes):
    """Series that join the data as its last ones. A look-up takes their number."""

    @property
    def annotation(self) -> str:
        return "object"

    @property
    def brief(self) -> str:
        return f"{GivenColumns.brief}; in a look-up, their number"

    @property
    def schemas(self) -> list[dict[str, Any]]:
        return [*super().schemas, *GivenColumns().schemas]

    def read(self, value: object) -> Any:
        number = super().read(value)
        return value if number is not None and isinstance(value, Counted) else number


EXOG = Option(
    "exog",
    "Columns, such as dummies, that enter at date t and are held fixed in the null",
    numbers=GivenColumns(),
    title="Exogenous columns",
)
STEP_AT = Option("step_at", "A dummy that is 1 after this date", numbers=Dates(), title="Step dummy after")
IMPULSE_AT = Option("impulse_at", "A dummy that is 1 at this date", numbers=Dates(), title="Impulse dummy at")
DUMMIES = (EXOG, STEP_AT, IMPULSE_AT)


def names_series(option: Option) -> bool:
    """Whether, on data, it takes series or their names."""
    return isinstance(option.numbers, GivenColumns | FurtherSeries)

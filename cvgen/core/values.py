"""The kinds of number that options take: how each is read, described and typed."""

from __future__ import annotations

import math
import numbers
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Protocol

from cvgen.core.parsing import LARGEST_COUNT, as_number, as_word

# A slower wave is too close to a polynomial trend to be told apart from one.
LOWEST_FREQUENCY, HIGHEST_FREQUENCY = 0.1, 10_000
_FREQUENCY_RANGE = "1-([1-9][0-9]?)"


def items_of(value: object) -> list[Any]:
    """Of an option that takes one value or several: a list, or text with commas."""
    if isinstance(value, str):
        return [item.strip() for item in value.split(",")]
    if isinstance(value, Iterable) and not isinstance(value, bytes) and getattr(value, "ndim", 1) == 1:
        return [part for item in value for part in (items_of(item) if isinstance(item, str) else [item])]
    return [value]


class Values(Protocol):
    @property
    def brief(self) -> str:
        """For help."""

    @property
    def description(self) -> str:
        """For a refusal."""

    @property
    def annotation(self) -> str:
        """The Python type, for the routines' signatures."""

    @property
    def schemas(self) -> list[dict[str, Any]]:
        """JSON Schemas, any of which a value may fit."""

    def read(self, value: object) -> Any:
        """The value that this is or spells, or None if it is not allowed."""


@dataclass(frozen=True)
class Wholes:
    lowest: int
    highest: int = LARGEST_COUNT
    infinite: bool = False
    # Why only one value is allowed.
    reason: str = ""

    @property
    def annotation(self) -> str:
        return "int"

    @property
    def brief(self) -> str:
        if self.highest == self.lowest:
            return f"{self.lowest} ({self.reason})"
        if self.highest == self.lowest + 1:
            return f"{self.lowest} or {self.highest}"
        return "a whole number" if self.highest >= LARGEST_COUNT else self.description

    @property
    def description(self) -> str:
        if self.highest == LARGEST_COUNT:
            return f"a whole number of at least {self.lowest} and at most 10**12"
        return (
            self.brief
            if self.lowest == self.highest
            else f"a whole number from {self.lowest} to {self.highest}"
        )

    @property
    def schemas(self) -> list[dict[str, Any]]:
        bound = {"maximum": self.highest} if self.highest < LARGEST_COUNT else {}
        return [{"type": "integer", "minimum": self.lowest, **bound}]

    def read(self, value: object) -> Any:
        number = as_number(value)
        if self.infinite and number == math.inf:
            return number
        return int(number) if number.is_integer() and self.lowest <= number <= self.highest else None


@dataclass(frozen=True)
class Positions(Wholes):
    """On a series, a label such as a date is turned into its position before the option is read."""

    @property
    def annotation(self) -> str:
        return "Hashable"

    @property
    def brief(self) -> str:
        return "its position counted from 1 (on a series, also its date)"

    @property
    def schemas(self) -> list[dict[str, Any]]:
        return [*super().schemas, {"type": "string"}]


@dataclass(frozen=True)
class WholesForEach(Wholes):
    """One number for all of several things, or a list with one for each."""

    @property
    def annotation(self) -> str:
        return "int | Sequence[int]"

    @property
    def brief(self) -> str:
        return "a whole number, or a list with one for each"

    @property
    def description(self) -> str:
        return f"{super().description}, or a list with one for each"

    @property
    def schemas(self) -> list[dict[str, Any]]:
        return [*super().schemas, {"type": "string"}, {"type": "array", "items": super().schemas[0]}]

    def read(self, value: object) -> Any:
        each = tuple(Wholes.read(self, item) for item in items_of(value))
        return None if None in each or not each else each[0] if len(each) == 1 else each


@dataclass(frozen=True)
class Seeds(Wholes):
    """Kept exact, where other counts may pass through a float."""

    lowest: int = 0
    highest: int = 2**63 - 1

    def read(self, value: object) -> Any:
        if isinstance(value, str) and re.fullmatch(r"\s*[0-9]{1,19}\s*", value):
            value = int(value)
        if isinstance(value, bool) or not isinstance(value, numbers.Integral):
            return None
        return int(value) if self.lowest <= int(value) <= self.highest else None


@dataclass(frozen=True)
class Reals:
    """An open interval."""

    low: float
    high: float
    annotation = "float"

    @property
    def description(self) -> str:
        return f"a number above {self.low:g} and below {self.high:g}"

    @property
    def brief(self) -> str:
        return self.description

    @property
    def schemas(self) -> list[dict[str, Any]]:
        return [{"type": "number", "exclusiveMinimum": self.low, "exclusiveMaximum": self.high}]

    def read(self, value: object) -> Any:
        return number if self.low < (number := as_number(value)) < self.high else None


@dataclass(frozen=True)
class Frequencies:
    annotation = "float | str"
    brief = "a number, a range such as 1-3"
    description = (
        f"a number of at least {LOWEST_FREQUENCY} and at most {HIGHEST_FREQUENCY}, a range from 1 such as 1-3"
    )

    @property
    def schemas(self) -> list[dict[str, Any]]:
        number = {"type": "number", "minimum": LOWEST_FREQUENCY, "maximum": HIGHEST_FREQUENCY}
        return [number, {"type": "string", "pattern": f"^{_FREQUENCY_RANGE}$"}]

    def read(self, value: object) -> Any:
        if (word := as_word(value)) and (match := re.fullmatch(_FREQUENCY_RANGE, word)):
            return 1 if match[1] == "1" else word
        if not LOWEST_FREQUENCY <= (number := as_number(value)) <= HIGHEST_FREQUENCY:
            return None
        return int(number) if number.is_integer() else number


def either(one: Values | None, other: Values | None) -> Values | None:
    """For a flag that several tests share: the wider range of whole numbers, and otherwise the first."""
    if type(one) is Wholes and type(other) is Wholes and not one.infinite:
        return Wholes(min(one.lowest, other.lowest), max(one.highest, other.highest))
    return one or other

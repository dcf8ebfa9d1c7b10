"""Turn what a caller typed or passed into a checked number or word."""

from __future__ import annotations

import math
import numbers
from collections.abc import Iterable, Sequence

from cvgen.core.errors import InputError

LARGEST_COUNT = 10**12


def as_number(value: object) -> float:
    """The number that `value` is or spells, else NaN. A bool is not a number here."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real | str):
        return math.nan
    if isinstance(value, str) and "_" in value:
        return math.nan
    try:
        return float(value)
    except (ValueError, OverflowError):
        return math.nan


def as_word(value: object) -> str | None:
    return value.strip().lower() if isinstance(value, str) else None


def whole(
    field: str, value: object, lowest: int, highest: int = LARGEST_COUNT, *, otherwise: str = ""
) -> int:
    """A whole number in a closed range; `otherwise` names what else the field takes."""
    number = as_number(value)
    if not (number.is_integer() and lowest <= number <= highest):
        unbounded = highest == LARGEST_COUNT and not number > highest
        span = f"of at least {lowest}" if unbounded else f"from {lowest} to {highest}"
        raise InputError(field, value, f"a whole number {span}{otherwise and ', or '}{otherwise}")
    return int(number)


def between(field: str, value: object, low: float, high: float) -> float:
    """A number in an open interval."""
    number = as_number(value)
    if not low < number < high:
        raise InputError(field, value, f"a number above {low:g} and below {high:g}")
    return number


def choice(field: str, value: object, choices: Iterable[str], *, context: str = "") -> str:
    choices = tuple(choices)
    word = as_word(value)
    if word is None or word not in choices:
        raise InputError(field, value, f"one of {', '.join(choices)}{context}")
    return word


def seed_value(value: object) -> int:
    """Seeds are kept exact, where other counts may pass through a float."""
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or not 0 <= int(value) < 2**63:
        raise InputError("seed", value, "a whole number from 0 to 2**63 - 1")
    return int(value)


def listed(items: Sequence[str], conjunction: str = "or") -> str:
    """As prose: a, b or c."""
    return f" {conjunction} ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))

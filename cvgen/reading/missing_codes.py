"""Numbers that stand for a missing value: those declared, and those that give themselves away."""

from __future__ import annotations

import math
import numbers
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvgen.core.arrays import Floats
from cvgen.core.errors import FileError


def _rounded(value: float) -> str:
    """Seven digits, so that a code matches after a trip through single precision."""
    return f"{value:.7g}"


_NINES = [float("9" * whole + "." + "9" * part) for whole in range(1, 10) for part in range(5)]
_OTHERS = [777, 888, 998, 7777, 8888, 9998, 32767, 32768, 1e20, 1e30, 9.96921e36]
_USUAL_CODES = frozenset(
    [_rounded(-code) for code in (*_NINES, *_OTHERS, 77, 88, 98)]
    + [_rounded(code) for code in (*_NINES, *_OTHERS) if code >= 99]
)


@dataclass(frozen=True)
class MissingCodes:
    """`trusting` is the word `none`: every other number is a value, whatever it looks like."""

    words: frozenset[str] = frozenset()
    numbers: tuple[float, ...] = ()
    trusting: bool = False

    @classmethod
    def declared(cls, given: object) -> MissingCodes:
        several = isinstance(given, Iterable) and not isinstance(given, str | bytes)
        codes = list(given) if several else [] if given is None else [given]  # type: ignore[call-overload]
        if not all(isinstance(code, str | numbers.Real) and not isinstance(code, bool) for code in codes):
            raise FileError("missing", given, "numbers or words that stand for a missing value (--missing)")
        words = frozenset(str(code).strip().lower() for code in codes)
        values = (_as_number(word) for word in words)
        return cls(words, tuple(value for value in values if math.isfinite(value)), "none" in words)

    def blanked(self, values: Floats) -> Floats:
        for code in self.numbers:
            with np.errstate(over="ignore"):
                single = float(np.float32(code))
            values = np.where((values == code) | (values == single), np.nan, values)
        return values


class Suspect(NamedTuple):
    """A value far from all the others. `usual` says that files often use it as a code."""

    value: float
    times: int
    usual: bool

    @property
    def text(self) -> str:
        return _rounded(self.value) if float(_rounded(self.value)) % 1 else f"{self.value:.15g}"


def find_suspects(values: Floats) -> list[Suspect]:
    """Among finite values, the likely codes for a missing one."""
    if len(values) < 4:
        return []
    ends = float(values.min()), float(values.max())
    if not _USUAL_CODES.isdisjoint(map(_rounded, ends)):
        return _usual_codes(values)
    for end in ends:
        if (times := np.count_nonzero(values == end)) > 1:
            rest = values[values != end]
            if len(rest) and _distance(end, rest) > 10 * np.ptp(rest) and len(np.unique(rest)) >= 10:
                return [Suspect(end, int(times), usual=False)]
    return []


def is_usual_code(values: Floats) -> NDArray[np.bool_]:
    """True at least wherever `find_suspects` would see a usual code."""
    codes = np.sort([float(code) for code in _USUAL_CODES])
    above = np.searchsorted(codes, values).clip(1, len(codes) - 1)
    return np.asarray(np.isclose(values, codes[[above - 1, above]], rtol=1e-5).any(axis=0))


def _usual_codes(values: Floats) -> list[Suspect]:
    distinct, counts = np.unique(values, return_counts=True)
    codes = np.zeros(len(distinct), bool)
    for places in (range(len(distinct)), reversed(range(len(distinct)))):
        for place in places:
            if _rounded(distinct[place]) not in _USUAL_CODES:
                break
            codes[place] = True
    rest = values[~np.isin(values, distinct[codes])]
    found = zip(distinct[codes].tolist(), counts[codes].tolist(), strict=True)
    return [
        Suspect(code, times, usual=True) for code, times in found if len(rest) > 1 and _is_far(code, rest)
    ]


def _is_far(code: float, rest: Floats) -> bool:
    if code <= -77 and rest.min() >= 0:
        return True
    # A price may well rest at 99.99, but not at twice every other price.
    apart = _distance(code, rest) > abs(code) / (4 if code < 0 else 2)
    return apart and _distance(code, rest) > 3 * float(rest.std())


def _distance(value: float, rest: Floats) -> float:
    return float(max(rest.min() - value, value - rest.max()))


def _as_number(word: str) -> float:
    try:
        return float(word.replace("−", "-").replace(",", "."))
    except ValueError:
        return math.nan

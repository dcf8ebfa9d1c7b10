"""Read a column of numbers, whichever way its decimals and thousands are marked."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Callable
from decimal import Decimal
from functools import cached_property, lru_cache

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.notes import Note
from cvgen.reading.grid import ONE_COLUMN, SAVE_VALUES, SPACES, Stored, Unsaved
from cvgen.reading.marks import MISSING, flags_note, is_missing, without_flags, without_scales
from cvgen.reading.table import Column

_PLAIN_FORMS = str.maketrans(
    dict.fromkeys("−–‒‐‑－", "-")
    | dict.fromkeys("\xa0\u202f\u2009\u2007", " ")
    | dict.fromkeys("’‘ʼ", "'")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff")
    | dict(zip("０１２３４５６７８９．，％＋", "0123456789.,%+", strict=True))
)
# Cells that differ only in their digits are read alike, and a long column has few such shapes.
# Only a leading zero is kept, since 0,123 cannot be thousands.
_LEADING_ZERO = re.compile(r"0(?<![0-9]0)")
_SHAPE = str.maketrans("023456789\0", "1111111110")
_CURRENCY = "$€£¥￥₹"
_MARK_NAMES = {".": "point", ",": "comma"}
_LONGEST = 400


def _grammar(mark: str, other: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<by>[{other} '])\d{{3}}(?:(?P=by)\d{{3}})*|[1-9]\d?(?:,\d\d)+,\d{{3}}"
    size = rf"(?:(?:{grouped}|\d+)(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?"
    sign, unit = f"(?:[{_CURRENCY}] ?)?", f"(?: ?[%{_CURRENCY}])?"
    return re.compile(
        rf"(?:[-+]?{sign}|{sign}[-+]|{sign}(?P<open>\(){sign}){size}{unit}(?(open)\))", re.ASCII
    )


_GRAMMARS = {".": _grammar(".", ","), ",": _grammar(",", ".")}
_TO_PYTHON = {
    mark: str.maketrans({mark: ".", "(": "-"} | dict.fromkeys(f"{other} ')%{_CURRENCY}"))
    for mark, other in (".,", ",.")
}


def is_number(cell: str) -> bool:
    return bool(_marks(_shape(cell)))


def _shape(cell: str) -> str:
    return _LEADING_ZERO.sub("\0", cell.translate(_PLAIN_FORMS)).translate(_SHAPE)


def _marks(shape: str) -> str:
    """The decimal marks under which this is a number."""
    return _matching_marks(shape) if len(shape) <= _LONGEST else ""


@lru_cache(maxsize=4096)
def _matching_marks(shape: str) -> str:
    return "".join(
        mark
        for mark, grammar in _GRAMMARS.items()
        if grammar.fullmatch(shape) and shape.count(mark) <= 1  # 1,23,456 has no decimal comma
    )


class NumberColumn:
    """A column seen as numbers. `blanks` are further words for a missing value, in lower case."""

    def __init__(self, column: Column, blanks: frozenset[str] = frozenset()) -> None:
        self.column, self.blanks = column, blanks

    @cached_property
    def _cleaned(self) -> tuple[list[str], Counter[str], list[int] | None]:
        """The bare cells, how often each flag was met, and the power of ten of each cell's suffix."""
        cells = self.column.cells
        if self.blanks:
            cells = ["" if cell.lower() in self.blanks else cell for cell in cells]
        cells, flags = without_flags(cells)
        cells, powers = without_scales(cells)
        return cells, flags, powers

    @property
    def _cells(self) -> list[str]:
        return self._cleaned[0]

    @cached_property
    def _shapes(self) -> Counter[str]:
        """How often each shape occurs among the cells that were typed and are not missing."""
        typed = [cell for cell in self._cells if type(cell) is str and cell.lower() not in MISSING]
        return Counter(_shape("\n".join(typed)).split("\n") if typed else ())

    @cached_property
    def _stored(self) -> int:
        return len(self._cells) - list(map(type, self._cells)).count(str)

    @cached_property
    def _votes(self) -> dict[str, int]:
        return {mark: sum(n for s, n in self._shapes.items() if _marks(s) == mark) for mark in ".,"}

    @property
    def is_empty(self) -> bool:
        if self.column.numbers is not None:
            return bool(np.isnan(self.column.numbers[-1:]).all() and np.isnan(self.column.numbers).all())
        return not self._shapes and not self._stored

    @property
    def is_numeric(self) -> bool:
        """At least half numbers: the rest are then slips to report."""
        if self.column.numbers is not None:
            return True
        numbers = self._stored + sum(n for shape, n in self._shapes.items() if _marks(shape))
        return numbers > 0 and 2 * numbers >= self._stored + self._shapes.total()

    @property
    def shown_mark(self) -> str | None:
        """The decimal mark that the column's own cells show."""
        if self.column.numbers is not None or not any(self._votes.values()):
            return None
        return max(self._votes, key=self._votes.__getitem__)

    def read(
        self, decimal: str | None, delimiter: str | None, marks_in_file: Callable[[], set[str]]
    ) -> tuple[Floats, list[str]]:
        """The values, with NaN where one is missing, and notes on how they were read."""
        if self.column.numbers is not None:
            return self.column.numbers, []
        if Unsaved in (types := list(map(type, self._cells))):
            raise self.column.refusal(types.index(Unsaved), "a formula with no saved value", SAVE_VALUES)
        self._refuse(
            lambda shape: not _marks(shape), "which is not a number", "a number, or NA at either end"
        )
        notes = flags_note(self._cleaned[1])
        mark = decimal or self.shown_mark or self._mark_from_context(delimiter, marks_in_file, notes)
        name = _MARK_NAMES[mark]
        allowed = "one decimal mark throughout the column; correct the cell, or give the right --decimal"
        self._refuse(lambda shape: mark not in _marks(shape), f"not a number with a decimal {name}", allowed)
        self._check_units()
        values = self._convert(mark)
        if powers := self._cleaned[2]:
            pairs = zip(values.tolist(), powers, strict=True)
            values = np.array([float(Decimal(repr(value)).scaleb(power)) for value, power in pairs])
            notes.append(
                Note("number-format", "Suffixes such as K, M and B were read as multiples: 1.2K is 1,200.")
            )
        if (huge := np.flatnonzero(np.isinf(values))).size:
            raise self.column.refusal(int(huge[0]), "which is too large", "a finite number")
        return values, notes + self._describe(mark)

    def _mark_from_context(
        self, delimiter: str | None, marks_in_file: Callable[[], set[str]], notes: list[str]
    ) -> str:
        """Settle a column in which every cell, like 1.234, is a number under either mark."""
        signs = {sign for shape in self._shapes for sign in ".," if sign in shape}
        if not signs:
            return "."
        if len(marks_in_file()) == 1:
            return min(marks_in_file())
        if signs == {"."} and delimiter == ",":
            return "."
        # 987 beside 1.234 suggests thousands.
        hundreds = any(re.fullmatch(r"-?\d{3}", shape) for shape in self._shapes)
        if signs == {"."} and delimiter in (SPACES, ONE_COLUMN) and not hundreds:
            text = "Points were read as decimal points; if they mark thousands, give --decimal comma."
            notes.append(Note("number-format", text))
            return "."
        index = self._find(lambda shape: "." in shape or "," in shape)
        remark = "where the mark may separate decimals or thousands"
        raise self.column.refusal(index, remark, "--decimal point or --decimal comma", field="decimal")

    def _check_units(self) -> None:
        """5% beside 0.05 may be the same value or a hundredth of it."""
        percentages = sum(n for shape, n in self._shapes.items() if "%" in shape)
        if 0 < percentages < self._shapes.total() + self._stored:
            mostly = 2 * percentages > self._shapes.total() and not self._stored
            remark = "but only some of the column's cells have a percent sign"
            self._refuse(lambda shape: ("%" in shape) != mostly, remark, "the sign on all of them or on none")

    def _convert(self, mark: str) -> Floats:
        cells = self._cells
        texts = "\n".join(cells).translate(_PLAIN_FORMS).translate(_TO_PYTHON[mark]).split("\n")
        if self._shapes.total() == len(cells):  # nothing missing or stored: the quick, usual case
            return np.fromiter(map(float, texts), np.float64)
        values = [
            math.nan if cell.lower() in MISSING else float(cell if type(cell) is Stored else text)
            for cell, text in zip(cells, texts, strict=True)
        ]
        return np.array(values, dtype=np.float64)

    def _describe(self, mark: str) -> list[str]:
        used = set("".join(self._shapes))
        findings = {
            "Commas were read as decimal marks.": mark == "," and "," in used,
            "Thousands separators were removed.": any(
                re.search(r"\d[ ',.]\d", shape.replace(mark, "_")) for shape in self._shapes
            ),
            "Percent signs were removed: 5% was read as 5.": "%" in used,
            "Currency signs were removed.": not used.isdisjoint(_CURRENCY),
            "Numbers in parentheses were read as negative.": "(" in used,
        }
        return [Note("number-format", note) for note, found in findings.items() if found]

    def _find(self, matches: Callable[[str], bool]) -> int:
        return next(
            index
            for index, cell in enumerate(self._cells)
            if type(cell) is str and not is_missing(cell) and matches(_shape(cell))
        )

    def _refuse(self, is_bad: Callable[[str], bool], remark: str, allowed: str) -> None:
        if any(map(is_bad, self._shapes)):
            raise self.column.refusal(self._find(is_bad), remark, allowed)

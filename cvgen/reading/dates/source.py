"""A table's dates, as the user wrote them and in a spelling that can be read."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cvgen.reading.dates.spellings import (
    fiscal_year,
    four_digits,
    month_number,
    months_named,
    parse_date,
    unmarked,
)
from cvgen.reading.dates.unix_times import as_iso, holds_unix_times
from cvgen.reading.grid import SAVE_VALUES, Unsaved
from cvgen.reading.marks import is_missing
from cvgen.reading.table import Column, picked

# Dates that pass for numbers, and the same in a spelling that does not.
_NUMERIC_DATES = [
    (re.compile(pattern, re.ASCII), spelling)
    for pattern, spelling in (
        (r"([12]\d{3})(?:\.0+)?", r"\1"),
        (r"(1[6-9]\d\d|2[01]\d\d)(0[1-9]|1[0-2])([0-3]\d)", r"\1-\2-\3"),
        (r"(19\d\d|20\d\d)([01]\d)([0-3]\d)([0-2]\d)([0-5]\d)([0-5]\d)", r"\1-\2-\3 \4:\5:\6"),
        (r"(19\d\d|20\d\d)([01]\d)([0-3]\d)([0-2]\d)([0-5]\d)", r"\1-\2-\3 \4:\5"),
        (r"(19\d\d|20\d\d)(0[1-9]|1[0-2])([0-3]\d)([0-2]\d)", r"\1-\2-\3 \4:00"),
        (r"([0-3]?\d)([0-3]\d)(19\d\d|20\d\d)", r"\1-\2-\3"),
        (r"(1[6-9]\d\d|2[01]\d\d)[.,]?(0[1-9]|1[0-2])", r"\1M\2"),
        (r"(1[6-9]\d\d|2[01]\d\d)[.,]?([1-4])", r"\1Q\2"),
        (r"(0[1-9]|1[0-2])\.([12]\d{3})", r"\2M\1"),
    )
]


_WORD = re.compile(r"[^\W\d_]{3,}")
_YEAR_OR_MONTH = re.compile(r"(19|20)\d\d(0[1-9]|1[0-2])?")
_ENGLISH = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]


@dataclass(frozen=True)
class DateSource:
    """`labels` are the user's own; `texts` say the same in a spelling that `parse_date` knows.

    Dates in the header have no `columns`, and their `row_numbers` count columns.
    """

    columns: Sequence[Column]
    labels: Sequence[str]
    texts: Sequence[str]
    row_numbers: Sequence[int]

    @classmethod
    def of(cls, column: Column) -> DateSource:
        check_saved(column)
        labels = list(map(str, column.cells))
        labels = (holds_unix_times(column) and as_iso(labels)) or labels
        return cls([column], labels, respelled(labels) or labels, column.row_numbers)

    def place(self, index: int) -> str:
        return f"{'row' if self.columns else 'column'} {self.row_numbers[index]}"

    def take(self, rows: Sequence[int]) -> DateSource:
        parts = (self.labels, self.texts)
        labels, texts = (picked(part, rows) for part in parts)
        return DateSource(self.columns, labels, texts, picked(self.row_numbers, rows))


def check_saved(column: Column) -> None:
    if Unsaved in (types := list(map(type, column.cells))):
        raise column.refusal(types.index(Unsaved), "a formula with no saved value", SAVE_VALUES)


def respelled(cells: Sequence[str]) -> list[str] | None:
    """None unless they are dates that only the whole column can tell from numbers, or from months."""
    if cells and ":" in cells[0]:  # spare a long column of times the work
        return None
    distinct = list(dict.fromkeys(cells))
    texts = _respelled(list(map(unmarked, distinct)))
    return None if texts is None else list(map(dict(zip(distinct, texts, strict=True)).__getitem__, cells))


def _respelled(cells: list[str]) -> list[str] | None:
    if any(re.fullmatch(r"\d{4}\.0[1-9]", cell) for cell in cells[:50]):
        cells = [re.sub(r"\.1$", ".10", cell) for cell in cells]  # as a number, October loses its zero
    if len(cells) > 1 and all(map(fiscal_year, cells)):
        return [str(fiscal_year(cell)) for cell in cells]
    if cells and all(short := [re.fullmatch(r"(\d{2,3}) ?[年년]度?", cell) for cell in cells]):
        return list(map(str, four_digits(np.array([int(match[1]) for match in short if match]))))
    for pattern, spelling in _NUMERIC_DATES:
        if all(pattern.fullmatch(cell) or is_missing(cell) for cell in cells):
            return [pattern.sub(spelling, cell) for cell in cells]
    if {4, 6} == set(map(len, cells)) and all(map(_YEAR_OR_MONTH.fullmatch, cells)):
        return [f"{cell[:4]}M{cell[4:]}".rstrip("M") for cell in cells]
    return _in_english(cells)


def _in_english(cells: list[str]) -> list[str] | None:
    """For months that one date alone would give to the wrong language."""
    if not cells or not _WORD.search(cells[0]) or not any(map(parse_date, cells[:12])):
        return None
    words = list(dict.fromkeys(_WORD.findall(" ".join(cells))))
    pairs = zip(words, months_named(words), strict=True)
    english = {
        word: _ENGLISH[number - 1] for word, number in pairs if number and number != month_number(word)
    }
    return (
        [_WORD.sub(lambda word: english.get(word[0], word[0]), cell) for cell in cells] if english else None
    )

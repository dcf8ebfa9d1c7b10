"""The data rows of a file or a frame as named columns."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar

from cvgen.core.arrays import Floats
from cvgen.core.errors import FileError, brief
from cvgen.reading.grid import Stored, folded, listing
from cvgen.reading.marks import is_missing

_SAMPLE_ROWS = 200
_Item = TypeVar("_Item")


@dataclass(eq=False)
class Column:
    """`heading` is the file's own, and may be empty or shared; `name` is neither."""

    heading: str
    name: str
    position: int
    raw: Sequence[str]
    row_numbers: Sequence[int]
    aliases: tuple[str, ...] = ()  # further names, which other columns may share
    parts: tuple[str, ...] = ()  # its label in each of several header rows
    numbers: Floats | None = None  # a frame's, which need no reading
    origins: Sequence[str] | None = None  # the file's column for each cell, where they were rearranged
    value_labels: Mapping[str, str] = field(default_factory=dict)  # Stata's and SPSS's names for numbers
    is_index: bool = False  # a level of a frame's index, and so never a series

    @cached_property
    def cells(self) -> list[str]:
        cells = list(self.raw)
        joined = "|".join(["", *cells, ""])
        clean = joined.isprintable() and "| " not in joined and " |" not in joined
        return cells if clean else list(map(tidy, cells))

    @cached_property
    def sample(self) -> list[str]:
        """The first cells, without the missing ones."""
        return [cell for cell in map(tidy, self.raw[:_SAMPLE_ROWS]) if not is_missing(cell)]

    @cached_property
    def distinct(self) -> list[str]:
        """Each different cell once, without the missing ones."""
        return [cell for cell in dict.fromkeys(self.cells) if not is_missing(cell)]

    def take(self, rows: Sequence[int], row_numbers: Sequence[int]) -> Column:
        if self.numbers is not None:
            numbers = self.numbers[list(rows)]
            return replace(self, raw=SpelledNumbers(numbers), row_numbers=row_numbers, numbers=numbers)
        origins = None if self.origins is None else picked(self.origins, rows)
        return replace(self, raw=picked(self.cells, rows), row_numbers=row_numbers, origins=origins)

    def refusal(self, index: int, remark: str, allowed: str, field: str = "file") -> FileError:
        cell = str(self.cells[index])
        found = brief(cell) if cell else "an empty cell"
        name = self.name if self.origins is None else self.origins[index]
        problem = f"row {self.row_numbers[index]} has {found} in column {brief(name)}, {remark}"
        return FileError(field, cell, allowed, problem=problem)


class SpelledNumbers(Sequence[str]):
    """Numbers as cells, spelled only when they are looked at."""

    def __init__(self, numbers: Floats) -> None:
        self.numbers = numbers

    def __len__(self) -> int:
        return len(self.numbers)

    def __getitem__(self, rows):  # type: ignore[no-untyped-def]
        if isinstance(rows, slice):
            return list(map(spell_number, self.numbers[rows].tolist()))
        return spell_number(float(self.numbers[rows]))

    def __iter__(self) -> Iterator[str]:
        return map(spell_number, self.numbers.tolist())


@dataclass(frozen=True)
class Table:
    """`empty_rows` lie between data rows, and could stand for missing observations."""

    columns: Sequence[Column]
    row_numbers: Sequence[int]
    empty_rows: Sequence[int]
    notes: tuple[str, ...]
    delimiter: str | None = None
    index: Any = None  # a pandas index, whose own labels the series keep
    levels: Sequence[str] = ()  # what each of several header rows is called

    def named(self, name: str) -> list[Column]:
        """Exact spelling decides between names that differ only in case."""
        wanted = folded(name)
        found = [
            column
            for column in self.columns
            if wanted in (folded(column.heading or column.name), folded(column.name))
            or wanted == f"column {column.position + 1}"
        ]
        return [column for column in found if column.name == name] or found

    def find(self, name: str, field: str, flag: str) -> Column:
        found = self.named(name) or self.known_as(name)
        if len(found) == 1:
            return found[0]
        problem = f"{'several columns are' if found else 'no column is'} named {brief(name)}"
        names = listing([column.name for column in found or self.columns])
        raise FileError(field, name, f"{flag} with one of {names}", problem=problem)

    def known_as(self, name: str) -> list[Column]:
        """The columns that have this name in one of several header rows."""
        return [column for column in self.columns if folded(name) in map(folded, column.aliases)]

    def find_several(self, text: str, field: str, flag: str) -> list[Column]:
        """One column, or several with commas between their names."""
        names = [text] if self.named(text) else text.split(",")
        return [self.find(name, field, flag) for name in names]


def name_columns(
    headings: Sequence[str], cells: Iterable[Sequence[str]], row_numbers: Sequence[int]
) -> list[Column]:
    uses = Counter(headings)
    columns = []
    for position, (heading, raw) in enumerate(zip(headings, cells, strict=True)):
        place = f"column {position + 1}"
        name = place if not heading else heading if uses[heading] == 1 else f"{heading} ({place})"
        columns.append(Column(heading, name, position, raw, row_numbers))
    return columns


def picked(items: Sequence[_Item], places: Iterable[int]) -> list[_Item]:
    return list(map(items.__getitem__, places))


def spell_number(number: float) -> str:
    return "" if number != number else Stored(repr(number).removesuffix(".0"))


def tidy(cell: str) -> str:
    """One line without outer spaces. A stored number passes through, keeping its type."""
    return cell.strip().replace("\n", " ") if type(cell) is str else cell

"""The data rows of a file as named columns."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from cvgen.core.errors import FileError, brief
from cvgen.reading.grid import Row, folded, listing


@dataclass(eq=False)
class Column:
    """`heading` is the file's own, and may be empty or shared; `name` is neither."""

    heading: str
    name: str
    position: int
    rows: Sequence[Row]
    row_numbers: Sequence[int]

    @cached_property
    def cells(self) -> list[str]:
        at = self.position
        cells = [row[at] if at < len(row) else "" for row in self.rows]
        joined = "".join(cells)
        return cells if joined.isprintable() and " " not in joined else list(map(tidy, cells))

    def refusal(self, index: int, remark: str, allowed: str, field: str = "file") -> FileError:
        cell = str(self.cells[index])
        found = brief(cell) if cell else "an empty cell"
        problem = f"row {self.row_numbers[index]} has {found} in column {brief(self.name)}, {remark}"
        return FileError(field, cell, allowed, problem=problem)


@dataclass(frozen=True)
class Table:
    """`empty_rows` lie between data rows, and could stand for missing observations."""

    columns: Sequence[Column]
    row_numbers: Sequence[int]
    empty_rows: Sequence[int]
    notes: tuple[str, ...]

    def find(self, name: str, field: str, flag: str) -> Column:
        """The column of that name; exact spelling decides between names that differ only in case."""
        wanted = folded(name)
        found = [
            column
            for column in self.columns
            if wanted in (folded(column.heading or column.name), folded(column.name))
            or wanted == f"column {column.position + 1}"
        ]
        exact = [column for column in found if column.name == name]
        if len(exact or found) == 1:
            return (exact or found)[0]
        problem = f"{'several columns are' if found else 'no column is'} named {brief(name)}"
        names = listing([column.name for column in found or self.columns])
        raise FileError(field, name, f"{flag} with one of {names}", problem=problem)


def tidy(cell: str) -> str:
    """One line without outer spaces. A stored number passes through, keeping its type."""
    return cell.strip().replace("\n", " ") if type(cell) is str else cell

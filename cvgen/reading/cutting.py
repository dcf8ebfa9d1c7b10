"""Cut the table out of a grid, as named columns, with a note for each row left out."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import chain, islice, pairwise, repeat

import numpy as np

from cvgen.core.errors import FileError
from cvgen.core.notes import Note
from cvgen.reading.cells import is_value
from cvgen.reading.grid import ONE_COLUMN, SPACES, Grid, Row, check_cells, quoted, rows_named
from cvgen.reading.headers import Header, join_header_rows
from cvgen.reading.layouts.periods import find_period_header, find_periods
from cvgen.reading.marks import is_missing
from cvgen.reading.numbers import is_number
from cvgen.reading.options import Options
from cvgen.reading.shape import Shape
from cvgen.reading.table import Table, name_columns, picked, tidy


class Cutter:
    """Places are indexes into the grid's filled rows."""

    def __init__(self, grid: Grid, options: Options) -> None:
        self.grid, self.options = grid, options
        has_content = np.fromiter(map(bool, map(str.strip, map("".join, grid.rows))), bool)
        self.filled, self.blank = np.flatnonzero(has_content).tolist(), np.flatnonzero(~has_content).tolist()
        if not self.filled:
            raise FileError("file", "", "rows of numbers", problem="the file is empty")
        self.rows = [grid.rows[index] for index in self.filled]
        check_cells(len(self.rows) * max(map(len, self.rows)), options.max_cells)  # short rows are filled out
        self.numbers = [grid.row_numbers[index] for index in self.filled]
        self._periods = self._find_periods()

    def across(self) -> Table | None:
        """The table as it is if time runs across it; None unless its header or the user says that it may."""
        if self._periods is not None:
            header = self._periods
            start = find_periods(header.headings)[0].positions[0]
        elif self.options.layout == "rows":
            header, start = self._plain_header(), 0
        else:
            return None
        places = range(max(header.places, default=-1) + 1, len(self.rows))

        def cells(place: int) -> list[str]:
            return [cell for cell in map(tidy, self.rows[place][start:]) if not is_missing(cell)]

        # A row with no values is a series that was not observed; one with only words is more header.
        first = next(
            (place for place in places if not cells(place) or any(map(is_value, cells(place)))), None
        )
        if first is None:
            return None
        filled = (place for place in reversed(places) if "".join(self.rows[place][max(start, 1) :]).strip())
        return self._table(header, first, max(first, next(filled, first)))

    def down(self) -> Table:
        if self._periods is not None or self.options.header is not None:
            header = self._periods or self._declared_header()
            start = max(header.places, default=-1) + 1
            first, last = Shape(self.rows[start:]).data_after(None)
            return self._table(header, start + first, start + last)
        shape = Shape(self.rows)
        place = shape.header(self.options.names)
        first, last = shape.data_after(place)
        if place is None and shape.could_name_columns(first):
            if _numbers_columns(self.rows[first]):
                return self._table(Header.at(self.rows, first), first + 1, max(last, first + 1))
            row = self.numbers[first]
            problem = f"row {row} could be a header or the first values: {quoted(self.rows[first])}"
            raise FileError("header", None, f"--header {row} or --header none", problem=problem)
        if place is None or self.grid.delimiter == SPACES:
            return self._table(Header.at(self.rows, place), first, last)
        return self._table(join_header_rows(self.rows, place, first, shape.positions), first, last)

    def _declared_header(self) -> Header:
        if self.options.header == "none":
            return Header.at(self.rows, None)
        if self.options.header not in (allowed := list(map(str, self.numbers[:-1]))):
            raise FileError(
                "header", self.options.header, "--header none, or the number of a filled row above the data"
            )
        return Header.at(self.rows, allowed.index(self.options.header))

    def _find_periods(self) -> Header | None:
        if self.options.header is not None:
            header = self._declared_header()
            return header if find_periods(header.headings) else None
        found = find_period_header(self.rows)
        return None if found is None or found[0] == len(self.rows) - 1 else Header([found[0]], found[1])

    def _plain_header(self) -> Header:
        """The row above the first numbers, or the first numbers themselves if they count the periods."""
        if self.options.header is not None:
            return self._declared_header()
        for place, row in enumerate(self.rows[:-1]):
            if numbers := [cell for cell in map(tidy, row) if is_number(cell)]:
                counted = numbers in ([str(start + step) for step in range(len(numbers))] for start in (0, 1))
                return Header.at(self.rows, place if counted else place - 1 if place else None)
        return Header.at(self.rows, len(self.rows) - 2 if len(self.rows) > 1 else None)

    def _table(self, header: Header, first: int, last: int) -> Table:
        grid, filled = self.grid, self.filled
        body, numbers = self.rows[first : last + 1], self.numbers[first : last + 1]
        headings = list(header.headings)
        if grid.delimiter == SPACES and headings and _has_row_names(headings, body):
            headings.insert(0, "")
        if grid.delimiter is not None:
            _check_widths(headings or None, body, numbers, grid.delimiter)
        width = max(len(headings), max(map(len, body)))
        cells = islice(chain(_transposed(body), repeat([""] * len(body))), width)
        columns = name_columns(headings + [""] * (width - len(headings)), cells, numbers)
        for column, aliases, parts in zip(columns, header.aliases, header.parts or repeat(()), strict=False):
            column.aliases, column.parts = aliases, parts

        above = [index for place, index in enumerate(filled[:first]) if place not in header.places]
        notes = [*grid.notes, *self._skipped(above, "above"), *self._skipped(filled[last + 1 :], "below")]
        if not header.places:
            text = f"Row {numbers[0]} was read as data, not as a header; columns are named by position."
            notes.append(Note("no-header", text))
        if len(header.places) > 1:
            joined = rows_named([self.numbers[place] for place in header.places])
            notes.append(Note("header-rows", f"{joined} were joined as the header."))
        empty = [index for index in self.blank if filled[first] < index < filled[last]]
        if empty:
            notes.append(Note("skipped", f"{rows_named(picked(grid.row_numbers, empty))} skipped: empty."))
        double_spaced = len(empty) == len(body) - 1 > 1 and all(n - m == 2 for m, n in pairwise(numbers))
        # In a table of several columns a missing observation keeps its delimiters.
        hollow = [
            grid.row_numbers[i] for i in empty if len(grid.rows[i]) > 1 or width == 1 or not grid.delimiter
        ]
        hollow = [] if double_spaced else hollow
        return Table(columns, numbers, hollow, tuple(notes), grid.delimiter, levels=header.levels)

    def _skipped(self, indexes: Sequence[int], where: str) -> list[str]:
        if not indexes:
            return []
        rows = rows_named(picked(self.grid.row_numbers, indexes))
        return [Note("skipped", f"{rows} skipped {where} the data: {quoted(self.grid.rows[indexes[0]])}.")]


def _numbers_columns(row: Row) -> bool:
    """A word and then 1, 2, 3, ..., too far to be chance."""
    word, *rest = map(tidy, row)
    return len(rest) >= 8 and not is_value(word) and rest == [str(at + 1) for at in range(len(rest))]


def _transposed(rows: Sequence[Row]) -> list[list[str]]:
    width = max(map(len, rows))
    return [[row[at] if at < len(row) else "" for row in rows] for at in range(width)]


def _has_row_names(headings: Sequence[str], body: Sequence[Row]) -> bool:
    return len(body[0]) == len(headings) + 1 and [row[0] for row in body[:2]] in (["0", "1"], ["1", "2"])


def _check_widths(
    headings: Sequence[str] | None, body: Sequence[Row], numbers: Sequence[int], delimiter: str
) -> None:
    """A delimiter inside a value, or a blank among spaces, shifts cells into the wrong columns."""
    lengths = Counter(map(len, body))
    width = lengths.most_common(1)[0][0] if headings is None else len(headings)
    if delimiter == ONE_COLUMN or set(lengths) == {width}:
        return
    for row, number in zip(body, numbers, strict=True):
        if "".join(row[width:]).strip() or (delimiter == SPACES and len(row) < width):
            others = "the other rows have" if headings is None else "the header has"
            problem = f"row {number} has {len(row)} cells where {others} {width}: {quoted(row)}"
            allowed = "one cell a column, quoted if it holds the delimiter, or the right --delimiter"
            raise FileError("delimiter", delimiter, allowed, problem=problem)

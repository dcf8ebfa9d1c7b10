"""Cut the table out of a grid, as named columns, with a note for each row left out."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from cvgen.core.errors import FileError
from cvgen.reading.grid import ONE_COLUMN, SPACES, Grid, Row, check_cells, quoted
from cvgen.reading.options import Options
from cvgen.reading.shape import Shape
from cvgen.reading.table import Column, Table


def find_table(grid: Grid, options: Options) -> Table:
    has_content = np.fromiter(map(bool, map(str.strip, map("".join, grid.rows))), bool)
    filled, blank = np.flatnonzero(has_content).tolist(), np.flatnonzero(~has_content).tolist()
    if not filled:
        raise FileError("file", "", "rows of numbers", problem="the file is empty")
    if grid.names is not None:
        if options.header is not None:
            raise FileError(
                "header", options.header, "no --header with a Stata file, which has its own names"
            )
        return Table(_columns(grid.names, grid.rows, grid.row_numbers), grid.row_numbers, (), grid.notes)
    rows = [grid.rows[index] for index in filled]
    check_cells(len(rows) * max(map(len, rows)), options.max_cells)  # short rows are filled out
    row_numbers = [grid.row_numbers[index] for index in filled]
    header, first, last = _locate(rows, row_numbers, options)
    body, numbers = rows[first : last + 1], row_numbers[first : last + 1]
    headings = None if header is None else [" ".join(cell.split()) for cell in rows[header]]
    if grid.delimiter == SPACES and headings is not None and _has_row_names(headings, body):
        headings.insert(0, "")
    if grid.delimiter is not None:
        _check_widths(headings, body, numbers, grid.delimiter)
    width = max(len(headings or ()), max(map(len, body)))
    columns = _columns([*(headings or ()), *[""] * (width - len(headings or ()))], body, numbers)

    notes = list(grid.notes)
    above = [index for place, index in enumerate(filled[:first]) if place != header]
    notes += _skipped(grid, above, "above the data") + _skipped(grid, filled[last + 1 :], "below the data")
    if header is None:
        notes.append(f"Row {numbers[0]} was read as data, not as a header; columns are named by position.")
    empty = [index for index in blank if filled[first] < index < filled[last]]
    if empty:
        notes.append(f"{_rows(grid, empty)} skipped: empty.")
    double_spaced = len(empty) == len(body) - 1 > 1 and all(n - m == 2 for m, n in pairwise(numbers))
    # In a table of several columns a missing observation keeps its delimiters.
    hollow = [grid.row_numbers[i] for i in empty if len(grid.rows[i]) > 1 or width == 1 or not grid.delimiter]
    return Table(columns, numbers, () if double_spaced else hollow, tuple(notes))


def _locate(rows: Sequence[Row], numbers: Sequence[int], options: Options) -> tuple[int | None, int, int]:
    """The places of the header, if there is one, and of the first and last data rows."""
    if options.header is None:
        shape = Shape(rows)
        header = shape.header(options.names)
        first, last = shape.data_after(header)
        if header is None and shape.could_name_columns(first):
            problem = f"row {numbers[first]} could be a header or the first values: {quoted(rows[first])}"
            raise FileError("header", None, f"--header {numbers[first]} or --header none", problem=problem)
        return header, first, last
    if options.header == "none":
        return None, *Shape(rows).data_after(None)
    if options.header not in (allowed := list(map(str, numbers[:-1]))):
        raise FileError(
            "header", options.header, "--header none, or the number of a filled row above the data"
        )
    header = allowed.index(options.header)
    first, last = Shape(rows[header + 1 :]).data_after(None)
    return header, header + 1 + first, header + 1 + last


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


def _columns(headings: Sequence[str], body: Sequence[Row], numbers: Sequence[int]) -> list[Column]:
    uses = Counter(headings)
    columns = []
    for position, heading in enumerate(headings):
        place = f"column {position + 1}"
        name = place if not heading else heading if uses[heading] == 1 else f"{heading} ({place})"
        columns.append(Column(heading, name, position, body, numbers))
    return columns


def _skipped(grid: Grid, indexes: Sequence[int], where: str) -> list[str]:
    return [f"{_rows(grid, indexes)} skipped {where}: {quoted(grid.rows[indexes[0]])}."] if indexes else []


def _rows(grid: Grid, indexes: Sequence[int]) -> str:
    shown = ", ".join(str(grid.row_numbers[index]) for index in indexes[:5])
    more = f" and {len(indexes) - 5} more" if len(indexes) > 5 else ""
    return f"Row{'s' * (len(indexes) > 1)} {shown}{more}"

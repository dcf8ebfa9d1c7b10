"""Choose a workbook's sheet, and spell its cells."""

from __future__ import annotations

import datetime
from collections.abc import Callable, Iterable, Mapping, Sequence

from cvgen.core.errors import FileError, brief
from cvgen.core.notes import Note
from cvgen.reading.grid import Grid, Row, Stored, check_cells, folded, listing
from cvgen.reading.numbers import is_number

_LAST_ROW = 2**20


def read_sheet(
    visible: Mapping[str, bool],
    rows_of: Callable[[str], Iterable[Row]],
    name: str | None,
    max_cells: int | None,
) -> Grid:
    """`visible` says of each sheet, by its title and in the workbook's order, whether it is shown."""
    titles = list(visible)
    candidates = (
        [_find_sheet(titles, name)] if name is not None else list(filter(visible.get, titles)) or titles
    )
    read: dict[str, list[Row]] = {}
    cells = 0
    for title in candidates:
        rows = read[title] = []
        for row in rows_of(title):
            cells += max(1, len(row))
            check_cells(cells, max_cells)
            if len(rows) == _LAST_ROW:
                raise ValueError("more rows than a sheet can have")
            rows.append(row)
        if _rows_with_numbers(rows) >= 10:  # fewer may be a cover page
            break
    title = max(read, key=lambda title: _rows_with_numbers(read[title]))
    others = [other for other in titles if other != title and name is None]
    notes = (
        Note("sheet", f"Sheet {brief(title)} was read; --sheet chooses among the others: {listing(others)}."),
    )
    return Grid(read[title], range(1, len(read[title]) + 1), notes if others else ())


def cell_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Stored(repr(value).removesuffix(".0"))
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return str(value)


def _rows_with_numbers(rows: Sequence[Row]) -> int:
    """A row of many numbers counts for more, since time may run across it."""
    counts = (sum(is_number(cell.strip()) for cell in row[:100]) for row in rows[:200])
    return sum(10 if count >= 20 else min(count, 1) for count in counts)


def _find_sheet(titles: list[str], name: str) -> str:
    for keys in (list(map(folded, titles)), [str(number + 1) for number in range(len(titles))]):
        if folded(name) in keys:
            return titles[keys.index(folded(name))]
    allowed = f"--sheet with one of {listing(titles)}"
    raise FileError("sheet", name, allowed, problem=f"no sheet is named {brief(name)}")

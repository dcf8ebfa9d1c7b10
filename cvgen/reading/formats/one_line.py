"""Numbers pasted on one line, perhaps after a name, or as a list from Python or R."""

from __future__ import annotations

import re

from cvgen.core.notes import Note
from cvgen.reading.cells import is_text, resembles_value
from cvgen.reading.grid import ONE_COLUMN, Grid, check_cells
from cvgen.reading.marks import is_missing
from cvgen.reading.numbers import is_number

_LIST = re.compile(r"(?:(\w+)\s*(?:=|<-)\s*)?(?:c\((.*)\)|\[(.*)\])", re.DOTALL)
# In this order, so that a comma inside a number is not taken to end it.
_SEPARATORS = tuple(map(re.compile, (r" *\t *", r"\s*;\s*", r"\s*\|\s*", r"\s*,\s+", r"\s+", r",")))
_FEWEST = 4


def read_one_line(text: str, notes: tuple[str, ...], max_cells: int | None) -> Grid | None:
    """A grid with the numbers down one column; None for any other text."""
    text = text.strip()
    listed = _LIST.fullmatch(text)
    if not listed and text.count("\n") > 1:
        return None
    check_cells(max(map(text.count, ",;|\t ")), max_cells)
    if listed:
        name, line = listed[1], (listed[2] or listed[3] or "").strip()
        cells = re.split(r"\s*,\s*" if "," in line else r"\s+", line)
    else:
        *above, line = text.split("\n")
        if above and re.search(r"[,;\t|]|^\W*\d", above[0]):
            return None
        name, cells = above[0].strip() if above else None, _split(line.strip())
        if name and len(name.split()) >= len(cells) / 2:
            return None
    if name is None and is_text(cells[0]) and not resembles_value(cells[0]):
        name, cells = cells[0].rstrip(":"), cells[1:]
    cells = cells[:-1] if cells and not cells[-1] else cells  # after a last separator
    if len(cells) < _FEWEST or 2 * sum(is_number(cell) or is_missing(cell) for cell in cells) <= len(cells):
        return None
    text = f"The {len(cells):,} values were read from one line, oldest first; rows in messages count them."
    notes = (*notes, Note("layout", text))
    return Grid([(cell,) for cell in cells], range(1, len(cells) + 1), notes, ONE_COLUMN, names=[name or ""])


def _split(line: str) -> list[str]:
    splits = [separator.split(line) for separator in _SEPARATORS]
    most = max(map(len, splits))
    # 1,5 2,5 has more commas than spaces, but not three times as many.
    cells = next(cells for cells in splits if 3 * len(cells) >= most)
    return [cell.strip('"') for cell in cells]

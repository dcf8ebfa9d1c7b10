"""Tables stacked one above another in a file, and a header that is merely repeated."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from cvgen.core.errors import FileError
from cvgen.core.notes import Note
from cvgen.reading.cells import is_text, is_value
from cvgen.reading.grid import Grid, Row, quoted, rows_named
from cvgen.reading.layouts.periods import find_period_header, find_periods
from cvgen.reading.numbers import is_number
from cvgen.reading.options import Options
from cvgen.reading.table import picked

_STARTS_WITH_DIGIT = re.compile(r"(?:^|\0)[\W_]{0,9}\d")
_FEWEST_DATED, _FEWEST_UNDATED = 5, 12


def chosen_table(grid: Grid, options: Options) -> tuple[Grid, Options]:
    """The first table, or the one that --table or --header picks; and the options that remain."""
    starts, repeats = _divisions(grid.rows)
    if not starts and not repeats:
        return grid, options
    spans = list(pairwise([0, *starts, len(grid.rows)]))
    numbers, notes, chosen = grid.row_numbers, list(grid.notes), 0
    if starts:
        each = [
            f"--table {at} (from row {numbers[first]}: {_title(grid.rows[first:])})"
            for at, (first, _) in enumerate(spans[:8], 1)
        ]
        finding = f"he file has {len(spans)} tables"
        if options.table is not None:
            chosen = int(options.table) - 1
        elif options.header is not None and options.header.isdecimal():
            chosen = sum(numbers[start] <= int(options.header[:9]) for start in starts)
        if chosen >= len(spans):
            raise FileError("table", options.table, " or ".join(each), problem=f"t{finding}")
        others = "; ".join(text for at, text in enumerate(each) if at != chosen)
        text = f"T{finding}, and number {chosen + 1} was read. For another, give {others}."
        notes.append(Note("table", text, warns=options.table is None))
        options = replace(options, table=None)
    if dropped := [place for place in repeats if place in range(*spans[chosen])]:
        notes.append(Note("skipped", f"{rows_named(picked(numbers, dropped))} skipped: the header again."))
    kept = sorted(set(range(*spans[chosen])) - set(dropped))
    return replace(
        grid, rows=picked(grid.rows, kept), row_numbers=picked(numbers, kept), notes=tuple(notes)
    ), options


def _title(rows: Sequence[Row]) -> str:
    return quoted(next(filter(_is_filled, rows)))


def _is_filled(row: Row) -> bool:
    return bool("".join(row).strip())


def _divisions(rows: Sequence[Row]) -> tuple[list[int], list[int]]:
    """Where each table after the first starts, and the rows that only repeat a header."""
    top = [place for place, row in enumerate(rows[:200]) if _is_filled(row)]
    if across := find_period_header(picked(rows, top)):
        return _divisions_across(rows, top[across[0]], across[1])
    numeric = [place for place, row in enumerate(rows) if _STARTS_WITH_DIGIT.search("\0".join(row))]
    breaks = [at for at in range(1, len(numeric)) if _divides(rows[numeric[at - 1] + 1 : numeric[at]])]
    blocks = [numeric[first:after] for first, after in pairwise([0, *breaks, len(numeric)])] if breaks else []
    tables = [block for block in blocks if _is_table(picked(rows, block[:30]))]
    starts, repeats = [], []
    for earlier, later in pairwise(tables):
        between = [place for place in range(earlier[-1] + 1, later[0]) if _is_filled(rows[place])]
        above = list(map(list, rows[: tables[0][0]]))
        goes_on = rows[later[0]][0] not in {rows[place][0] for place in earlier}
        if goes_on and all(list(rows[place]) in above for place in between):
            repeats += between
        else:
            starts.append(between[0])
    return starts, repeats


def _divides(rows: Sequence[Row]) -> bool:
    """Words after an empty row, or a row of names. A lone word among numbers is a slip, to be reported."""
    filled = list(map(_is_filled, rows))
    if not any(filled) or any(is_value(cell.strip()) for row in rows for cell in row):
        return False
    names = (
        len(row) > 1 and all(is_text(cell.strip()) for cell in row[1:] if cell) and any(row[1:])
        for row in rows
    )
    return not all(filled) or any(names)


def _is_table(rows: Sequence[Row]) -> bool:
    """Unlike a few lines of metadata, footnotes or summary statistics."""
    data = [row for row in rows if any(is_number(cell.strip()) for cell in row[1:50] or row)]
    return len(data) >= _FEWEST_UNDATED or sum(is_value(row[0].strip()) for row in data) >= _FEWEST_DATED


def _divisions_across(
    rows: Sequence[Row], header: int, headings: Sequence[str]
) -> tuple[list[int], list[int]]:
    """Section titles are usual here, so only another row of periods starts a table."""
    first = find_periods(headings)[0].positions[0]
    starts, repeats, latest = [], [], header
    for place in range(header + 1, len(rows) - 1):
        row = rows[place]
        if not _STARTS_WITH_DIGIT.search("\0".join(row[first:])) and list(row) != list(rows[header]):
            continue
        titled = any(map(_is_filled, rows[latest + 1 : place]))
        same_lead = list(row[:first]) == list(rows[header][:first])
        is_header = (same_lead or place > latest + 1) and latest > header and find_periods(row)
        if is_header and list(row) == list(rows[header]) and not titled:
            repeats.append(place)
        elif is_header:
            starts.append(next(at for at in range(latest + 1, place + 1) if _is_filled(rows[at])))
        latest = place
    return starts, repeats

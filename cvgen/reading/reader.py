"""From a file to series: choose the columns, and check each against the dates."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from pathlib import Path

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.errors import FileError, SeriesError, brief
from cvgen.core.series import Series
from cvgen.reading.date_columns import DateSource, find_dates, is_bookkeeping
from cvgen.reading.formats import read_grid
from cvgen.reading.grid import listing
from cvgen.reading.inputs import as_series
from cvgen.reading.layout import find_table
from cvgen.reading.numbers import NumberColumn
from cvgen.reading.options import Options
from cvgen.reading.table import Column, Table
from cvgen.reading.timeline import Timeline, gap_refusal, read_timeline


def read_series(
    source: str | Path | bytes,
    *,
    columns: Sequence[str] | None = None,
    date_column: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    header: int | str | None = None,
    max_cells: int | None = None,
) -> list[Series]:
    """The named columns, or all numeric ones, of a file given by its path or as its content.

    Each series runs oldest first under the file's own date labels, with a note for all that was
    done to it. Whatever is damaged or can be read in two ways raises FileError. `max_cells`
    bounds the work done for an untrusted file.

    >>> (gdp,) = read_series(b"year;gdp\\n2001;2,5\\n2000;1,5\\n")
    >>> gdp.name, gdp.labels, gdp.values.tolist()
    ('gdp', ['2000', '2001'], [1.5, 2.5])
    """
    row = None if header is None else str(header)
    options = Options(columns, date_column, sheet, encoding, delimiter, decimal, date_order, row, max_cells)
    grid = read_grid(source, options)
    table = find_table(grid, options)
    wanted = list(dict.fromkeys(table.find(name, "columns", "--column") for name in options.columns or ()))
    dates = find_dates(table, date_column, wanted)
    candidates = {c: NumberColumn(c) for c in table.columns if dates is None or c not in dates.columns}
    left_out: list[str] = []
    if not wanted:
        wanted, left_out = _numeric_columns(candidates, table)
    timeline = Timeline() if dates is None else read_timeline(dates, options.date_order)

    @cache
    def marks_in_file() -> set[str]:
        return {mark for other in candidates.values() if other.is_numeric and (mark := other.own_mark)}

    series = []
    for column in wanted:
        if column not in candidates:
            allowed = "another --column, or --date-column none to test this one"
            raise FileError("columns", column.name, allowed, problem=f"{brief(column.name)} holds the dates")
        values, notes = candidates[column].read(options.decimal, grid.delimiter, marks_in_file)
        _check_unbroken(column, values, table, dates, timeline)
        step = -1 if timeline.newest_first else 1
        labels = None if dates is None else dates.labels[::step]
        notes = [*table.notes, *_date_notes(dates), *timeline.notes, *left_out, *notes]
        try:
            series.append(as_series(values[::step], labels=labels, name=column.name, notes=tuple(notes)))
        except SeriesError as refusal:
            raise FileError(refusal.field, refusal.value, refusal.allowed, problem=refusal.problem) from None
    return series


def _date_notes(dates: DateSource | None) -> list[str]:
    """Say where the dates came from when those columns could have passed for series."""
    if dates is None or (len(dates.columns) == 1 and dates.texts is dates.labels):
        return []
    names = [column.name for column in dates.columns]
    return [f"Dates were taken from column{'s' * (len(names) > 1)} {listing(names)}."]


def _numeric_columns(candidates: dict[Column, NumberColumn], table: Table) -> tuple[list[Column], list[str]]:
    """The columns that hold series, and notes on the others."""
    chosen = []
    left_out: dict[str, list[str]] = {}
    for column, numbers in candidates.items():
        if numbers.is_empty:
            if column.heading:
                left_out.setdefault("no values", []).append(column.name)
        elif not numbers.is_numeric:
            left_out.setdefault("not numbers", []).append(column.name)
        elif is_bookkeeping(column, table):
            left_out.setdefault("row numbers or parts of dates", []).append(column.name)
        else:
            chosen.append(column)
    if not chosen:
        names = [column.name for column in table.columns]
        problem = f"none of the file's columns ({listing(names)}) is a series of numbers"
        allowed = "a numeric column beside the dates; name it with --column, or check --delimiter"
        raise FileError("columns", names, allowed, problem=problem)
    return chosen, [f"Left out ({reason}): {listing(names)}." for reason, names in left_out.items()]


def _check_unbroken(
    column: Column, values: Floats, table: Table, dates: DateSource | None, timeline: Timeline
) -> None:
    """Nothing may be missing between a series' first value and its last."""
    present = np.flatnonzero(~np.isnan(values))
    if not present.size:
        problem = f"column {brief(column.name)} has no values"
        raise FileError("columns", column.name, "a --column of numbers", problem=problem)
    first, last = int(present[0]), int(present[-1])
    if (holes := np.flatnonzero(np.isnan(values[first:last]))).size:
        allowed = "a value in every row between the first and the last; fill it in or shorten the series"
        raise column.refusal(first + int(holes[0]), "a gap inside the series", allowed)
    if dates is not None:
        for index in timeline.gaps:
            if first <= index < last:
                raise gap_refusal(dates, index)
        return
    for row in table.empty_rows:
        if table.row_numbers[first] < row < table.row_numbers[last]:
            problem = f"row {row} is empty, and without dates it may be a gap in column {brief(column.name)}"
            raise FileError("file", "", "a value there, or the row deleted", problem=problem)

"""From a file or a frame to series."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from cvgen.core.errors import FileError
from cvgen.core.series import FailedSeries, Series
from cvgen.reading.alignment import refusal_of
from cvgen.reading.containers import is_frame
from cvgen.reading.cutting import Cutter
from cvgen.reading.formats import read_grid
from cvgen.reading.frames import read_frame
from cvgen.reading.layouts import read_table
from cvgen.reading.options import Options
from cvgen.reading.several_files import read_several
from cvgen.reading.stacks import chosen_table
from cvgen.reading.strands import Found
from cvgen.reading.table import Table, name_columns

Code = str | float


def read_series(
    source: str | Path | bytes | Any,
    *,
    columns: Sequence[str] | None = None,
    date_column: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    header: int | str | None = None,
    layout: str | None = None,
    group: str | Sequence[str] | None = None,
    missing: Code | Sequence[Code] | None = None,
    exclude: str | Sequence[str] | None = None,
    start: Any = None,
    end: Any = None,
    table: int | str | None = None,
    row_order: str | None = None,
    max_cells: int | None = None,
    failures: list[FailedSeries] | None = None,
) -> list[Series]:
    """The series in a data file, given by its path or as its content, or in a pandas or polars frame.

    A list of paths, or a dict of contents by file name, gives the series of them all.
    Each series runs oldest first under the file's own date labels, with a note for all that was
    done to it. Whatever is damaged or can be read in two ways raises FileError.

    columns: The series to read, by column, row label or unit. By default all of them.
    exclude: Units or series to leave out.
    start, end: The first and the last date to use; without dates, positions counted from 1.
    table: Which of several stacked tables or frequencies, counted from 1.
    row_order: oldest-first or newest-first, for rows whose dates cannot be read.
    layout: columns, rows (time runs across), long (a panel) or calendar (a year a row). Detected by default.
    group: The column or columns that name a panel's units.
    missing: Further codes for a missing value, such as -999.
    max_cells: Bounds the work done for an untrusted file.
    failures: A list to which each series that cannot be read is added, so that it does not stop the others.

    >>> (gdp,) = read_series(b"year;gdp\\n2001;2,5\\n2000;1,5\\n")
    >>> gdp.name, gdp.labels, gdp.values.tolist()
    ('gdp', ['2000', '2001'], [1.5, 2.5])
    """
    given = {name: value for name, value in locals().items() if name not in ("source", "failures")}
    if not isinstance(failures, list | None):
        raise FileError("failures", failures, "a list, to which the series that cannot be read are added")
    given["header"] = None if header is None else str(header)
    found = read_each(source, Options(**given))
    failed = [item for item in found if isinstance(item, FailedSeries)]
    if failures is not None:
        failures += failed
    elif failed:
        refusal = failed[0].error if len(failed) == 1 else refusal_of(failed, len(found), fewest=1)
        if len(failed) < len(found):
            refusal.add_note(
                f"With failures=[], read_series returns the other {len(found) - len(failed):,} series."
            )
        raise refusal
    return [item for item in found if isinstance(item, Series)]


def read_each(source: object, options: Options) -> Found:
    """Each series, or in its place why it cannot be read. A fault of the whole file is raised."""
    if is_frame(source):
        return read_frame(source, options)
    if isinstance(source, list | tuple | Mapping):
        return read_several(source, options, read_each)
    grid = read_grid(source, options)
    if grid.names is None:
        grid, options = chosen_table(grid, options)
        cutter = Cutter(grid, options)
        return read_table(cutter.across(), cutter.down, options)
    if options.header is not None:
        raise FileError("header", options.header, "no --header with a file that stores its columns' names")
    if not grid.rows:
        raise FileError("file", "", "rows of numbers", problem="the file is empty")
    columns = name_columns(grid.names, zip(*grid.rows, strict=True), grid.row_numbers)
    for position, labels in grid.value_labels.items():
        columns[position].value_labels = labels
    for column in columns[: grid.index_levels]:
        column.is_index = True
    table = Table(columns, grid.row_numbers, (), grid.notes, grid.delimiter)
    return read_table(table, lambda: table, options)

"""Where a table keeps its series: in columns, in rows, as a long panel or as a calendar."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from cvgen.core.notes import Note
from cvgen.reading.dates.columns import find_dates
from cvgen.reading.layouts.calendar import months_across, months_down
from cvgen.reading.layouts.columns import read_columns
from cvgen.reading.layouts.direction import check_runs_down, runs_across
from cvgen.reading.layouts.long import read_long
from cvgen.reading.layouts.panels import check_one_unit, find_panel
from cvgen.reading.layouts.periods import find_periods
from cvgen.reading.layouts.rows import read_rows
from cvgen.reading.options import Options
from cvgen.reading.strands import Found
from cvgen.reading.table import Table


def read_table(across: Table | None, down: Callable[[], Table], options: Options) -> Found:
    """Which rows are data depends on the way that time runs, so the table comes cut for each way."""
    periods = [] if across is None else find_periods([column.heading for column in across.columns])
    if across is not None and periods and (calendar := months_down(across, periods, options)):
        return read_columns(*calendar, options)
    if across is not None and (
        options.layout == "rows" or (periods and runs_across(across, periods, options))
    ):
        return read_rows(across, periods, options)
    table = down()
    if options.layout is None and any(not group.stem and group.kind is not None for group in periods):
        note = "The headings could be periods too; if time runs across the columns, give --layout rows."
        table = replace(table, notes=(*table.notes, Note("possible-rows", note, warns=True)))
    return _read_down(table, options)


def _read_down(table: Table, options: Options) -> Found:
    groups = [
        column for text in options.group or () for column in table.find_several(text, "group", "--group")
    ]
    wanted = [
        column for name in options.columns or () for column in table.named(name) or table.known_as(name)
    ]
    ungrouped = replace(table, columns=[column for column in table.columns if column not in groups])
    dates = find_dates(ungrouped, options.date_column, wanted)
    if calendar := months_across(table, dates, wanted, options):
        table, dates = calendar
        groups = [table.find(column.name, "group", "--group") for column in groups]
    if panel := find_panel(table, dates, groups, wanted, options):
        return read_long(table, panel, options)
    check_runs_down(table, dates, options)
    return read_columns(check_one_unit(table, dates, wanted, options), dates, options)

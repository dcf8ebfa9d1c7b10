"""Decide whether time runs down a table or across it, and refuse where it could be either."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from cvgen.core.errors import FileError, brief
from cvgen.reading.dates.columns import find_dates
from cvgen.reading.dates.roles import names_calendar_dates, names_time, names_units
from cvgen.reading.dates.source import DateSource
from cvgen.reading.dates.spellings import DAY, EITHER_WAY, months_named, parse_date
from cvgen.reading.layouts.keys import holds_text
from cvgen.reading.layouts.periods import Periods
from cvgen.reading.options import Options
from cvgen.reading.table import Table

# With fewer columns than this there is nothing to test along a row.
_SHORTEST = 8
_EITHER = "--layout rows for a series in each row, or --layout columns for one in each column"


def runs_across(table: Table, periods: Sequence[Periods], options: Options) -> bool:
    """For a table whose header names `periods`."""
    if options.layout is not None or options.date_column not in (None, "none"):
        return options.layout == "rows"
    positions = {position for group in periods for position in group.positions}
    timed = [table.columns[position] for position in positions]
    leading = [column for column in table.columns[: min(positions)] if column.sample]
    longest = max(periods, key=lambda group: len(group.labels))
    span = f"the headings run from {brief(longest.labels[0])} to {brief(longest.labels[-1])}"
    dates = _dates_down(replace(table, columns=[*leading, timed[0]]))
    if dates is not None:
        first = parse_date(dates.texts[len(dates.texts) // 2])
        same_kind = first is not None and (DAY if first.kind == EITHER_WAY else first.kind) == longest.kind
        column = dates.columns[0]
        plain = (names_calendar_dates(column.heading) or column.is_index or first is None) and not same_kind
        if plain or longest.stem or longest.kind is None or len(longest.labels) < _SHORTEST:
            return False
        raise _two_ways(f"{span}, and column {brief(column.name)} holds dates too")
    labelled = any(holds_text(column) or names_units(column) for column in leading)
    if labelled or len(table.row_numbers) == 1 or (leading and not longest.stem):
        return True
    if len(longest.labels) < _SHORTEST:
        return False
    raise _two_ways(f"{span}, and no column names or dates the rows")


def check_runs_down(table: Table, dates: DateSource | None, options: Options) -> None:
    """Undated rows, each under a label of its own, may be series whose periods are not named as such."""
    if dates is not None or options.layout is not None or options.columns or len(table.columns) <= _SHORTEST:
        return
    label, *others = table.columns
    rows, headings = len(table.row_numbers), [column.heading for column in others]
    if not holds_text(label) or len(set(label.cells)) < rows:
        return
    numbered = headings == [str(number) for number in range(1, len(others) + 1)]
    dated = all(re.search(r"(?<!\d)(19|20)\d\d(?!\d)", heading) for heading in headings)
    if numbered or dated or all(months_named(headings)) or (len(others) > rows and not any(headings)):
        raise _two_ways(
            f"there are no dates, and column {brief(label.name)} has a different label in each row"
        )


def _dates_down(table: Table) -> DateSource | None:
    """Dates that can be read, or a count of periods; not the rows' numbers, nor a date of revision."""
    *leading, values = table.columns
    dates = find_dates(table, None, [values]) if leading else None
    if dates is None or values in dates.columns or names_units(first := dates.columns[0]):
        return None
    texts = dates.texts[:200]
    if len(set(dates.texts)) < 0.9 * len(dates.texts) and not (
        names_calendar_dates(first.heading) or len(dates.columns) > 1
    ):
        return None
    return (
        dates
        if names_time(first) or 2 * sum(parse_date(text) is not None for text in texts) > len(texts)
        else None
    )


def _two_ways(finding: str) -> FileError:
    return FileError("layout", None, _EITHER, problem=f"time could run down or across: {finding}")

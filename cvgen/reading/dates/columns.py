"""Decide which columns say when each row was observed."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from cvgen.reading.dates.parts import from_named_parts, from_parts, with_time_of_day
from cvgen.reading.dates.roles import counts, names_time, names_units, role_of
from cvgen.reading.dates.source import DateSource, respelled
from cvgen.reading.dates.spellings import parse_date, unmarked
from cvgen.reading.dates.unix_times import holds_unix_times
from cvgen.reading.grid import folded
from cvgen.reading.numbers import is_number
from cvgen.reading.table import Column, Table

_HOLDS_YEAR = re.compile(r"(?<![\d,])(1[6-9]|2[01]|25)\d\d(?!\d)")


def find_dates(table: Table, date_column: str | None, wanted: Sequence[Column]) -> DateSource | None:
    """The rows' dates. A column that the user `wanted` as a series is not guessed to be them."""
    if date_column == "none":
        return None
    if date_column is not None:
        given = table.find_several(date_column, "date_column", "--date-column")
        return from_named_parts(given) if len(given) > 1 else _starting_from(given[0], table.columns)
    if len(table.columns) == 1:
        return None
    columns = list(filter(_could_hold_dates, table.columns))
    by_preference = sorted(columns, key=lambda column: role_of(column) is None)
    if spelled := next(filter(_holds_spelled_dates, by_preference), None):
        return _starting_from(spelled, table.columns)
    taken = set(wanted)
    free = [column for column in by_preference if column not in taken and column.sample]
    named = (column for column in free if role_of(column) in ("date", "year"))
    years = filter(_runs_like_dates, free)
    counters = filter(_is_clock, sorted(filter(role_of, free), key=lambda column: not names_time(column)))
    unread = filter(_looks_like_dates, free)
    days = filter(_numbers_days, free)
    if source := from_parts(table.columns, None):
        return source
    for guesses in (named, filter(holds_unix_times, free), years, counters, unread, days):
        if column := next(guesses, None):
            return with_time_of_day(DateSource.of(column), table.columns)
    return None


def _could_hold_dates(column: Column) -> bool:
    """Spares a frame's thousands of series from being spelled out and looked at."""
    if column.numbers is None or role_of(column) or holds_unix_times(column):
        return True
    first = column.numbers[:8]
    return bool(first.size and first[0] >= 1000 and len(set(np.diff(first).round(6).tolist())) <= 3)


def _holds_spelled_dates(column: Column) -> bool:
    cells = column.sample
    dates = [cell for cell in cells if not is_number(unmarked(cell)) and parse_date(cell)]
    if 2 * len(dates) <= len(cells):
        return False
    # One date throughout, such as that of the download, dates nothing.
    return len(cells) <= 2 or len(set(dates)) > 1 or bool(role_of(column)) or _varies(column)


def _varies(column: Column) -> bool:
    return sum(parse_date(cell) is not None for cell in column.distinct) > 1


def _looks_like_dates(column: Column) -> bool:
    """Dates in a spelling that `parse_date` lacks: labels with a year, or with several numbers."""
    cells = column.sample
    texts = {cell for cell in cells if not is_number(cell)}
    dated = set(filter(_HOLDS_YEAR.search, texts))
    if column.position == 0 and not names_units(column):
        worded = len({re.sub(r"\d", "", cell) for cell in texts}) in range(4, 14)
        dated |= {
            cell
            for cell in texts
            if re.search(r"\d\d" if worded else r"\d\D+\d+\D+\d|^\d\d?/\d\d?$|\d{10}|\d{8} ", cell)
        }
    return len(cells) > 2 and 4 * len(dated) > 3 * len(cells)


def _numbers_days(column: Column) -> bool:
    """A spreadsheet's day numbers, or dates such as 191231: whole numbers that step as a calendar does."""
    cells = column.sample
    if column.position or len(cells) < 20 or not all(re.fullmatch(r"\d{5,6}", cell) for cell in cells):
        return False
    steps = np.diff(list(map(int, cells)))
    usual = np.isin(np.abs(steps), (1, 3, 7, 28, 29, 30, 31, 90, 91, 92, 100))
    return bool(((steps > 0).all() or (steps < 0).all()) and usual.mean() > 0.8)


def _runs_like_dates(column: Column) -> bool:
    cells = column.sample
    texts = respelled(cells)
    if texts is None:
        years = [cell for cell in cells if re.fullmatch(r"[12]\d{3}", cell)]
        return 2 * len(years) > len(cells) and counts(cells)
    if role_of(column) in ("quarter", "month") or (len(texts) > 2 and "-" in texts[0]):
        return True
    # Sorted, so that shuffled dates are recognised too, and then refused.
    digits = [re.sub(r"\D", "", text) for text in texts]
    steps = [
        later - earlier for earlier, later in pairwise(sorted(int(number) for number in digits if number))
    ]
    even = len(steps) > 1 and max(map(steps.count, (1, 5, 10))) >= 0.6 * len(steps)
    return (even and steps.count(0) <= len(steps) / 10) or counts(digits)


def _is_clock(column: Column) -> bool:
    """Whether a column with a name such as t or time counts the rows' periods in its own way."""
    cells = column.sample
    if counts(cells):
        return True
    timed = folded(column.heading) in ("time", "period")
    if not any(map(is_number, cells)):
        return role_of(column) != "counter" or timed
    if not timed or not all(re.fullmatch(r"\d+(\.\d+)?", cell) for cell in cells):
        return False
    steps = np.diff(list(map(float, cells)))
    if len(steps) >= 20 and ((steps > 0).all() or (steps < 0).all()):
        return True
    return len(steps) > 1 and bool(np.isclose(np.abs(steps), abs(steps[0]), rtol=0.02).mean() > 0.6)


def _starting_from(column: Column, columns: Sequence[Column]) -> DateSource:
    """The column's dates, completed by columns of quarters, months or times of day."""
    if role_of(column) == "year" and (source := from_parts(columns, column)):
        return source
    return with_time_of_day(DateSource.of(column), columns)

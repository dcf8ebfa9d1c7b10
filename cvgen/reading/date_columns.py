"""Decide which columns say when each row was observed."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from cvgen.reading.dates import parse_date
from cvgen.reading.grid import folded
from cvgen.reading.numbers import is_missing, is_number
from cvgen.reading.table import Column, Table

_NAMES = {
    "year": "year years yr jahr année annee año ano anno 年 年份 年度",
    "quarter": "quarter qtr quartal trimestre 季 季度",
    "month": "month mon monat mois mes 月 月份",
    "day": "day tag jour día dia 日",
    "date": "date dates datum fecha datetime timestamp observation_date time_period yearmonth yyyymm "
    "日期 年月",
    # These head a series as often as they head its dates.
    "counter": "time period t obs observation index id n no 时间 時間 期间 期間",
}
_ROLES = {name: role for role, names in _NAMES.items() for name in names.split()}
# Within a longer heading, such as "Fiscal Year" or "10 year", these words count only if the values agree.
_HINTS = {
    "year": (re.compile(r"year|yr|jahr|ann[eé]e|año|年"), re.compile(r"(1[6-9]|2[01])\d\d(\.0)?"), 2),
    "quarter": (re.compile(r"quart|qtr|trimest|季"), re.compile(r"[Qq]?[1-4](\.0)?"), 4),
    "month": (re.compile(r"month|monat|mois|月"), re.compile(r"(0?[1-9]|1[0-2])(\.0)?"), 12),
}
_HOLDS_YEAR = re.compile(r"(?<![\d.,])(1[6-9]|2[01])\d\d(?!\d)")
# Dates that pass for numbers, and the same in a spelling that does not.
_NUMERIC_DATES = [
    (re.compile(pattern, re.ASCII), spelling)
    for pattern, spelling in (
        (r"([12]\d{3})(?:\.0+)?", r"\1"),
        (r"(1[6-9]\d\d|2[01]\d\d)(0[1-9]|1[0-2])([0-3]\d)", r"\1-\2-\3"),
        (r"(1[6-9]\d\d|2[01]\d\d)[.,]?(0[1-9]|1[0-2])", r"\1M\2"),
        (r"(1[6-9]\d\d|2[01]\d\d)[.,]?([1-4])", r"\1Q\2"),
        (r"(0[1-9]|1[0-2])\.([12]\d{3})", r"\2M\1"),
    )
]
_SAMPLE = 200


@dataclass(frozen=True)
class DateSource:
    """`labels` are the user's own; `texts` say the same in a spelling that `parse_date` knows."""

    columns: Sequence[Column]
    labels: Sequence[str]
    texts: Sequence[str]


def names_dates(heading: str) -> bool:
    return folded(heading) in _ROLES


def find_dates(table: Table, date_column: str | None, wanted: Sequence[Column]) -> DateSource | None:
    """The rows' dates. A column that the user `wanted` as a series is not guessed to be them."""
    if date_column is not None:
        if date_column == "none":
            return None
        column = table.find(date_column, "date_column", "--date-column")
        return _starting_from(column, table)
    if len(table.columns) == 1:
        return None
    by_preference = sorted(table.columns, key=lambda column: _role(column) is None)
    if spelled := next((column for column in by_preference if _holds_spelled_dates(column)), None):
        return _starting_from(spelled, table)
    if source := _from_parts(table):
        return source
    free = [column for column in table.columns if column not in wanted and _sample(column)]
    named = [column for column in free if _role(column) in ("date", "year")]
    years = [column for column in by_preference if column in free and _runs_like_dates(column)]
    counters = [column for column in free if _role(column) and _is_clock(column)]
    unread = [column for column in free if _mentions_years(column)]
    return next(map(_from_column, named + years + counters + unread), None)


def is_bookkeeping(column: Column, table: Table) -> bool:
    """Row numbers, as pandas and R write them, or a spare part of the date: numbers, but no series."""
    if len(table.columns) == 1:
        return False
    cells = _sample(column)
    if not cells or not all(re.fullmatch(r"[0-9]{1,9}(\.0)?", cell) for cell in cells):
        return False
    if _role(column) in ("year", "quarter", "month", "day", "date"):
        return True
    if column.position == 0 and folded(column.heading) in ("", "unnamed: 0"):
        has_header = any(other.heading for other in table.columns)
        return (has_header and len(set(cells)) == len(cells)) or _counts(cells)
    return _role(column) == "counter" and _counts(cells)


def _role(column: Column) -> str | None:
    heading = folded(column.heading)
    if heading in _ROLES:
        return _ROLES[heading]
    for role, (word, value, fewest) in _HINTS.items():
        cells = set(_sample(column)) if word.search(heading) else set()
        if len(cells) >= fewest and all(map(value.fullmatch, cells)):
            return role
    return None


def _sample(column: Column) -> list[str]:
    cells = (row[column.position].strip() for row in column.rows[:_SAMPLE] if column.position < len(row))
    return [cell for cell in cells if not is_missing(cell)]


def _holds_spelled_dates(column: Column) -> bool:
    cells = _sample(column)
    dates = [cell for cell in cells if not is_number(cell) and parse_date(cell)]
    stamp = len(cells) > 2 and len(set(dates)) == 1 and _role(column) is None  # such as a download date
    return 2 * len(dates) > len(cells) and not stamp


def _mentions_years(column: Column) -> bool:
    """Dates in a spelling that `parse_date` lacks: they label the rows, and earn a note."""
    cells = _sample(column)
    dated = {cell for cell in cells if not is_number(cell) and _HOLDS_YEAR.search(cell)}
    return len(cells) > 2 and 4 * len(dated) > 3 * len(cells)


def _counts(cells: Sequence[str]) -> bool:
    """Whether most steps are of one, in one direction; the rest are faults to report."""
    numbers = [int(match[1]) for cell in cells if (match := re.fullmatch(r"([0-9]{1,9})(\.0)?", cell))]
    steps = [later - earlier for earlier, later in pairwise(numbers)]
    return len(cells) > 2 and max(steps.count(1), steps.count(-1)) >= 0.6 * (len(cells) - 1)


def _runs_like_dates(column: Column) -> bool:
    cells = _sample(column)
    texts = _respelled(cells)
    if texts is None:
        years = [cell for cell in cells if re.fullmatch(r"[12]\d{3}", cell)]
        return 2 * len(years) > len(cells) and _counts(cells)
    if _role(column) in ("quarter", "month") or (len(texts) > 2 and "-" in texts[0]):
        return True
    # Sorted, so that shuffled dates are recognised too, and then refused.
    digits = [re.sub(r"\D", "", text) for text in texts]
    steps = [later - earlier for earlier, later in pairwise(sorted(map(int, digits)))]
    even = len(steps) > 1 and max(map(steps.count, (1, 5, 10))) >= 0.6 * len(steps)
    return (even and steps.count(0) <= len(steps) / 10) or _counts(digits)


def _is_clock(column: Column) -> bool:
    """Whether a column with a name such as t or time counts the rows' periods in its own way."""
    cells = _sample(column)
    if _counts(cells):
        return True
    if not any(map(is_number, cells)):
        return _role(column) != "counter" or folded(column.heading) in ("time", "period")
    if folded(column.heading) not in ("time", "period") or not all(
        re.fullmatch(r"\d+(\.\d+)?", c) for c in cells
    ):
        return False
    steps = [abs(float(later) - float(earlier)) for earlier, later in pairwise(cells)]
    return len(steps) > 1 and sum(abs(step - steps[0]) <= 0.02 * steps[0] for step in steps) > 0.6 * len(
        steps
    )


def _is_fiscal_year(cell: str) -> bool:
    match = re.fullmatch(r"([12][0-9]{3})[-/]([0-9]{2})", cell)
    return match is not None and (int(match[1]) + 1) % 100 == int(match[2])


def _respelled(cells: Sequence[str]) -> list[str] | None:
    if any(re.fullmatch(r"\d{4}\.0[1-9]", cell) for cell in cells[:12]):
        cells = [re.sub(r"\.1$", ".10", cell) for cell in cells]  # as a number, October loses its zero
    if len(cells) > 1 and all(map(_is_fiscal_year, cells)):
        return [cell[:4] for cell in cells]
    for pattern, spelling in _NUMERIC_DATES:
        if all(pattern.fullmatch(cell) or is_missing(cell) for cell in cells):
            return [pattern.sub(spelling, cell) for cell in cells]
    return None


def _starting_from(column: Column, table: Table) -> DateSource:
    """The column's dates, completed by a column of quarters, months or times of day."""
    if _role(column) == "year" and (source := _from_parts(table)):
        return source
    for other in table.columns[column.position + 1 : column.position + 2]:
        if (times := _sample(other)) and all(re.match(r"\d\d?:\d\d", time) for time in times):
            labels = [f"{day} {time}" for day, time in zip(column.cells, other.cells, strict=True)]
            if parse_date(labels[0]):
                return DateSource([column, other], labels, labels)
    return _from_column(column)


def _from_column(column: Column) -> DateSource:
    labels = list(map(str, column.cells))
    return DateSource([column], labels, _respelled(labels) or labels)


def _from_parts(table: Table) -> DateSource | None:
    """Join a year column to a quarter or month column, and to a day column if there is one."""
    parts = {_role(column): column for column in reversed(table.columns) if _sample(column)}
    period = parts.get("counter")
    if period is not None and all(re.fullmatch(r"[MQ]\d\d?", cell) for cell in _sample(period)):
        parts.setdefault("month", period)
    part = parts.get("month") or parts.get("quarter")
    if "year" not in parts or part is None:
        return None
    columns = [parts["year"], part, *([parts["day"]] if "day" in parts and "month" in parts else [])]
    labels, year = [], ""
    for cells in zip(*(column.cells for column in columns), strict=True):
        own_year, *rest = (re.sub(r"\.0+$|[年月日]$", "", cell) for cell in cells)
        year = own_year or year  # printed tables give each year once
        if len(rest) == 2:
            labels.append("-".join([year, *(cell.zfill(2) for cell in rest)]))
        elif rest[0].isdecimal():
            labels.append(f"{year}M{rest[0].zfill(2)}" if "month" in parts else f"{year}Q{rest[0]}")
        else:
            labels.append(f"{year} {rest[0]}")
    return DateSource(columns, labels, labels)

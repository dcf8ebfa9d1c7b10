"""Put dates together from columns of years, quarters, months, weeks, days, hours and minutes."""

from __future__ import annotations

import datetime
import re
from collections.abc import Callable, Sequence
from functools import cache

from cvgen.core.errors import FileError
from cvgen.reading.dates.roles import names_units, role_of, whole_numbers
from cvgen.reading.dates.source import DateSource, check_saved, respelled
from cvgen.reading.dates.spellings import (
    DAY,
    fiscal_year,
    month_number,
    months_named,
    parse_date,
    quarter_number,
    unmarked,
)
from cvgen.reading.grid import folded, listing
from cvgen.reading.table import Column

# Headings that could be a series' as well, and so count only where the dates repeat without them.
_SHORT_NAMES = {
    "month": {"mo", "mm", "mth", "mnth"},
    "day": {"dy", "dd"},
    "week": {"week", "wk", "woche", "semaine", "semana", "周"},
    "day of year": {"doy", "dayofyear", "day_of_year", "day of year", "yday"},
    "hour": {"hour", "hr", "hh", "he", "hour ending", "hour_ending", "stunde", "heure", "hora", "时", "小时"},
    "minute": {"minute", "min", "mm", "mn", "mi", "minuto", "分", "分钟"},
    "second": {"second", "sec", "ss", "秒"},
}
_LARGEST = {"half": 2, "quarter": 4, "month": 12, "week": 53, "day of year": 366}
_LIMITS = _LARGEST | {"day": 31, "hour": 2400, "minute": 59, "second": 60}
_TIME_OF_DAY = re.compile(r"\d\d?:\d\d")


def from_parts(columns: Sequence[Column], year: Column | None) -> DateSource | None:
    """Join a year column to a column of its parts, and to days and times of day if there are any."""
    roles = {role: column for column in reversed(columns) if (role := role_of(column)) and column.sample}
    if not any(column.heading for column in columns):
        roles = _by_position(columns)
    year = year or roles.get("year") or _named(columns, {"yy", "#yy"}, 2200)
    if year is None:
        return None
    headed = next(((unit, roles[unit]) for unit in ("month", "quarter") if unit in roles), None)
    found: tuple[str, Column] | None = headed or _part_of_year(year, columns)
    if found is None:
        return None
    unit, part = found
    day = roles.get("day") or _named(columns, _SHORT_NAMES["day"], 31)
    source = _joined(year, unit, part, day if unit == "month" else None)
    return with_time_of_day(source, columns)


def from_named_parts(columns: Sequence[Column]) -> DateSource:
    """As the user lists them: a year, its part and a day, or a whole date; then hours and minutes."""
    first, *rest = columns
    source = DateSource.of(first)
    if not _are_days(source):
        part = rest.pop(0)
        unit = _unit_of_names(part) or _unit_of_numbers(part)
        day = rest.pop(0) if rest and unit == "month" else None
        source = _joined(first, unit, part, day) if unit else source
    if len(source.columns) + len(rest) != len(columns) or len(rest) > (3 if _are_days(source) else 0):
        names = [column.name for column in columns]
        allowed = "a year, then its quarter, month or week, a day, an hour and a minute, as far as they go"
        raise FileError("date_column", names, allowed, problem=f"{listing(names)} do not make up dates")
    return _timed(source, rest) if rest else source


def with_time_of_day(source: DateSource, columns: Sequence[Column]) -> DateSource:
    if not _are_days(source):
        return source
    after = max(column.position for column in source.columns) + 1
    others = [column for column in columns if column not in source.columns]
    for other in others:
        beside = other.position == after or folded(other.heading) in ("time", *_SHORT_NAMES["hour"])
        if beside and other.sample and all(map(_TIME_OF_DAY.match, other.sample)):
            timed = _timed(source, [other])
            if parse_date(timed.texts[0]) and (other.position == after or _repeats(source)):
                return timed
    clock: list[Column] = []
    for unit in ("hour", "minute", "second"):
        part = _named(others, _SHORT_NAMES[unit], _LIMITS[unit])
        if part is None or not (clock or _repeats(source)):
            break
        clock.append(part)
        others.remove(part)
    return _timed(source, clock) if clock else source


def _repeats(source: DateSource) -> bool:
    return len(set(source.labels)) < len(source.labels)


def _are_days(source: DateSource) -> bool:
    date = parse_date(source.texts[0]) if source.texts and ":" not in source.texts[0] else None
    return date is not None and date.kind >= DAY


def _named(columns: Sequence[Column], names: set[str], largest: int) -> Column | None:
    for column in columns:
        if folded(column.heading) in names and max(whole_numbers(column.sample) or [largest + 1]) <= largest:
            return column
    return None


def _part_of_year(year: Column, columns: Sequence[Column]) -> tuple[str, Column] | None:
    """A column that its heading alone does not show to hold the months, quarters or weeks."""
    if len(year.distinct) == len(year.cells):
        return None
    for column in columns:
        if column.numbers is None and (unit := _unit_of_names(column)):
            return unit, column
    for unit in ("month", "week", "day of year"):
        if named := _named(columns, _SHORT_NAMES[unit], _LARGEST[unit]):
            return unit, named
    period = _named(columns, {"period", "semester", "half"}, 12)
    if period and len(period.distinct) in (2, 4, 12) and (unit := _unit_of_numbers(period)):
        dates = set(zip(year.cells, period.cells, strict=True))
        return (unit, period) if len(dates) > 1.5 * len(year.distinct) else None
    return None


def _unit_of_names(column: Column) -> str | None:
    """Roman numerals are left out: they number regions and sectors as often as quarters."""
    names = list(set(column.sample) - {"M13"})
    if 0 < len(names) <= 24 and not names_units(column) and all(months_named(names)):
        return "month"
    coded = column.sample and all(quarter_number(cell) and "q" in cell.lower() for cell in column.sample)
    return "quarter" if coded and all(map(quarter_number, column.distinct)) else None


def _unit_of_numbers(column: Column) -> str | None:
    numbers = whole_numbers(column.distinct)
    return next((unit for unit, last in _LARGEST.items() if numbers and max(numbers) <= last), None)


def _by_position(columns: Sequence[Column]) -> dict[str, Column]:
    """Without a header, a column of years followed by one that runs through the months, and perhaps days."""
    for at, year in enumerate(columns[:3]):
        years = whole_numbers(year.sample)
        if years and min(years) >= 1600 and max(years) < 2200 and len(year.distinct) < len(year.cells):
            roles = {"year": year}
            for role, last, column in zip(("month", "day"), (12, 31), columns[at + 1 :], strict=False):
                if set((whole_numbers(column.sample) and whole_numbers(column.distinct)) or ()) != {
                    *range(1, last + 1)
                }:
                    break
                roles[role] = column
            return roles if len(roles) > 1 else {}
    return {}


def _joined(year: Column, unit: str, part: Column, day: Column | None) -> DateSource:
    columns = [year, part, *([day] if day else [])]
    for column in columns:
        check_saved(column)
    years, latest = [], ""
    for cell in year.cells:
        latest = cell or latest  # printed tables give each year once
        years.append(latest)

    @cache
    def label(*cells: str) -> str:
        year, part, *day = (re.sub(r"\.0+$|[年月日년월일]$", "", unmarked(cell)) for cell in cells)
        if day:
            return "-".join([year, str(month_number(part) or part).zfill(2), day[0].zfill(2)])
        if part == "M13":  # the Bureau of Labor Statistics' annual average
            return year
        return _SPELLINGS[unit](year, int(part)) if part.isdecimal() and len(part) < 4 else f"{year} {part}"

    labels = list(map(label, years, *(column.cells for column in columns[1:])))
    texts = list(map(cache(_from_first_year), labels)) if fiscal_year(years[0]) else labels
    texts = respelled(texts) or texts
    return DateSource(columns, labels, texts, year.row_numbers)


def _from_first_year(label: str) -> str:
    """2019Q1 for 2019/20Q1."""
    return re.sub(r"^\D*(\d{4}) ?[-/–] ?\d{2,4}", r"\1", label)


def _day_of_year(year: str, day: int) -> str:
    if not re.fullmatch(r"[12][0-9]{3}", year):
        return f"{year} {day}"
    return str(datetime.date(int(year), 1, 1) + datetime.timedelta(day - 1))


_SPELLINGS: dict[str, Callable[[str, int], str]] = {
    "half": "{}H{}".format,
    "quarter": "{}Q{}".format,
    "month": "{}M{:02}".format,
    "week": "{}W{:02}".format,
    "day of year": _day_of_year,
}


def _timed(source: DateSource, clock: Sequence[Column]) -> DateSource:
    hours = whole_numbers(clock[0].distinct)
    military = hours is not None and max(hours) >= 100  # 1330 for half past one

    @cache
    def time_of_day(*cells: str) -> str:
        hour, *rest = (cell.removesuffix(".0") for cell in cells)
        if not hour.isdecimal():
            return hour
        parts = [hour[:-2], hour[-2:]] if military else [hour, *(rest or ["0"])]
        return ":".join(part.zfill(2) for part in parts)

    times = list(map(time_of_day, *(column.cells for column in clock)))
    labels = list(map("{} {}".format, source.labels, times))
    texts = labels if source.texts is source.labels else list(map("{} {}".format, source.texts, times))
    return DateSource([*source.columns, *clock], labels, texts, source.row_numbers)

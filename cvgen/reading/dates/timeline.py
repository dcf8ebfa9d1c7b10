"""Place rows in time: their direction, repeated or shuffled dates, and skipped periods."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from cvgen.core.arrays import Floats, Integers
from cvgen.core.errors import FileError, brief
from cvgen.core.notes import Note
from cvgen.reading.dates.clock_changes import without_clock_changes
from cvgen.reading.dates.source import DateSource
from cvgen.reading.dates.spellings import (
    DAY,
    EITHER_WAY,
    FREQUENCIES,
    HALF,
    MONTH,
    PART,
    QUARTER,
    UNKNOWN,
    WEEK,
    four_digits,
    parse_date,
    parse_dates,
)
from cvgen.reading.dates.unread import direction_of
from cvgen.reading.grid import listing

NEWEST_FIRST = Note("newest-first", "The rows ran newest first and were sorted by date.")

_DAY_SECONDS = 86400
_MONTH_DAYS = 30.44
_ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_PLAIN_NUMBER = re.compile(r"-?[0-9]{1,18}([.,][0-9]+)?")


@dataclass(frozen=True)
class Timeline:
    """`gaps` holds each index whose row and the next, in file order, skip a period."""

    newest_first: bool = False
    gaps: tuple[int, ...] = ()
    notes: tuple[str, ...] = ()
    widest: int | None = None  # the row after the longest break in uneven dates
    seconds: Floats | None = None  # since 1970, where the dates are in the calendar
    sorting: Integers | None = None  # the rows oldest first, if they are shuffled; nothing else is then set
    understood: bool = True

    def all_notes(self, source: DateSource) -> tuple[str, ...]:
        if self.widest is None:
            return self.notes
        uneven = f"Dates are unevenly spaced, most widely before {source.place(self.widest)}"
        lines = "rows" if source.columns else "columns"
        return (*self.notes, Note("uneven-dates", f"{uneven}; {lines} count as consecutive."))


@dataclass(frozen=True)
class Clock:
    """One reading of the dates. `periods` counts months or the like, where the calendar is regular."""

    instants: Floats
    periods: Floats | None
    in_calendar: bool = True

    @property
    def newest_first(self) -> bool:
        return bool(np.sign(np.diff(self.instants)).sum() < 0)

    def disorder(self) -> list[int]:
        steps = np.diff(self.instants) * (-1 if self.newest_first else 1)
        return list(map(int, np.flatnonzero(steps <= 0) + 1))

    def gaps(self) -> tuple[int, ...]:
        if self.periods is None or len(self.periods) < 3 or self.disorder():
            return ()
        steps = np.abs(np.diff(self.periods))
        return tuple(map(int, np.flatnonzero(steps > 1.5 * steps.min())))


def read_timeline(source: DateSource, date_order: str | None) -> Timeline:
    if is_counter(source.texts):
        return _timeline(source, _numeric_clock(source), ())
    fields = parse_dates(source.texts)
    unknown = fields[:, 0] == UNKNOWN
    if unknown.mean() > 0.5:
        _check_distinct(source)
        newest_first, note = direction_of(source)
        return Timeline(newest_first, notes=(note,), understood=False)
    if unknown.any():
        allowed = f"a date like the others, such as {brief(source.labels[unknown.argmin()])}"
        raise _refusal(source, int(unknown.argmax()), "which is not a date", allowed)
    _check_one_kind(source, fields[:, 0])
    if not (fields[:, 0] == EITHER_WAY).any():
        return _timeline(source, _valid_clock(source, [_read_clock(fields, "mdy")]), (), fields)
    return _either_way(source, fields, [date_order] if date_order else ["dmy", "mdy"])


def clock_of(fields: Floats) -> Clock | None:
    """For the dates of a series, which are already oldest first. A reading in whole months is preferred."""
    orders = ("mdy", "dmy", "ymd") if (fields[:, 0] == EITHER_WAY).any() else ("mdy",)
    readings = [_read_clock(fields, order) for order in orders if (fields[:, 0] != UNKNOWN).all()]
    clocks = [clock for clock in readings if isinstance(clock, Clock)]
    return min(clocks, key=lambda clock: (len(clock.disorder()), clock.periods is None), default=None)


def as_numbers(texts: Sequence[str]) -> Floats:
    return np.array([float(text.replace(",", ".")) for text in texts])


def is_counter(texts: Sequence[str]) -> bool:
    return all(map(_PLAIN_NUMBER.fullmatch, texts)) and not all(map(parse_date, texts))


def gap_refusal(source: DateSource, index: int) -> FileError:
    line = "row" if source.columns else "column"
    remark = f"but the {line} before has {brief(source.labels[index])}, so the series has a gap"
    return _refusal(source, index + 1, remark, f"a {line} for every period")


def _refusal(source: DateSource, index: int, remark: str, allowed: str, field: str = "file") -> FileError:
    label = source.labels[index]
    found = f"the date {brief(label)}" if label else "an empty date cell"
    problem = f"{source.place(index)} has {found}, {remark}"
    where = "in the index, " if source.columns and source.columns[0].is_index else ""
    return FileError(field, label, allowed, problem=where + problem)


def _check_distinct(source: DateSource) -> None:
    """Labels that are not understood may still repeat, unless they cycle as month names do."""
    if 4 * len(set(source.labels)) > 3 * len(source.labels):
        _check_repeats(source, np.unique(source.labels, return_inverse=True)[1].astype(np.float64))


def _check_repeats(source: DateSource, instants: Floats) -> None:
    _, firsts, groups = np.unique(instants, return_index=True, return_inverse=True)
    if (repeats := np.flatnonzero(firsts[groups] != np.arange(len(instants)))).size:
        earlier = source.place(firsts[groups[repeats[0]]])
        allowed = "each date once"
        raise _refusal(source, int(repeats[0]), f"which repeats that of {earlier}", allowed)


def _check_one_kind(source: DateSource, kinds: Floats) -> None:
    """Annual totals among quarters, say, would pass for observations."""
    kinds = np.select([kinds == EITHER_WAY, kinds == PART], [DAY, MONTH], kinds).astype(int)
    if (odd := np.flatnonzero(kinds != np.bincount(kinds).argmax())).size:
        remark = "which names a different length of time from the others"
        allowed = f"dates of one frequency: {table_flags(list(dict.fromkeys(kinds.tolist())))}"
        raise _refusal(source, int(odd[0]), remark, allowed, "table")


def table_flags(kinds: Sequence[int | None]) -> str:
    words = (FREQUENCIES.get(kind) if kind is not None and len(kinds) > 1 else None for kind in kinds)
    return " or ".join(f"--table {at}" + f" ({word})" * bool(word) for at, word in enumerate(words, 1))


def _either_way(source: DateSource, fields: Floats, orders: list[str]) -> Timeline:
    readings = {order: _read_clock(fields, order) for order in orders}
    clocks = {order: clock for order, clock in readings.items() if isinstance(clock, Clock)}
    if len(clocks) < 2:
        clock = _valid_clock(source, list(readings.values()))
        note = Note("date-order", f"Dates were read {_ORDER_NAMES[next(iter(clocks))]}.")
        return _timeline(source, clock, (note,), fields)
    one, other = clocks.values()
    differences = {*one.disorder()} ^ {*other.disorder()} or {i + 1 for i in {*one.gaps()} ^ {*other.gaps()}}
    if differences or one.newest_first != other.newest_first:
        remark = "and the order or the gaps depend on whether the day or the month comes first"
        allowed = "--date-order dmy or --date-order mdy"
        raise _refusal(source, min(differences, default=0), remark, allowed, "date_order")
    note = Note(
        "date-order", "Dates could be day first or month first; the order of the rows is the same either way."
    )
    return _timeline(source, other if one.periods is None else one, (note,))


def _valid_clock(source: DateSource, readings: list[Clock | NDArray[np.intp]]) -> Clock:
    faults = []
    for reading in readings:
        if isinstance(reading, Clock):
            return reading
        faults.append(reading)
    allowed = "real dates, with day and month in one order"
    raise _refusal(source, int(min(faults, key=len)[0]), "which is not in the calendar", allowed)


def in_order(fields: Floats, order: str) -> tuple[Integers, Integers, Integers, Integers]:
    """The kind, year, first month (from 0) and day of each date, under one order of its fields."""
    kind, year, month, day = fields[:, :4].astype(np.int64).T
    if order != "mdy":
        moved = (year, day, month) if order == "dmy" else (month, day, year)
        year, month, day = np.where(kind == EITHER_WAY, moved, (year, month, day))
    months_in_part = np.select([kind == QUARTER, kind == HALF], [3, 6], 1)
    if (kind == PART).all() and month.max() <= 4:
        months_in_part[:] = 6 if month.max() == 2 and np.ptp(year) > 1 else 3
    return kind, year, (month - 1) * months_in_part, day


def _read_clock(fields: Floats, order: str) -> Clock | NDArray[np.intp]:
    """The dates under one order of their fields, or the indexes of those that it makes impossible."""
    kind, year, month, day = in_order(fields, order)
    year = four_digits(year)
    months = 12 * (year - 1970) + month
    start, end = (np.asarray(months + n, "datetime64[M]").astype("datetime64[D]").astype(int) for n in (0, 1))
    if (faults := np.flatnonzero((month < 0) | (month > 11) | (day < 1) | (day > end - start))).size:
        return faults
    instants = (start + day - 1) * _DAY_SECONDS + fields[:, 4]
    regular = kind[0] < WEEK or _is_monthly(instants, months)
    return Clock(instants, months.astype(np.float64) if regular else None)


def _is_monthly(instants: Floats, months: NDArray[np.int64]) -> bool:
    """Whether days stand for months, quarters or years, as first or last (working) days do."""
    if len(months) < 3 or (np.diff(months) == 0).any():
        return False
    days = np.abs(np.diff(instants)) / _DAY_SECONDS
    return bool(np.mean(np.abs(days - _MONTH_DAYS * np.abs(np.diff(months))) < 5) > 0.75)


def _numeric_clock(source: DateSource) -> Clock:
    """Counters, decimal years and day numbers. Many long steps are weekends, not gaps."""
    instants = as_numbers(source.texts)
    clock = Clock(instants, instants, in_calendar=False)
    if len(clock.gaps()) <= max(1, len(instants) / 10):
        return clock
    return Clock(instants * _DAY_SECONDS, None, in_calendar=False)


def _timeline(
    source: DateSource, clock: Clock, notes: tuple[str, ...], fields: Floats | None = None
) -> Timeline:
    """`fields` are given where the dates have only this reading."""
    if clock.in_calendar and clock.periods is None:
        instants, changes = without_clock_changes(clock.instants)
        clock = replace(clock, instants=instants)
        if changes:
            days = listing([source.labels[index] for index in changes], limit=3)
            text = f"The local clock changed for daylight saving at {days}; rows count as consecutive."
            notes += (Note("clock-change", text),)
    if disorder := clock.disorder():
        _check_repeats(source, clock.instants)
        if fields is not None and _can_be_sorted(fields):
            return Timeline(sorting=np.argsort(clock.instants))
        remark = f"which is out of order after {brief(source.labels[disorder[0] - 1])}"
        raise _refusal(source, disorder[0], remark, "rows sorted by date")
    if clock.newest_first:
        notes += (NEWEST_FIRST,)
    widest = None
    if clock.periods is None and len(steps := np.abs(np.diff(clock.instants))):
        longest, usual = int(steps.argmax()), float(np.median(steps))
        weekend = usual == _DAY_SECONDS and 3 <= steps[longest] / usual <= 5
        if steps[longest] > 1.5 * usual and not weekend:
            widest = longest + 1
    seconds = clock.instants if clock.in_calendar else None
    return Timeline(clock.newest_first, clock.gaps(), notes, widest, seconds)


def _can_be_sorted(fields: Floats) -> bool:
    """Not with years of two digits, nor where a spreadsheet has exchanged some of the days and months."""
    kind, year, month, day = fields[:, :4].T
    if year.min() < 1000 or len(set((kind == EITHER_WAY).tolist())) > 1:
        return False
    for usual in ((month, day), (day, month)) if kind[0] >= DAY else ():
        month_meant, day_meant = np.where(
            np.maximum(month, day) <= 12, usual, (np.minimum(*usual), np.maximum(*usual))
        )
        steps = np.sign(np.diff(400 * year + 32 * month_meant + day_meant))
        if abs(steps.sum()) == np.abs(steps).sum() > 0:
            return False
    return True

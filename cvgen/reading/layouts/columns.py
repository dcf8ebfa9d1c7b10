"""A series in each column."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from cvgen.core.errors import FileError, brief
from cvgen.core.notes import Note
from cvgen.reading.dates.dating import Dating, chosen_kind, dated
from cvgen.reading.dates.roles import is_bookkeeping
from cvgen.reading.dates.sorting import rank_dates
from cvgen.reading.dates.source import DateSource
from cvgen.reading.dates.unix_times import holds_unix_times
from cvgen.reading.grid import listing
from cvgen.reading.layouts.keys import places_of
from cvgen.reading.options import Options
from cvgen.reading.strands import Found, Reading, Strand, left_out_notes
from cvgen.reading.table import Column, Table


def read_columns(table: Table, dates: DateSource | None, options: Options) -> Found:
    reading = Reading(table, options)
    wanted = list(
        dict.fromkeys(column for name in options.columns or () for column in find_columns(table, name))
    )
    check_not_dates(wanted, dates)
    left_out: list[str] = []
    if not wanted:
        wanted, left_out = numeric_columns(reading, dates, lambda column: None)
    from_index = dates is None or all(column.is_index for column in dates.columns)
    labels = table.index if dates is None or (from_index and table.index is not None) else dates.labels
    whole = _of_one_frequency(Dating(dates, labels=labels), options)
    dating = dated(whole, len(table.row_numbers), options, options.date_order)
    places = _crossed(table, wanted)
    strands = []
    for column in wanted:
        unit, variable = places.get(column, (None, None))
        load, aliases = partial(_whole, column, dating), (*column.aliases, column.heading)
        strands.append(Strand(column.name, load, aliases, unit, variable, whole=True))
    return reading.gather(strands, (*table.notes, *date_notes(dates)), left_out)


def _of_one_frequency(whole: Dating, options: Options) -> Dating:
    if whole.source is None or options.table is None:
        chosen_kind([None], options)
        return whole
    kinds = rank_dates(whole.source.texts, options.date_order).kinds
    kind = chosen_kind(kinds.tolist(), options)
    return whole.take(np.flatnonzero(kinds == kind))


def _whole(column: Column, dating: Dating) -> tuple[Column, Dating]:
    return column, dating


def _crossed(table: Table, columns: Sequence[Column]) -> dict[Column, tuple[str, str]]:
    """Two header rows whose labels come in most combinations, such as prices by tickers, make a panel."""
    if not all(len(column.parts) == 2 and all(column.parts) for column in columns):
        return {}
    crossed = [column for column in table.columns if column.position and len(column.parts) == 2]
    labels: list[tuple[str, ...]] = list(dict.fromkeys(column.parts for column in (*crossed, *columns)))
    upper, lower = (len(set(level)) for level in zip(*labels, strict=True))
    if min(upper, lower) < 2 or 4 * len(set(labels)) <= 3 * upper * lower:
        return {}
    places = dict(zip(labels, places_of(table.levels or ("", ""), labels), strict=True))
    return {column: places[column.parts] for column in columns}


def find_columns(table: Table, name: str) -> list[Column]:
    """The column of that name, or all that have it in one of several header rows."""
    return (not table.named(name) and table.known_as(name)) or [table.find(name, "columns", "--column")]


def check_not_dates(wanted: Sequence[Column], dates: DateSource | None) -> None:
    for column in wanted:
        if dates is not None and column in dates.columns:
            problem = f"{brief(column.name)} holds the dates"
            raise FileError("columns", column.name, "a column of values", problem=problem)


def date_notes(dates: DateSource | None) -> list[str]:
    """Say where the dates came from when those columns could have passed for series."""
    if dates is None or (
        len(dates.columns) == 1 and dates.texts is dates.labels and not holds_unix_times(dates.columns[0])
    ):
        return []
    names = [column.name for column in dates.columns if not column.is_index]
    unix = ", as Unix times in UTC" * (len(names) == 1 and holds_unix_times(dates.columns[0]))
    text = f"Dates were taken from column{'s' * (len(names) > 1)} {listing(names)}{unix}."
    return [Note("dates-from", text)] if names else []


def numeric_columns(
    reading: Reading, dates: DateSource | None, objection: Callable[[Column], str | None]
) -> tuple[list[Column], list[str]]:
    """The columns that hold series, and notes on the others. An empty `objection` earns no note."""
    table, chosen = reading.table, []
    left_out: dict[str, list[str]] = {}
    for column in table.columns:
        if column.is_index or (dates is not None and column in dates.columns):
            continue
        reason = objection(column)
        if reason is None:
            reason = _objection(column, reading, dates)
        if reason is None:
            chosen.append(column)
        elif reason:
            left_out.setdefault(reason, []).append(column.name)
    if not chosen:
        names = [column.name for column in table.columns]
        problem = f"none of the columns ({listing(names)}) is a series of numbers"
        allowed = "a numeric column beside the dates" + ", or the right --delimiter" * (
            table.delimiter is not None
        )
        raise FileError("columns", names, allowed, problem=problem)
    return chosen, left_out_notes(left_out)


def _objection(column: Column, reading: Reading, dates: DateSource | None) -> str | None:
    numbers = reading.numbers_in(column)
    if numbers.is_empty:
        return "no values" if column.heading else ""
    if not numbers.is_numeric:
        return "not numbers"
    if is_bookkeeping(column, reading.table) or (dates is not None and _restates(column, dates)):
        return "row numbers or parts of dates"
    return None


def _restates(column: Column, dates: DateSource) -> bool:
    """Whether it holds each row's year again, perhaps with a fraction."""
    if column.numbers is not None and not 1000 <= column.numbers[0] < 3000:
        return False
    pairs = zip(column.raw, dates.texts, strict=True)
    same = all(cell.strip().partition(".")[0] == text[:4] for cell, text in pairs)
    return same and len({text[:4] for text in dates.texts}) > 1

"""A year in each row with its months or quarters across, or the same turned on its side."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from cvgen.core.errors import FileError, brief
from cvgen.core.notes import Note
from cvgen.reading.dates.roles import counts, names_units, whole_numbers
from cvgen.reading.dates.source import DateSource, respelled
from cvgen.reading.dates.spellings import (
    YEAR,
    four_digits,
    months_named,
    parse_date,
    quarter_number,
)
from cvgen.reading.grid import folded
from cvgen.reading.layouts.keys import holds_text, labels_in
from cvgen.reading.layouts.periods import Periods
from cvgen.reading.options import Options
from cvgen.reading.strands import left_out_notes
from cvgen.reading.table import Column, SpelledNumbers, Table

_WIDEST = 60  # twelve months, each with flags, and totals
_COULD_BE_MONTH = re.compile(r"[^\d_]+|[Mm]\d\d?|.*[^\0-~].*|[Tt]hg \d+")
_PARTS = {12: "months", 4: "quarters"}


def months_across(
    table: Table, dates: DateSource | None, wanted: Sequence[Column], options: Options
) -> tuple[Table, DateSource] | None:
    """The table with a row for each month, if it is a calendar. A column that is asked for stays annual."""
    declared = options.layout == "calendar"
    if not declared and (options.layout is not None or wanted or len(table.columns) > _WIDEST):
        return None
    years = dates if dates is not None and _are_years(dates.texts) else _short_years(table, declared)
    columns = [column for column in table.columns if years is not None and column not in years.columns]
    parts = _find_parts([column.heading for column in columns])
    if years is not None and not parts:
        parts = _unnamed_parts(columns, years, declared)
    if years is None or not parts:
        if declared:
            allowed = "a column of years, and twelve of months or four of quarters"
            raise FileError("layout", "calendar", allowed, problem="the table is not a calendar")
        return None
    across = [columns[place] for place in parts]
    heading = years.columns[0].heading
    rows = [
        row for row, label in enumerate(years.labels) if label != heading or not heading
    ]  # a repeated header
    rest = [column for column in columns if column not in across and column.sample]
    keys = [
        column
        for column in rest
        if column.position < across[0].position or names_units(column) or column.name in (options.group or ())
    ]
    years = years.take(rows)
    if len(set(years.labels)) == len(rows) > 1 and (parse_date(years.texts[0]) or ()) > (
        parse_date(years.texts[-1]) or ()
    ):
        rows, years = rows[::-1], years.take(range(len(rows))[::-1])
    cells = [(row, column) for row in rows for column in across]
    spare = [column.name for column in rest if column not in keys]
    how = f"a year in each row, with its {_PARTS[len(parts)]} across"
    return _stacked(
        table, cells, years, _named(parts, [column.heading for column in columns]), keys, how, spare
    )


def months_down(
    table: Table, periods: Sequence[Periods], options: Options
) -> tuple[Table, DateSource] | None:
    """Likewise for a table with years across and the months or quarters down its first column."""
    if options.layout not in (None, "calendar") or len(periods) > 1 or periods[0].kind != YEAR:
        return None
    (years,) = periods
    label = next((column for column in table.columns[: years.positions[0]] if column.sample), None)
    if label is None or any(table.named(name) for name in options.columns or ()):
        return None
    names = label.cells
    if folded(label.heading) in ("month", "quarter") and whole_numbers(names):
        names = [label.heading[0] + name for name in names]
    if len(names) > 20 or not (parts := _find_parts(names)):
        return None
    source = DateSource((), years.labels, respelled(years.labels) or years.labels, years.positions)
    order = sorted(range(len(years.labels)), key=source.texts.__getitem__)
    cells = [(row, table.columns[years.positions[at]]) for at in order for row in parts]
    spare = [name for row, name in enumerate(names) if row not in parts]
    how = f"a year in each column, with its {_PARTS[len(parts)]} down"
    return _stacked(table, cells, source.take(order), _named(parts, names), [], how, spare)


def _short_years(table: Table, declared: bool) -> DateSource | None:
    """Beside twelve months, a first column that counts holds the years, however few its digits."""
    first, *others = table.columns
    if len(others) < 4 or not all(
        found := [re.fullmatch(r"'?(\d{1,4})\D{0,2}", cell) for cell in first.cells]
    ):
        return None
    texts = list(map(str, four_digits(np.array([int(match[1]) for match in found if match]))))
    is_calendar = declared or len(_find_parts([column.heading for column in others])) == 12
    return (
        DateSource([first], texts, texts, first.row_numbers)
        if is_calendar and (len(texts) < 3 or counts(texts))
        else None
    )


def _are_years(texts: Sequence[str]) -> bool:
    dates = [parse_date(text) for text in texts[:50]]
    return 2 * sum(date is not None and date.kind == YEAR for date in dates) > len(dates)


def _find_parts(names: Sequence[str]) -> dict[int, int]:
    """The places of the twelve months or four quarters, in order of time, each with its number."""
    months = months_named(names) if sum(map(bool, map(_COULD_BE_MONTH.fullmatch, names))) >= 12 else []
    for count, numbers in ((12, months), (4, map(quarter_number, names))):
        found = {place: number for place, number in enumerate(numbers) if number}
        # Q5 and M13 show quintiles or money, and a V after IV a list.
        goes_on = count == 4 and not {"q5", "v"}.isdisjoint(map(folded, names))
        if sorted(found.values()) == list(range(1, count + 1)) and not goes_on:
            # A fiscal year may start in any month; any other order is an accident of sorting.
            in_turn = all(later == earlier % count + 1 for earlier, later in pairwise(found.values()))
            return found if in_turn else dict(sorted(found.items(), key=lambda item: item[1]))
    return {}


def _unnamed_parts(columns: Sequence[Column], years: DateSource, declared: bool) -> dict[int, int]:
    """Months that are only numbered, or not headed at all, could as well be twelve annual series."""
    places = [
        place
        for place, column in enumerate(columns)
        if column.position > years.columns[0].position and column.sample and not holds_text(column)
    ]
    count = 12 if len(places) in (12, 13) else 4 if len(places) in (4, 5) else 0  # a total may follow
    headings = [columns[place].heading.lstrip("0") for place in places]
    numbered = headings[:12] == list(map(str, range(1, 13))) and "13" not in headings
    if not declared and count == 12 and (numbered or not any(headings)):
        problem = f"the twelve columns after {brief(years.columns[0].name)} may be its months"
        allowed = (
            "--layout calendar for one monthly series, or --layout columns for an annual one in each column"
        )
        raise FileError("layout", None, allowed, problem=problem)
    return {place: number for number, place in enumerate(places[:count], 1)} if declared else {}


def _named(parts: dict[int, int], names: Sequence[str]) -> list[tuple[int, str]]:
    return [(number, names[place] or str(number)) for place, number in parts.items()]


def _stacked(
    table: Table,
    cells: Sequence[tuple[int, Column]],
    years: DateSource,
    parts: Sequence[tuple[int, str]],
    keys: Sequence[Column],
    how: str,
    spare: list[str],
) -> tuple[Table, DateSource]:
    """`cells` has a row and a column of the table for each part of each year."""
    row_numbers = [table.row_numbers[row] for row, _ in cells]
    name = "monthly" if len(parts) == 12 else "quarterly"
    values = Column(
        "", name, len(table.columns), [], row_numbers, origins=[column.name for _, column in cells]
    )
    numbers = [column.numbers[row] for row, column in cells if column.numbers is not None]
    if len(numbers) == len(cells):
        values.numbers = np.array(numbers)
    values.raw = (
        [column.cells[row] for row, column in cells]
        if values.numbers is None
        else SpelledNumbers(values.numbers)
    )
    stacked = []
    for key in keys:
        labels = labels_in(key)
        # Flagged as an index, so that a number beside the year is not taken for a series.
        stacked.append(
            replace(
                key,
                raw=[labels[row] for row, _ in cells],
                row_numbers=row_numbers,
                numbers=None,
                is_index=True,
            )
        )

    code = "M{:02}" if len(parts) == 12 else "Q{}"
    numbers_of_years = [str(date.year) if (date := parse_date(text)) else text for text in years.texts]
    texts = [text + code.format(place) for text in numbers_of_years for place in range(1, len(parts) + 1)]
    plain = parts[0][0] == 1 and all(label.isdecimal() for label in years.labels)
    labels = texts if plain else [f"{label} {part}" for label in years.labels for _, part in parts]
    dated = Column("date", "date", len(table.columns) + 1, labels, row_numbers)
    notes = [
        Note("layout", f"Read as a calendar: {how}."),
        *left_out_notes({f"not {_PARTS[len(parts)]}": spare} if spare else {}),
    ]
    long = Table([*stacked, values, dated], row_numbers, (), (*table.notes, *notes), table.delimiter)
    return long, DateSource([dated], labels, texts, row_numbers)

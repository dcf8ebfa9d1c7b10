"""Decide whether the rows hold one unit or several, and never splice several into one series."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from cvgen.core.errors import FileError, brief
from cvgen.core.notes import Note
from cvgen.reading.dates.parts import from_named_parts
from cvgen.reading.dates.roles import names_time, names_units, role_of, whole_numbers
from cvgen.reading.dates.sorting import Ranking, codes_of, rank_dates
from cvgen.reading.dates.source import DateSource, respelled
from cvgen.reading.dates.spellings import DAY, YEAR, parse_date
from cvgen.reading.dates.timeline import is_counter, read_timeline
from cvgen.reading.dates.unix_times import holds_unix_times
from cvgen.reading.grid import folded
from cvgen.reading.layouts.keys import find_keys, holds_text, labels_in
from cvgen.reading.options import Options
from cvgen.reading.table import Column, Table

_CLOCK_NAMES = ("t", "time", "period", "wave", "round", "week", "month", "quarter", "day")
_PARTS = {YEAR: [range(1, 5), range(1, 13)], DAY: [range(24), range(1, 25)]}
_SHORTEST_UNIT = 5


@dataclass(frozen=True)
class Panel:
    keys: Sequence[Column]
    dates: DateSource | None
    ranking: Ranking | None


def find_panel(
    table: Table,
    dates: DateSource | None,
    groups: Sequence[Column],
    wanted: Sequence[Column],
    options: Options,
) -> Panel | None:
    if options.layout == "columns":
        return None
    clocks = [] if dates is None else [dates]
    if options.date_column is None and not _are_sure(dates):
        clocks = [
            *_repeating_clocks([column for column in table.columns if column not in (*groups, *wanted)])
        ]
        clocks += [dates] if dates is not None and (groups or _are_modern(dates)) else []
    if groups:
        dates = next(iter(clocks), None)
        return Panel(groups, dates, None if dates is None else rank_dates(dates.texts, options.date_order))
    for clock in filter(lambda clock: _repeats(clock, options), clocks):
        ranking = rank_dates(clock.texts, options.date_order)
        free = [column for column in table.columns if column not in (*clock.columns, *wanted)]
        if keys := find_keys(free, ranking):
            _check_not_parts(keys, clock, ranking)
            return Panel(keys, clock, ranking)
    if options.layout == "long" and dates is None:
        problem = "without dates that repeat, nothing shows which column names the panel's units"
        raise FileError("group", None, "--group with that column", problem=problem)
    return None


def check_one_unit(
    table: Table, dates: DateSource | None, wanted: Sequence[Column], options: Options
) -> Table:
    """Without dates to repeat, only labels that come in blocks or in turn betray a panel."""
    if options.layout == "columns" or _are_sure(dates) or (dates is not None and _are_modern(dates)):
        return table
    for column in table.columns:
        units = names_units(column)
        if column in wanted or not (holds_text(column) or (units and whole_numbers(column.sample))):
            continue
        codes, labels = codes_of(labels_in(column))
        sizes = np.bincount(codes)
        if len(labels) < 2 or np.median(sizes) < _SHORTEST_UNIT or "" in labels:
            continue
        in_blocks = bool((np.diff(codes) >= 0).all())
        in_turn = bool((codes == np.arange(len(codes)) % len(labels)).all())
        finding = f"{brief(column.name)} divides the rows into {len(labels):,} groups"
        if (units and (in_blocks or in_turn)) or (in_blocks and len(labels) > 2 and np.ptp(sizes) == 0):
            allowed = f"--group {brief(column.name)} for a series in each, or --layout columns for one series"
            raise FileError("group", None, allowed, problem=f"column {finding}, which may be a panel's units")
        if in_blocks or (units and holds_text(column)):
            note = f"Column {finding}; if they are a panel's units, give --group {brief(column.name)}."
            return replace(table, notes=(*table.notes, Note("possible-panel", note, warns=True)))
    return table


def _are_sure(dates: DateSource | None) -> bool:
    """Whether the heading or the spelling shows dates, where mere numbers could be the units'."""
    if dates is None:
        return False
    first = dates.columns[0]
    named = names_time(first) and folded(first.heading) != "obs"
    return named or len(dates.columns) > 1 or not whole_numbers(first.sample) or holds_unix_times(first)


def _are_modern(dates: DateSource) -> bool:
    texts = list(dict.fromkeys(dates.texts))
    return not is_counter(texts) and all(
        (date := parse_date(text)) and 1700 < date.year < 2101 for text in texts
    )


def _repeating_clocks(columns: Sequence[Column]) -> Iterator[DateSource]:
    """Columns of periods that a panel's order of rows hides from the usual search."""
    for column in sorted(columns, key=lambda column: not names_time(column)):
        named = folded(column.heading) in _CLOCK_NAMES
        if not named and (names_units(column) or role_of(column) or not _starts_with_year(column)):
            continue
        if not 2 < len(column.distinct) <= len(column.cells) / 1.5:
            continue
        if named or (respelled(column.distinct) and _are_modern(DateSource.of(column))):
            yield DateSource.of(column)


def _starts_with_year(column: Column) -> bool:
    if column.numbers is not None and not column.numbers[0] > 1700:
        return False
    return "1700" < column.raw[0].strip()[:4] < "2101" and respelled(column.sample) is not None


def _repeats(dates: DateSource, options: Options) -> bool:
    distinct = len(set(dates.labels))
    if len(dates.labels) > distinct > 0.9 * len(dates.labels):
        with suppress(FileError):
            read_timeline(dates, options.date_order)
            return False  # the hour that a clock change repeats
    return distinct < len(dates.labels)


def _check_not_parts(keys: Sequence[Column], dates: DateSource, ranking: Ranking) -> None:
    """Numbers that run 1 to 12 within each year may be twelve units, or the months."""
    for key in keys:
        numbers = whole_numbers(key.distinct)
        if numbers is None or names_units(key):
            continue
        steps = np.diff(ranking.ranks)
        cycles = any(set(numbers) == set(part) for part in _PARTS.get(int(ranking.kinds[0]), ()))
        if names_time(key) or (cycles and ((steps >= 0).all() or (steps <= 0).all())):
            allowed = f"{' '.join(f'--group {brief(other.name)}' for other in keys)} for units"
            with suppress(FileError):
                parts = from_named_parts([*dates.columns, key]).columns
                names = ",".join(part.name for part in parts)
                allowed += f", or --date-column {brief(names)} for periods"
            problem = f"the dates repeat, and column {brief(key.name)} may number units or shorter periods"
            raise FileError("group", None, allowed, problem=problem)

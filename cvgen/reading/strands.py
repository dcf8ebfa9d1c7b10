"""One run of cells through time, wherever the file keeps it, and the checks that make it a series."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.errors import FileError, InputError, SeriesError, brief
from cvgen.core.series import FailedSeries, Series
from cvgen.reading.checking import checked_series, suspect_note
from cvgen.reading.dates.blanks import excuse_blanks
from cvgen.reading.dates.source import DateSource
from cvgen.reading.dates.timeline import Timeline, gap_refusal
from cvgen.reading.grid import folded, listing
from cvgen.reading.missing_codes import Suspect, find_suspects
from cvgen.reading.numbers import NumberColumn
from cvgen.reading.options import Options
from cvgen.reading.table import Column, Table, picked

Found = list[Series | FailedSeries]


@dataclass(frozen=True)
class Dating:
    """When a strand's cells were observed. `labels` are in the cells' order."""

    source: DateSource | None = None
    timeline: Timeline = Timeline()  # noqa: RUF009 - frozen
    labels: Sequence[Hashable] | None = None

    @cached_property
    def oldest_first(self) -> Sequence[Hashable] | None:
        return self.labels[::-1] if self.labels is not None and self.timeline.newest_first else self.labels

    @cached_property
    def notes(self) -> tuple[str, ...]:
        return () if self.source is None else self.timeline.all_notes(self.source)


@dataclass(frozen=True)
class Strand:
    """`load` is put off so that a strand that is not chosen costs nothing, and its faults do not matter."""

    name: str
    load: Callable[[], tuple[Column, Dating]]
    aliases: Sequence[str] = ()
    unit: str | None = None
    variable: str | None = None
    whole: bool = False  # one of the table's own columns, already known to be wanted


def choose(
    strands: Sequence[Strand], names: Sequence[str], others: Sequence[str] = (), field: str = "columns"
) -> list[Strand]:
    """Those of the given names or aliases. `others` are further names that a refusal may offer."""
    by_name: dict[str, list[Strand]] = {}
    by_alias: dict[str, list[Strand]] = {}
    for strand in strands:
        by_name.setdefault(folded(strand.name), []).append(strand)
        for alias in set(map(folded, filter(None, (*strand.aliases, strand.unit, strand.variable)))):
            by_alias.setdefault(alias, []).append(strand)
    chosen: dict[int, Strand] = {}
    for name in names:
        if not (found := by_name.get(folded(name)) or by_alias.get(folded(name))):
            known = listing([*others, *(strand.name for strand in strands)])
            allowed = f"--{field.removesuffix('s')} with one of {known}"
            raise FileError(field, name, allowed, problem=f"no series is named {brief(name)}")
        found = [strand for strand in found if strand.name == name] or found
        chosen.update((id(strand), strand) for strand in found)
    return list(chosen.values())


class Reading:
    """Turns the strands of one table into series."""

    def __init__(self, table: Table, options: Options) -> None:
        self.table, self.options = table, options
        self.numbers_in = cache(self._numbers_in)
        self._marks_in_file = cache(self._find_marks)

    def gather(self, strands: Sequence[Strand], notes: Sequence[str], last: Sequence[str] = ()) -> Found:
        """Strands without numbers are left out with a note, as such columns are."""
        found: Found = []
        left_out: dict[str, list[str]] = {}
        if self.options.exclude:
            unwanted = set(map(id, choose(strands, self.options.exclude, field="exclude")))
            left_out["as asked"] = list(self.options.exclude)
            strands = [strand for strand in strands if id(strand) not in unwanted]
            if not strands:
                problem = "every series is excluded"
                raise FileError("exclude", self.options.exclude, "fewer names", problem=problem)
        for strand in strands:
            place: dict[str, Any] = {"unit": strand.unit, "variable": strand.variable}
            try:
                column, dating = strand.load()
                numbers = self.numbers_in(column) if strand.whole else self._numbers_in(column)
                if strand.whole or not (numbers.is_empty or (column.origins and not numbers.is_numeric)):
                    series = self._checked(strand.name, numbers, dating, (*notes, *dating.notes, *last))
                    found.append(replace(series, **place))
                else:
                    reason = "no values" if numbers.is_empty else "not numbers"
                    left_out.setdefault(reason, []).append(strand.name)
            except InputError as refusal:
                found.append(FailedSeries(strand.name, _of_file(refusal), **place))
        if not found:
            names = [name for names in left_out.values() for name in names]
            raise FileError(
                "columns", names, "a series of numbers", problem=f"there are no numbers for {listing(names)}"
            )
        more = tuple(left_out_notes(left_out))
        return [
            replace(item, notes=item.notes + more) if more and isinstance(item, Series) else item
            for item in found
        ]

    def _numbers_in(self, column: Column) -> NumberColumn:
        return NumberColumn(column, self.options.codes.words)

    def _find_marks(self) -> set[str]:
        columns = map(self.numbers_in, self.table.columns)
        return {mark for numbers in columns if numbers.is_numeric and (mark := numbers.shown_mark)}

    def _checked(self, name: str, numbers: NumberColumn, dating: Dating, notes: Sequence[str]) -> Series:
        column, codes = numbers.column, self.options.codes
        values, more = numbers.read(self.options.decimal, self.table.delimiter, self._marks_in_file)
        values = codes.blanked(values)
        in_file = column.numbers is None
        if in_file and not codes.trusting:
            more += self._check_codes(column, values, dating)
        labels = dating.oldest_first
        step = -1 if dating.timeline.newest_first else 1
        if excused := self._check_unbroken(column, values, dating):
            kept, excuse = excused
            values, more = values[kept], [*more, excuse]
            labels = _labels_at(dating.labels, kept[::step])
        return checked_series(
            values[::step], labels, name, (*notes, *more), note_codes=not (in_file or codes.trusting)
        )

    def _check_codes(self, column: Column, values: Floats, dating: Dating) -> list[str]:
        suspects = find_suspects(values[~np.isnan(values)])
        if not any(suspect.usual and suspect.times > 1 for suspect in suspects):
            return [suspect_note(suspect, f"give --missing {suspect.text}") for suspect in suspects]
        raise self._code_refusal(column, values, dating, suspects)

    def _code_refusal(
        self, column: Column, values: Floats, dating: Dating, suspects: list[Suspect]
    ) -> FileError:
        coded = np.isin(values, [suspect.value for suspect in suspects])
        remark = (
            f"one of {coded.sum():,} cells far from the other values that look like a code for a missing one"
        )
        allowed = " ".join(f"--missing {suspect.text}" for suspect in suspects)
        try:
            self._check_unbroken(column, np.where(coded, np.nan, values), dating)
        except FileError:
            remark += ", and the series has a gap"
            allowed = "a value in every period from the first to the last, since --missing cannot fill a gap"
        allowed += " (if these are real values, give 'none' as the code)"
        return column.refusal(int(coded.argmax()), remark, allowed, field="missing")

    def _check_unbroken(self, column: Column, values: Floats, dating: Dating) -> tuple[Integers, str] | None:
        """Nothing may be missing between the first value and the last.

        Where blanks there have an excuse, returns the rows to keep and the excuse.
        """
        present = np.flatnonzero(~np.isnan(values))
        if not present.size:
            problem = f"column {brief(column.name)} has no values"
            raise FileError("columns", column.name, "a column of numbers", problem=problem)
        first, last = int(present[0]), int(present[-1])
        source, seconds, excused = dating.source, dating.timeline.seconds, None
        if last - first >= len(present):
            if source and seconds is not None and (excuse := excuse_blanks(present, seconds, source.labels)):
                excused = np.r_[:first, present, last + 1 : len(values)], excuse
            elif column.numbers is None:  # a frame's gap is reported later, by its position
                allowed = (
                    "a value in every period from the first to the last; fill it in or shorten the series"
                )
                hole = first + int(np.isnan(values[first:last]).argmax())
                raise column.refusal(hole, "a gap inside the series", allowed)
        if source is not None:
            for index in dating.timeline.gaps:
                if first <= index < last:
                    raise gap_refusal(source, index)
            return excused
        for row in self.table.empty_rows:
            if column.row_numbers[first] < row < column.row_numbers[last]:
                problem = (
                    f"row {row} is empty, and without dates it may be a gap in column {brief(column.name)}"
                )
                raise FileError("file", "", "a value there, or the row deleted", problem=problem)
        return None


def left_out_notes(names_by_reason: dict[str, list[str]]) -> list[str]:
    return [f"Left out ({reason}): {listing(names)}." for reason, names in names_by_reason.items()]


def _labels_at(labels: Sequence[Hashable] | None, rows: Integers) -> Sequence[Hashable] | None:
    if labels is None:
        return None
    return labels.take(rows) if hasattr(labels, "take") else picked(labels, rows.tolist())


def _of_file(refusal: InputError) -> InputError:
    if isinstance(refusal, SeriesError):
        return FileError(refusal.field, refusal.value, refusal.allowed, problem=refusal.problem)
    return refusal

"""One run of cells through time, wherever the file keeps it, and the checks that make it a series."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.errors import FileError, InputError, SeriesError, brief
from cvgen.core.notes import Note
from cvgen.core.series import FailedSeries, Series
from cvgen.reading.checking import checked, suspect_note
from cvgen.reading.dates.dating import Dating, labels_at
from cvgen.reading.gaps import GapError, check_unbroken
from cvgen.reading.grid import folded, listing
from cvgen.reading.missing_codes import Suspect, find_suspects
from cvgen.reading.numbers import NumberColumn
from cvgen.reading.options import Options
from cvgen.reading.table import Column, Table, picked

Found = list[Series | FailedSeries]
# One option settles these for every series.
_OF_THE_WHOLE = ("decimal", "start", "end", "row_order")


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
                if dating.rows is not None:
                    rows = dating.rows.tolist()
                    column = column.take(rows, picked(column.row_numbers, rows))
                numbers = (self.numbers_in if strand.whole and dating.rows is None else self._numbers_in)(
                    column
                )
                if numbers.is_empty and self.options.bounds and not (strand.whole and self.options.columns):
                    left_out.setdefault("no values in the sample", []).append(strand.name)
                elif strand.whole or not (numbers.is_empty or (column.origins and not numbers.is_numeric)):
                    series = self._checked(strand.name, numbers, dating, (*notes, *dating.notes, *last))
                    found.append(replace(series, **place))
                else:
                    reason = "no values" if numbers.is_empty else "not numbers"
                    left_out.setdefault(reason, []).append(strand.name)
            except InputError as refusal:
                if refusal.field in _OF_THE_WHOLE:
                    raise
                resumes = refusal.resumes if isinstance(refusal, GapError) else None
                found.append(FailedSeries(strand.name, _of_file(refusal), **place, resumes=resumes))
        if not found:
            names = [name for names in left_out.values() for name in names]
            problem = f"there are no numbers for {listing(names)}"
            for field, bound in self.options.bounds:
                raise FileError(
                    field, bound, "a wider sample", problem=f"{problem} between --start and --end"
                )
            raise FileError("columns", names, "a series of numbers", problem=problem)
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
        labels, step = dating.labels, -1 if dating.timeline.newest_first else 1
        if excused := check_unbroken(column, values, dating, self.table.empty_rows):
            kept, excuse = excused
            values, labels, more = values[kept], labels_at(labels, kept), [*more, excuse]
        labels = labels if labels is None or step == 1 else labels[::-1]
        series = Series(values[::step], labels, name, (*notes, *more), dating.skipped)
        return checked(series, note_codes=not (in_file or codes.trusting))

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
            check_unbroken(column, np.where(coded, np.nan, values), dating, self.table.empty_rows)
        except FileError:
            remark += ", and the series has a gap"
            allowed = "a value in every period from the first to the last, since --missing cannot fill a gap"
        allowed += " (if these are real values, give 'none' as the code)"
        return column.refusal(int(coded.argmax()), remark, allowed, field="missing")


def left_out_notes(names_by_reason: dict[str, list[str]]) -> list[str]:
    return [
        Note("no-values" if reason == "no values" else "left-out", f"Left out ({reason}): {listing(names)}.")
        for reason, names in names_by_reason.items()
    ]


def _of_file(refusal: InputError) -> InputError:
    if isinstance(refusal, SeriesError | GapError):
        return FileError(refusal.field, refusal.value, refusal.allowed, problem=refusal.problem)
    return refusal

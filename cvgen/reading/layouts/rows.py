"""A series in each row, with time running across the columns."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from cvgen.core.errors import FileError, brief
from cvgen.core.notes import Note
from cvgen.reading.dates.dating import Dating, chosen_kind, dated
from cvgen.reading.dates.roles import is_bookkeeping
from cvgen.reading.dates.sorting import rank_dates
from cvgen.reading.dates.source import DateSource, respelled
from cvgen.reading.dates.spellings import FREQUENCIES
from cvgen.reading.grid import listing
from cvgen.reading.layouts.keys import holds_text, labels_in, places_of
from cvgen.reading.layouts.periods import Periods
from cvgen.reading.options import Options
from cvgen.reading.strands import Found, Reading, Strand, choose, left_out_notes
from cvgen.reading.table import Column, SpelledNumbers, Table, picked


def read_rows(table: Table, periods: Sequence[Periods], options: Options) -> Found:
    """Without `periods` in the header, every numeric column is a period."""
    if options.date_column not in (None, "none"):
        problem = "time runs across the columns, so no column holds the dates"
        raise FileError("date_column", options.date_column, "no --date-column", problem=problem)
    reading = Reading(table, options)
    kind = chosen_kind([group.kind for group in periods] or [None], options)
    unused = {
        table.columns[at] for group in periods if kind not in (None, group.kind) for at in group.positions
    }
    periods = [group for group in periods if kind in (None, group.kind)]
    blocks = [_Block.headed(table, group, reading) for group in periods] or [_Block.unheaded(table, reading)]
    timed = unused | {column for block in blocks for column in block.columns}
    others = [column for column in table.columns if column not in timed and column.sample]
    keys = [column for text in options.group or () for column in table.find_several(text, "group", "--group")]
    keys = keys or _naming_columns(others)
    suffixes = _suffixes(periods) or [("", "")]
    labels = list(zip(*map(labels_in, keys), strict=True)) or [()] * len(table.row_numbers)
    places = places_of([key.heading for key in keys], labels, declared=bool(options.group))
    strands = [
        Strand(
            name + stem + frequency,
            partial(block.load, row, name + stem + frequency),
            [name, block.stem, *_aliases(others, row, options)],
            ((unit or name) if measure else name) + frequency,
            (measure + stem).strip() or None,
        )
        for row, (name, (unit, measure)) in enumerate(zip(_row_names(labels, table), places, strict=True))
        for block, (stem, frequency) in zip(blocks, suffixes, strict=True)
    ]
    spare = [
        column.name
        for column in others
        if column not in keys and not holds_text(column) and not column.is_index
    ]
    notes = [*table.notes, _how(blocks, keys), *left_out_notes({"not periods": spare} if spare else {})]
    return reading.gather(choose(strands, options.columns) if options.columns else strands, notes)


class _Block:
    """The columns of one variable at one frequency, oldest or newest first."""

    def __init__(self, columns: Sequence[Column], dating: Dating, stem: str = "") -> None:
        self.columns, self.dating, self.stem = columns, dating, stem
        self.names = [column.name for column in columns]

    @classmethod
    def headed(cls, table: Table, periods: Periods, reading: Reading) -> _Block:
        pairs = list(zip(picked(table.columns, periods.positions), periods.labels, strict=True))
        if len(set(periods.labels)) < len(pairs):  # a column of flags under each period's heading
            pairs = [pair for pair in pairs if reading.numbers_in(pair[0]).is_numeric] or pairs
        columns, labels = [pair[0] for pair in pairs], [pair[1] for pair in pairs]
        source = DateSource(
            (), labels, respelled(labels) or labels, [column.position + 1 for column in columns]
        )
        ranking = rank_dates(source.texts, reading.options.date_order)
        order = np.argsort(ranking.ranks, kind="stable").tolist()
        source = source.take(order)
        options = replace(reading.options, row_order=None)
        dating = dated(Dating(source, labels=source.labels), len(order), options, ranking.date_order)
        if order != sorted(order):
            dating = dating.noting(Note("sorted", "The columns were sorted by date."))
        return cls(picked(columns, order), dating, periods.stem)

    @classmethod
    def unheaded(cls, table: Table, reading: Reading) -> _Block:
        numeric = [column for column in table.columns if reading.numbers_in(column).is_numeric]
        groups = [column for text in reading.options.group or () for column in table.named(text)]
        numeric = [
            column
            for column in numeric
            if not (column.is_index or column in groups or is_bookkeeping(column, table))
        ]
        if not numeric:
            raise FileError("layout", "rows", "rows of numbers", problem="no column holds numbers")
        columns = [
            column
            for column in table.columns
            if numeric[0].position <= column.position <= numeric[-1].position
        ]
        labels = [column.heading for column in columns]
        whole = Dating(labels=labels if all(labels) else None)
        if all(labels) and sum(bool(re.search(r"\d{4}", label)) for label in labels) > 0.9 * len(labels):
            whole = replace(
                whole, source=DateSource((), labels, labels, [one.position + 1 for one in columns])
            )
        return cls(columns, dated(whole, len(columns), reading.options, reading.options.date_order))

    @cached_property
    def _numbers(self) -> np.ndarray | None:
        numbers = [column.numbers for column in self.columns if column.numbers is not None]
        return np.column_stack(numbers) if len(numbers) == len(self.columns) else None

    @cached_property
    def _cells(self) -> list[tuple[str, ...]]:
        return list(zip(*(column.cells for column in self.columns), strict=True))

    def load(self, row: int, name: str) -> tuple[Column, Dating]:
        numbers = None if self._numbers is None else self._numbers[row]
        raw = self._cells[row] if numbers is None else SpelledNumbers(numbers)
        row_numbers = [self.columns[0].row_numbers[row]] * len(self.columns)
        return Column(name, name, 0, raw, row_numbers, numbers=numbers, origins=self.names), self.dating


def _naming_columns(columns: Sequence[Column]) -> list[Column]:
    """From the left, the columns that help to tell the rows apart; text before numbers."""
    texts = [column for column in columns if holds_text(column)]
    candidates = texts or list(columns[:1])
    keys: list[Column] = []
    most = 1
    for column in candidates:
        if (names := len(set(zip(*map(labels_in, [*keys, column]), strict=True)))) > most:
            keys, most = [*keys, column], names
    return keys or candidates[:1]


def _row_names(labels: Sequence[Sequence[str]], table: Table) -> list[str]:
    names = [", ".join(filter(None, parts)) for parts in labels]
    uses = Counter(names)
    return [
        f"row {number}" if not name else name if uses[name] == 1 else f"{name} (row {number})"
        for name, number in zip(names, table.row_numbers, strict=True)
    ]


def _aliases(columns: Sequence[Column], row: int, options: Options) -> list[str]:
    """Any label in the row chooses it, as does each of the codes that Eurostat joins with commas."""
    cells = [column.cells[row] for column in columns] if options.columns or options.exclude else []
    return [*cells, *(code for cell in cells if " " not in cell for code in cell.split(","))]


def _suffixes(periods: Sequence[Periods]) -> list[tuple[str, str]]:
    """Each block's variable and frequency, where the blocks differ in them."""
    stems, kinds = ({getattr(group, part) for group in periods} for part in ("stem", "kind"))
    return [
        (
            f" {group.stem}".rstrip() * (len(stems) > 1),
            f" ({FREQUENCIES[group.kind]})" if len(kinds) > 1 and group.kind is not None else "",
        )
        for group in periods
    ]


def _how(blocks: Sequence[_Block], keys: Sequence[Column]) -> str:
    span = f", from {brief(blocks[0].names[0])} to {brief(blocks[0].names[-1])}" if len(blocks) == 1 else ""
    named = f", named by {listing([key.name for key in keys])}" if keys else ""
    return Note("layout", f"Time runs across the columns{span}: each row is a series{named}.")

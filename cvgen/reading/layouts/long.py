"""A long panel: a row for each unit and date, in any order."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, lru_cache, partial

import numpy as np

from cvgen.core.arrays import Integers
from cvgen.core.errors import brief
from cvgen.core.notes import Note
from cvgen.reading.dates.dating import Dating, chosen_kind, dated
from cvgen.reading.dates.roles import whole_numbers
from cvgen.reading.dates.sorting import codes_of
from cvgen.reading.dates.spellings import FREQUENCIES
from cvgen.reading.grid import counted, listing
from cvgen.reading.layouts.columns import check_not_dates, date_notes, find_columns, numeric_columns
from cvgen.reading.layouts.keys import combined, holds_text, labels_in, places_of
from cvgen.reading.layouts.panels import Panel
from cvgen.reading.options import Options
from cvgen.reading.strands import Found, Reading, Strand, choose
from cvgen.reading.table import Column, Table, picked


def read_long(table: Table, panel: Panel, options: Options) -> Found:
    """A name in `options.columns` is a column's, or else a unit's."""
    reading, units = Reading(table, options), _Units(table, panel, options)
    names = [name for name in options.columns or () if not (table.named(name) or table.known_as(name))]
    variables = [
        column for name in options.columns or () if name not in names for column in find_columns(table, name)
    ]
    check_not_dates(variables, panel.dates)
    left_out: list[str] = []
    if not variables:
        variables, left_out = numeric_columns(reading, panel.dates, units.objection)
    variables = list(dict.fromkeys(variables))
    strands = [
        Strand(
            f"{name} {variable.name}" if len(variables) > 1 else name,
            partial(units.load, number, variable),
            aliases,
            unit,
            f"{measure} {variable.name}" if measure and len(variables) > 1 else measure or variable.name,
        )
        for number, (name, aliases, unit, measure) in enumerate(
            units.names(with_aliases=bool(names or options.exclude), declared=bool(options.group))
        )
        for variable in variables
    ]
    if names:
        strands = choose(strands, names, [variable.name for variable in variables])
    what = f"of {brief(variables[0].name)} " if len(variables) == 1 and variables[0].heading else ""
    how = f"Read as a long panel: a series {what}for each {listing([key.name for key in panel.keys])}"
    order = (
        "; without dates, rows count as oldest first" if panel.dates is None and not options.row_order else ""
    )
    notes = (
        *table.notes,
        Note("layout", f"{how} ({counted(len(units.rows), 'unit')}){order}."),
        *date_notes(panel.dates),
        *left_out,
    )
    return reading.gather(strands, notes)


class _Units:
    """Each unit's rows, oldest first. Units come in the order in which the file first has them."""

    def __init__(self, table: Table, panel: Panel, options: Options) -> None:
        self.table, self.panel, self.options = table, panel, options
        self.labels = [labels_in(key) for key in panel.keys]
        kinds = [] if panel.ranking is None else [panel.ranking.kinds]
        self.codes = combined([*(codes_of(labels)[0] for labels in self.labels), *kinds])
        by_unit = np.split(np.argsort(self.codes, kind="stable"), np.bincount(self.codes).cumsum()[:-1])
        self.rows = [self._in_order(rows) for rows in sorted(by_unit, key=lambda rows: int(rows[0]))]
        kind = chosen_kind(kinds[0].tolist() if kinds else [None], options)
        if kind is not None:
            self.rows = [rows for rows in self.rows if kinds[0][rows[0]] == kind]
        self._datings: dict[bytes, Dating] = {}
        self._dating = lru_cache(maxsize=1)(self._dating_of)
        self._describes_units = cache(self._is_constant_in_units)

    def names(self, *, with_aliases: bool, declared: bool) -> Iterator[tuple[str, list[str], str, str]]:
        """Each one's name, its aliases, its unit, and what its other keys say that it measures.

        Any other column that labels the units, such as a code beside a name, gives aliases.
        """
        keys, ranking = self.panel.keys, self.panel.ranking
        prefixes = [f"{key.heading or 'unit'} " if whole_numbers(key.sample) else "" for key in keys]
        texts = filter(holds_text, self.table.columns if with_aliases else ())
        spare = [column.cells for column in texts if self._describes_units(column)]
        firsts = [int(rows[0]) for rows in self.rows]
        mixed = ranking is not None and np.ptp(ranking.kinds[firsts]) > 0
        shown = [
            [
                key.value_labels.get(labels[row]) or prefix + (labels[row] or "(blank)")
                for key, prefix, labels in zip(keys, prefixes, self.labels, strict=True)
            ]
            for row in firsts
        ]
        places = places_of([key.heading for key in keys], shown, declared=declared)
        for row, parts, (unit, measure) in zip(firsts, shown, places, strict=True):
            name = ", ".join(parts)
            frequency = f" ({FREQUENCIES[ranking.kinds[row]]})" if ranking and mixed else ""
            aliases = [
                name + frequency,
                name,
                unit,
                *parts,
                *(cells[row] for cells in (*self.labels, *spare)),
            ]
            yield name + frequency, aliases, unit + frequency, measure

    def objection(self, column: Column) -> str | None:
        if column in self.panel.keys:
            return ""
        return "the same throughout each unit" if self._describes_units(column) else None

    def load(self, unit: int, variable: Column) -> tuple[Column, Dating]:
        return variable, self._dating(unit)

    def _in_order(self, rows: Integers) -> Integers:
        ranking = self.panel.ranking
        if ranking is None or not ranking.understood:
            return rows
        ranks = ranking.ranks[rows]
        if np.sign(np.diff(ranks)).sum() < 0:  # so that an hour repeated by a clock change stays in order
            rows, ranks = rows[::-1], ranks[::-1]
        steps = np.diff(ranks)
        if (steps < 0).sum() <= 1 + len(rows) / 5000 and len(np.unique(ranks)) < len(rows):
            return rows  # sorting would interleave the two passes through that hour
        return rows[np.argsort(ranks, kind="stable")]

    def _dating_of(self, unit: int) -> Dating:
        """Units with the same dates share the work of reading them."""
        dates, ranking, rows = self.panel.dates, self.panel.ranking, self.rows[unit]
        if dates is None or ranking is None:
            return dated(Dating(rows=rows), len(rows), self.options, None)
        if (key := ranking.ranks[rows].tobytes()) not in self._datings:
            source = dates.take(rows.tolist())
            options = replace(self.options, row_order=None) if ranking.understood else self.options
            self._datings[key] = dated(
                Dating(source, labels=source.labels), len(rows), options, ranking.date_order
            )
        shared = self._datings[key]
        rows = rows if shared.rows is None else rows[shared.rows]
        source = dates.take(rows.tolist())
        return replace(shared, source=source, labels=source.labels, rows=rows)

    def _is_constant_in_units(self, column: Column) -> bool:
        def varies(rows: Integers) -> bool:
            return len(set(picked(column.raw, rows.tolist()))) > 1

        return bool(column.sample) and not any(map(varies, self.rows))

"""Choose the rows that a series uses, by frequency and sample, and put them oldest first."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from cvgen.core.arrays import Integers
from cvgen.core.errors import FileError
from cvgen.core.notes import Note
from cvgen.reading.dates.sample import within_dates, within_labels
from cvgen.reading.dates.sorting import rank_dates
from cvgen.reading.dates.source import DateSource
from cvgen.reading.dates.timeline import Timeline, read_timeline, table_flags
from cvgen.reading.grid import counted
from cvgen.reading.options import Options
from cvgen.reading.table import picked

SORTED = Note("sorted", "The rows were not in order of time and were sorted by date.")
_REVERSED = Note("newest-first", "The rows were taken to run newest first, as asked, and were reversed.")


@dataclass(frozen=True)
class Dating:
    """When a strand's cells were observed. `rows` picks and orders the cells; None takes them as they stand.

    `source` and `labels` are in the order that results. `skipped` counts undated rows before the sample.
    """

    source: DateSource | None = None
    timeline: Timeline = Timeline()  # noqa: RUF009 - frozen
    labels: Sequence[Hashable] | None = None
    rows: Integers | None = None
    skipped: int = 0

    @cached_property
    def notes(self) -> tuple[str, ...]:
        return self.timeline.notes if self.source is None else self.timeline.all_notes(self.source)

    def take(self, rows: Integers) -> Dating:
        return replace(
            self,
            source=self.source and self.source.take(rows.tolist()),
            labels=labels_at(self.labels, rows),
            rows=rows if self.rows is None else self.rows[rows],
        )

    def noting(self, *notes: str) -> Dating:
        return replace(self, timeline=replace(self.timeline, notes=(*self.timeline.notes, *notes)))


def dated(whole: Dating, count: int, options: Options, date_order: str | None) -> Dating:
    """`whole` has the source and labels of all `count` rows."""
    if options.bounds and whole.source and rank_dates(whole.source.texts, date_order).understood:
        # First, so that a gap or another frequency outside the sample does not matter.
        date_order = rank_dates(whole.source.texts, date_order).date_order
        whole = whole.take(np.flatnonzero(within_dates(whole.source, options, date_order)))
        dating = _in_order(whole, date_order) if whole.source and whole.source.texts else whole
    else:
        dating = _in_order(whole, date_order)
    if dating.source is not None and dating.timeline.understood:
        if options.row_order and (options.row_order == "newest-first") != dating.timeline.newest_first:
            problem = f"the dates show that the rows do not run {options.row_order.replace('-', ' ')}"
            raise FileError("row_order", options.row_order, "no --row-order", problem=problem)
    else:
        dating = _by_position(dating, count, options)
    span = " ".join(f"{'from' if field == 'start' else 'to'} {bound}" for field, bound in options.bounds)
    return dating.noting(Note("sample", f"Only the sample {span} was used.")) if span else dating


def _in_order(dating: Dating, date_order: str | None) -> Dating:
    if dating.source is None:
        return dating
    timeline = read_timeline(dating.source, date_order)
    if timeline.sorting is None:
        return replace(dating, timeline=timeline)
    return _in_order(dating.take(timeline.sorting), date_order).noting(SORTED)


def _by_position(dating: Dating, count: int, options: Options) -> Dating:
    if options.row_order:
        backwards = options.row_order == "newest-first"
        dating = replace(dating, timeline=Timeline(backwards, notes=(_REVERSED,) * backwards))
    if not options.bounds:
        return dating
    step = -1 if dating.timeline.newest_first else 1
    labels = None if dating.labels is None else list(map(str, dating.labels))[::step]
    kept = within_labels(labels, count, options)
    return replace(dating.take(np.flatnonzero(kept[::step])), skipped=int(kept.argmax()))


def chosen_kind(kinds: Sequence[int | None], options: Options) -> int | None:
    """The frequency that --table picks among those that the dates have, in their order of appearance."""
    if options.table is None:
        return None
    if int(options.table) > len(found := list(dict.fromkeys(kinds))):
        problem = f"the file has {counted(len(found), 'table')}"
        raise FileError("table", options.table, table_flags(found), problem=problem)
    return found[int(options.table) - 1]


def labels_at(labels: Any, rows: Integers) -> Sequence[Hashable] | None:
    if labels is None:
        return None
    return labels.take(rows) if hasattr(labels, "take") else picked(labels, rows.tolist())

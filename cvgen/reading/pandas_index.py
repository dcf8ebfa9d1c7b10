"""Hold a pandas index to the same rules as the dates of a file."""

from __future__ import annotations

from typing import Any

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.errors import FileError, SeriesError
from cvgen.reading.date_columns import find_dates
from cvgen.reading.table import Column, Table
from cvgen.reading.timeline import NEWEST_FIRST, Timeline, gap_refusal, read_timeline

_ALLOWED = "dates in order with none skipped or repeated, or .to_numpy() to take the values as they stand"


def read_index(index: Any, values: Floats) -> Timeline:
    """Raises SeriesError for shuffled or repeated dates, and for a period skipped between two values."""
    if step := _regular_step(index):
        return Timeline() if step > 0 else Timeline(newest_first=True, notes=(NEWEST_FIRST,))
    dates = find_dates(_as_table(index), None, [])
    if dates is None:
        return Timeline()
    present = np.flatnonzero(~np.isnan(values))
    try:
        timeline = read_timeline(dates, None)
        for gap in timeline.gaps:
            if present.size and present[0] <= gap < present[-1]:
                raise gap_refusal(dates, gap)
    except FileError as refusal:
        raise SeriesError(
            "series", refusal.value, _ALLOWED, problem=f"in the index, {refusal.problem}"
        ) from None
    if timeline.newest_first and index.name is None and index.dtype.kind in "iu":
        problem = f"the index falls from {index[0]} to {index[-1]}, which could be years or row numbers"
        allowed = ".sort_index() for years, or .to_numpy() to take the values as they stand"
        raise SeriesError("series", int(index[0]), allowed, problem=problem)
    return timeline


def _regular_step(index: Any) -> int:
    """The step of evenly spaced dates, which need no closer look; else 0."""
    if type(index).__name__ not in ("DatetimeIndex", "PeriodIndex", "TimedeltaIndex") or len(index) < 2:
        return 0
    steps = np.diff(index.asi8)
    # A DatetimeIndex has a frequency only if it is complete, however long its months are.
    complete = index.inferred_type == "datetime64" and index.freq is not None
    return int(steps[0]) if not index.hasnans and (complete or (steps == steps[0]).all()) else 0


def _as_table(index: Any) -> Table:
    levels = [index.get_level_values(level) for level in range(index.nlevels)]
    rows = list(zip(*map(_texts, levels), strict=True))
    numbers = range(1, len(rows) + 1)
    # A last, empty column stands for the values: a table's only column is never taken for dates.
    headings = [*("" if name is None else str(name) for name in index.names), ""]
    columns = [Column(heading, heading or "index", at, rows, numbers) for at, heading in enumerate(headings)]
    return Table(columns, numbers, (), ())


def _texts(level: Any) -> list[str]:
    plain = level.total_seconds() if level.dtype.kind == "m" else level  # far quicker to spell
    texts = list(map(str, plain.astype(str).tolist()))
    # A week is written as its first and last days.
    return [text.partition("/")[0] for text in texts] if level.inferred_type == "period" else texts

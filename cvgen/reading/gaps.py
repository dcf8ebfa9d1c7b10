"""Nothing may be missing between a series' first value and its last. A refusal names a sample that works."""

from __future__ import annotations

import shlex
from collections.abc import Sequence

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.errors import FileError, InputError, brief
from cvgen.core.series import Series, label_text
from cvgen.reading.dates.blanks import LONGEST_CLOSURE, excuse_blanks
from cvgen.reading.dates.dating import Dating
from cvgen.reading.dates.timeline import gap_refusal
from cvgen.reading.grid import SAMPLE_ADVICE
from cvgen.reading.table import Column


class GapError(FileError):
    resumes: tuple[float, str] | None = None


def check_unbroken(
    column: Column, values: Floats, dating: Dating, empty_rows: Sequence[int]
) -> tuple[Integers, str] | None:
    """Where blanks inside the series have an excuse, returns the rows to keep and the excuse."""
    present = np.flatnonzero(~np.isnan(values))
    if not present.size:
        problem = f"column {brief(column.name)} has no values"
        raise FileError("columns", column.name, "a column of numbers", problem=problem)
    first, last = int(present[0]), int(present[-1])
    if last - first >= len(present):
        if excuse := _excuse(present, dating):
            return np.r_[:first, present, last + 1 : len(values)], excuse
        hole = first + int(np.isnan(values[first:last]).argmax())
        allowed = "a value in every period from the first to the last"
        if column.numbers is None:
            raise _with_sample(column.refusal(hole, "a gap inside the series", allowed), values, dating)
        series = Series(values, dating.labels, column.name, skipped=dating.skipped)
        raise _with_sample(series.refusal(hole, allowed), values, dating)
    for index in dating.timeline.gaps:
        if dating.source is not None and first <= index < last:
            raise _with_sample(gap_refusal(dating.source, index), values, dating)
    for row in empty_rows if dating.source is None else ():
        if column.row_numbers[first] < row < column.row_numbers[last]:
            problem = f"row {row} is empty, and without dates it may be a gap in column {brief(column.name)}"
            raise FileError("file", "", "a value there, or the row deleted", problem=problem)
    return None


def _excuse(present: Integers, dating: Dating) -> str | None:
    source, seconds = dating.source, dating.timeline.seconds
    return None if source is None or seconds is None else excuse_blanks(present, seconds, source.labels)


def _with_sample(refusal: InputError, values: Floats, dating: Dating) -> GapError:
    present, count = np.flatnonzero(~np.isnan(values)), len(values)
    backwards, steps = dating.timeline.newest_first, np.diff(present)
    skips = np.isin(present[:-1], dating.timeline.gaps)
    runs = []
    for run in np.split(present, np.flatnonzero((steps > LONGEST_CLOSURE) | skips) + 1):
        unbroken = np.ptp(run) < len(run) or _excuse(run, dating)
        runs += [run] if unbroken else np.split(run, np.flatnonzero(np.diff(run) > 1) + 1)
    runs = [run[::-1] for run in runs[::-1]] if backwards else runs

    def label(row: int) -> str:
        if dating.labels is None:
            return str(dating.skipped + (count - row if backwards else row + 1))
        return label_text(dating.labels[row])

    longest = max(reversed(runs), key=len)
    flags = [f"--start {shlex.quote(label(longest[0]))}"] * (longest is not runs[0])
    flags += [f"--end {shlex.quote(label(longest[-1]))}"] * (longest is not runs[-1])
    advice = f"{SAMPLE_ADVICE}, such as {' '.join(flags)} ({len(longest):,} values)"
    error = GapError(refusal.field, refusal.value, refusal.allowed + advice, problem=refusal.problem)
    if (seconds := dating.timeline.seconds) is not None:
        error.resumes = float(seconds[runs[-1][0]]), label(runs[-1][0])
    return error

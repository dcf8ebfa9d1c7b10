"""From numbers to a Series: trim the blanks at its ends, and refuse what no test can take."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from cvgen.core.errors import SeriesError
from cvgen.core.notes import Note
from cvgen.core.series import Series
from cvgen.reading.grid import counted
from cvgen.reading.missing_codes import Suspect, find_suspects

# Past this, differences, fitted trends and the axes of plots overflow or vanish.
LARGEST = 1e250


def checked(series: Series, *, note_codes: bool = True) -> Series:
    if not np.isfinite(series.values).all() or not len(series):
        series = _trimmed(series)
    largest = np.abs(series.values).max()
    if largest > LARGEST or 0 < largest < 1 / LARGEST:
        allowed = f"units in which the largest value is from {1 / LARGEST:g} to {LARGEST:g}"
        raise series.refusal(int(np.abs(series.values).argmax()), allowed)
    for suspect in find_suspects(series.values) if note_codes else ():
        # A series that comes back over HTTP already has the file's note.
        if not any(note.startswith(_finding(suspect)) for note in series.notes):
            series = replace(series, notes=(*series.notes, suspect_note(suspect, "this result is wrong")))
    return series


def suspect_note(suspect: Suspect, consequence: str) -> str:
    text = f"{_finding(suspect)} If it stands for a missing value, {consequence}."
    return Note("suspect-value", text, warns=suspect.usual)


def _finding(suspect: Suspect) -> str:
    times = "once" if suspect.times == 1 else f"{suspect.times:,} times"
    return f"The value {suspect.text} occurs {times}, far from all the others."


def _trimmed(series: Series) -> Series:
    present = np.flatnonzero(~np.isnan(series.values))
    if not present.size:
        raise SeriesError(
            "series", series.values.tolist(), "at least one number", problem="the series has no values"
        )
    first, last = int(present[0]), int(present[-1])
    notes = trimming_notes(first, len(series) - 1 - last)
    kept = series.section(first + 1, last + 1)
    series = replace(kept, notes=(*series.notes, *notes), cut=len(series) - 1 - last)
    if (bad := np.flatnonzero(~np.isfinite(series.values))).size:
        raise series.refusal(int(bad[0]), "finite numbers with no gap between the first and the last")
    return series


def trimming_notes(at_start: int, at_end: int) -> tuple[str, ...]:
    ends = ((at_start, "start"), (at_end, "end"))
    return tuple(
        Note("trimmed", f"{counted(count, 'missing value')} trimmed from the {end}.")
        for count, end in ends
        if count
    )

"""Blanks inside a series that are no gaps: days on which a market was closed, or a lower frequency."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.notes import Note
from cvgen.reading.dates.spellings import IN_MONTHS
from cvgen.reading.grid import counted, listing

_DAY_SECONDS = 86400
LONGEST_CLOSURE = 7  # working days: the Lunar New Year, or Japan's Golden Week
_LARGEST_SHARE = 0.2
_FEWEST_VALUES = 8


def excuse_blanks(present: Integers, seconds: Floats, labels: Sequence[str]) -> str | None:
    """A note on why the rows between those `present` may be skipped, or None if they are gaps."""
    days = (seconds // _DAY_SECONDS).astype(np.int64)
    return _holidays(present, days, labels) or _lower_frequency(days[present])


def _holidays(present: Integers, days: Integers, labels: Sequence[str]) -> str | None:
    if np.median(np.abs(np.diff(days))) != 1:
        return None
    weekdays = (days + 3) % 7  # 1970 began on a Thursday
    worked = np.unique(weekdays[present])
    if not 4 <= len(worked) < 7:  # what is measured every day has no holidays
        return None
    blanks = np.setdiff1d(np.arange(present[0], present[-1]), present)
    holidays = blanks[np.isin(weekdays[blanks], worked)]
    closures = np.bincount(np.searchsorted(present, holidays), minlength=1)
    if closures.max() > LONGEST_CLOSURE or len(holidays) > max(1, _LARGEST_SHARE * len(present)):
        return None
    notes = ["Blank weekends were skipped."] * (len(holidays) < len(blanks))
    if len(holidays):
        shown = listing([labels[row] for row in holidays], limit=3)
        notes.append(f"{counted(len(holidays), 'blank day')} skipped, taken for holidays: {shown}.")
    return Note("holidays", " ".join(notes))


def _lower_frequency(days: Integers) -> str | None:
    months = days.astype("datetime64[D]").astype("datetime64[M]").astype(np.int64)
    steps = np.unique(np.abs(np.diff(months)))
    if len(days) < _FEWEST_VALUES or len(steps) > 1 or steps[0] not in IN_MONTHS:
        return None
    text = f"The values are {IN_MONTHS[steps[0]]}; the blank rows between them were skipped."
    return Note("lower-frequency", text)

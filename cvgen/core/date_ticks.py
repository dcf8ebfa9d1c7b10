"""Where a time axis is labelled: at round years, or at round observation numbers."""

from __future__ import annotations

import re
from bisect import bisect_left

from cvgen.core.series import Series

_YEAR = re.compile(r"(?<![0-9])(1[0-9]|2[01])[0-9]{2}(?![0-9])|^[12][0-9]{3}(?=[0-9]{2,4}$)")
_STEPS = tuple(size * 10**power for power in range(8) for size in (1, 2, 5))
_MOST_TICKS = 6  # for a phone
_MARGIN = 0.02  # nearer the right end, a label would be cut off


def date_ticks(series: Series) -> list[tuple[float, str]]:
    """Positions, counted from 1, and their labels."""
    nobs = len(series)
    found = _at_round_numbers(series)
    if len(found) >= 2:
        return [(position, label) for position, label in found if position <= (1 - _MARGIN) * nobs + 1]
    count = 4 if len(series.label(nobs)) <= 7 else 3
    positions = {int((index + 0.5) * nobs / count) + 1 for index in range(count)}
    return [(position, series.label(position)) for position in sorted(positions)]


def _at_round_numbers(series: Series) -> list[tuple[float, str]]:
    def number(position: int) -> int:
        label = series.label(position)
        if series.labels is None:
            return int(label)
        return int(match[0]) if (match := _YEAR.search(label)) else 0

    positions = range(1, len(series) + 1)
    first, last = number(1), number(len(series))
    if not 0 < first < last:
        return []
    # A series may begin in the middle of its first year, unless it has a value a year.
    first += number(2) == first
    step = next(step for step in _STEPS if last // step - (first - 1) // step <= _MOST_TICKS)
    wanted = range(-(-first // step) * step, last + 1, step)
    places = ((bisect_left(positions, value, key=number) + 1, value) for value in wanted)
    return [(position, str(value)) for position, value in places if number(position) == value]

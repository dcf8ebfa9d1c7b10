"""Seconds, milliseconds, microseconds or nanoseconds since 1970, told from a series of large numbers."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.reading.grid import folded
from cvgen.reading.table import Column
from cvgen.reading.typed_cells import spell_values

_EARLIEST, _LATEST = 1e8, 4.2e9  # 1973 and 2103
_HEADING = re.compile(r"time|date|epoch|unix|^ts?$|时间|時間")
_LARGE = re.compile(r"-?\d{8,19}(\.\d+)?|-?\d\.\d*e\+?\d\d?", re.IGNORECASE)
_FEWEST = 8


def holds_unix_times(column: Column) -> bool:
    """Without a heading that says so, only their regular steps tell times from GDP or population."""
    if column.numbers is not None and not np.abs(column.numbers[:3]).max(initial=0) >= _EARLIEST:
        return False
    cells = column.sample
    if not cells or not any(map(_LARGE.fullmatch, cells[:3])) or _could_be_digits_of_dates(cells):
        return False
    seconds = _seconds(list(dict.fromkeys(column.distinct if len(set(cells)) < _FEWEST else cells)))
    if seconds is None or len(seconds) < 3:
        return False
    steps = np.diff(seconds).round(3)
    in_order = max((steps > 0).mean(), (steps < 0).mean()) > 0.9
    sizes, counts = np.unique(np.abs(steps), return_counts=True)
    usual = sizes[counts.argmax()]
    regular = (seconds % 60 == 0).all() or (counts.max() > len(steps) / 2 and usual and usual % 60 == 0)
    if _HEADING.search(folded(column.heading)):
        return bool(in_order or regular)
    # Trades come at any moment, but the level of no growing series changes so little.
    ticks = column.position == 0 and np.ptp(seconds) < 1e-3 * seconds.max()
    return bool(
        len(seconds) >= _FEWEST and ((regular and (in_order or usual % 3600 == 0)) or (ticks and in_order))
    )


def as_iso(cells: Sequence[str]) -> list[str] | None:
    """In UTC. A cell that is no number stays as it is, to be reported."""
    numbers = [cell for cell in dict.fromkeys(cells) if re.fullmatch(r"-?\d[\d.]*([eE]\+?\d\d?)?", cell)]
    if (seconds := _seconds(numbers)) is None:
        return None
    texts = spell_values((seconds * 1e6).round().astype(np.int64).astype("datetime64[us]"))
    spelled = dict(zip(numbers, texts, strict=True))
    return [spelled.get(cell, cell) for cell in cells]


def _could_be_digits_of_dates(cells: Sequence[str]) -> bool:
    date = r"(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])([0-2]\d([0-5]\d){0,2})?"
    return all(re.fullmatch(date, cell) for cell in cells)


def _seconds(cells: Sequence[str]) -> Floats | None:
    """An exchange may change its unit within a file, so each number's own size counts where it can."""
    try:
        counts = np.array(list(map(float, cells)))
    except ValueError:
        return None
    if not len(counts) or not _EARLIEST <= np.abs(counts).max() < 1e9 * _LATEST:
        return None
    scales = 1000 ** (np.log10(np.abs(counts).clip(_EARLIEST) / _EARLIEST) // 3)
    own = counts / scales
    seconds = own if own.min() >= _EARLIEST and own.max() <= _LATEST else counts / scales.max()
    return seconds if np.abs(seconds).max() <= _LATEST else None

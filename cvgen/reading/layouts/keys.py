"""Find the columns that tell a long panel's units apart."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from cvgen.core.arrays import Integers
from cvgen.reading.cells import is_value
from cvgen.reading.dates.roles import names_time, names_units, unit_keys, whole_numbers
from cvgen.reading.dates.sorting import Ranking, codes_of
from cvgen.reading.table import Column, picked

# A few rows may still share their unit and date: those units are refused, and the others read.
_RESOLVED = 0.9
_UNBROKEN = 0.8
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\ufeff\xad"))


class _Split(NamedTuple):
    """How well some units account for the rows."""

    pairs: int  # different pairs of unit and date
    links: int  # pairs whose unit also has the next date
    units: int


def labels_in(column: Column) -> list[str]:
    """Its cells, spaced alike. Where most are blank, as under a merged cell, a blank repeats the last."""
    cells = column.cells
    plain = {
        cell: " ".join(unicodedata.normalize("NFC", cell).translate(_INVISIBLE).split())
        for cell in set(cells)
    }
    if any(cell != text for cell, text in plain.items()):
        cells = list(map(plain.__getitem__, cells))
    if not cells[0] or 2 * cells.count("") < len(cells):
        return cells
    filled, latest = [], ""
    for cell in cells:
        latest = cell or latest
        filled.append(latest)
    return filled


def combined(codes: Sequence[Integers]) -> Integers:
    """A number from 0 for each different combination."""
    return reduce(
        lambda left, right: np.unique(left * (right.max() + 1) + right, return_inverse=True)[1], codes
    )


def holds_text(column: Column) -> bool:
    cells = column.sample if column.numbers is None else []
    return 2 * sum(map(is_value, cells)) < len(cells)


def find_keys(columns: Sequence[Column], ranking: Ranking) -> list[Column]:
    """The fewest columns under which dates stop repeating and run unbroken; empty if there are none.

    Splitting by a true key lengthens the runs of consecutive dates. Splitting by a flag, or by a
    measurement that happens to be a whole number, breaks them up.
    """
    rows = len(ranking.ranks)
    texts = [column for column in columns if holds_text(column)]
    others = [
        column
        for column in columns
        if column not in texts and (names_units(column) or whole_numbers(column.sample))
    ]
    preferred = sorted([*texts, *others], key=names_time)
    codes = {column: codes_of(labels_in(column))[0] for column in preferred}
    codes = {column: code for column, code in codes.items() if 0 < code.max() < rows / 2}

    def split_by(keys: Sequence[Column]) -> _Split:
        units = combined([ranking.kinds, *(codes[key] for key in keys)])
        steps = np.diff(np.sort(units * (ranking.ranks.max() + 2) + ranking.ranks))
        return _Split(1 + int((steps > 0).sum()), int((steps == 1).sum()), len(np.unique(units)))

    def improves(column: Column, split: _Split) -> bool:
        trusted = column in texts or names_units(column)
        unbroken = split.links >= _UNBROKEN * (split.pairs - split.units) and 3 * split.units <= rows
        return split.pairs > best.pairs and split.links > best.links and (trusted or unbroken)

    keys: list[Column] = []
    best = split_by(keys)
    while best.pairs < rows:
        trials = {column: split_by([*keys, column]) for column in codes if column not in keys}
        trials = {column: split for column, split in trials.items() if improves(column, split)}
        if not trials:
            break
        keys.append(max(trials, key=lambda column: trials[column].links))
        best = trials[keys[-1]]
    for key in keys[:-1]:
        if split_by([other for other in keys if other is not key]).pairs == best.pairs:
            keys.remove(key)
    return sorted(keys, key=lambda key: key.position) if best.pairs >= _RESOLVED * rows else []


def places_of(
    headings: Sequence[str], labels: Sequence[Sequence[str]], *, declared: bool = False
) -> list[tuple[str, str]]:
    """The unit and the variable of each series, given its label under each of the keys' `headings`."""
    sizes = [len(set(key)) for key in zip(*labels, strict=True)]
    units = unit_keys(headings, sizes, declared=declared)
    rest = [at for at in range(len(headings)) if at not in units]
    return [(", ".join(picked(own, units)), ", ".join(picked(own, rest))) for own in labels]

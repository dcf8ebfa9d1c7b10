"""Dates in a spelling that cannot be read: their numbers may still show which way time runs."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from cvgen.core.errors import brief
from cvgen.core.notes import Note
from cvgen.reading.dates.source import DateSource

UNREAD = "dates-unread"


def direction_of(source: DateSource) -> tuple[bool, Note]:
    """Whether the rows run newest first, and a note on how sure that is."""
    where = f"Column {brief(source.columns[0].name)}" if source.columns else "The header"
    finding = f"{where} was not read as dates"
    direction = _direction(source.labels)
    if direction > 0:
        return False, Note(
            UNREAD, f"{finding}, so order and gaps were not checked, except that its years rise."
        )
    if direction < 0:
        text = f"{finding}. Its years fall, so the rows were reversed; gaps were not checked."
        return True, Note(
            UNREAD, f"{text} To keep them as they stand, give --row-order oldest-first.", warns=True
        )
    text = (
        f"{finding}, so order and gaps were not checked. If the newest row is first, the series was tested "
        "backwards and this result is wrong: give --row-order newest-first (or oldest-first), "
        "or write the dates like 2024-12-31."
    )
    return False, Note(UNREAD, text, warns=True)


def _direction(labels: Sequence[str]) -> int:
    """1 or -1 if the years go one way and the faster numbers within them agree; otherwise 0."""
    found = [list(map(int, re.findall(r"\d{1,18}", label))) for label in labels]
    usual = Counter(map(len, found)).most_common(1)[0][0]
    numbers = np.array([own for own in found if len(own) == usual])
    if not usual or len(numbers) < 0.9 * len(found):
        return 0
    steps = np.diff(numbers, axis=0)
    changes = np.count_nonzero(steps, axis=0)
    slowest_first = [at for at in np.argsort(changes, kind="stable") if changes[at]]
    if not slowest_first:
        return 0
    at = slowest_first[0]
    steps[steps[:, at] == -99, at], steps[steps[:, at] == 99, at] = 1, -1  # 00 follows 99
    years = steps[steps[:, at] != 0, at]
    is_year = numbers[:, at].min() > 1000 or (np.abs(years) == 1).all()
    steps = steps[:, slowest_first]
    signs = np.sign(steps[np.arange(len(steps)), (steps != 0).argmax(axis=1)])
    direction = int(np.sign(years.sum()))
    agree = (np.sign(years) == direction).all() and direction * signs.sum() > 0.5 * np.abs(signs).sum()
    return direction if is_year and agree else 0

"""Put the dates of a panel in order, whatever the order of its rows."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.errors import FileError, brief
from cvgen.reading.dates.spellings import DAY, EITHER_WAY, MONTH, PART, UNKNOWN, parse_dates
from cvgen.reading.dates.timeline import is_counter


@dataclass(frozen=True)
class Ranking:
    """For each row, its date's rank and the length of time that it names."""

    ranks: Integers
    kinds: Integers
    date_order: str | None  # as far as all the dates together settle it
    understood: bool = True


def codes_of(cells: Sequence[str]) -> tuple[Integers, list[str]]:
    """A number for each cell, and the different cells in the order of their first appearance."""
    numbers = {cell: number for number, cell in enumerate(dict.fromkeys(cells))}
    return np.fromiter(map(numbers.__getitem__, cells), np.int64, len(cells)), list(numbers)


def rank_dates(texts: Sequence[str], date_order: str | None) -> Ranking:
    codes, distinct = codes_of(texts)
    alike = np.zeros(len(texts), np.int64)
    if is_counter(distinct):
        return Ranking(
            _ranks(np.array([float(text.replace(",", ".")) for text in distinct]))[codes], alike, None
        )
    fields = parse_dates(distinct)
    kinds = fields[:, 0].astype(np.int64)
    if (kinds[codes] == UNKNOWN).mean() > 0.5:
        return Ranking(codes, alike, None, understood=False)
    either = kinds == EITHER_WAY
    if either.any() and date_order is None:
        date_order = _settle_order(fields, either, distinct)
    ranks = _ranks(_moments(fields, date_order or "mdy"))
    kinds = np.select([either, kinds == PART], [DAY, MONTH], kinds)
    # A slip in a date stays with its neighbours, to be reported.
    kinds[kinds == UNKNOWN] = np.bincount(kinds[codes]).argmax()
    return Ranking(
        np.unique(kinds * len(distinct) + ranks, return_inverse=True)[1][codes], kinds[codes], date_order
    )


def _settle_order(fields: Floats, either: np.ndarray, texts: Sequence[str]) -> str | None:
    day_first, month_first = (int((fields[either, at] > 12).sum()) for at in (2, 3))
    if day_first or month_first:
        return "dmy" if day_first > month_first else "mdy"
    differ = np.flatnonzero(_ranks(_moments(fields, "dmy")) != _ranks(_moments(fields, "mdy")))
    if differ.size:
        date = texts[differ[0]]
        problem = (
            f"the place of {brief(date)} among the dates depends on whether the day or the month comes first"
        )
        raise FileError("date_order", date, "--date-order dmy or --date-order mdy", problem=problem)
    return None


def _moments(fields: Floats, order: str) -> Floats:
    """Seconds that keep the dates' order; whether each is in the calendar is checked later."""
    kind, year, month, day = fields[:, :4].astype(np.int64).T
    if order != "mdy":
        moved = (year, day, month) if order == "dmy" else (month, day, year)
        year, month, day = np.where(kind == EITHER_WAY, moved, (year, month, day))
    short = (year < 100) & (kind != UNKNOWN)
    if short.any():
        # Two digits: the years start after the longest stretch of the century without one.
        years = np.unique(year[short])
        first = years[np.diff(years, prepend=years[-1] - 100).argmax()] if short.all() else 69
        year = np.where(short, year + np.where(year < first, 2000, 1900), year)
    days = (12 * (year - 1970) + month - 1).astype("datetime64[M]").astype("datetime64[D]").astype(np.int64)
    return np.asarray((days + day) * 86400 + fields[:, 4])


def _ranks(values: Floats) -> Integers:
    return np.unique(values, return_inverse=True)[1].astype(np.int64)

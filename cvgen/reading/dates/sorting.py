"""Put the dates of a panel in order, whatever the order of its rows."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.errors import FileError, brief
from cvgen.reading.dates.spellings import (
    DAY,
    EITHER_WAY,
    MONTH,
    PART,
    UNKNOWN,
    WEEK,
    four_digits,
    parse_dates,
)
from cvgen.reading.dates.timeline import as_numbers, in_order, is_counter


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
        return Ranking(_ranks(as_numbers(distinct))[codes], alike, None)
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


def days_of(fields: Floats, order: str) -> Integers:
    """Days since 1970 on which the dates begin; whether each is in the calendar is checked later."""
    kind, year, month, day = in_order(fields, order)
    short = (year < 100) & (kind != UNKNOWN)
    if short.all():
        # The years start after the longest stretch of the century without one.
        years = np.unique(year)
        year = np.where(year < years[np.diff(years, prepend=years[-1] - 100).argmax()], year + 100, year)
        year += 2000 if year.max() < 69 else 1900
    else:
        year = four_digits(year)
    months = (12 * (year - 1970) + month).astype("datetime64[M]")
    weeks = np.where(kind == WEEK, fields[:, 4] // 86400, 0).astype(np.int64)
    return np.asarray(months.astype("datetime64[D]").astype(np.int64) + day - 1 + weeks)


def _moments(fields: Floats, order: str) -> Floats:
    return np.asarray(days_of(fields, order) * 86400 + np.where(fields[:, 0] == WEEK, 0, fields[:, 4]))


def _ranks(values: Floats) -> Integers:
    return np.unique(values, return_inverse=True)[1].astype(np.int64)

"""Recognise a row of headings that name periods: 1990, 2012-Q1, 1990 [YR1990], gdp1990."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from cvgen.reading.cells import is_text
from cvgen.reading.dates.source import respelled
from cvgen.reading.dates.spellings import (
    DAY,
    EITHER_WAY,
    MONTH,
    PART,
    YEAR,
    month_number,
    parse_date,
    quarter_number,
    unmarked,
)
from cvgen.reading.grid import Row
from cvgen.reading.numbers import is_number

_STEMMED = re.compile(
    r"(.*?[^\d\s_.])[\s_.]*(\d+|\d{4}[-_.]?[qm]\d\d?|\d{4}[-_.]\d\d(?:[-_.]\d\d)?)", re.IGNORECASE
)
# R, Stata and statistical offices put these before a year, since a name cannot start with a digit.
_EMPTY_STEMS = {"x", "y", "yr", "year", "f", "v", "_"}
_COUNTED_STEMS = {"t", "time", "period", "wave", "week", "wk", "month", "day", "year", "yr", "quarter"}
_DOTTED = re.compile(r"(1[6-9]|2[01])\d\d\.(0?[1-9]|1[0-2])")
_ROWS_SEARCHED = 60
_FEWEST = 3


@dataclass
class Periods:
    """Headings of one frequency, and of one variable if they start with its name."""

    stem: str
    kind: int | None  # None for periods that are only numbered
    positions: list[int] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)


def find_periods(headings: Sequence[str]) -> list[Periods]:
    groups: dict[tuple[str, int | None], Periods] = {}
    # One such heading is a number, but a row of them may be months or quarters.
    dotted = list(dict.fromkeys(filter(_DOTTED.fullmatch, headings)))
    spelled = dict(zip(dotted, (len(dotted) >= 8 and respelled(dotted)) or (), strict=False))
    for position, heading in enumerate(headings):
        if parsed := _parse(spelled.get(heading, heading.strip())):
            stem, kind, label = parsed
            label = heading if heading in spelled else label
            group = groups.setdefault((stem, kind), Periods(stem, kind))
            group.positions.append(position)
            group.labels.append(label)
    # Among x1, x2, ..., x3000 the name x1990 is no year.
    numbered = {group.stem for group in groups.values() if group.kind is None and len(group.labels) > 2}
    found = [
        group
        for group in groups.values()
        if len(set(group.labels)) >= _FEWEST
        and (_are_counted(group) if group.kind is None else group.stem not in numbered and _are_dates(group))
    ]
    if not found:
        return []
    # A column or two of flags may follow each period.
    later = sum(map(bool, headings[min(group.positions[0] for group in found) :]))
    for group in found:
        group.stem = "" if group.stem.lower() in _EMPTY_STEMS | _COUNTED_STEMS else group.stem
    return found if sum(len(group.labels) for group in found) >= 0.3 * later else []


def find_period_header(rows: Sequence[Row]) -> tuple[int, list[str]] | None:
    """The place of a row of periods above the numbers, and its headings."""
    for place, row in enumerate(rows[: min(_ROWS_SEARCHED, len(rows) - 1)]):
        headings = [" ".join(cell.split()) for cell in row]
        above, below = rows[place - 1] if place else (), rows[place + 1]
        if joined := _years_over_parts(headings, below):
            return place + 1, joined
        if periods := find_periods(headings):
            positions = [position for group in periods for position in group.positions]
            if not _is_data(headings, positions, above, below):
                return place, headings
        if sum(is_number(cell) for cell in headings[:50]) > 1:
            break
    return None


def _parse(heading: str) -> tuple[str, int | None, str] | None:
    text = re.sub(r"\s*\[[^\]]{4,}\]$", "", heading)
    if not any(map(str.isdigit, text)):
        return None
    if (kind := _kind(text)) is not None:
        return "", kind, text
    if text.isdecimal():
        return "", None, text
    if not is_number(text) and (match := _STEMMED.fullmatch(text)):
        label = re.sub(r"[_.]", "-", match[2])
        return match[1], _kind(label), label
    return None


def _kind(text: str) -> int | None:
    if text.isascii() and text.isdecimal() and len(text) not in (6, 8):
        return YEAR if len(text) == 4 and 1500 <= int(text) <= 2200 else None
    if text.isdecimal():
        text = (respelled([text]) or [""])[0]
    date = parse_date(text)
    if date is None or 100 <= date.year < 1500 or date.year > 2200:
        return None
    return {EITHER_WAY: DAY, PART: MONTH}.get(date.kind, date.kind)


def _are_counted(group: Periods) -> bool:
    numbers = [int(label) for label in group.labels if label.isdecimal() and len(label) < 9]
    in_turn = len(numbers) >= 8 and numbers == list(range(numbers[0], numbers[0] + len(group.labels)))
    return in_turn and group.stem.lower() in _COUNTED_STEMS


def _are_dates(group: Periods) -> bool:
    """Years must run like years, since stock codes and product numbers have four digits too."""
    texts = [unmarked(label).removesuffix(".0") for label in group.labels]
    if group.kind != YEAR or not all(map(str.isdecimal, texts)):
        return True
    years = list(dict.fromkeys(map(int, texts)))
    steps = Counter(later - earlier for earlier, later in pairwise(sorted(years)))
    in_order = sorted(years) in (years, years[::-1]) and 1700 < min(years) < max(years) <= 2100
    return in_order or max(steps[1], steps[5], steps[10]) >= 0.6 * steps.total()


def _is_data(headings: Sequence[str], positions: list[int], above: Row, below: Row) -> bool:
    """Values may look like years, and a row of data may hold several dates."""
    over, under = ([row[at].strip() for at in positions[:50] if at < len(row)] for row in (above, below))
    if len(set(over)) == len(positions[:50]) and all(map(is_text, over)):
        return True
    dates = [cell for cell in under if _kind(cell) is not None]
    labelled = any(map(is_text, headings[: positions[0]])) or not headings[0]
    return len(dates) == len(under) > 0 and not (labelled and all(map(is_number, dates)))


def _years_over_parts(years: Sequence[str], parts: Row) -> list[str] | None:
    """Each year once, or repeated, above a row of its quarters or months."""
    if not any(_kind(year) == YEAR for year in years[:50]):
        return None
    headings, year, joined = [], "", 0
    for at, cell in enumerate(map(str.strip, parts)):
        above = years[at] if at < len(years) else ""
        year = above.removesuffix(".0") if above else year
        if _kind(year) == YEAR and (quarter_number(unmarked(cell)) or month_number(cell)):
            headings.append(f"{year} {cell}")
            joined += 1
        else:
            headings.append(cell or above)
    return headings if joined >= 4 else None

"""What a column's heading says that it holds."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

from cvgen.reading.dates.spellings import unmarked
from cvgen.reading.dates.unix_times import holds_unix_times
from cvgen.reading.grid import folded
from cvgen.reading.table import Column, Table

_NAMES = {
    "year": "year years yr yyyy jahr année annee año ano anno 年 年份 年度 西暦 년 연도 год rok år",
    "quarter": "quarter qtr quartal trimestre 季 季度",
    "month": "month mon monat mois mes 月 月份 월",
    "day": "day tag jour día dia 日",
    "date": "date dates datum fecha datetime timestamp observation_date time_period yearmonth yyyymm "
    "日期 年月 日付 年月日 날짜 일자 дата",
    # These head a series as often as they head its dates.
    "counter": "time period t obs observation index id n no 时间 時間 期间 期間",
}
_ROLES = {name: role for role, names in _NAMES.items() for name in names.split()}
# Within a longer heading, such as "Fiscal Year" or "10 year", these words count only if the values agree.
_HINTS = {
    "year": (re.compile(r"year|yr|jahr|ann[eé]e|año|年|^fy$"), re.compile(r"(1[6-9]|2[01])\d\d(\.0)?"), 2),
    "quarter": (re.compile(r"quart|qtr|trimest|季"), re.compile(r"[Qq]?[1-4](\.0)?"), 4),
    "month": (re.compile(r"month|monat|mois|月"), re.compile(r"(0?[1-9]|1[0-2])(\.0)?"), 12),
}
_TIME = re.compile(
    r"[tqmdhw]|(time|period|wave|round|week|wk|semester|half|hour|hr|minute|doy|step|obs)(_?(id|no|index))?"
    r"|时间|時間|期间|期間"
)
_WORD = r"(^|[\W_])({})([\W_]|$)"
_PLACE = re.compile(
    _WORD.format(
        r"country|countries|nation|economy|iso\d?c?|geo|region|state|province|county|city|district|area|"
        "location|firm|company|bank|ticker|symbol|stock|gvkey|permno|fips|station|site|store|entity|"
        "individual|household|land|pays|país|pais"
    )
    + r"|(country|state|firm|unit|person|panel|hh|iso|c)(id|code|name)$|地区|省份|国家|城市"
)
_VARIABLE = re.compile(_WORD.format("variable|series|indicator") + "|指标")
_MEASURE = re.compile(_WORD.format("measure|subject|concept|item|element|price|attributes?|field"))
_OTHER_KEY = re.compile(_WORD.format("i|id|ids|unit|industry|sector|code") + "|代码")


def names_dates(heading: str) -> bool:
    return folded(heading) in _ROLES


def names_calendar_dates(heading: str) -> bool:
    return _ROLES.get(folded(heading)) in ("date", "year")


def names_time(column: Column) -> bool:
    """Whether the heading speaks of time, and not merely of a row's number."""
    return role_of(column) not in (None, "counter") or bool(_TIME.fullmatch(folded(column.heading)))


def names_units(column: Column) -> bool:
    """Whether the heading could be that of a panel's key."""
    return any(kind.search(_words(column.heading)) for kind in (_PLACE, _VARIABLE, _OTHER_KEY))


def unit_keys(headings: Sequence[str], sizes: Sequence[int], *, declared: bool = False) -> list[int]:
    """Which of a panel's keys name its units; the others name its variables.

    `sizes` counts each key's different labels. Where the headings do not tell, the largest has the units.
    """
    words = list(map(_words, headings))
    places = [at for at, text in enumerate(words) if _PLACE.search(text)]
    others = [at for at, text in enumerate(words) if not (_VARIABLE.search(text) or _MEASURE.search(text))]
    others = sorted({*places, *others}) or list(range(len(words)))
    return others if declared or not others else places or [max(others, key=sizes.__getitem__)]


def _words(heading: str) -> str:
    return folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading))


def role_of(column: Column) -> str | None:
    heading = folded(column.heading)
    if heading in _ROLES:
        return _ROLES[heading]
    for role, (word, value, fewest) in _HINTS.items():
        if word.search(heading) and all(value.fullmatch(unmarked(cell)) for cell in column.sample):
            cells = column.distinct  # a panel sorted by date starts with many rows of one date
            if len(set(column.sample)) >= fewest or (
                len(cells) >= fewest and all(map(value.fullmatch, cells))
            ):
                return role
    return None


def whole_numbers(cells: Sequence[str]) -> list[int] | None:
    """None unless all of them are."""
    if not cells or not all(re.fullmatch(r"[0-9]{1,18}(\.0)?", cell) for cell in cells):
        return None
    return [int(cell.removesuffix(".0")) for cell in cells]


def counts(cells: Sequence[str]) -> bool:
    """Whether most steps are of one, in one direction; the rest are faults to report."""
    numbers = [int(match[1]) for cell in cells if (match := re.fullmatch(r"([0-9]{1,9})(\.0)?", cell))]
    steps = [later - earlier for earlier, later in pairwise(numbers)]
    return len(cells) > 2 and max(steps.count(1), steps.count(-1)) >= 0.6 * (len(cells) - 1)


def is_bookkeeping(column: Column, table: Table) -> bool:
    """Row numbers, as pandas and R write them, or a spare part of the date: numbers, but no series."""
    if len(table.columns) > 1 and holds_unix_times(column):
        return True
    role = role_of(column)
    unnamed = column.position == 0 and folded(column.heading) in ("", "unnamed: 0")
    if len(table.columns) == 1 or not (role or unnamed):
        return False
    cells = column.sample
    if not cells or not all(re.fullmatch(r"[0-9]{1,9}(\.0)?", cell) for cell in cells):
        return False
    if unnamed:
        has_header = any(other.heading for other in table.columns)
        return (has_header and len(set(cells)) == len(cells)) or counts(cells)
    return role != "counter" or counts(cells)

"""Recognise one date in the many ways that data files spell it."""

from __future__ import annotations

import datetime
import re
import unicodedata
from typing import NamedTuple

# What a date names. PART is a numbered part of a year (1955:2), and EITHER_WAY a day whose fields
# stand in an order that only the whole column can tell (01/02/2024).
YEAR, HALF, QUARTER, MONTH, PART, WEEK, DAY, EITHER_WAY = range(8)


class Date(NamedTuple):
    """For HALF, QUARTER and PART, `month` is the part's number; for EITHER_WAY, the first field."""

    kind: int
    year: int
    month: int = 1
    day: int = 1
    seconds: float = 0


# English, German, French and Spanish; any unambiguous start of three letters or more will do.
_MONTH_NAMES = (
    "january januar janvier enero",
    "february februar février fevrier febrero",
    "march märz mrz mars marzo",
    "april avril abril",
    "may mai mayo",
    "june juni juin junio",
    "july juli juillet julio",
    "august août aout agosto",
    "september septembre septiembre",
    "october oktober octobre octubre",
    "november novembre noviembre",
    "december dezember décembre decembre diciembre",
)
_MONTHS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"
}
_NUMERALS = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "一": 1, "二": 2, "三": 3, "四": 4}

_Y, _YY, _GAP = r"(?P<y>[12]\d{3})", r"(?P<y>[12]\d{3}|\d\d)", r"[-/.:, ]{0,2}"
_M, _D, _NAME = r"(?P<m>\d\d?)", r"(?P<d>\d\d?)(?:st|nd|rd|th)?", r"(?P<m>[a-zäéû]{3,10})"
_TIME = (
    r"(?:(?:t|,? )(?P<h>\d\d?):(?P<min>[0-5]\d)(?::(?P<s>[0-6]\d(?:\.\d+)?))? ?(?P<noon>[ap]m)?"
    r" ?(?:z|utc|gmt)?(?P<zone>[-+]\d\d:?\d\d)?)?"
)
_SPELLINGS = [
    (kind, re.compile(pattern, re.ASCII))
    for kind, pattern in (
        (EITHER_WAY, rf"{_M}(?P<by>[-/.]) ?{_D}(?P=by) ?{_YY}{_TIME}"),
        (DAY, rf"{_Y}(?P<by>[-/.]){_M}(?P=by){_D}{_TIME}"),
        (QUARTER, rf"{_YY}{_GAP}(?:q|qtr ?|quarter )0?(?P<m>[1-4])"),
        (QUARTER, rf"q(?P<m>[1-4])[-/.:,' ]{{0,2}}{_YY}"),
        (QUARTER, rf"(?P<m>[1-4])q{_GAP}{_YY}"),
        (QUARTER, rf"{_Y}{_GAP}(?P<m>i{{1,3}}|iv)"),
        (QUARTER, rf"{_Y} ?年? ?第?(?P<m>[1-4一二三四]) ?季度?"),
        (HALF, rf"{_Y}{_GAP}[hs](?P<m>[12])"),
        (MONTH, rf"{_Y}{_GAP}m{_M}"),
        (MONTH, rf"{_Y}[-/](?P<m>\d\d)"),
        (PART, rf"{_Y}[-/:]{_M}"),
        (PART, rf"{_Y}\({_M}\)"),
        (MONTH, rf"{_M}[-/]{_Y}"),
        (MONTH, rf"{_NAME}{_GAP}{_YY}"),
        (MONTH, rf"{_Y}{_GAP}{_NAME}\.?"),
        (MONTH, rf"(?P<y>\d{{2,4}}) ?年 ?{_M} ?月份?"),
        (WEEK, rf"{_Y}{_GAP}w(?P<w>[0-4]?\d|5[0-3])"),
        (DAY, rf"{_D}{_GAP}{_NAME}{_GAP}{_YY}{_TIME}"),
        (DAY, rf"(?:[a-z]{{3,9}}, )?{_NAME}{_GAP}{_D}[-/, ]{{1,2}}{_YY}{_TIME}"),
        (DAY, rf"{_Y}{_GAP}{_NAME}{_GAP}{_D}{_TIME}"),
        (DAY, rf"(?P<y>\d{{2,4}}) ?年 ?{_M} ?月 ?{_D} ?日{_TIME}"),
        (YEAR, rf"{_Y}(?:\.0+| ?年度?)?"),
    )
]
_LONGEST = 50


def parse_date(text: str) -> Date | None:
    """The fields of a date. Whether they make a real day is checked later, for the whole column."""
    if not 4 <= len(text) <= _LONGEST:
        return None
    if text[4:5] == text[7:8] == "-" and (date := _iso(text)):
        return date
    text = " ".join(unicodedata.normalize("NFKC", text).lower().split())
    for kind, spelling in _SPELLINGS:
        if match := spelling.fullmatch(text):
            return _from_fields(kind, match.groupdict())
    return None


def _iso(text: str) -> Date | None:
    """The usual spelling in long files, read several times faster than by pattern."""
    try:
        moment = datetime.datetime.fromisoformat(text)
    except ValueError:
        return None
    seconds = 3600 * moment.hour + 60 * moment.minute + moment.second + moment.microsecond / 1e6
    if offset := moment.utcoffset():
        seconds -= offset.total_seconds()
    return Date(DAY, moment.year, moment.month, moment.day, seconds)


def _from_fields(kind: int, fields: dict[str, str]) -> Date | None:
    text = fields.get("m", "1")
    month = int(text) if text.isdecimal() else (_NUMERALS if kind == QUARTER else _MONTHS).get(text)
    if month is None:
        return None
    seconds = 7 * 86400 * (int(fields["w"]) - 1) if kind == WEEK else _time_of_day(fields)
    return Date(kind, int(fields["y"]), month, int(fields.get("d", 1)), seconds)


def _time_of_day(fields: dict[str, str]) -> float:
    if not fields.get("h"):
        return 0
    hour = int(fields["h"])
    if fields["noon"]:
        hour = hour % 12 + 12 * (fields["noon"] == "pm")
    minutes = 60 * hour + int(fields["min"])
    if zone := fields["zone"]:
        minutes -= 60 * int(zone[:3]) + int(zone[0] + zone[-2:])
    return 60 * minutes + float(fields["s"] or 0)

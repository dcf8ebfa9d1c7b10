"""Recognise one date in the many ways that data files spell it."""

from __future__ import annotations

import datetime
import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import chain, repeat
from typing import NamedTuple

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.reading.dates.names import month_numbers, named
from cvgen.reading.grid import folded

# What a date names. PART is a numbered part of a year (1955:2), and EITHER_WAY a day whose fields
# stand in an order that only the whole column can tell (01/02/2024).
YEAR, HALF, QUARTER, MONTH, PART, WEEK, DAY, EITHER_WAY, UNKNOWN = range(9)
FREQUENCIES = {
    YEAR: "annual",
    HALF: "half-yearly",
    QUARTER: "quarterly",
    MONTH: "monthly",
    WEEK: "weekly",
    DAY: "daily",
}


IN_MONTHS = {1: "monthly", 3: "quarterly", 6: "half-yearly", 12: "annual"}


class Date(NamedTuple):
    """For HALF, QUARTER and PART, `month` is the part's number; for EITHER_WAY, the first field."""

    kind: int
    year: int
    month: int = 1
    day: int = 1
    seconds: float = 0


# The year before each era's first: Japan's, also by their initials, and the Republic of China's.
_ERAS = {"明治": 1867, "大正": 1911, "昭和": 1925, "平成": 1988, "令和": 2018, "民國": 1911, "民国": 1911}
_ERAS |= {"s": 1925, "h": 1988, "r": 2018}
_ERA = re.compile(r"^(\w\w(?= ?(?:\d+|元) ?年)|[shr](?=\d\d?[./]\d\d?[./]\d)) ?(\d{1,3}|元)")
_FROM_KOREAN = str.maketrans(
    {"년": "年", "월": "月", "일": "日", "–": "-", "‐": "-", "\u200b": None, "\u200e": None}
)
_NUMERALS = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "一": 1, "二": 2, "三": 3, "四": 4}

_Y, _YY, _GAP = r"(?P<y>[12]\d{3})", r"(?P<y>[12]\d{3}|\d\d)", r"[-/.:, ]{0,2}"
_M, _D, _NAME = r"(?P<m>\d\d?)", r"(?P<d>\d\d?)(?:st|nd|rd|th)?", r"(?P<name>[^-\d/.:, ][^-\d/:,]{1,24}?)"
_AFTER_YEAR = r"(?: ?(?:г|р|r|года?)\.?)?"
_TIME = (
    r"(?:(?:t|,? )(?P<h>\d\d?):(?P<min>[0-5]\d)(?::(?P<s>[0-6]\d(?:\.\d+)?))? ?(?P<noon>[ap]m)?"
    r" ?(?:z|utc|gmt)?(?P<zone>[-+]\d\d:?\d\d)?)?"
)
_SPELLINGS = [
    (kind, re.compile(pattern, re.ASCII))
    for kind, pattern in (
        (EITHER_WAY, rf"{_M} ?(?P<by>[-/.]) ?{_D} ?(?P=by) ?{_YY}{_TIME}"),
        (DAY, rf"{_Y} ?(?P<by>[-/.]) ?{_M} ?(?P=by) ?{_D}\.?{_TIME}"),
        (DAY, rf"{_Y}m{_M}d{_D}"),
        (DAY, rf"{_Y}(?P<m>[01]\d)(?P<d>[0-3]\d)(?=[t ]){_TIME}"),
        (QUARTER, rf"{_YY}{_GAP}(?:q|qtr|quarter) ?0?(?P<m>[1-4])"),
        (QUARTER, rf"{_Y}[. ]{{1,2}}(?P<m>[1-4])/4"),
        (QUARTER, rf"q(?P<m>[1-4])[-/.:,' ]{{0,2}}{_YY}"),
        (QUARTER, rf"(?P<m>[1-4])[qt]{_GAP}{_YY}"),
        (QUARTER, rf"{_Y}{_GAP}(?P<m>[1-4])q"),
        (QUARTER, rf"{_Y}{_GAP}(?P<m>i{{1,3}}|iv)"),
        (QUARTER, rf"{_Y} ?年? ?第?(?P<m>[1-4一二三四]) ?季度?"),
        (HALF, rf"{_Y}{_GAP}[hs](?P<m>[12])"),
        (MONTH, rf"{_Y}{_GAP}m ?{_M}"),
        (MONTH, rf"{_Y}(?: ?[-/] ?|\. )(?P<m>\d\d)\.?"),
        (PART, rf"{_Y}[-/:]{_M}"),
        (PART, rf"{_Y}\({_M}\)"),
        (MONTH, rf"{_M}[-/]{_Y}"),
        (MONTH, rf"(?P<y>\d{{2,4}}) ?年 ?{_M} ?月[份末]?"),
        (WEEK, rf"{_Y}{_GAP}w(?P<w>[0-4]?\d|5[0-3])"),
        (DAY, rf"(?P<y>\d{{2,4}}) ?年 ?{_M} ?月 ?{_D} ?日(?: ?.[曜요]日)?{_TIME}"),
        (YEAR, rf"{_Y}(?:\.0+| ?年度?)?"),
        (YEAR, r"(?P<y>\d{2,3}) ?年度?"),
        (YEAR, rf"fy ?'?{_YY}"),
        (QUARTER, rf"fy ?'?{_YY}{_GAP}q(?P<m>[1-4])"),
        (QUARTER, rf"q(?P<m>[1-4]){_GAP}fy ?'?{_YY}"),
        (QUARTER, rf"(?:fy ?)?{_Y}[-/](?:[12]\d)?\d\d{_GAP}q(?P<m>[1-4])"),
        # Names come last, since looking one up may load every language.
        (DAY, rf"{_D}{_GAP}{_NAME}{_GAP}{_YY}{_AFTER_YEAR}{_TIME}"),
        (DAY, rf"{_NAME}{_GAP}{_D}[-/, ]{{1,2}}{_YY}{_TIME}"),
        (DAY, rf"{_Y}{_GAP}{_NAME}{_GAP}{_D}\.?{_TIME}"),
        (MONTH, rf"(?P<name>[a-z]{{3}}|[a-z]{{4,9}}(?<=ary|rch|ril|une|uly|ust|ber|ept)){_YY}"),
        (MONTH, rf"(?P<name>.{{2,25}}?)[-/.:,' ]{{1,3}}{_YY}{_AFTER_YEAR}"),
        (MONTH, rf"{_Y}(?!\d) ?年?[-/.:, ]{{0,3}}(?P<name>.{{2,25}})"),
    )
]
_FISCAL_YEAR = re.compile(r"(?:fy ?)?([12]\d{3}) ?[-/–] ?((?:[12]\d)?\d\d)", re.ASCII | re.IGNORECASE)
# Provisional, revised, estimated or forecast, or with a footnote.
_MARKED = re.compile(
    r"[*†]?(.*?\d)(?: ?(?:\*{1,3}|†|[(\[]\w{1,4}\.?[)\]]|[pref]|prov\.?|est\.?))?", re.IGNORECASE
)
_WITH_WEEKDAY = (r"(?P<weekday>[^\d ,]+),? (?P<date>.+)", r"(?P<date>.+?),? \(?(?P<weekday>[^\d ,()]+)\)?")
_LONGEST = 50
_DIGITS_AS_ZEROS = str.maketrans("123456789", "0" * 9)
_PLAIN_ISO = re.compile(r"0000-00-00([ T]00:00(:00(\.0{1,6})?)?)?")


def parse_dates(texts: Sequence[str]) -> Floats:
    """A row of Date's fields for each text; its kind is UNKNOWN where the text is no date."""
    shapes = set("\n".join(texts).translate(_DIGITS_AS_ZEROS).split("\n"))
    if all(map(_PLAIN_ISO.fullmatch, shapes)):
        with suppress(ValueError):  # an impossible day, which the slow way will locate
            return _iso_column(texts)
    dates = (parse_date(text) or Date(UNKNOWN, 0) for text in texts)
    return np.fromiter(chain.from_iterable(dates), np.float64).reshape(-1, len(Date._fields))


def _iso_column(texts: Sequence[str]) -> Floats:
    moments = np.array(texts, "datetime64[us]")
    days, months = moments.astype("datetime64[D]"), moments.astype("datetime64[M]")
    years, month = np.divmod(months.astype(np.int64), 12)
    day, seconds = (days - months).astype(np.int64), (moments - days).astype(np.int64) / 1e6
    return np.column_stack([np.full(len(texts), DAY), 1970 + years, month + 1, day + 1, seconds])


def parse_date(text: str) -> Date | None:
    """The fields of a date. Whether they make a real day is checked later, for the whole column."""
    if not 4 <= len(text) <= _LONGEST:
        return None
    if text[4:5] == text[7:8] == "-" and (date := _iso(text)):
        return date
    # A long file has few distinct days and times of day, so they are read apart and remembered.
    day, _, time = text.partition(" ")
    if (
        ":" in time
        and (date := _by_spelling(day))
        and date.kind >= DAY
        and (clock := _by_spelling(f"2000-01-01 {time}"))
    ):
        return Date(*date[:4], clock.seconds)
    return _by_spelling(text)


def four_digits(years: Integers) -> Integers:
    """Years in their order of appearance: each of two digits is the one nearest to the one before."""
    if 100 <= years.max() < 200:
        return years + _ERAS["民國"]
    if years.max() >= 100:
        return np.where(years < 100, years + np.where(years < 69, 2000, 1900), years)
    years = np.unwrap(years, period=100).astype(np.int64)
    years -= 100 * (years.min() // 100)
    return years + (2000 if years.max() < 69 else 1900)


def unmarked(text: str) -> str:
    """2019 for 2019* or 2019 (p)."""
    match = _MARKED.fullmatch(text)
    return match[1] if match else text


def fiscal_year(text: str) -> str | None:
    """The first of the two years in 2019/20, 2019-2020 or FY2019-20."""
    match = _FISCAL_YEAR.fullmatch(text)
    return match[1] if match and str(int(match[1]) + 1).endswith(match[2]) else None


@lru_cache(maxsize=16384)
def _by_spelling(text: str) -> Date | None:
    text = " ".join(unicodedata.normalize("NFKC", text).translate(_FROM_KOREAN).lower().split())
    if not re.search(r"\d|元", text):
        return None
    if (era := _ERA.match(text)) and era[1] in _ERAS:
        text = f"{_ERAS[era[1]] + int(era[2].replace('元', '1'))}{text[era.end() :]}"
    if not re.fullmatch(r"\d{4}[-/]\d\d", text):  # only its column can tell 2011/12 from December
        text = fiscal_year(text) or text
    for kind, spelling in _SPELLINGS:
        if (match := spelling.fullmatch(text)) and (date := _from_fields(kind, match.groupdict())):
            return date
    if unmarked(text) != text:
        return _by_spelling(unmarked(text))
    for parts in map(re.fullmatch, _WITH_WEEKDAY, repeat(text)):
        date = parts and _by_spelling(parts["date"])
        if parts and date and date.kind >= DAY and named(parts["weekday"]):
            return date
    return None


def months_named(texts: Sequence[str]) -> list[int | None]:
    """For months' names in one language, or codes such as M01."""
    codes = [re.fullmatch(r"m(0?[1-9]|1[0-2])|(0?[1-9]|1[0-2]) ?[月월]份?", folded(text)) for text in texts]
    names = month_numbers(["" if code else text for code, text in zip(codes, texts, strict=True)])
    return [int(code[1] or code[2]) if code else name for code, name in zip(codes, names, strict=True)]


def month_number(text: str) -> int | None:
    return months_named([text])[0]


def quarter_number(text: str) -> int | None:
    """Not for T1 or K1, which head other things as often as quarters."""
    if match := re.fullmatch(r"(?:q|qtr ?|quarter )0?([1-4])|([1-4])q", text := folded(text)):
        return int(match[1] or match[2])
    name = named(text) if len(text) > 2 and re.search(r"(?<!\d)[1-4](?!\d)|\bi[iv]*\b|季", text) else None
    return name.number if name and name.of == "quarters" else _NUMERALS.get(text)


def _iso(text: str) -> Date | None:
    """Several times faster than by pattern."""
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
    month = int(text) if text.isdecimal() else _NUMERALS[text]
    if "name" in fields:
        name = named(fields["name"])
        if name is None or name.of == "days" or (name.of == "quarters" and kind == DAY):
            return None
        kind, month = QUARTER if name.of == "quarters" else kind, name.number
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

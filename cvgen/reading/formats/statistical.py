"""Read a Stata or SPSS data set, spelling its dates as those programs show them."""

from __future__ import annotations

import datetime
import io
import re
from bisect import bisect_right
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from cvgen.reading.formats.decoding import decode_as, encoding_of
from cvgen.reading.grid import Grid, Stored, check_cells, damage_reported, missing_extra
from cvgen.reading.options import Options

_STATA_EPOCH = datetime.datetime(1960, 1, 1)
_SPSS_EPOCH = datetime.datetime(1582, 10, 14)
_PERIODS_IN_YEAR = {"h": 2, "q": 4, "m": 12, "w": 52}
_STATA_DATE = re.compile(r"%-?(?:t([cCdwmqh])|d)")
_SPSS_DATE = re.compile(r"[AEJS]?DATE|YMDHMS|QYR|MOYR|WKYR|TIME")
# The months that began just after a leap second (IERS Bulletin C).
_AFTER_LEAP_SECONDS = sorted(
    [(year, 1) for year in (*range(1973, 1981), 1988, 1990, 1991, 1996, 1999, 2006, 2009, 2017)]
    + [(year, 7) for year in (1972, 1981, 1982, 1983, 1985, 1992, 1993, 1994, 1997, 2012, 2015)]
)
# Where each leap second starts on Stata's %tC clock, which counts them.
_LEAP_MILLISECONDS = [
    1000 * (int((datetime.datetime(*month, 1) - _STATA_EPOCH).total_seconds()) + earlier)
    for earlier, month in enumerate(_AFTER_LEAP_SECONDS)
]

Speller = Callable[[float], str]


def read_stata(content: bytes, options: Options) -> Grid:
    return _read("a Stata data set", "read_dta", _stata_dates, content, options)


def read_spss(content: bytes, options: Options) -> Grid:
    return _read("an SPSS data set", "read_sav", _spss_dates, content, options)


def _read(
    kind: str,
    function: str,
    dates_for: Callable[[str], Speller | None],
    content: bytes,
    options: Options,
) -> Grid:
    """Rows are numbered as the programs number observations."""
    try:
        import pyreadstat
    except ImportError:
        raise missing_extra(kind, "pyreadstat") from None
    read = partial(getattr(pyreadstat, function), output_format="dict", disable_datetime_conversion=True)
    max_cells = options.max_cells
    # Before release 118 Stata does not record its encoding. Latin-1 hands over the bytes as they are.
    recoded = options.encoding is not None or bool(re.match(rb"[\x66-\x73]|.{0,40}<release>117", content))
    read = partial(read, encoding="iso-8859-1") if recoded else read
    with damage_reported(kind, ", in another --encoding or from an unknown release"):
        about = read(io.BytesIO(content), metadataonly=True)[1]
        cells = (about.number_rows or 0) * about.number_columns
        if function == "read_dta" and cells > len(content):
            raise ValueError("more cells than bytes")
        check_cells(cells, max_cells)
        limit = (
            0 if max_cells is None else max_cells // about.number_columns + 1
        )  # SPSS need not state its size
        data, about = read(io.BytesIO(content), row_limit=limit)
        check_cells(sum(map(len, data.values())), max_cells)
        columns = [
            _cells(
                data[name],
                dates_for(about.original_variable_types[name] or ""),
                about.variable_value_labels.get(name, {}),
                single=about.readstat_variable_types[name] == "float",
            )
            for name in about.column_names
        ]
    names = about.column_names
    notes: tuple[str, ...] = ()
    if recoded:
        texts = {*names, *(text for cells, labels in columns for text in (*cells, *labels.values()))}
        recode, notes = _recoding(sorted(text for text in texts if not text.isascii()), options)
        names = list(map(recode, names))
        columns = [
            (list(map(recode, cells)), {value: recode(text) for value, text in labels.items()})
            for cells, labels in columns
        ]
    rows = list(zip(*(cells for cells, _ in columns), strict=True))
    labels = {at: labels for at, (_, labels) in enumerate(columns) if labels}
    return Grid(rows, range(1, len(rows) + 1), notes, names=names, value_labels=labels)


def _recoding(texts: list[str], options: Options) -> tuple[Callable[[str], str], tuple[str, ...]]:
    encoding, notes = encoding_of("\n".join(texts).encode("latin-1"), options.encoding, options.names)
    # A text that was cut to its column's width may end in half a character.
    meant = {text: decode_as(text.encode("latin-1"), encoding, "replace") for text in texts}
    return lambda text: meant.get(text, text), notes


def _cells(
    values: Sequence[Any], date: Speller | None, labels: dict[Any, str], *, single: bool
) -> tuple[list[str], dict[str, str]]:
    """The cells, and the names that the file gives to some of them."""

    def spell(value: Any) -> str:
        if value is None or value != value:
            return ""
        if isinstance(value, str):
            return value
        # The shortest decimal for the value's own width: 2710.349 for a float, not 2710.34912109375.
        return date(value) if date else Stored(str(np.float32(value) if single else value).removesuffix(".0"))

    return list(map(spell, values)), {} if date else {spell(value): label for value, label in labels.items()}


def _stata_dates(display_format: str) -> Speller | None:
    match = _STATA_DATE.match(display_format)
    return partial(_stata_date, match[1] or "d") if match else None


def _stata_date(unit: str, count: float) -> str:
    elapsed = int(count)
    if unit in _PERIODS_IN_YEAR:
        years, period = divmod(elapsed, _PERIODS_IN_YEAR[unit])
        return f"{_STATA_EPOCH.year + years}{unit}{period + 1}"
    if unit == "d":
        return _spelled(_STATA_EPOCH + datetime.timedelta(days=elapsed))
    leaps = bisect_right(_LEAP_MILLISECONDS, elapsed) if unit == "C" else 0
    text = _spelled(_STATA_EPOCH + datetime.timedelta(milliseconds=elapsed - 1000 * leaps))
    within_leap = leaps and elapsed < _LEAP_MILLISECONDS[leaps - 1] + 1000
    return text.replace("23:59:59", "23:59:60") if within_leap else text


def _spss_dates(display_format: str) -> Speller | None:
    match = _SPSS_DATE.match(display_format)
    return partial(_spss_date, match[0]) if match else None


def _spss_date(shown_as: str, seconds: float) -> str:
    moment = _SPSS_EPOCH + datetime.timedelta(seconds=seconds)
    if shown_as == "TIME":
        return f"{int(seconds // 3600):02}:{moment:%M:%S}"
    if shown_as == "QYR":
        return f"{moment.year}Q{(moment.month + 2) // 3}"
    return f"{moment.year}-{moment.month:02}" if shown_as == "MOYR" else _spelled(moment)


def _spelled(moment: datetime.datetime) -> str:
    return moment.isoformat(" ").removesuffix(" 00:00:00")

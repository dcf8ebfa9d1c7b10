"""Read a Stata data set, spelling its dates as Stata shows them."""

from __future__ import annotations

import datetime
import io
import math
import re
import warnings
from typing import Any

from cvgen.core.errors import FileError
from cvgen.reading.grid import Grid, Stored, check_cells, missing_extra

_EPOCH = datetime.datetime(1960, 1, 1)
_PERIODS_IN_YEAR = {"h": 2, "q": 4, "m": 12, "w": 52}
_DATE_FORMAT = re.compile(r"%-?(?:t([cCdwmqh])|d)")


def read_dta(content: bytes, max_cells: int | None) -> Grid:
    """Rows are numbered as Stata numbers observations."""
    try:
        from pandas.io.stata import StataReader
    except ImportError:
        raise missing_extra("a Stata .dta file", "pandas") from None
    try:
        with (
            warnings.catch_warnings(action="ignore", category=UnicodeWarning),
            StataReader(io.BytesIO(content), convert_dates=False, convert_categoricals=False) as reader,
        ):
            width = len(reader.variable_labels())
            # pandas has no public way to the size before reading, nor to the display formats.
            check_cells(min(width * reader._nobs, len(content)), max_cells)
            frame, formats = reader.read(), reader._fmtlist
        columns = [_cells(frame.iloc[:, at].to_numpy(), formats[at]) for at in range(width)]
    except FileError:
        raise
    except Exception as error:  # damage surfaces as almost any error of struct, numpy or pandas
        problem = "the file is a damaged Stata data set, or from an unknown release"
        raise FileError("file", "dta", "a .dta file; save it again, or as CSV", problem=problem) from error
    return Grid(list(zip(*columns, strict=True)), range(1, len(frame) + 1), names=list(frame.columns))


def _cells(values: Any, display_format: str) -> list[str]:
    if values.dtype.kind not in "iuf":
        return list(map(str, values))
    if date := _DATE_FORMAT.match(display_format):
        unit = (date[1] or "d").lower()
        return ["." if math.isnan(value) else _date(int(value), unit) for value in values]
    # str gives the shortest decimal for the value's own width: 2710.349 for a float, not 2710.34912109375.
    return ["." if math.isnan(value) else Stored(str(value).removesuffix(".0")) for value in values]


def _date(elapsed: int, unit: str) -> str:
    if unit in _PERIODS_IN_YEAR:
        years, period = divmod(elapsed, _PERIODS_IN_YEAR[unit])
        return f"{_EPOCH.year + years}{unit}{period + 1}"
    span = datetime.timedelta(days=elapsed) if unit == "d" else datetime.timedelta(milliseconds=elapsed)
    return (_EPOCH + span).isoformat(" ").removesuffix(" 00:00:00")

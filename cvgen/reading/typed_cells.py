"""Cells from arrays and pandas objects, whose values have types."""

from __future__ import annotations

import datetime
import numbers
from decimal import Decimal
from typing import Any

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.reading.grid import Grid, Stored
from cvgen.reading.table import SpelledNumbers, picked

# An unnamed index of whole numbers outside these years holds row numbers.
_YEARS = range(1600, 2101)
_PERIOD_CODES = {2: "H{}", 4: "Q{}", 12: "M{:02}"}


def grid_of(frame: Any) -> Grid:
    """A pandas frame that came from a file, with its index as leading columns."""
    levels = [
        (name or ("time" if level.dtype.kind == "m" else "index"), level)
        for name, level in index_levels(frame.index)
    ]
    headed = [(" ".join(filter(None, heading_parts(name))), column) for name, column in frame.items()]
    names = [name for name, _ in (*levels, *headed)]
    rows = list(zip(*(file_cells(values) for _, values in (*levels, *headed)), strict=True))
    return Grid(
        rows,
        range(1, len(rows) + 1),
        names=names,
        index_levels=sum(level.dtype.kind == "m" for _, level in levels[:1]),
    )


def heading_parts(name: object) -> tuple[str, ...]:
    return tuple(map(_spell, name if isinstance(name, tuple) else (name,)))


def index_levels(index: Any) -> list[tuple[str, Any]]:
    """Each level's name and values, but for row numbers, which say nothing about time."""
    if index.nlevels == 1 and index.name is None and index.dtype.kind in "iu" and not _could_be_dates(index):
        return []
    names = ("" if name is None else str(name) for name in index.names)
    return [(name, index.get_level_values(at)) for at, name in enumerate(names)]


def as_floats(values: Any) -> Floats | None:
    """None unless every value is a number or a blank."""
    if isinstance(values.dtype, np.dtype) and values.dtype.kind in "iuf":
        return np.array(values, np.float64)
    if values.dtype.kind not in "iufO" or values.dtype.name == "category":
        return None
    items = values.tolist()
    if all(
        _is_blank(item) or (isinstance(item, numbers.Real | Decimal) and not isinstance(item, bool))
        for item in items
    ):
        return np.array([np.nan if _is_blank(item) else float(item) for item in items])
    return None


def spell_values(values: Any) -> list[str]:
    """Cells for an array, a pandas column or an index of any type."""
    if values.dtype.name == "category":  # so that each text is held once
        categorical = getattr(values, "array", values)
        return picked([*spell_values(categorical.categories), ""], categorical.codes.tolist())
    if values.dtype.kind == "m":
        return list(SpelledNumbers(np.asarray(values) / np.timedelta64(1, "s")))
    if values.dtype.kind != "M" or not isinstance(values.dtype, np.dtype):
        items = values.tolist()
        zoned = any(getattr(item, "tzinfo", None) for item in items[:10])
        return _spell_zoned(items) if zoned else list(map(_spell, items))
    moments = np.asarray(values)
    known = moments[~np.isnat(moments)]
    unit: Any = next((unit for unit in ("D", "s") if (known == known.astype(f"M8[{unit}]")).all()), "us")
    texts = np.datetime_as_string(moments, unit=unit).tolist()
    return ["" if text == "NaT" else text.replace("T", " ") for text in texts]


def spell_periods(years: Floats, frequency: float) -> list[str]:
    """For time that is counted in years and their fractions."""
    if frequency not in _PERIOD_CODES or not years.min(initial=1000) >= 1000:
        return [f"{year:.10g}" for year in years]
    parts = (divmod(round(year * frequency), int(frequency)) for year in years)
    return [f"{year}{_PERIOD_CODES[int(frequency)].format(part + 1)}" for year, part in parts]


def _spell_zoned(moments: list[Any]) -> list[str]:
    """Midnights stand for their days, which are evenly spaced even where the clock changes."""
    texts = list(map(_spell, moments))
    midnights = all(text[10:19] in ("", " 00:00:00") for text in texts)
    return [text[:10] for text in texts] if midnights else texts


def file_cells(values: Any) -> list[str]:
    if values.dtype == np.float32:  # as its shortest decimal, to agree with the same data in a text file
        return [
            "" if value != value else Stored(str(value).removesuffix(".0")) for value in np.asarray(values)
        ]
    floats = as_floats(values)
    return spell_values(values) if floats is None else list(SpelledNumbers(floats))


def _spell(value: object) -> str:
    if isinstance(value, str):
        return str(value)
    if _is_blank(value):
        return ""
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if type(value).__name__ == "Period":
        return str(value).partition("/")[0]  # a week is written as its first and last days
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)


def _is_blank(value: object) -> bool:
    return (
        value is None
        or type(value).__name__ in ("NAType", "NaTType")
        or (isinstance(value, float) and value != value)
    )


def _could_be_dates(index: Any) -> bool:
    """Years, or years followed by the digits of quarters, months or days."""
    lowest, highest = str(index.min()), str(index.max())
    if not (len(lowest) == len(highest) >= 4 and lowest.isdecimal()):
        return False
    in_years = int(lowest[:4]) in _YEARS and int(highest[:4]) in _YEARS
    return in_years and (len(lowest) in (4, 8) or lowest[:4] != highest[:4])

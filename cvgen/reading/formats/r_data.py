"""Read R's .rds and .rda files: a data frame, a vector, a matrix, or a ts, zoo or xts series.

rdata parses the file. Its conversions know few of R's classes, so the columns are made here.
"""

from __future__ import annotations

import re
import warnings
from functools import partial
from typing import Any

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.errors import FileError, brief
from cvgen.core.notes import Note
from cvgen.reading.dates.roles import names_dates
from cvgen.reading.formats.archives import check_unpacked_size
from cvgen.reading.formats.decoding import decode_as
from cvgen.reading.grid import Grid, check_cells, damage_reported, listing, missing_extra
from cvgen.reading.options import Options
from cvgen.reading.table import SpelledNumbers, picked
from cvgen.reading.typed_cells import spell_periods, spell_values

# What opens each string, and each NULL, in either byte order. Parsing one takes a kilobyte.
_OBJECT = re.compile(rb"\0[\0\4][\0\x20\x40\x80]\x09|\x09[\0\x20\x40\x80][\0\4]\0|\0\0\0\xfe|\xfe\0\0\0")
_SPARE_OBJECTS = 1000
_LATIN_1, _UTF_8 = 4, 8
Columns = list[tuple[str, list[str]]]


def read_r_data(content: bytes, options: Options) -> Grid:
    root = _Object(_parsed(content, options.max_cells), options)
    notes: list[str] = []
    with damage_reported("an R data file"):
        if content.startswith(b"RD"):
            root, notes = _chosen(root.pairs(), options.sheet)
        columns = _table(root) if _is_table(root) else []
    if not columns:
        allowed = "a data frame, a numeric vector or matrix, or a ts, zoo or xts series"
        raise FileError("file", "R", allowed, problem="the R file holds another kind of object")
    with damage_reported("an R data file"):
        rows = list(zip(*(cells for _, cells in columns), strict=True))
    return Grid(rows, range(1, len(rows) + 1), tuple(notes), names=[name for name, _ in columns])


def _parsed(content: bytes, max_cells: int | None) -> Any:
    try:
        import rdata
    except ImportError:
        raise missing_extra("an R data file", "rdata") from None
    if max_cells is not None:
        objects = content.count(b"\n") // 3 if content.isascii() else 0
        for _ in _OBJECT.finditer(content):
            if (objects := objects + 1) > max_cells + _SPARE_OBJECTS:
                break
        check_cells(max(objects - _SPARE_OBJECTS, 0), max_cells)
    expanded = 0

    def bounded(expand: Any, state: Any) -> Any:
        """R stores 1:n in three numbers, however large n is."""
        nonlocal expanded
        expanded += int(state.value[0])
        check_cells(expanded, max_cells)
        check_unpacked_size(8 * expanded, max_cells)
        return expand(state)

    expanders = {
        name: partial(bounded, expand) if name.startswith(b"compact") else expand
        for name, expand in rdata.parser.DEFAULT_ALTREP_MAP.items()
    }
    with damage_reported("an R data file"), warnings.catch_warnings(action="ignore", category=UserWarning):
        return rdata.parser.parse_data(content, altrep_constructor_dict=expanders).object


class _Object:
    """One node of what rdata parsed."""

    def __init__(self, node: Any, options: Options) -> None:
        self.node, self.options = node.referenced_object or node, options
        self.type, self.value = self.node.info.type.name, self.node.value
        self.attributes = _Object(self.node.attributes, options).pairs() if self.node.attributes else {}

    def pairs(self) -> dict[str, _Object]:
        found, node = {}, self.node
        while node.info.type.name == "LIST":
            name = (node.tag.referenced_object or node.tag).value
            found[self._text(name)], node = _Object(node.value[0], self.options), node.value[1]
        return found

    def items(self) -> list[_Object]:
        return [_Object(node, self.options) for node in self.value]

    def texts(self) -> list[str]:
        return list(map(self._text, self.value)) if self.type == "STR" else []

    def numbers(self) -> Floats:
        return np.asarray(np.ma.filled(np.ma.asarray(self.value).astype(float), np.nan))

    def words(self, attribute: str) -> list[str]:
        return self.attributes[attribute].texts() if attribute in self.attributes else []

    def _text(self, node: Any) -> str:
        marked = "latin-1" if node.info.gp & _LATIN_1 else "utf-8" if node.info.gp & _UTF_8 else None
        return decode_as(node.value or b"", marked or self.options.encoding or "utf-8", "replace")


def _is_table(one: _Object) -> bool:
    flat = "dim" not in one.attributes or len(one.attributes["dim"].value) <= 2
    return "data.frame" in one.words("class") or (one.type in ("INT", "REAL") and flat)


def _chosen(objects: dict[str, _Object], name: str | None) -> tuple[_Object, list[str]]:
    tables = [key for key, one in objects.items() if _is_table(one) and not key.startswith(".")]
    tables = [key for key in tables if objects[key].type == "VEC" or len(objects[key].value) > 1]
    if name in tables or (name is None and len(tables) == 1):
        name = name or tables[0]
        return objects[name], [Note("sheet", f"The workspace's object {brief(name)} was read.")]
    allowed = f"--sheet with one of {listing(tables)}" if tables else "a data frame or a series in it"
    raise FileError(
        "sheet", name, allowed, problem=f"the R workspace holds {listing(list(objects)) or 'nothing'}"
    )


def _table(one: _Object) -> Columns:
    if one.type == "VEC":
        items = one.items()
        check_cells(sum(len(item.value) for item in items if item.value is not None), one.options.max_cells)
        pairs = list(zip(one.words("names") or [""] * len(items), items, strict=True))
        # Columns that are ts objects bring dates, unless another has them. time(y) only restates them.
        pairs = [(name, item) for name, item in pairs if not _restates_time(item)]
        has_dates = any(
            names_dates(name) or {"Date", "POSIXt"} & {*item.words("class")} for name, item in pairs
        )
        columns = [column for name, item in pairs for column in _columns(name, item)]
        dates, labels = (
            None if has_dates else next(filter(None, map(_dates, items)), None),
            _row_names(one),
        )
    else:
        check_cells(len(one.value), one.options.max_cells)
        columns, dates = _columns("", one), _dates(one)
        labels = one.words("names") or (_dimnames(one, 0) if "dimnames" in one.attributes else [])
        columns = [("series", columns[0][1])] if dates and [name for name, _ in columns] == [""] else columns
    return [("date", dates), *columns] if dates else [("index", labels), *columns] if labels else columns


def _row_names(frame: _Object) -> list[str]:
    """Numbers count only if they are years."""
    names = frame.attributes.get("row.names")
    if names is None or names.type == "STR":
        return frame.words("row.names")
    years = names.numbers()
    return list(SpelledNumbers(years)) if ((years >= 1600) & (years <= 2100)).all() else []


def _restates_time(one: _Object) -> bool:
    if "tsp" not in one.attributes or one.type != "REAL":
        return False
    start, end, _ = one.attributes["tsp"].numbers()
    return bool(np.allclose(one.numbers(), np.linspace(start, end, len(one.value)), rtol=1e-9))


def _dimnames(one: _Object, axis: int) -> list[str]:
    names = one.attributes["dimnames"].items() if "dimnames" in one.attributes else []
    return names[axis].texts() if axis < len(names) else []


def _columns(name: str, one: _Object) -> Columns:
    """A matrix gives several. Lists and complex numbers give none."""
    cells = _cells(one)
    if cells is None or "dim" not in one.attributes:
        return [] if cells is None else [(name, cells)]
    rows = int(one.attributes["dim"].value[0])
    count = len(cells) // max(rows, 1)
    own = _dimnames(one, 1) or [""] * count
    names = [name] if name and count == 1 else [f"{name} {part}".strip() for part in own]
    return [(each, cells[at * rows : (at + 1) * rows]) for at, each in enumerate(names)]


def _dates(one: _Object) -> list[str] | None:
    if "tsp" in one.attributes:
        start, end, frequency = one.attributes["tsp"].numbers()
        count = min(round((end - start) * frequency) + 1, len(one.value))
        return spell_periods(start + np.arange(count) / frequency, frequency)
    if "zoo" not in one.words("class") or (index := one.attributes.get("index")) is None:
        return None
    if "xts" in one.words("class"):
        return _moments(index.numbers(), index.words("tzone") or one.words("tzone") or one.words(".indexTZ"))
    return _cells(index)


def _cells(one: _Object) -> list[str] | None:
    classes = one.words("class")
    if "POSIXlt" in classes:
        parts = dict(zip(one.words("names"), one.items(), strict=True))
        year, month, day, *clock = (
            parts[key].numbers() for key in ("year", "mon", "mday", "hour", "min", "sec")
        )
        days = (12 * (year - 70) + month).astype("datetime64[M]").astype("datetime64[D]").astype(float)
        return _moments(86400 * (days + day - 1) + 3600 * clock[0] + 60 * clock[1] + clock[2], [])
    if one.type not in ("INT", "REAL", "LGL"):
        return one.texts() if one.type == "STR" else None
    numbers = one.numbers()
    if "factor" in classes or one.type == "LGL":
        levels = ["", *one.words("levels")] if "factor" in classes else ["False", "True", ""]
        return picked(
            levels, np.nan_to_num(numbers, nan=0 if "factor" in classes else 2).astype(int).tolist()
        )
    if "Date" in classes or "POSIXct" in classes:
        return _moments(numbers * (86400 if "Date" in classes else 1), one.words("tzone"))
    if "yearmon" in classes or "yearqtr" in classes:
        return spell_periods(numbers, 12 if "yearmon" in classes else 4)
    if "integer64" in classes:
        counts = np.asarray(one.value).view(np.int64)
        numbers = np.where(counts == np.iinfo(np.int64).min, np.nan, counts)
    if "na_values" in one.attributes:  # as haven keeps SPSS's
        numbers[np.isin(numbers, one.attributes["na_values"].numbers())] = np.nan
    if "na_range" in one.attributes:
        low, high = one.attributes["na_range"].numbers()
        numbers[(low <= numbers) & (numbers <= high)] = np.nan
    return list(SpelledNumbers(numbers))


def _moments(seconds: Floats, zones: list[str]) -> list[str]:
    import pandas

    moments = pandas.to_datetime((seconds * 1000).round().astype("datetime64[ms]"))
    zoned = zones and zones[0] not in ("", "UTC", "GMT")
    return spell_values(moments.tz_localize("UTC").tz_convert(zones[0]) if zoned else moments)

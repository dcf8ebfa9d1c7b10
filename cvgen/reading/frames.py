"""Hold a pandas, polars or xarray object to the same rules as a file."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.errors import FileError, InputError, SeriesError, brief
from cvgen.core.notes import as_note
from cvgen.core.series import FailedSeries, Series
from cvgen.reading.containers import from_xarray, is_pandas, is_xarray
from cvgen.reading.layouts import read_table
from cvgen.reading.options import Options
from cvgen.reading.strands import Found
from cvgen.reading.table import SpelledNumbers, Table, name_columns
from cvgen.reading.typed_cells import as_floats, heading_parts, index_levels, spell_values

Headings = list[tuple[str, ...]]

_FILE_OPTIONS = ("sheet", "encoding", "delimiter", "header")
_FLAG = re.compile(
    r"--(layout|group|date-column|date-order|row-order|column|decimal|missing|start|end|exclude|table) "
    r"('[^']*'|(?!with\b)[-\w.:/]+)?"
)


def read_frame(data: Any, options: Options) -> Found:
    for name in _FILE_OPTIONS:
        if getattr(options, name) is not None:
            raise InputError(name, getattr(options, name), f"no {name} with a frame")
    data = from_xarray(data) if is_xarray(data) else data
    index = data.index if is_pandas(data) else None
    if isinstance(data, Mapping):
        headings, columns = _split_mapping(data)
    elif is_pandas(data):
        headings, columns = _split_pandas(data.to_frame() if data.ndim == 1 else data)
    else:
        headings, columns = _split_other(data)
    levels = [str(name or "") for name in data.columns.names] if is_pandas(data) and data.ndim == 2 else []
    found = _read(replace(_table(headings, columns, index), levels=levels), options)
    if options.columns or options.exclude or options.bounds:
        return found
    return _with_empty_columns(found, list(map(" ".join, headings)), columns)


def _with_empty_columns(found: Found, names: list[str], columns: list[Any]) -> Found:
    """In a file an empty column is spacing. In a frame it is a series that has no values."""
    by_name, failure = {item.name: item for item in found}, "the series has no values"
    if len(by_name) < len(found) or not by_name.keys() <= set(names):
        return found
    for name, values in zip(names, columns, strict=True):
        empty = isinstance(values, np.ndarray) and values.dtype.kind == "f" and np.isnan(values).all()
        if empty and name and not name.startswith("Unnamed: "):
            by_name[name] = FailedSeries(
                name, SeriesError("series", None, "at least one number", problem=failure)
            )
    ordered = [by_name[name] for name in dict.fromkeys(names) if name in by_name]
    return ordered if len(ordered) == len(found) else list(map(_without_note_on_empty_columns, ordered))


def _without_note_on_empty_columns(item: Series | FailedSeries) -> Series | FailedSeries:
    if isinstance(item, FailedSeries):
        return item
    return replace(item, notes=tuple(note for note in item.notes if as_note(note).code != "no-values"))


def read_lone_series(data: Any, values: Floats) -> Found:
    """A pandas Series, whose `values` are values whatever its name."""
    name = None if data.name is None else " ".join(heading_parts(data.name))
    table = _table([("",)], [values], data.index)
    column = table.columns[-1]
    column.name = "series" if name is None else name
    found = _read(table, Options(columns=[f"column {column.position + 1}"]))
    return [
        replace(item, name=name) if isinstance(item, Series) and item.name == column.name else item
        for item in found
    ]


def _read(table: Table, options: Options) -> Found:
    try:
        found = read_table(table, lambda: table, options)
    except FileError as refusal:
        raise _in_python(refusal) from None
    _check_falling_index(table.index, found)
    return [
        replace(item, error=_in_python(item.error)) if isinstance(item, FailedSeries) else item
        for item in found
    ]


def _table(headings: Headings, values: Sequence[Any], index: Any) -> Table:
    if not values or not len(values[0]):
        raise SeriesError("series", [], "at least one series", problem="the data have no values")
    if type(index).__name__ == "RangeIndex" and (index.start, index.step) == (0, 1):
        index = None
    row_numbers = range(1, len(values[0]) + 1)
    levels = [] if index is None else index_levels(index)
    contents = [*(spell_values(level) for _, level in levels), *map(_content, values)]
    names = [*(name for name, _ in levels), *(" ".join(filter(None, parts)) for parts in headings)]
    columns = name_columns(names, contents, row_numbers)
    for column in columns[: len(levels)]:
        column.is_index = True
        column.name = column.heading or ("index" if len(levels) == 1 else f"level {column.position}")
    for column, parts in zip(columns[len(levels) :], headings, strict=True):
        column.aliases = column.parts = parts
        column.numbers = column.raw.numbers if isinstance(column.raw, SpelledNumbers) else None
    return Table(columns, row_numbers, (), (), index=index)


def _content(values: Any) -> Sequence[str]:
    floats = as_floats(values)
    return spell_values(values) if floats is None else SpelledNumbers(floats)


def _split_mapping(data: Mapping[Any, Any]) -> tuple[Headings, list[Any]]:
    values = [
        np.asarray(column, None if isinstance(column, np.ndarray) else object) for column in data.values()
    ]
    for name, column in zip(data, values, strict=True):
        if column.shape != values[0].shape or column.ndim != 1:
            problem = (
                f"{brief(name)} has the shape {column.shape}, and {brief(next(iter(data)))} {values[0].shape}"
            )
            raise SeriesError("series", name, "one value in each column for each date", problem=problem)
    return list(map(heading_parts, data)), values


def _split_pandas(frame: Any) -> tuple[Headings, list[Any]]:
    if all(isinstance(dtype, np.dtype) and dtype.kind in "iuf" for dtype in set(frame.dtypes)):
        values = list(frame.to_numpy().T)  # far quicker than a column at a time
    else:
        values = [column for _, column in frame.items()]
    return list(map(heading_parts, frame.columns)), values


def _split_other(data: Any) -> tuple[Headings, list[Any]]:
    import narwhals.stable.v2 as narwhals

    frame = narwhals.from_native(data)
    frame = frame.collect() if isinstance(frame, narwhals.LazyFrame) else frame
    values = []
    for column in frame.iter_columns():
        if column.dtype.is_nested():
            values.append(np.full(len(column), "nested"))
            continue
        zoned = getattr(column.dtype, "time_zone", None) is not None
        values.append(np.array(column.to_list(), object) if zoned else column.to_numpy())
    return list(map(heading_parts, frame.columns)), values


def _check_falling_index(index: Any, found: Found) -> None:
    """Only a name tells years that run newest first from the row numbers of a frame that was reversed."""
    if index is None or index.nlevels > 1 or index.name is not None or index.dtype.kind not in "iu":
        return
    labels: Any = next((item.labels for item in found if isinstance(item, Series)), None)
    if index[0] > index[-1] and hasattr(labels, "dtype") and labels[0] < labels[-1] and index_levels(index):
        problem = f"the index falls from {index[0]} to {index[-1]}, which could be years or row numbers"
        allowed = ".sort_index() for years, or .reset_index(drop=True) for row numbers"
        raise SeriesError("series", int(index[0]), allowed, problem=problem)


def _in_python(refusal: InputError) -> SeriesError:
    """A frame has no flags: name the arguments of `read_series`, which takes frames too."""

    def argument(flag: re.Match[str]) -> str:
        name = "columns" if flag[1] == "column" else flag[1].replace("-", "_")
        value = flag[2] and (flag[2] if flag[2].startswith("'") else repr(flag[2]))
        return f"{name}={value}" if value else f"{name} "

    allowed = _FLAG.sub(argument, refusal.allowed)
    allowed += ", in cvgen.read_series(data, ...)" * (allowed != refusal.allowed)
    return SeriesError("series", refusal.value, allowed, problem=refusal.problem)

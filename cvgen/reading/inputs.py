"""A caller's data, in any of its usual shapes, as checked series."""

from __future__ import annotations

import math
import numbers
from collections.abc import Hashable, Mapping, Sequence, Sized
from dataclasses import replace
from decimal import Decimal
from typing import Any

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.errors import SeriesError, brief
from cvgen.core.series import FailedSeries, Series
from cvgen.reading.checking import checked
from cvgen.reading.containers import from_xarray, is_frame, is_pandas, is_xarray
from cvgen.reading.grid import listing


def as_series(
    data: object,
    *,
    labels: Sequence[Hashable] | None = None,
    name: str | None = None,
    notes: tuple[str, ...] = (),
) -> Series:
    """Check a list, an array, or a frame of one series. Blanks at either end are trimmed, with a note."""
    if isinstance(data, Series):
        return data
    if is_frame(data):
        series, *others = _read_labelled(data)
        if others:
            names = [each.name or "" for each in (series, *others)]
            problem = f"the data hold {len(names):,} series ({listing(names, limit=3)})"
            raise SeriesError(
                "series", names, "one series; cvgen.screen and cvgen.report take several", problem=problem
            )
        if isinstance(series, FailedSeries):
            raise series.error
        return replace(series, notes=(*notes, *series.notes))
    values = _numbers(data)
    if labels is not None and len(labels) != len(values):
        raise SeriesError("labels", labels, f"one label for each of the {len(values)} values")
    given_name = getattr(data, "name", None)  # a polars Series has one
    name = given_name or None if name is None and isinstance(given_name, str) else name
    return checked(Series(values, labels, name, notes))


def split_series(data: Any) -> list[Series | FailedSeries]:
    """Each series in the data, or in its place why it cannot be tested.

    Takes a pandas, polars or xarray object, a mapping by name, an array with a series in each column,
    a list of named series, or one series. A frame is read as a file is: its dates order and label the
    series, and a panel gives a series for each unit. A fault of the whole raises SeriesError.
    """
    if is_frame(data):
        return _read_labelled(data)
    if isinstance(data, Mapping):
        return _read_mapping(data)
    if isinstance(data, np.ndarray) and data.ndim == 2:
        columns = data.T if isinstance(data, np.ma.MaskedArray) else np.ascontiguousarray(data.T)
        return [_named(f"series {number}", column) for number, column in enumerate(columns, 1)]
    if isinstance(data, list | tuple) and data and _is_series(data[0]):
        return [_listed(number, item) for number, item in enumerate(data, 1)]
    return [data if isinstance(data, FailedSeries) else as_series(data)]


def _read_labelled(data: Any) -> list[Series | FailedSeries]:
    data = from_xarray(data) if is_xarray(data) else data
    if is_pandas(data) and data.ndim == 2 and data.shape[1] == 1:
        data = data.iloc[:, 0]
    lone = is_pandas(data) and data.ndim == 1
    if lone and (quick := _without_doubts(data)):
        return [quick]
    from cvgen.reading.frames import read_frame, read_lone_series
    from cvgen.reading.options import Options

    return read_lone_series(data, _pandas_numbers(data)) if lone else read_frame(data, Options())


def _without_doubts(data: Any) -> Series | None:
    """A pandas Series under row numbers, or under evenly rising dates with no blank: the quick case."""
    index, name = data.index, None if data.name is None else str(data.name)
    kind = type(index).__name__
    if kind == "RangeIndex" and (index.start, index.step) == (0, 1):
        return checked(Series(_pandas_numbers(data), None, name))
    if kind not in ("DatetimeIndex", "PeriodIndex", "TimedeltaIndex") or len(index) < 2 or index.hasnans:
        return None
    steps, values = np.diff(index.asi8), _pandas_numbers(data)
    # A DatetimeIndex has a frequency only if it is complete, however long its months are.
    even = (kind == "DatetimeIndex" and index.freq is not None) or (steps == steps[0]).all()
    return (
        checked(Series(values, index, name)) if even and steps[0] > 0 and not np.isnan(values).any() else None
    )


def _pandas_numbers(data: Any) -> Floats:
    plain = isinstance(data.dtype, np.dtype)
    return _numbers(data.to_numpy() if plain else data.to_numpy(dtype=object, na_value=None))


def _read_mapping(data: Mapping[Any, Any]) -> list[Series | FailedSeries]:
    from cvgen.reading.dates.roles import names_calendar_dates

    plain = all(isinstance(values, list | tuple | range | np.ndarray) for values in data.values())
    if len(data) > 1 and plain and any(names_calendar_dates(str(name)) for name in data):
        from cvgen.reading.frames import read_frame
        from cvgen.reading.options import Options

        return read_frame(data, Options())
    return [_named(str(name), values) for name, values in data.items()]


def _is_series(item: object) -> bool:
    return isinstance(item, Sized | FailedSeries) and not isinstance(item, str | bytes)


def _listed(number: int, item: Any) -> Series | FailedSeries:
    if not hasattr(item, "name"):
        problem = "a list of lists could hold a series in each row or in each column"
        raise SeriesError("series", item, "a dict of series by name, or a 2-D array", problem=problem)
    return _named(f"series {number}" if item.name in (None, "") else str(item.name), item)


def _named(name: str, values: object) -> Series | FailedSeries:
    if isinstance(values, FailedSeries):
        return replace(values, name=name)
    try:
        series = as_series(values, name=name)
    except SeriesError as refusal:
        return FailedSeries(name, refusal)
    return series if series.name == name else replace(series, name=name)


def _numbers(data: object) -> Floats:
    allowed = "a one-dimensional list, array or pandas Series of real numbers"
    if isinstance(data, str | bytes | Mapping | set):
        raise SeriesError("series", data, allowed)
    if isinstance(data, np.ma.MaskedArray):
        data = data.tolist()  # masked entries become None
    try:
        array = np.asarray(data)
    except ValueError:
        raise SeriesError("series", data, allowed) from None
    if array.ndim == 2 and array.shape[1] == 1:
        array = array[:, 0]
    if array.ndim != 1:
        raise SeriesError("series", data, allowed)
    if array.dtype.kind in "iuf":
        return array.astype(np.float64)
    # A list that mixes text and numbers has become all text; report the user's own items.
    items = data if isinstance(data, list | tuple) else array
    return np.array([_number(item, position) for position, item in enumerate(items, 1)], dtype=np.float64)


def _number(item: object, position: int) -> float:
    if item is None or type(item).__name__ == "NAType":  # pandas' own blank
        return math.nan
    if isinstance(item, bool | np.timedelta64) or not isinstance(item, numbers.Real | Decimal):
        problem = f"the series has {brief(item)} at position {position}"
        raise SeriesError("series", item, "a real number", problem=problem)
    try:
        return float(item)
    except OverflowError:
        return math.inf

"""Thousands of series at once, where checking each on its own would cost more than testing it.

Columns that are plainly just numbers are taken in bulk. The reader proper sees all the others, and a
sample of the plain ones; if it does anything to the sample, it gets the whole of the data instead.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvgen.core.arrays import Floats, Integers
from cvgen.core.series import FailedSeries, Series
from cvgen.reading.checking import LARGEST, trimming_notes
from cvgen.reading.containers import is_frame, is_pandas, is_xarray
from cvgen.reading.inputs import split_series
from cvgen.reading.missing_codes import is_usual_code

_SAMPLE, _FEWEST = 16, 200


class Bulk(NamedTuple):
    """Series i is `checked[i]` where there is one, and otherwise rows[i, starts[i]:stops[i]]."""

    names: list[str]
    checked: dict[int, Series | FailedSeries]
    rows: Floats = np.empty((0, 0))
    starts: Integers = np.empty(0, np.int64)
    stops: Integers = np.empty(0, np.int64)
    # As given, with any blanks at the ends.
    lengths: Integers = np.empty(0, np.int64)

    def values(self, number: int) -> Floats:
        if isinstance(series := self.checked.get(number), Series):
            return series.values
        return np.asarray(self.rows[number, self.starts[number] : self.stops[number]])

    def series(self, number: int) -> Series | FailedSeries:
        if number in self.checked:
            return self.checked[number]
        start, stop = int(self.starts[number]), int(self.stops[number])
        notes = trimming_notes(start, int(self.lengths[number]) - stop)
        return Series(self.rows[number, start:stop], None, self.names[number], notes, start)


class _Matrix(NamedTuple):
    """A series in each row, padded with NaN; `select` gives some of them in the data's own form."""

    names: list[str] | None
    rows: Floats
    select: Callable[[list[int]], Any]
    lengths: list[int] | None = None


def read_one_by_one(data: object) -> Bulk:
    found = split_series(data)
    names = [
        (item.name and item.display_name if isinstance(item, Series) else item.name) or f"series {number}"
        for number, item in enumerate(found, 1)
    ]
    return Bulk(names, dict(enumerate(found)))


def read_bulk(data: object) -> Bulk:
    """As `split_series`, but the plain series keep no labels."""
    matrix = _as_matrix(data)
    if matrix is None or len(matrix.rows) < _FEWEST:
        return read_one_by_one(data)
    rows, count = matrix.rows, len(matrix.rows)
    starts, stops, plain = _extents(rows)
    if matrix.names is not None:
        plain &= ~_may_be_keys(matrix.names, rows, starts)
    sampled = ~plain
    sampled[:_SAMPLE] = sampled[-_SAMPLE:] = True
    numbers = np.flatnonzero(sampled).tolist()
    found = split_series(matrix.select(numbers))
    names = matrix.names or [f"series {number}" for number in range(1, count + 1)]
    bulk = Bulk(names, {}, rows, starts, stops, np.array(matrix.lengths or [rows.shape[1]] * count))
    if matrix.names is not None and [item.name for item in found] != [names[number] for number in numbers]:
        return read_one_by_one(data)
    for number, item in zip(numbers, found, strict=True):
        if not plain[number]:
            bulk.checked[number] = item
        elif not _is_untouched(item, bulk.series(number)):
            return read_one_by_one(data)
    return bulk


def _as_matrix(data: Any) -> _Matrix | None:
    if type(data) is np.ndarray and data.ndim == 2 and data.dtype.kind in "iuf":
        rows = np.ascontiguousarray(data.T, np.float64)
        # By name, so that a refusal names the right column.
        return _Matrix(None, rows, lambda numbers: {f"series {at + 1}": rows[at] for at in numbers})
    if isinstance(data, Mapping):
        return _from_mapping(data)
    if is_pandas(data):
        if (
            data.ndim != 2
            or data.columns.nlevels > 1
            or not all(dtype == np.float64 for dtype in set(data.dtypes))
        ):
            return None
        rows = np.ascontiguousarray(data.to_numpy().T)
        return _Matrix(list(map(str, data.columns.tolist())), rows, lambda numbers: data.iloc[:, numbers])
    return _from_other_frame(data) if is_frame(data) and not is_xarray(data) else None


def _from_mapping(data: Mapping[Any, Any]) -> _Matrix | None:
    keys, columns = list(data), list(data.values())
    if not all(
        type(values) is np.ndarray and values.ndim == 1 and values.dtype.kind == "f" for values in columns
    ):
        return None
    lengths = list(map(len, columns))
    # Padding one long series among short ones would take more memory than the data do.
    if not columns or max(lengths) * len(lengths) > 4 * sum(lengths):
        return None
    rows = np.full((len(columns), max(lengths)), np.nan)
    for row, values in zip(rows, columns, strict=True):
        row[: len(values)] = values
    return _Matrix(
        list(map(str, keys)), rows, lambda numbers: {keys[at]: columns[at] for at in numbers}, lengths
    )


def _from_other_frame(data: Any) -> _Matrix | None:
    import narwhals.stable.v2 as narwhals

    frame = narwhals.from_native(data)
    if not isinstance(frame, narwhals.DataFrame) or (values := frame.to_numpy()).dtype != np.float64:
        return None
    return _Matrix(
        frame.columns, np.ascontiguousarray(values.T), lambda numbers: frame[:, numbers].to_native()
    )


def _extents(rows: Floats) -> tuple[Integers, Integers, NDArray[np.bool_]]:
    """Where each row's values start and stop, and whether no check could have anything to say of them."""
    present = ~np.isnan(rows)
    starts, stops = present.argmax(axis=1), rows.shape[1] - present[:, ::-1].argmax(axis=1)
    plain = np.count_nonzero(present, axis=1) == stops - starts
    lowest, highest = np.fmin.reduce(rows, axis=1), np.fmax.reduce(rows, axis=1)
    size = np.maximum(highest, -lowest)
    plain &= (size >= 1 / LARGEST) & (size <= LARGEST)
    for extreme in (lowest, highest):
        plain &= np.count_nonzero(rows == extreme[:, None], axis=1) == 1
        plain &= ~is_usual_code(extreme)
    return starts, stops, plain


def _may_be_keys(names: list[str], rows: Floats, starts: Integers) -> NDArray[np.bool_]:
    """Whether a named column could hold dates or a panel's units."""
    from cvgen.reading.dates.roles import names_calendar_dates

    first = rows[np.arange(len(rows)), starts]
    return np.asarray((first == np.round(first)) | np.array(list(map(names_calendar_dates, names))))


def _is_untouched(item: Series | FailedSeries, plain: Series | FailedSeries) -> bool:
    if isinstance(item, FailedSeries) or isinstance(plain, FailedSeries):
        return False
    return item.notes == plain.notes and np.array_equal(item.values, plain.values)

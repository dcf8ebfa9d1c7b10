"""A caller's list, array or frame column as a checked Series."""

from __future__ import annotations

import math
import numbers
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.errors import SeriesError, brief
from cvgen.core.series import Series

# Past this, differences, fitted trends and the axes of plots overflow or vanish.
_LARGEST = 1e250


def as_series(
    data: object,
    *,
    labels: Sequence[Hashable] | None = None,
    name: str | None = None,
    notes: tuple[str, ...] = (),
) -> Series:
    """Check a list, array or pandas Series. Blanks at either end are trimmed, with a note."""
    if isinstance(data, Series):
        return data
    if hasattr(data, "iloc"):
        data, labels, name, notes = _from_pandas(data, notes)
    values = _numbers(data)
    if labels is not None and len(labels) != len(values):
        raise SeriesError("labels", labels, f"one label for each of the {len(values)} values")
    present = np.flatnonzero(~np.isnan(values))
    if not present.size:
        raise SeriesError("series", data, "at least one number", problem="the series has no values")
    first, last = int(present[0]), int(present[-1])
    for count, end in ((first, "start"), (len(values) - 1 - last, "end")):
        if count:
            notes = (*notes, f"{count} missing value{'s' * (count > 1)} trimmed from the {end}.")
    series = replace(Series(values, labels, name).section(first + 1, last + 1), notes=notes)
    if (bad := np.flatnonzero(~np.isfinite(series.values))).size:
        raise series._refusal(int(bad[0]), "finite numbers with no gap between the first and the last")
    sizes = np.abs(series.values)
    if sizes.max() > _LARGEST or 0 < sizes.max() < 1 / _LARGEST:
        raise series._refusal(
            int(sizes.argmax()), f"units in which the largest value is from {1 / _LARGEST:g} to {_LARGEST:g}"
        )
    return series


def _from_pandas(
    data: Any, notes: tuple[str, ...]
) -> tuple[Floats, Sequence[Hashable] | None, str | None, tuple[str, ...]]:
    from cvgen.reading.pandas_index import read_index

    if data.ndim == 2:
        if data.shape[1] != 1:
            raise SeriesError("series", list(data.columns), "one column; cvgen.report takes several")
        data = data.iloc[:, 0]
    plain = isinstance(data.dtype, np.dtype)
    values = _numbers(data.to_numpy() if plain else data.to_numpy(dtype=object, na_value=None))
    index, name = data.index, None if data.name is None else str(data.name)
    if type(index).__name__ == "RangeIndex" and (index.start, index.step) == (0, 1):
        return values, None, name, notes
    timeline = read_index(index, values)
    step = -1 if timeline.newest_first else 1
    return values[::step], index[::step], name, (*notes, *timeline.notes)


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

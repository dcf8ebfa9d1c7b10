"""`cvgen.report`: from data in any of its usual shapes to a report."""

from __future__ import annotations

from collections.abc import Mapping, Sized
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from cvgen.core.errors import SeriesError, brief
from cvgen.core.series import Series
from cvgen.inference.backends import backend_from
from cvgen.inference.lookup import StorePath
from cvgen.reading.inputs import as_series
from cvgen.reporting.document import Report, build_report
from cvgen.reporting.options import REPORT_OPTIONS

if TYPE_CHECKING:
    from cvgen.inference.client import Client


def report(data: object, *, client: Client | None = None, db: StorePath = None, **options: Any) -> Report:
    """Stationarity tests, unit-root tests and breaks for each series, as in Han (2013) and Hayashi (2004).

    data: One series, a dict of series by name, a DataFrame, a 2-D array with a column for each series,
        or a list of pandas Series or of what `cvgen.read_series` returns. Oldest value first.
    client: A cvgen.Client, to take distributions from a server.
    db: Another store of tables.
    """
    return build_report(as_series_list(data), options, backend_from(client, db))


report.__doc__ = f"{report.__doc__}".rstrip() + "".join(
    f"\n{option.name}: {option.help_with_default}" for option in REPORT_OPTIONS.values()
)


def as_series_list(data: Any) -> list[Series]:
    if isinstance(data, Mapping):
        return [_named(str(name), values) for name, values in data.items()]
    if hasattr(data, "iloc") and data.ndim == 2:
        return [_column(str(name), column) for name, column in data.items()]
    if isinstance(data, np.ndarray) and data.ndim == 2:
        if data.shape[1] > data.shape[0]:
            problem = f"the array has {data.shape[0]} rows and {data.shape[1]} columns"
            raise SeriesError("series", data.shape, "a column for each series; try data.T", problem=problem)
        return [_named(f"series {i}", column) for i, column in enumerate(data.T, 1)]
    if isinstance(data, list | tuple) and data and _is_sequence(data[0]):
        return [_listed(i, item) for i, item in enumerate(data, 1)]
    return [as_series(data)]


def _is_sequence(item: object) -> bool:
    return isinstance(item, Sized) and not isinstance(item, str | bytes)


def _listed(position: int, item: Any) -> Series:
    if not (isinstance(item, Series) or hasattr(item, "iloc")):
        problem = "a list of lists could hold a series in each row or in each column"
        raise SeriesError("series", item, "a dict of series by name, or a 2-D array", problem=problem)
    name = getattr(item, "name", None)
    return _named(f"series {position}" if name is None else str(name), item)


def _column(name: str, column: Any) -> Series:
    if column.infer_objects().dtype.kind not in "iuf":
        allowed = "numeric columns only; put dates in the index with set_index"
        raise SeriesError("series", name, allowed, problem=f"column {brief(name)} is not numeric")
    return _named(name, column)


def _named(name: str, values: object) -> Series:
    try:
        return replace(as_series(values), name=name)
    except SeriesError as refusal:
        problem = f"column {brief(name)}: {refusal.problem or f'{brief(refusal.value)} is not allowed'}"
        raise SeriesError(refusal.field, refusal.value, refusal.allowed, problem=problem) from None

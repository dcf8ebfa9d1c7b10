"""Tell frames and labelled arrays from plain ones, without importing the libraries that make them."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from cvgen.core.errors import SeriesError


def is_frame(data: object) -> bool:
    """Whether the data bring their own labels: any pandas or xarray object, or another library's table."""
    if is_xarray(data) or is_pandas(data):
        return True
    if isinstance(data, np.ndarray | list | tuple | str | bytes | Path | Mapping):
        return False
    import narwhals.stable.v2 as narwhals

    return isinstance(narwhals.from_native(data, pass_through=True), narwhals.DataFrame | narwhals.LazyFrame)


def is_pandas(data: object) -> bool:
    return hasattr(data, "iloc")


def is_xarray(data: object) -> bool:
    return hasattr(data, "coords") and hasattr(data, "dims")


def from_xarray(data: Any) -> Any:
    """As pandas data indexed by the coordinates, so that a further dimension makes a panel."""
    if hasattr(data, "data_vars"):
        # The edges of each period are no series, and their dimension would double all the others.
        edges = {{**each.encoding, **each.attrs}.get("bounds") for each in data.coords.values()}
        edges |= {name for name in data.data_vars if str(name).endswith(("_bnds", "_bounds"))}
        edged = {size for name in edges & set(data.variables) for size in data[name].dims}
        data = data.drop_vars(edges & set(data.variables))
        data = data.drop_dims(
            (edged & set(data.dims)) - {size for each in data.data_vars.values() for size in each.dims}
        )
    data = data.squeeze(drop=True) if max(data.sizes.values(), default=0) > 1 else data
    if not data.sizes:
        raise SeriesError("series", data, "an array with a dimension of time")
    # Time may be a coordinate along a dimension of another name.
    timed = [
        name
        for name, coordinate in data.coords.items()
        if coordinate.ndim == 1 and (coordinate.dtype.kind == "M" or name in ("time", "date", "year"))
    ]
    if len(timed) == 1 and (dimension := data[timed[0]].dims[0]) != timed[0]:
        data = data.swap_dims({dimension: timed[0]})
    data = data.reset_coords(drop=True)
    plain = data.to_dataframe() if hasattr(data, "data_vars") else data.to_series()
    if data.coords:
        return plain
    if len(data.sizes) > 1:
        problem = "the array has several dimensions, and no coordinate says which is time"
        raise SeriesError("series", list(data.sizes), "a coordinate of dates or years", problem=problem)
    return plain.reset_index(drop=True)

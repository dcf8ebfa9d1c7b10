"""Read what R's saveRDS wrote: a data frame, a vector, a matrix, or a ts, zoo or xts series."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np

from cvgen.core.errors import FileError
from cvgen.reading.formats.archives import check_unpacked_size
from cvgen.reading.grid import Grid, check_cells, damage_reported, missing_extra
from cvgen.reading.typed_cells import grid_of

_PERIOD_CODES = {2: "H{}", 4: "Q{}", 12: "M{:02}"}
Attributes = Mapping[str, Any]


def read_rds(content: bytes, max_cells: int | None) -> Grid:
    try:
        import rdata
    except ImportError:
        raise missing_extra("an R .rds file", "rdata") from None
    expanded = 0

    def bounded(expand: Any, state: Any) -> Any:
        """R stores 1:n in three numbers, however large n is."""
        nonlocal expanded
        expanded += int(state.value[0])
        check_cells(expanded, max_cells)
        check_unpacked_size(8 * expanded, max_cells)
        return expand(state)

    with damage_reported("an R data file"), warnings.catch_warnings(action="ignore", category=UserWarning):
        expanders = {
            name: partial(bounded, expand) if name.startswith(b"compact") else expand
            for name, expand in rdata.parser.DEFAULT_ALTREP_MAP.items()
        }
        parsed = rdata.parser.parse_data(content, altrep_constructor_dict=expanders, extension=".rds")
        classes = {**rdata.conversion.DEFAULT_CLASS_MAP, **_CLASSES}
        frame = _as_frame(rdata.conversion.convert(parsed, classes, default_encoding="utf-8"))
        check_cells(frame.size, max_cells)
        return grid_of(frame)


def _as_frame(value: Any) -> Any:
    import pandas

    if hasattr(value, "to_pandas"):  # a vector or matrix with names
        value = value.to_pandas().rename_axis(index=None)
    if isinstance(value, np.ndarray) and value.ndim <= 2 and value.dtype.kind in "iuf":
        value = pandas.DataFrame(np.ma.filled(value.astype(float), np.nan)).rename(columns=lambda _: "")
    if isinstance(value, pandas.Series):
        value = value.to_frame("")
    if not isinstance(value, pandas.DataFrame):
        allowed = "a data frame, a numeric vector or matrix, or a ts, zoo or xts series"
        raise FileError("file", "rds", allowed, problem="the R file holds another kind of object")
    return value


def _dated(value: Any, dates: Any) -> Any:
    frame = _as_frame(value).reset_index(drop=True)
    frame.columns = ["series"] if list(frame.columns) == [""] else frame.columns
    frame.insert(0, "date", dates, allow_duplicates=True)
    return frame


def _periods(years: Any, frequency: float) -> list[str]:
    """R counts time in years and their fractions."""
    if frequency not in _PERIOD_CODES or min(years) < 1000:
        return [f"{year:.10g}" for year in years]
    parts = (divmod(round(year * frequency), int(frequency)) for year in years)
    return [f"{year}{_PERIOD_CODES[int(frequency)].format(part + 1)}" for year, part in parts]


def _ts(value: Any, attributes: Attributes) -> Any:
    start, _, frequency = attributes["tsp"]
    return _dated(value, _periods(start + np.arange(len(value)) / frequency, frequency))


def _zoo(value: Any, attributes: Attributes) -> Any:
    return _dated(value, attributes["index"])


def _xts(value: Any, attributes: Attributes) -> Any:
    return _dated(value, _moments(1, attributes["index"], {}))


def _moments(seconds: int, value: Any, attributes: Attributes) -> Any:
    import pandas

    counts = np.ma.filled(np.ma.asarray(value).astype(float), np.nan)
    moments = pandas.to_datetime((counts * seconds * 1000).astype("datetime64[ms]"))
    zone = str(attributes.get("tzone", [""])[0])
    return moments.tz_localize("UTC").tz_convert(zone) if zone not in ("", "UTC", "GMT") else moments


_CLASSES = {
    "ts": _ts,
    "zoo": _zoo,
    "xts": _xts,
    "Date": partial(_moments, 86400),
    "POSIXct": partial(_moments, 1),
    "yearmon": lambda value, _: _periods(value, 12),
    "yearqtr": lambda value, _: _periods(value, 4),
}

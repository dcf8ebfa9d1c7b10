"""`cvgen.report`: from data in any of its usual shapes to a report."""

from __future__ import annotations

from inspect import cleandoc
from typing import TYPE_CHECKING, Any

import numpy as np

from cvgen.core.errors import SeriesError
from cvgen.core.locations import StorePath
from cvgen.core.series import FailedSeries, Series
from cvgen.nulls.backends import backend_from
from cvgen.reading.inputs import split_series
from cvgen.workflows.report.document import Report, build_report
from cvgen.workflows.report.options import REPORT_OPTIONS

if TYPE_CHECKING:
    from cvgen.nulls.client import Client


def report(data: object, *, client: Client | None = None, db: StorePath = None, **options: Any) -> Report:
    """Each series' order of integration, smooth change and breaks, after Han (2013) and Hayashi (2004).

    Args:
        data: One series, a dict of series by name, a DataFrame, a 2-D array with a column for each series,
            or a list of pandas Series or of what `cvgen.read_series` returns. Oldest value first.
        client: A cvgen.Client, to take distributions from a server.
        db: Another store of tables.
    """
    return build_report(as_series_list(data), options, backend_from(client, db))


report.__doc__ = cleandoc(f"{report.__doc__}") + "".join(
    f"\n    {option.name}: {option.help_with_default}" for option in REPORT_OPTIONS.values()
)


def as_series_list(data: Any) -> list[Series | FailedSeries]:
    if isinstance(data, np.ndarray) and data.ndim == 2 and data.shape[1] > data.shape[0]:
        problem = f"the array has {data.shape[0]} rows and {data.shape[1]} columns"
        raise SeriesError("series", data.shape, "a column for each series; try data.T", problem=problem)
    return split_series(data)

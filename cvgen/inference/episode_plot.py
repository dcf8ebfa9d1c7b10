"""A bubble test's picture: the series over its path, with the episodes shaded in both."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from cvgen.core.date_ticks import date_ticks
from cvgen.core.plotting import check_target, new_axes, save
from cvgen.core.series import Series


def plot_episodes(
    title: str,
    series: Series,
    details: Mapping[str, Any],
    spans: Iterable[tuple[int, int]],
    path: str | os.PathLike[str] | None,
) -> Any:
    """`spans` are each episode's first and last positions, in the data as given."""
    check_target(path)
    above, below = axes = new_axes(on_screen=path is None, rows=2)
    time = np.arange(1, len(series) + 1)
    dated = time[-len(details["path"]) :]
    above.plot(time, series.values)
    below.plot(dated, np.array(details["path"], float), label="t ratio at each date")
    below.plot(dated, details["critical_path"], color="C3", linestyle="--", label="critical sequence")
    for first, last in spans:
        for ax in axes:
            ax.axvspan(
                first - series.skipped - 0.5, last - series.skipped + 0.5, color="C1", alpha=0.25, lw=0
            )
    # Names and labels are the user's text, so a dollar sign is no formula.
    above.set_title(f"{title}: {series.name}" if series.name else title, parse_math=False)
    ticks = date_ticks(series)
    below.set_xticks([at for at, _ in ticks], [label for _, label in ticks], parse_math=False)
    below.legend(fontsize="small")
    if path is not None:
        save(below.figure, path)
    return axes

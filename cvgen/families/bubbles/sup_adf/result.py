"""A bubble test's result: its episodes, and their picture."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from cvgen.core.date_ticks import date_ticks
from cvgen.core.plotting import check_target, new_axes, save
from cvgen.core.series import Series
from cvgen.results.result import Result


class Episode(NamedTuple):
    """A run of dates at which a bubble test's path lies above its critical sequence.

    `start`, `end` and `peak` are the user's own labels, and `start_at` and `end_at` positions from 1.
    """

    start: str
    end: str
    peak: str
    start_at: int
    end_at: int
    duration: int
    ongoing: bool


@dataclass(frozen=True, kw_only=True, repr=False)
class BubbleResult(Result):
    """A bubble test, with the episodes in which the series was explosive."""

    episodes: tuple[Episode, ...]

    def plot(self, path: str | os.PathLike[str] | None = None) -> Any:
        """Draw the series, its episodes, and the path against the critical sequence.

        Saves the figure if there is a `path`, and returns the two matplotlib axes.
        """
        assert self._trial is not None
        spans = [(episode.start_at, episode.end_at) for episode in self.episodes]
        return _plot(self.title, self._trial.data, self.details, spans, path)


def _plot(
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

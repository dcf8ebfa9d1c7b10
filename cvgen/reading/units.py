"""Several series as what a test takes: one system, or a panel's units."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

import numpy as np

from cvgen.core.arrays import Integers
from cvgen.core.definition import Definition
from cvgen.core.errors import SeriesError
from cvgen.core.series import FailedSeries, Panel, Series, System
from cvgen.reading.alignment import aligned, checked_members, notes_of


def gathered(test: Definition, found: Sequence[Series | FailedSeries]) -> System:
    """Only a test that pools its units' own tests can use the dates that not all of them have."""
    if not test.is_panel:
        return aligned(found)
    members = _distinct(checked_members(found))
    if test.pools is None:
        system = aligned(members)
        members = [
            Series(row, system.labels, name, skipped=system.skipped)
            for row, name in zip(system.values, system.names, strict=True)
        ]
        return _panel(members, system.notes)
    lengths = sorted({len(member) for member in members})
    unbalanced = (
        f"The panel is unbalanced: units have {lengths[0]} to {lengths[-1]} values, all of them used."
    )
    return _panel(members, (*notes_of(members), *[unbalanced] * (len(lengths) > 1)))


def _distinct(members: list[Series]) -> list[Series]:
    """Results are kept by name, so a repeated name gets its position."""
    counts = Counter(member.name for member in members)
    return [
        replace(member, name=f"{member.name} ({number})") if counts[member.name] > 1 else member
        for number, member in enumerate(members, 1)
    ]


def _panel(members: list[Series], notes: tuple[str, ...]) -> Panel:
    values = np.full((len(members), max(map(len, members))), np.nan)
    for row, member in zip(values, members, strict=True):
        row[: len(member)] = member.values
    return Panel(
        values,
        name=f"{len(members)} units",
        notes=notes,
        names=tuple(member.display_name for member in members),
        members=tuple(members),
        places=tuple(_places(members)),
    )


def _places(members: list[Series]) -> list[Integers]:
    if any(member.labels is None for member in members):
        return [member.skipped + np.arange(len(member)) for member in members]
    dates = [tuple(member.label(at) for at in range(1, len(member) + 1)) for member in members]
    if len(set(dates)) == 1:  # even where a clock change repeats a label
        return [np.arange(len(dates[0]))] * len(members)
    calendar: TopologicalSorter[str] = TopologicalSorter({own[0]: () for own in dates})
    for earlier, later in dict.fromkeys(pair for own in dict.fromkeys(dates) for pair in pairwise(own)):
        calendar.add(later, earlier)
    try:
        place = {date: at for at, date in enumerate(calendar.static_order())}
    except CycleError as cycle:
        problem = f"the units' dates repeat or disagree in their order, near {cycle.args[1][0]}"
        raise SeriesError("series", None, "each date once, oldest first", problem=problem) from None
    return [np.array([place[date] for date in own]) for own in dates]

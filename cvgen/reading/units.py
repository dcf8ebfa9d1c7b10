"""Several series as what a test takes: one system, or a panel's units."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import Any

import numpy as np

from cvgen.core.arrays import Integers
from cvgen.core.errors import InputError, SeriesError
from cvgen.core.notes import Note
from cvgen.core.series import FailedSeries, Panel, Series, System
from cvgen.core.shapes import DataShape
from cvgen.reading.alignment import aligned, checked_members, notes_of


def arranged(shape: DataShape, found: Sequence[Series | FailedSeries]) -> list[Series | FailedSeries]:
    """The data in pieces of the shape that a test takes. A piece that cannot be made fails in its place."""
    if shape.is_one_series:
        return list(found)
    if shape.several_units and shape.several_variables:
        return [_panel_of_systems(shape, found)]
    groups = _grouped(found, "variable" if shape.several_units else "unit")
    build = partial(_panel_of, shape) if shape.several_units else aligned
    if len(groups) == 1 or all(len(members) == 1 for members in groups.values()):
        return [build(found)]
    pieces: list[Series | FailedSeries] = []
    for key, members in groups.items():
        place: dict[str, Any] = {"variable" if shape.several_units else "unit": key}
        try:
            piece = build([_within(member, shape) for member in members])
            pieces.append(replace(piece, name=f"{key}: {piece.name}", **place))
        except InputError as refusal:
            pieces.append(FailedSeries(key, refusal, **place))
    return pieces


def name_of(piece: Series | FailedSeries) -> str:
    """What tells one of `arranged`'s pieces from the others."""
    own = (piece.unit or piece.variable) if isinstance(piece, System) else None
    return own or piece.name or ""


def _grouped(
    found: Sequence[Series | FailedSeries], by: str
) -> dict[str | None, list[Series | FailedSeries]]:
    groups = defaultdict(list)
    for member in found:
        groups[getattr(member, by)].append(member)
    return groups


def _within(member: Series | FailedSeries, shape: DataShape) -> Series | FailedSeries:
    """In a panel a series goes by its unit, and in a system by its variable."""
    return replace(member, name=(member.unit if shape.several_units else member.variable) or member.name)


def _panel_of_systems(shape: DataShape, found: Sequence[Series | FailedSeries]) -> Panel:
    groups = _grouped(found, "unit")
    if len(groups) < 2 or len({tuple(one.variable for one in members) for members in groups.values()}) > 1:
        problem = "the data are not a panel in which every unit has the same variables"
        raise SeriesError("series", None, "two units or more, each with y and then x", problem=problem)
    one_unit = replace(shape, several_units=False)
    systems: list[Series] = [
        replace(aligned([_within(member, one_unit) for member in members]), name=unit, unit=unit)
        for unit, members in groups.items()
    ]
    return _as_they_come(systems)


def _panel_of(shape: DataShape, found: Sequence[Series | FailedSeries]) -> Panel:
    members = _distinct(checked_members(found))
    if not shape.balanced:
        return _as_they_come(members)
    system = aligned(members)
    members = [
        Series(row, system.labels, name, skipped=system.skipped)
        for row, name in zip(system.values, system.names, strict=True)
    ]
    return _panel(members, system.notes)


def _as_they_come(members: list[Series]) -> Panel:
    lengths = sorted({len(member) for member in members})
    unbalanced = Note(
        "unbalanced",
        f"The panel is unbalanced: units have {lengths[0]} to {lengths[-1]} values, all of them used.",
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
    rows = [row for member in members for row in np.atleast_2d(member.values)]
    values = np.full((len(rows), max(map(len, members))), np.nan)
    for padded, row in zip(values, rows, strict=True):
        padded[: len(row)] = row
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

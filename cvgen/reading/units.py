"""Several series as what a test takes: one system, or a panel's units."""

from __future__ import annotations

import re
import shlex
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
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
from cvgen.reading.alignment import aligned, checked_members, dates_of, notes_of, varying
from cvgen.reading.grid import folded, listing

_TOTAL = re.compile(
    r"(grand )?totals?|world|average|all countries|insgesamt|gesamt|合[计計]|总计|總計|総計|합계"
)
_Members = Sequence[Series | FailedSeries]
_Groups = dict[str | None, list[Series | FailedSeries]]


def arranged(shape: DataShape, found: Sequence[Series | FailedSeries]) -> list[Series | FailedSeries]:
    """The data in pieces of the shape that a test takes. A piece that cannot be made fails in its place.

    A panel's pieces are told apart by their `variable`, and a system's by their `unit`.
    """
    if shape.is_one_series:
        return list(found)
    by = "variable" if shape.several_units else "unit"
    build: Callable[[_Members], Series]
    if shape.several_units and shape.several_variables:
        groups, build = _by_frequency({None: list(found)}), partial(_panel_of_systems, shape)
    elif shape.several_units:
        groups, build = _by_frequency(_grouped(found, by)), partial(_panel_of, shape)
        if len(groups) > 1 and len(groups) == len(found):
            problem = f"no two of the series ({listing([one.name or '' for one in found], 5)}) are alike"
            allowed = "at least two units with the same variable and frequency"
            raise SeriesError("series", None, allowed, problem=problem)
    else:
        groups, build = _grouped(found, by), aligned
        if None in groups or len(groups) == len(found):  # one variable, compared across units
            return [aligned(found)]
    pieces: list[Series | FailedSeries] = []
    for key, members in groups.items():
        place: dict[str, Any] = {by: key}
        try:
            piece = build([_within(member, shape) for member in members])
            named = len(groups) > 1 or (key and not shape.several_units)
            pieces.append(replace(piece, name=f"{key}: {piece.name}" if named else piece.name, **place))
        except InputError as refusal:
            if len(groups) == 1:
                raise
            pieces.append(FailedSeries(key, refusal, **place))
    return pieces or [aligned(found)]


def name_of(piece: Series | FailedSeries) -> str:
    """What tells one of `arranged`'s pieces from the others."""
    own = (piece.unit or piece.variable) if isinstance(piece, System) else None
    return own or piece.name or ""


def _grouped(found: _Members, by: str) -> _Groups:
    groups = defaultdict(list)
    for member in found:
        groups[getattr(member, by)].append(member)
    return groups


def _by_frequency(groups: _Groups) -> _Groups:
    """The groups, split where their members' frequencies differ. Undated ones join the largest part."""
    split: _Groups = defaultdict(list)
    for key, members in groups.items():
        shown = list(map(_frequency, members))
        counts = Counter(filter(None, shown))
        for member, frequency in zip(members, shown, strict=True):
            if len(counts) < 2:
                split[key].append(member)
            else:
                frequency = frequency or counts.most_common(1)[0][0]
                split[f"{key} ({frequency})" if key else frequency].append(member)
    return split


def _frequency(member: Series | FailedSeries) -> str | None:
    if isinstance(member, FailedSeries) or member.labels is None:
        return None
    from cvgen.reading.dates.periodicity import calendar_of  # arrays need no reader

    calendar = calendar_of(member)
    return calendar.frequency if calendar else None


def _within(member: Series | FailedSeries, shape: DataShape) -> Series | FailedSeries:
    """In a panel a series goes by its unit, and in a system by its variable."""
    if shape.several_units and shape.several_variables:
        return member
    return replace(member, name=(member.unit if shape.several_units else member.variable) or member.name)


def _panel_of_systems(shape: DataShape, found: _Members) -> Panel:
    found, notes = _without_totals(found)
    groups, variables = _grouped(found, "unit"), list(_grouped(found, "variable"))
    if len(groups) < 2 or len(variables) < 2 or None in groups:
        problem = "the data are not a panel with several variables"
        raise SeriesError("series", None, "two units or more, each with y and then x", problem=problem)
    systems: list[Series | FailedSeries] = []
    for unit, members in groups.items():
        own = {member.variable: replace(member, name=member.variable) for member in members}
        try:
            if len(own) < len(members) or own.keys() != set(variables):
                problem = f"it has {listing([str(one.variable) for one in members])}"
                raise SeriesError("series", unit, f"{listing(list(map(str, variables)))}", problem=problem)
            systems.append(replace(aligned([own[name] for name in variables]), name=unit, unit=unit))
        except InputError as refusal:
            systems.append(FailedSeries(unit, refusal))
    return _as_they_come(checked_members(systems), notes)


def _panel_of(shape: DataShape, found: _Members) -> Panel:
    found, notes = _without_totals(found)
    panel = _as_they_come(_distinct(checked_members(list(map(varying, found)))), notes)
    if shape.balanced:
        _refuse_unbalanced(panel)
    return panel


def _without_totals(found: _Members) -> tuple[_Members, tuple[str, ...]]:
    """A sum or mean of the units is no unit of its own."""
    totals = [one for one in found if _TOTAL.fullmatch(folded(one.unit or one.name or ""))]
    if not totals:
        return found, ()
    names = listing(list(dict.fromkeys(one.unit or one.name or "" for one in totals)))
    note = Note(
        "left-out", f"Left out (a total, not a unit): {names}. To test it as one, rename it.", warns=True
    )
    return [one for one in found if all(one is not total for total in totals)], (note,)


def _refuse_unbalanced(panel: Panel) -> None:
    spans = [tuple(own.tolist()) for own in panel.places]
    usual = max(Counter(spans).items(), key=lambda pair: (pair[1], len(pair[0])))[0]
    odd = [member.name or "" for member, span in zip(panel.members, spans, strict=True) if span != usual]
    if not odd:
        return
    ways = [" ".join(f"--exclude {shlex.quote(name)}" for name in odd)] * (len(spans) - len(odd) >= 2)
    shared = sorted(set(usual).intersection(*spans))
    if shared and all(own.index(shared[-1]) - own.index(shared[0]) < len(shared) for own in spans):
        ends = (shlex.quote(panel.members[0].label(spans[0].index(at) + 1)) for at in (shared[0], shared[-1]))
        ways.insert(0, "--start {} --end {}".format(*ends))
    problem = (
        f"this test needs a balanced panel, but the dates of {listing(odd, len(odd))} differ from the others'"
    )
    raise SeriesError("series", odd, "; or ".join(["units with the same dates", *ways]), problem=problem)


def _as_they_come(members: list[Series], notes: tuple[str, ...]) -> Panel:
    lengths = sorted({len(member) for member in members})
    unbalanced = Note(
        "unbalanced",
        f"The panel is unbalanced: units have {lengths[0]} to {lengths[-1]} values, all of them used.",
    )
    return _panel(members, (*notes, *notes_of(members), *[unbalanced] * (len(lengths) > 1)))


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
    keys, timed = dates_of(members)
    if timed and all((np.diff(own) > 0).all() for own in keys):
        times = np.unique(np.concatenate(keys))
        return [np.searchsorted(times, own) for own in keys]
    calendar: TopologicalSorter[str] = TopologicalSorter({own[0]: () for own in dates})
    for earlier, later in dict.fromkeys(pair for own in dict.fromkeys(dates) for pair in pairwise(own)):
        calendar.add(later, earlier)
    try:
        place = {date: at for at, date in enumerate(calendar.static_order())}
    except CycleError as cycle:
        problem = f"the units' dates repeat or disagree in their order, near {cycle.args[1][0]}"
        raise SeriesError("series", None, "each date once, oldest first", problem=problem) from None
    return [np.array([place[date] for date in own]) for own in dates]

"""Several series as one system: on the dates that they share, and none redundant."""

from __future__ import annotations

import shlex
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from cvgen.core.errors import InputError, SeriesError, brief
from cvgen.core.notes import Note, merged
from cvgen.core.options import MOST_VARIABLES
from cvgen.core.parsing import listed
from cvgen.core.series import FailedSeries, Series, System
from cvgen.reading.grid import SAMPLE_ADVICE, listing
from cvgen.reading.inputs import split_series

# Markets close on different days. With more dates unshared than this, the frequencies differ.
_MOST_UNSHARED = 0.2
# Kernels square this, and must keep some digits.
_LEAST_OWN_VARIATION = 1e-6


def members_of(*parts: object, by_unit: bool = False) -> list[Series | FailedSeries]:
    """From `data` with a series in each column, or from `y` and `x`.

    With `by_unit`, y has a unit in each column, and x is such an array or a list of them.
    """
    if by_unit and len(parts) == 2:
        return _paired(*parts)
    found = [split_series(part) for part in parts]
    if len(parts) == 2:
        if len(found[0]) != 1:
            raise SeriesError("y", len(found[0]), "one series", problem=f"y holds {len(found[0])} series")
        found = [_named(found[0], "y"), _named(found[1], "x")]
        return [replace(member, unit=None, variable=None) for part in found for member in part]
    return found[0]


def _paired(y: object, x: object) -> list[Series | FailedSeries]:
    """Units are matched by name where both sides name theirs, and otherwise by position."""
    several = isinstance(x, list | tuple) and not any(isinstance(one, Series) for one in x)
    regressors = list(x) if several else [x]  # type: ignore[call-overload]
    letters = ["y", *(f"x{at}" if len(regressors) > 1 else "x" for at in range(1, len(regressors) + 1))]
    found: list[Series | FailedSeries] = []
    units: list[str] = []
    for letter, members in zip(letters, map(split_series, [y, *regressors]), strict=True):
        own = [one.unit or one.name or "" for one in members]
        units = units or own
        numbered = [f"series {at}" for at in range(1, len(units) + 1)]
        if len(own) != len(units) or (set(own) != set(units) and numbered not in (own, units)):
            problem = f"y has the units {listing(units, 5)}, and {letter} has {listing(own, 5)}"
            raise SeriesError("x", own, "the same units in y and in each x", problem=problem)
        pairs = zip(members, own if set(own) == set(units) else units, strict=True)
        found += [replace(one, unit=unit, variable=letter) for one, unit in pairs]
    return found


def _named(found: list[Series | FailedSeries], letter: str) -> list[Series | FailedSeries]:
    """An array's columns are x1, x2, ... rather than series 1, 2, ..."""
    return [
        replace(item, name=letter + str(number) * (len(found) > 1))
        if item.name in (None, f"series {number}")
        else item
        for number, item in enumerate(found, 1)
    ]


def varying(member: Series | FailedSeries) -> Series | FailedSeries:
    """A constant series fails here, so that a refusal can name all such at once."""
    if isinstance(member, FailedSeries) or np.ptp(member.values) > 0:
        return member
    problem = f"series {brief(member.name)} is constant"
    refusal = SeriesError("series", member.name, "series that vary at random", problem=problem)
    return FailedSeries(member.name, refusal, member.unit, member.variable)


def refusal_of(failures: Sequence[FailedSeries], total: int, fewest: int = 2) -> InputError:
    """One refusal that names all the series that failed among `total`, of which `fewest` must remain."""
    first = failures[0].named_error()
    problem = first.problem or f"{first.field} = {brief(first.value)} is not allowed"
    if len(failures) > 1:
        named = listed([brief(failure.name) for failure in failures], "and")
        problem += f" (in all, {len(failures):,} of the {total:,} series cannot be tested: {named})"
    ways = ways_round(failures, total, fewest)
    # One series' own advice on a sample may not do for the others.
    allowed = (
        first.allowed.partition(SAMPLE_ADVICE)[0]
        if failures[0].resumes and len(failures) > 1
        else first.allowed
    )
    return type(first)(first.field, first.value, "; or ".join([allowed, *ways]), problem=problem)


def ways_round(failures: Sequence[FailedSeries], total: int, fewest: int) -> list[str]:
    """Flags under which none of the failures would occur."""
    gapped = [failure.resumes for failure in failures if failure.resumes]
    ways = (
        [(f"--start {shlex.quote(max(gapped)[1])}", [one for one in failures if not one.resumes])]
        if len(gapped) > 1
        else []
    )
    return [
        " ".join([start, *(f"--exclude {shlex.quote(one.name or '')}" for one in rest)]).strip()
        for start, rest in [*ways, ("", list(failures))]
        if total - len(rest) >= fewest
    ]


def checked_members(found: Sequence[Series | FailedSeries]) -> list[Series]:
    """At least two, each with a name, and none that failed."""
    if failures := [item for item in found if isinstance(item, FailedSeries)]:
        raise refusal_of(failures, len(found))
    members = [
        replace(item, name=item.name or f"series {number}")
        for number, item in enumerate(found, 1)
        if isinstance(item, Series)
    ]
    names = [member.display_name for member in members]
    if len(members) < 2:
        problem = f"there is only {listed(list(map(brief, names))) or 'nothing'} to test"
        raise SeriesError("series", names, "at least two series", problem=problem)
    return members


def aligned(found: Sequence[Series | FailedSeries]) -> System:
    members = checked_members(found)
    names, notes = [member.display_name for member in members], notes_of(members)
    dated = [member for member in members if member.labels is not None]
    places = _by_date(members, notes) if len(dated) == len(members) else _by_position(members, notes)
    values = np.array([member.values[at] for member, at in zip(members, places, strict=True)])
    guide = members.index(dated[0]) if dated else 0
    first, kept = members[guide], places[guide]
    labels = [first.label(at + 1) for at in kept] if dated else None
    skipped, cut = first.skipped + kept[0], first.cut + len(first) - 1 - kept[-1]
    system = System(values, labels, ", ".join(names), tuple(notes), skipped, cut=cut, names=tuple(names))
    _refuse_redundant(system)
    return system


def notes_of(members: Sequence[Series]) -> list[str]:
    """Each once, and with its series' name unless all have it."""
    return merged([member.name or "" for member in members], [member.notes for member in members])


def _spans(members: Sequence[Series]) -> str:
    """Of many series, the shortest few, which decide what is shared."""
    shown = members if len(members) <= MOST_VARIABLES else sorted(members, key=len)[:3]
    each = [
        f"{brief(one.name)} has {len(one)} values from {one.label(1)} to {one.label(len(one))}"
        for one in shown
    ]
    return "; ".join(each) + f"; the longest has {max(map(len, members))}" * (shown is not members)


def dates_of(members: Sequence[Series]) -> tuple[list[list[Any]], bool]:
    """Keys that are equal on equal dates, and whether they also sort by time. Failing that, the labels."""
    from cvgen.reading.dates.periodicity import calendar_of  # arrays need no reader

    calendars = [calendar for member in members if (calendar := calendar_of(member))]
    if len(calendars) == len(members) and len({calendar.frequency for calendar in calendars}) == 1:
        return [calendar.times.tolist() for calendar in calendars], True
    return [list(map(member.label, range(1, len(member) + 1))) for member in members], False


def _by_date(members: Sequence[Series], notes: list[str]) -> list[list[int]]:
    if all(_same_dates(member, members[0]) for member in members):
        return [list(range(len(members[0])))] * len(members)  # even where a clock change repeats a label
    dates, timed = dates_of(members)
    indexes = [{date: at for at, date in enumerate(own)} for own in dates]
    shared = [date for date in indexes[0] if all(date in index for index in indexes)]
    places = [[index[date] for date in shared] for index in indexes]
    spanned = max((at[-1] - at[0] + 1 for at in places), default=0) if shared else 0
    repeats = any(len(index) < len(member) for index, member in zip(indexes, members, strict=True))
    if timed and not shared:
        problem = f"the series' dates do not match: {_spans(members)}"
        raise SeriesError("series", None, "series with dates in common", problem=problem)
    disordered = repeats or any(at != sorted(at) for at in places)
    if not shared or disordered or len(shared) < (1 - _MOST_UNSHARED) * spanned:
        problem = f"the series' dates do not match: {_spans(members)}"
        raise SeriesError("series", None, "series of one frequency", problem=problem)
    first, last = (members[0].label(at + 1) for at in (places[0][0], places[0][-1]))
    if len(shared) < max(map(len, members)):
        text = f"The series' dates differ ({_spans(members)}). They are tested from {first} to {last}."
        notes.append(Note("shared-dates", text, warns=2 * len(shared) < max(map(len, members))))
    if spanned > len(shared):
        text = f"{spanned - len(shared)} dates inside that span, which some series lack, were left out."
        notes.append(Note("unshared-dates", text))
    return places


def _same_dates(one: Series, other: Series) -> bool:
    return len(one) == len(other) and all(one.label(at) == other.label(at) for at in range(1, len(one) + 1))


def _by_position(members: Sequence[Series], notes: list[str]) -> list[list[int]]:
    """Blanks that were trimmed still count, so the series must have been equally long."""
    if len({member.skipped + len(member) + member.cut for member in members}) > 1:
        problem = f"the series differ in length, and not all have dates to align them by: {_spans(members)}"
        raise SeriesError("series", None, "series of one length, or with dates", problem=problem)
    start, stop = max(one.skipped for one in members), min(one.skipped + len(one) for one in members)
    if start >= stop:
        problem = f"the series have no period in common: {_spans(members)}"
        raise SeriesError("series", None, "series that overlap", problem=problem)
    if any(len(member) > stop - start for member in members):
        text = f"The series are tested on the observations that all have, {start + 1} to {stop}."
        notes.append(Note("shared-dates", text))
    if any(member.labels is not None for member in members):
        undated = listed([brief(member.name) for member in members if member.labels is None], "and")
        text = f"For lack of dates, {undated} could only be aligned by position."
        notes.append(Note("aligned-by-position", text, warns=True))
    return [list(range(start - member.skipped, stop - member.skipped)) for member in members]


def _refuse_redundant(system: System) -> None:
    """A combination of the changes that is constant leaves no covariance matrix to invert."""
    changes, names = (
        np.diff(system.values / np.maximum(np.abs(system.values).max(axis=1), 1e-300)[:, None]),
        system.names,
    )
    if changes.shape[1] <= len(changes) + 1:
        return  # too short for any test, which will say so
    for name, row in zip(names, changes, strict=True):
        if np.ptp(row) <= 1e-13:
            shape = "is constant" if np.abs(row).max() <= 1e-13 else "is fitted perfectly by a straight line"
            raise SeriesError(
                "series", name, "series that vary at random", problem=f"series {brief(name)} {shape}"
            )
    centred = changes - changes.mean(axis=1, keepdims=True)
    factor = np.asarray(np.linalg.qr((centred / np.linalg.norm(centred, axis=1, keepdims=True)).T, mode="r"))
    for at in np.flatnonzero(np.abs(factor.diagonal()) < _LEAST_OWN_VARIATION)[:1]:
        weights = np.linalg.solve(factor[:at, :at], factor[:at, at])
        others = listed([brief(names[other]) for other in np.flatnonzero(np.abs(weights) > 1e-4)], "and")
        problem = f"series {brief(names[at])} is collinear with {others}, up to a constant or a trend"
        raise SeriesError(
            "series", names[at], "series that are not collinear: leave one out", problem=problem
        )

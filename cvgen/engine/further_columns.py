"""From the columns and dates that a user names, to the terms of a test on particular data."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.definition import Definition, Procedure, Routine
from cvgen.core.errors import InputError, SeriesError, brief
from cvgen.core.further_terms import (
    EXOG,
    Columns,
    Dated,
    Dates,
    FurtherSeries,
    GivenColumns,
    columns_of,
    counted,
    dated,
    names_series,
)
from cvgen.core.notes import Note
from cvgen.core.parsing import listed
from cvgen.core.registry import ROUTINES
from cvgen.core.series import FailedSeries, Series, System
from cvgen.core.specification import Specification
from cvgen.core.values import items_of
from cvgen.numerics.regression import LagRegression, standardise
from cvgen.numerics.terms import Terms
from cvgen.reading.inputs import split_series
from cvgen.reading.units import arranged

Members = Sequence[Series | FailedSeries]

# Dickey and Fuller's 5% point with a constant. A column that cannot pass it may be a walk.
_STATIONARY_BELOW = -2.86
_FEWEST_TO_JUDGE = 20


def named_columns(routine: Routine, options: Mapping[str, Any]) -> tuple[list[str], list[str]]:
    """The data's columns that options name, and those among them that logarithms and differences skip."""
    named = {
        name: option.numbers
        for key, option in routine.options_on_data.items()
        if names_series(option)
        for name in _names(options.get(key))
    }
    return list(named), [name for name, kind in named.items() if isinstance(kind, GivenColumns)]


def pieces_for(
    routine: Routine, found: Members, options: Mapping[str, Any]
) -> tuple[Members, dict[str, Any]]:
    """The data in the routine's shape, less the columns that its options name; and the options with those."""
    rest, settled = list(found), dict(options)
    joining: list[Series | FailedSeries] = []
    for key, option in routine.options_on_data.items():
        if not names_series(option) or options.get(key) is None:
            continue
        settled[key] = taken = _columns_from(key, options[key], rest)
        rest = [member for member in rest if not any(member is column for column in taken)]
        if isinstance(option.numbers, FurtherSeries):
            joining += taken
            settled[key] = counted(list(dict.fromkeys(map(_called, taken))))
    if found and not rest:
        raise SeriesError("series", None, "a series to test", problem="the options name every column")
    if routine.data.several_variables and not routine.data.several_units:
        rest = [stochastic(member, routine) for member in (*rest, *joining)]
        if len(rest) == 1 and options.get("break_at") is not None and "break_at" in routine.option_names:
            return [_as_system(rest[0])], settled
    return arranged(routine.data, rest), settled


def stochastic(member: Series | FailedSeries, routine: Routine) -> Series | FailedSeries:
    """A dummy or a trend fails here. Counted as a series, it would make cointegration appear."""
    if isinstance(member, FailedSeries) or len(member) < _FEWEST_TO_JUDGE // 2:
        return member
    kind = _deterministic_kind(member.values)
    if kind is None:
        return member
    takers = [
        one for one in ROUTINES.values() if EXOG.name in one.option_names and one.data.several_variables
    ]
    parts = {test for one in takers if isinstance(one, Procedure) for test in one.tests}
    way = f"--exog {brief(_called(member))} (exog in Python), which holds it fixed"
    if EXOG.name not in routine.option_names:
        others = listed([one.id for one in takers if one.id not in parts], "and")
        way = f"the other series alone; {others} can take it as --exog"
    problem = f"series {brief(member.name)} is {kind}, and not a series that varies at random"
    refusal = SeriesError("series", member.name, way, problem=problem)
    return FailedSeries(member.name, refusal, member.unit, member.variable)


def _deterministic_kind(values: Floats) -> str | None:
    levels = np.unique(values)
    if len(levels) < 3:
        return "a dummy" if len(levels) == 2 else None  # a constant is refused as such
    bends = np.count_nonzero(np.abs(np.diff(values, 2)) > 1e-12 * np.abs(values).max())
    return (
        None
        if bends > 2
        else "a broken trend"
        if bends
        else "a plain trend, fitted perfectly by a straight line"
    )


def _as_system(member: Series | FailedSeries) -> Series | FailedSeries:
    if isinstance(member, FailedSeries):
        return member
    named = replace(member, name=member.name or "y")
    fields: dict[str, Any] = {
        "values": member.values[None],
        "name": named.display_name,
        "transformations": (),
    }
    return System(**(vars(member) | fields), names=(named.display_name,))


def _names(value: object) -> list[str]:
    items = [value] if isinstance(value, str) else value if isinstance(value, list | tuple) else []
    return [] if isinstance(value, Columns) else [item for item in items if isinstance(item, str)]


def _called(member: Series | FailedSeries) -> str:
    return (member.variable if member.unit else None) or member.name or ""


def _columns_from(key: str, value: Any, members: Members) -> list[Series | FailedSeries]:
    if isinstance(value, Columns):
        value = dict(zip(value.labels, value.values.T, strict=True))
    if not (names := _names(value)):
        try:
            found = split_series(_with_numbers(value))
        except SeriesError as refusal:
            raise InputError(key, value, GivenColumns.brief, problem=f"{key}: {refusal.problem}") from None
        return [
            replace(one, name=f"{key} {at}" if len(found) > 1 else key)
            if one.name in (None, f"series {at}")
            else one
            for at, one in enumerate(found, 1)
        ]
    known = list(dict.fromkeys(map(_called, members)))
    for name in names:
        if name not in known or names.count(name) > 1:
            allowed = f"each once, from {listed(list(map(brief, known[:20])))}" if any(known) else "an array"
            raise InputError(key, name, allowed)
    return [member for name in names for member in members if _called(member) == name]


def _with_numbers(value: Any) -> Any:
    """A dummy is often made by a comparison, and so is true or false."""
    if isinstance(value, Mapping):
        return {name: _with_numbers(column) for name, column in value.items()}
    if isinstance(value, list | tuple):
        return [_with_numbers(item) for item in value]
    if hasattr(value, "select_dtypes"):
        return value.astype(dict.fromkeys(value.select_dtypes("bool").columns, float))
    kind = str(getattr(value, "dtype", type(value).__name__)).lower()
    return (
        value if not kind.startswith("bool") else value.cast(float) if hasattr(value, "cast") else value * 1.0
    )


def terms_for(definition: Definition, series: Series, options: Mapping[str, Any]) -> dict[str, Any]:
    """The options that give dates or columns, as positions and rows of the values that are tested."""
    found: dict[str, Any] = {}
    for key, option in definition.accepted.items():
        if (value := options.get(key)) is None or isinstance(value, Dated | Columns):
            continue
        if isinstance(option.numbers, Dates):
            positions = [_position(key, date, series) for date in items_of(value)]
            found[key] = dated((at, series.label(at)) for at in positions)
        elif isinstance(option.numbers, GivenColumns):
            own = [one for one in _columns_from(key, value, ()) if one.unit in (None, series.unit)]
            if not own:
                raise InputError(key, None, "a column for each unit", problem=f"{key} has no {series.name}")
            rows = np.column_stack([_on_dates_of(series, key, column) for column in own])
            found[key] = columns_of(rows, list(map(_called, own)))
    return found


def _position(key: str, date: object, series: Series) -> int:
    try:
        return series.position(date)
    except InputError as refusal:
        problem = refusal.problem and refusal.problem.replace(refusal.field, key, 1)
        raise InputError(key, date, refusal.allowed, problem=problem) from None


def _on_dates_of(series: Series, key: str, column: Series | FailedSeries) -> Floats:
    """By date where both have dates, and otherwise by position in the data as they were given."""
    if isinstance(column, FailedSeries):
        raise column.named_error()
    subject, tested = f"{key} column {brief(column.name)}", range(1, len(series) + 1)
    if series.labels is not None and column.labels is not None:
        labels = [column.label(at) for at in range(1, len(column) + 1)]
        wanted = [series.label(at) for at in tested]
        index = {label: at for at, label in enumerate(labels)}
        places = (
            np.arange(len(labels)) if labels == wanted else np.array([index.get(one, -1) for one in wanted])
        )
    else:
        given, expected = (one.skipped + len(one) + one.cut for one in (column, series))
        if given != expected:
            problem = f"{subject} has {given} values, and no dates to align them by"
            raise SeriesError(key, given, f"{expected} values, or dates on both", problem=problem)
        places = np.arange(len(series)) + series.skipped - column.skipped
    if (lacking := np.flatnonzero((places < 0) | (places >= len(column)))).size:
        problem = f"{subject} has no value at {series.label(int(lacking[0]) + 1)}"
        allowed = "a value at every date tested; --start and --end shorten the sample"
        raise SeriesError(key, column.name, allowed, problem=problem)
    return column.values[places]


def wandering_columns(spec: Specification) -> Iterator[Note]:
    """Holding a walk fixed ignores that it was drawn at random too."""
    for key, value in spec.family_options:
        for name, column in (
            zip(value.labels, value.values.T, strict=True) if isinstance(value, Columns) else ()
        ):
            if _looks_like_a_walk(column):
                yield Note(
                    "column-wanders",
                    f"{brief(name)} in {key} looks like a random walk, but the null holds it fixed and "
                    "unrelated to the errors. An I(1) regressor belongs among the series, or in Johansen's "
                    "weakly_exogenous.",
                    warns=True,
                )


def _looks_like_a_walk(column: Floats) -> bool:
    bends = np.abs(np.diff(column, 2)) > 1e-12 * np.abs(column).max()
    if len(column) < _FEWEST_TO_JUDGE or bends.mean() < 0.5 or len(np.unique(column)) < 4:
        return False
    try:
        fit = LagRegression.fit(standardise(column, centre=True), Terms("c").columns(len(column)), 1)
    except SeriesError:  # a polynomial or a sine, which its own past fits perfectly
        return False
    return fit.t_ratio > _STATIONARY_BELOW and fit.ssr > 1e-3 * float(fit.factor[:, -1] @ fit.factor[:, -1])

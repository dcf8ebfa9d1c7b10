"""A user's series: checked numbers, with the labels and notes that results quote."""

from __future__ import annotations

import datetime
import math
import numbers
import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.errors import FileError, InputError, SeriesError, brief
from cvgen.core.notes import Note

_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_ORDINALS = {1: "First", 2: "Second", 3: "Third"}


@dataclass(frozen=True, eq=False)
class Series:
    """Finite values, oldest first. `skipped` and `cut` count blanks trimmed from the start and the end."""

    values: Floats
    labels: Sequence[Hashable] | None = None
    name: str | None = None
    notes: tuple[str, ...] = ()
    skipped: int = 0
    transformations: tuple[str, ...] = ()  # "log" and "diff", in the order taken
    cut: int = 0
    # Its place in a panel, where the data say which unit and which variable it is.
    unit: str | None = None
    variable: str | None = None

    def __len__(self) -> int:
        return int(self.values.shape[-1])

    @property
    def differences(self) -> int:
        return self.transformations.count("diff")

    @property
    def display_name(self) -> str:
        """The name with what was done to the values, such as Δ log cpi."""
        return transformed_name(self.name or "series", self.transformations)

    def label(self, position: int) -> str:
        """The user's name for a position counted from 1: its date, or its place in their input."""
        if self.labels is None:
            return str(position + self.skipped)
        return label_text(self.labels[position - 1])

    def position(self, label: object) -> int:
        """The position, counted from 1, that `break_at` names by number or by label."""
        number = _whole_number(label)
        by_count = None if number is None else number - self.skipped
        if by_count is not None and not 1 <= by_count <= len(self):
            by_count = None
        by_label = self._find(label)
        if by_label is not None and by_count is not None and by_label != by_count:
            raise InputError(
                "break_at",
                label,
                "a series without these labels, so that the number can only be a position",
                problem=f"break_at = {brief(label)} is both a position and the label of position {by_label}",
            )
        position = by_label or by_count
        if position is None:
            span = f"a position from {self.skipped + 1} to {self.skipped + len(self)}"
            if self.labels is not None:
                span += f" or a label from {self.label(1)} to {self.label(len(self))}"
            raise InputError("break_at", label, span)
        return position

    def section(self, first: int, last: int) -> Series:
        """Positions `first` to `last`, counted from 1, under their own labels."""
        labels = None if self.labels is None else self.labels[first - 1 : last]
        values = self.values[first - 1 : last]
        return replace(self, values=values, labels=labels, notes=(), skipped=self.skipped + first - 1)

    def transformed(self, *, log: bool, diff: int) -> Series:
        """Logarithms first, then differences `diff` times."""
        series = self.log() if log else self
        for _ in range(diff):
            series = series.diff()
        return series

    def log(self) -> Series:
        """Natural logarithms."""
        if (bad := np.flatnonzero(self.values <= 0)).size:
            raise self.refusal(int(bad[0]), "positive values, to take logarithms")
        notes, steps = (
            (*self.notes, Note("logarithms", "Natural logarithms taken.")),
            (*self.transformations, "log"),
        )
        return replace(self, values=np.log(self.values), notes=notes, transformations=steps)

    def diff(self) -> Series:
        """First differences, each under the later of its two labels."""
        if len(self) < 2:
            raise SeriesError("series", self.values.tolist(), "at least two values, to take differences")
        # Differences of differences share one note.
        again = self.notes[-1:] == (_differences_note(self.differences),)
        notes = (
            *self.notes[: -1 if again else None],
            _differences_note(self.differences + 1 if again else 1),
        )
        later, steps = self.section(2, len(self)), (*self.transformations, "diff")
        return replace(later, values=np.diff(self.values), notes=notes, transformations=steps)

    def _find(self, label: object) -> int | None:
        if self.labels is None:
            return None
        names = list(map(label_text, self.labels))
        text = label_text(label).strip()
        if text in names:
            return names.index(text) + 1
        # A month or a year names a day, if the series has just one in it.
        within = [at for at, name in enumerate(names, 1) if name.startswith(f"{text}-")]
        return within[0] if len(within) == 1 and re.fullmatch(r"\d{4}(-\d\d)?", text) else None

    def refusal(self, index: int, allowed: str) -> SeriesError:
        """The error for the value at an index counted from 0."""
        value = float(self.values[index])
        where = f"position {self.skipped + index + 1}"
        if self.labels is not None:
            where += f" ({brief(self.label(index + 1))})"
        subject = "the series" if self.name is None else f"series {brief(self.name)}"
        found = "a missing value" if math.isnan(value) else f"the value {value:g}"
        return SeriesError("series", value, allowed, problem=f"{subject} has {found} at {where}")


@dataclass(frozen=True, eq=False)
class System(Series):
    """Several series on the same dates, one in each row of `values`."""

    names: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Panel(System):
    """Units that may differ in length; `values` pads the shorter ones with NaN.

    `places` gives each unit's dates as positions in a calendar of them all. With several variables each
    member is a `System`, and `values` holds the first unit's rows, then the second's, and so on.
    """

    members: tuple[Series, ...] = ()
    places: tuple[Integers, ...] = ()


@dataclass(frozen=True)
class FailedSeries:
    """Stands in the place of a series that cannot be read or tested."""

    name: str | None
    error: InputError
    unit: str | None = None
    variable: str | None = None
    # After a gap, the time and the label from which the series runs unbroken.
    resumes: tuple[float, str] | None = None

    def named_error(self) -> InputError:
        """The error, with the series' name unless it already has it."""
        error = self.error
        if self.name is None or brief(self.name) in str(error):
            return error
        problem = error.problem or f"{error.field} = {brief(error.value)} is not allowed"
        kind = type(error) if isinstance(error, SeriesError | FileError) else InputError
        return kind(error.field, error.value, error.allowed, problem=f"series {brief(self.name)}: {problem}")

    def to_dict(self) -> dict[str, Any]:
        return {"name": self.name, "error": str(self.error)}


def transformed_name(name: str, transformations: Sequence[str]) -> str:
    for step, repeats in groupby(transformations):
        times = len(list(repeats))
        power = str(times).translate(_SUPERSCRIPTS) if times > 1 else ""
        name = f"Δ{power} {name}" if step == "diff" else "log " * times + name
    return name


def _differences_note(order: int) -> str:
    return Note(
        "differences",
        f"{_ORDINALS[order]} differences taken."
        if order in _ORDINALS
        else f"Differences taken {order} times.",
    )


def label_text(label: object) -> str:
    if isinstance(label, np.datetime64):
        label = label.astype("datetime64[us]").item()
    if isinstance(label, datetime.datetime) and str(label)[10:19] == " 00:00:00" and not label.microsecond:
        return label.date().isoformat()
    if isinstance(label, tuple):
        return " ".join(map(label_text, label))
    return str(label).removesuffix(".0") if isinstance(label, float) else str(label)


def _whole_number(value: object) -> int | None:
    if isinstance(value, str):
        return int(value) if value.strip().isdecimal() and len(value) < 20 else None
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return int(value) if isinstance(value, numbers.Integral) and not isinstance(value, bool) else None

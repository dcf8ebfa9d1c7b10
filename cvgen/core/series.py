"""A user's series: checked numbers, with the labels and notes that results quote."""

from __future__ import annotations

import datetime
import math
import numbers
import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.errors import InputError, SeriesError, brief


@dataclass(frozen=True, eq=False)
class Series:
    """Finite values, oldest first. `skipped` counts the blanks trimmed from the start."""

    values: Floats
    labels: Sequence[Hashable] | None = None
    name: str | None = None
    notes: tuple[str, ...] = ()
    skipped: int = 0

    def __len__(self) -> int:
        return len(self.values)

    def label(self, position: int) -> str:
        """The user's name for a position counted from 1: its date, or its place in their input."""
        if self.labels is None:
            return str(position + self.skipped)
        return _as_text(self.labels[position - 1])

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
        return Series(self.values[first - 1 : last], labels, self.name, (), self.skipped + first - 1)

    def transformed(self, *, log: bool, diff: bool) -> Series:
        """Logarithms first, then differences."""
        series = self.log() if log else self
        return series.diff() if diff else series

    def log(self) -> Series:
        """Natural logarithms."""
        if (bad := np.flatnonzero(self.values <= 0)).size:
            raise self._refusal(int(bad[0]), "positive values, to take logarithms")
        return replace(self, values=np.log(self.values), notes=(*self.notes, "Natural logarithms taken."))

    def diff(self) -> Series:
        """First differences, each under the later of its two labels."""
        if len(self) < 2:
            raise SeriesError("series", self.values.tolist(), "at least two values, to take differences")
        later = self.section(2, len(self))
        return replace(later, values=np.diff(self.values), notes=(*self.notes, "First differences taken."))

    def _find(self, label: object) -> int | None:
        if self.labels is None:
            return None
        names = list(map(_as_text, self.labels))
        text = _as_text(label).strip()
        if text in names:
            return names.index(text) + 1
        # A month or a year names a day, if the series has just one in it.
        within = [at for at, name in enumerate(names, 1) if name.startswith(f"{text}-")]
        return within[0] if len(within) == 1 and re.fullmatch(r"\d{4}(-\d\d)?", text) else None

    def _refusal(self, index: int, allowed: str) -> SeriesError:
        value = float(self.values[index])
        where = f"position {self.skipped + index + 1}"
        if self.labels is not None:
            where += f" ({brief(self.label(index + 1))})"
        subject = "the series" if self.name is None else f"series {brief(self.name)}"
        found = "a missing value" if math.isnan(value) else f"the value {value:g}"
        return SeriesError("series", value, allowed, problem=f"{subject} has {found} at {where}")


def _as_text(label: object) -> str:
    if isinstance(label, np.datetime64):
        label = label.astype("datetime64[us]").item()
    if isinstance(label, datetime.datetime) and str(label)[10:19] == " 00:00:00" and not label.microsecond:
        return label.date().isoformat()
    if isinstance(label, tuple):
        return " ".join(map(_as_text, label))
    return str(label).removesuffix(".0") if isinstance(label, float) else str(label)


def _whole_number(value: object) -> int | None:
    if isinstance(value, str):
        return int(value) if value.strip().isdecimal() and len(value) < 20 else None
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return int(value) if isinstance(value, numbers.Integral) and not isinstance(value, bool) else None

"""Which dates of a panel's calendar each unit has. A null depends on that, so a specification holds it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from cvgen.core.arrays import Integers
from cvgen.core.errors import InputError
from cvgen.core.options import Option
from cvgen.core.registry import TESTS
from cvgen.core.series import Panel, Series
from cvgen.core.specification import Specification

# The columns of `unit_table`. A unit's values are those at START..STOP - 1, counted from 0.
START, STOP, TOP = range(3)
_GROUP = "([0-9]{1,7})-([0-9]{1,7})x([0-9]{1,5})"


@dataclass(frozen=True)
class TextList:
    """Items that fit a pattern, with commas between them."""

    item: str
    brief: str
    annotation = "str"

    @property
    def description(self) -> str:
        return self.brief

    @property
    def schemas(self) -> list[dict[str, Any]]:
        return [{"type": "string", "pattern": f"^{self.item}(,{self.item})*$"}]

    def read(self, value: object) -> Any:
        items = value.replace(" ", "").split(",") if isinstance(value, str) else [""]
        return ",".join(items) if all(re.fullmatch(self.item, item) for item in items) else None


SPANS = Option(
    "spans",
    "In an unbalanced panel, the first and last observation of each group of units, and how many it has",
    numbers=TextList(_GROUP, "text such as 1-40x9,29-40x1"),
)


def groups_of(spec: Specification) -> list[tuple[int, int, int]]:
    """Each group's start, stop and number of units."""
    if (text := spec.option("spans")) is None:
        return [(0, spec.length, spec.option("units"))]
    return [(int(first) - 1, int(last), int(count)) for first, last, count in re.findall(_GROUP, text)]


def check_spans(spec: Specification) -> None:
    groups, units = groups_of(spec), spec.option("units")
    within = all(0 <= start < stop <= spec.nobs and count for start, stop, count in groups)
    if not within or sum(count for *_, count in groups) != units:
        allowed = f"spans within 1-{spec.nobs}, whose counts add up to the {units} units"
        raise InputError("spans", spec.option("spans"), allowed)


def length_for_lags(spec: Specification, lags: int) -> int:
    """Of the unit that limits the lags: the shortest, unless a search can end sooner in short units."""
    if spec.option("spans") is None:
        return spec.length
    lengths = [stop - start for start, stop, _ in groups_of(spec)]
    return max(lengths) if lags and isinstance(spec.lags, str) else min(lengths)


def as_balanced(spec: Specification, nobs: int) -> Specification:
    return replace(spec, nobs=nobs, family_options=tuple(o for o in spec.family_options if o[0] != "spans"))


@lru_cache(maxsize=16)
def unit_table(spec: Specification) -> Integers:
    """A row for each unit. In a shorter unit a lag search ends where a third of its length is left free."""
    groups, freedom, rows = groups_of(spec), TESTS[spec.test].statistic.freedom, []
    longest = max(stop - start for start, stop, _ in groups)
    for start, stop, count in groups:
        own, top = as_balanced(spec, stop - start), spec.top_lag
        while top and isinstance(spec.lags, str) and longest > own.nobs > 3 * freedom(own, top):
            top -= 1
        rows += [(start, stop, top)] * count
    return np.array(rows, np.int64)


def spans_of(panel: Panel) -> list[tuple[int, int]]:
    """Each unit's start and stop, in a calendar that begins with the earliest of them."""
    origin = min(int(places[0]) for places in panel.places)
    return [(int(places[0]) - origin, int(places[-1]) + 1 - origin) for places in panel.places]


def panel_options(data: Series, options: Mapping[str, Any]) -> dict[str, Any]:
    """The options that the data settle. Rows that are no `Panel` stand for so many units."""
    if not isinstance(data, Panel):
        return {"units": len(data.values)}
    groups = sorted(Counter(spans_of(data)).items())
    if len(groups) == 1:
        return {"units": len(data.members)}
    return {
        "units": len(data.members),
        "nobs": max(stop for (_, stop), _ in groups),
        "spans": ",".join(f"{start + 1}-{stop}x{count}" for (start, stop), count in groups),
    }

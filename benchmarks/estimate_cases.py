"""Ordinary and extreme requests for every routine in the registry, sized by their own estimates."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from scipy.signal import lfilter

from cvgen.core.definition import Definition, Routine
from cvgen.core.errors import InputError
from cvgen.core.options import MOST_VARIABLES
from cvgen.core.series import Series
from cvgen.reading.units import arranged

_ORDINARY_LENGTH = 150  # which every test takes
_LENGTHS = (60, 120, 250, 500, 1000, 2000, 4000, 8000, 16_000, 32_000, 64_000, 125_000, 250_000)
_MOST_VALUES = 1_000_000  # about what the largest body holds
# Each is tried wherever the routine takes it, for a series of the given length.
_EXTREMES: dict[str, Callable[[int], dict[str, Any]]] = {
    "many lags": lambda nobs: {"lags": nobs // 20},
    "long lag search": lambda nobs: {"lags": "aic", "max_lags": nobs // 20},
    "lags at each date": lambda nobs: {"lags": "aic", "lag_search": "each-date"},
    "many frequencies": lambda nobs: {"frequency": "auto", "max_frequency": min(nobs // 5, 100)},
    "many seasons": lambda nobs: {"seasonal": 52},
}


@dataclass(frozen=True)
class Case:
    routine: Routine
    name: str
    nobs: int
    variables: int = 3
    units: int = 10
    extreme: dict[str, Any] = field(default_factory=dict)

    @property
    def shape(self) -> tuple[int, int, int]:
        data = self.routine.data
        return (
            self.units if data.several_units else 1,
            self.variables if data.several_variables else 1,
            self.nobs,
        )

    @property
    def options(self) -> dict[str, Any]:
        own = self.routine.arguments.options if isinstance(self.routine, Definition) else {}
        needed = {"break_at": self.nobs // 2, "period": 12}
        return {name: value for name, value in needed.items() if own.get(name, "") is None} | self.extreme

    def data(self) -> Series:
        """Walks with some serial correlation, so that a search chooses a lag or two."""
        shocks = np.random.default_rng(self.nobs).standard_normal(self.shape)
        walks = lfilter([1], [1, -0.4], shocks).cumsum(axis=-1)
        series = [
            Series(values, name=f"u{unit} v{variable}", unit=f"u{unit}", variable=f"v{variable}")
            for unit, system in enumerate(walks)
            for variable, values in enumerate(system)
        ]
        (piece,) = arranged(self.routine.data, series)
        assert isinstance(piece, Series)
        return piece


def cases(routine: Routine, seconds: Callable[[Case], float], budget: float) -> Iterator[Case]:
    """Each extreme case has the longest series for which `seconds` stays within the budget."""
    ordinary = Case(routine, "ordinary", _ORDINARY_LENGTH)
    yield ordinary
    ladders = [[replace(ordinary, name="long", nobs=nobs) for nobs in _LENGTHS]]
    ladders += [
        [replace(ordinary, name=name, nobs=nobs, extreme=options(nobs)) for nobs in _LENGTHS]
        for name, options in _EXTREMES.items()
        if set(options(1)) <= set(routine.option_names)
    ]
    if not routine.data.is_one_series:
        wide = {"units": 200} if routine.data.several_units else {"variables": MOST_VARIABLES}
        ladders.append([replace(ordinary, name="many series", nobs=nobs, **wide) for nobs in _LENGTHS])  # type: ignore[arg-type]
    for ladder in ladders:
        if longest := _longest_within(ladder, seconds, budget):
            yield longest


def _longest_within(ladder: list[Case], seconds: Callable[[Case], float], budget: float) -> Case | None:
    found = None
    for case in ladder:
        if np.prod(case.shape) > _MOST_VALUES:
            break
        with suppress(InputError):  # too short for these options
            if seconds(case) > budget and found:
                break
            found = case
    return found

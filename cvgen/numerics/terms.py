"""Deterministic terms: polynomial trends, Fourier waves, and their removal from a series."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, wraps
from typing import Any, TypeVar, cast

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.specification import AUTO, Specification

Frequencies = tuple[float, ...]

_POWERS = {"n": 0, "c": 1, "ct": 2, "ctt": 3}
_LONGEST_REMEMBERED = 2000
CASE_TRENDS = {1: "n", 2: "c", 3: "c", 4: "ct", 5: "ct"}
# The column of the term that belongs to the level relation.
RESTRICTED_TERM = {2: 0, 4: 1}

_Method = TypeVar("_Method", bound=Callable[..., Any])


def _remembered_when_short(method: _Method) -> _Method:
    """Tests are often run on many series of one length; long ones would hold too much memory."""
    remembered = lru_cache(maxsize=128)(method)

    @wraps(method)
    def choose(self: object, nobs: int, **more: int) -> Any:
        return (remembered if nobs <= _LONGEST_REMEMBERED else method)(self, nobs, **more)

    return cast("_Method", choose)


def _read_only(array: Floats) -> Floats:
    array.flags.writeable = False
    return array


def frequency_sets(frequency: float | str | None, max_frequency: int | None) -> tuple[Frequencies, ...]:
    """The sets of frequencies that compete: one, unless the frequency is searched for."""
    if frequency is None:
        return ((),)
    if frequency == AUTO:
        return tuple((k,) for k in range(1, (max_frequency or 0) + 1))
    if isinstance(frequency, str):
        return (tuple(range(1, int(frequency.removeprefix("1-")) + 1)),)
    return ((frequency,),)


@dataclass(frozen=True)
class Terms:
    """A polynomial trend, a sine and a cosine at each frequency, and seasons of a period."""

    trend: str
    frequencies: Frequencies = ()
    seasons: int | None = None

    def __len__(self) -> int:
        return _POWERS[self.trend] + 2 * len(self.frequencies) + (self.seasons or 1) - 1

    @property
    def frequency(self) -> float | str | None:
        """The frequencies as the `frequency` option spells them."""
        if len(self.frequencies) > 1:
            return f"1-{len(self.frequencies)}"
        return self.frequencies[0] if self.frequencies else None

    @_remembered_when_short
    def columns(self, nobs: int, *, ahead: int = 0) -> Floats:
        """One row for each t = 1..T, or for t + `ahead`. Time is centred and scaled by T."""
        time = np.arange(1 + ahead, nobs + 1 + ahead) / nobs
        columns = np.empty((len(self), nobs))
        powers = _POWERS[self.trend]
        for power in range(powers):
            columns[power] = (time - 0.5) ** power
        for index, frequency in enumerate(self.frequencies):
            columns[powers + 2 * index] = np.sin(2 * np.pi * frequency * time)
            columns[powers + 2 * index + 1] = np.cos(2 * np.pi * frequency * time)
        if period := self.seasons:
            # Waves span the centred dummies, and unlike them stay well conditioned.
            angles = np.outer(np.arange(2, period + 1) // 2, np.arange(1 + ahead, nobs + 1 + ahead) % period)
            quarter_turns = np.arange(period - 1)[:, None] % 2 * np.pi / 2
            columns[1 - period :] = np.cos(2 * np.pi * angles / period - quarter_turns)
        return _read_only(columns.T)


def candidate_terms(spec: Specification) -> tuple[Terms, ...]:
    """With a `case`, its trend in full, whether or not the last term is restricted."""
    trend, seasons = spec.trend or CASE_TRENDS[spec.option("case")], spec.option("seasonal")
    return tuple(
        Terms(trend, chosen, seasons) for chosen in frequency_sets(spec.frequency, spec.max_frequency)
    )


def terms_at(spec: Specification, frequency: float | str | None = None) -> Terms:
    """The test's terms once its frequency, if it has one, is settled."""
    return Terms(spec.trend, frequency_sets(frequency, None)[0], spec.option("seasonal"))


@dataclass(frozen=True)
class Detrending:
    """Subtract terms whose coefficients come from data quasi-differenced at `root`.

    A root of 0 is OLS, 1 + c/T is GLS detrending, and 1 is the LM tests' fit to differences.
    """

    terms: Terms
    root: float = 0.0

    @_remembered_when_short
    def operator(self, nobs: int) -> tuple[Floats, Floats]:
        """Matrices Z and W, a column a term, such that the detrended series is y - Z W' y."""
        columns = self.terms.columns(nobs)
        quasi = columns.copy()
        quasi[1:] -= self.root * columns[:-1]
        basis, triangle = np.linalg.qr(quasi)
        weights = basis.copy()
        weights[:-1] -= self.root * basis[1:]
        return _read_only(columns @ np.linalg.inv(triangle)), _read_only(weights)

    def __call__(self, y: Floats) -> Floats:
        columns, weights = self.operator(len(y))
        residuals = y - columns @ (weights.T @ y)
        # A second pass removes the rounding that a steep trend leaves behind.
        return residuals - columns @ (weights.T @ residuals)


def logistic(x: Floats) -> Floats:
    """1 / (1 + exp(-x)), in a form that cannot overflow."""
    return 0.5 + 0.5 * np.tanh(0.5 * x)

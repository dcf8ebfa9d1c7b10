"""Deterministic terms: trends, Fourier terms, seasons and the user's columns; and their removal."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache, wraps
from typing import Any, Literal, TypeVar, cast

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.further_terms import Columns
from cvgen.core.specification import AUTO, Specification

Frequencies = tuple[float, ...]

_POWERS = {"n": 0, "c": 1, "ct": 2, "ctt": 3}
_LONGEST_REMEMBERED = 2000
# Kernels square this share of a column, and must keep some digits.
_LEAST_OWN_PART = 1e-5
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
class Fixed:
    """A term of the user's own: a dummy at a date, or column number `at` of those given."""

    kind: Literal["step", "impulse", "slope", "given"]
    at: int
    name: str = field(compare=False)
    option: str = field(compare=False)
    given: Columns | None = None
    # Whether it belongs to the relation among the levels.
    restricted: bool = False

    def values(self, nobs: int) -> Floats:
        if self.given is not None:
            return self.given.values[:, self.at]
        since = np.arange(1.0, nobs + 1) - self.at
        if self.kind == "slope":
            return np.maximum(since, 0)
        return np.asarray(since > 0 if self.kind == "step" else since == 0, np.float64)

    def scale(self, nobs: int) -> float:
        """What `Terms.columns` divides it by."""
        return float(np.abs(self.values(nobs)).max()) or 1.0


@dataclass(frozen=True)
class Terms:
    """A polynomial trend, a sine and a cosine at each frequency, seasons of a period, and further terms."""

    trend: str
    frequencies: Frequencies = ()
    seasons: int | None = None
    further: tuple[Fixed, ...] = ()

    def __len__(self) -> int:
        return _POWERS[self.trend] + 2 * len(self.frequencies) + (self.seasons or 1) - 1 + len(self.further)

    def restricted(self, case: int | None) -> list[int]:
        """The columns that belong to the relation among the levels."""
        own = (at for at, term in enumerate(self.further, len(self) - len(self.further)) if term.restricted)
        return [*([RESTRICTED_TERM[case]] if case in RESTRICTED_TERM else []), *own]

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
        powers, own = _POWERS[self.trend], len(self) - len(self.further)
        for power in range(powers):
            columns[power] = (time - 0.5) ** power
        for index, frequency in enumerate(self.frequencies):
            columns[powers + 2 * index] = np.sin(2 * np.pi * frequency * time)
            columns[powers + 2 * index + 1] = np.cos(2 * np.pi * frequency * time)
        if period := self.seasons:
            # Waves span the centred dummies, and unlike them stay well conditioned.
            angles = np.outer(np.arange(2, period + 1) // 2, np.arange(1 + ahead, nobs + 1 + ahead) % period)
            quarter_turns = np.arange(period - 1)[:, None] % 2 * np.pi / 2
            columns[own + 1 - period : own] = np.cos(2 * np.pi * angles / period - quarter_turns)
        for index, term in enumerate(self.further, own):  # these are never moved ahead
            columns[index] = term.values(nobs) / term.scale(nobs)
        return _read_only(columns.T)


def candidate_terms(spec: Specification, lags: int | None = None) -> tuple[Terms, ...]:
    """With a `case`, its trend in full, whether or not the last term is restricted.

    Known breaks bring impulses for each of the `lags`, which are by default the longest.
    """
    trend, seasons = spec.trend or CASE_TRENDS[spec.option("case")], spec.option("seasonal")
    further = tuple(_further(spec, spec.top_lag if lags is None else lags)) if spec.has_fixed_columns else ()
    sets = frequency_sets(spec.frequency, spec.max_frequency)
    return tuple(Terms(trend, chosen, seasons, further) for chosen in sets)


def _further(spec: Specification, lags: int) -> Iterator[Fixed]:
    for at, date in _labelled(spec.known_breaks):
        # Johansen, Mosconi and Nielsen's terms, which free the statistic of the break's size.
        in_trend = spec.option("case") == 4
        if in_trend:
            yield Fixed("slope", at, f"slope change after {date}", "break_at", restricted=True)
        yield Fixed("step", at, f"level shift after {date}", "break_at", restricted=not in_trend)
        for later in range(1, lags + 2):
            yield Fixed("impulse", at + later, f"impulse {later} after {date}", "break_at")
    for at, date in _labelled(spec.option("step_at")):
        yield Fixed("step", at, f"step after {date}", "step_at")
    for at, date in _labelled(spec.option("impulse_at")):
        yield Fixed("impulse", at, f"impulse at {date}", "impulse_at")
    for option in ("exog", "restricted"):
        given = spec.option(option)
        for at, name in enumerate(given.labels if given else ()):
            yield Fixed("given", at, name, option, given, option == "restricted")


def _labelled(dates: Any) -> Iterable[tuple[int, str]]:
    return zip(dates, dates.labels, strict=True) if dates else ()


def first_redundant(terms: Terms, nobs: int, presample: int) -> tuple[int, list[int]] | None:
    """The first column that adds nothing on the rows after `presample`, and those that reproduce it."""
    columns = terms.columns(nobs)[presample:]
    if not terms.further or len(columns) <= len(terms):  # too short for any test, which will say so
        return None
    lengths = np.linalg.norm(columns, axis=0)
    factor = np.asarray(np.linalg.qr(columns / np.where(lengths > 0, lengths, 1), mode="r"))
    for at in np.flatnonzero(np.abs(factor.diagonal()) < _LEAST_OWN_PART).tolist():
        weights = np.linalg.solve(factor[:at, :at], factor[:at, at])
        return at, np.flatnonzero(np.abs(weights) > 1e-4).tolist()
    return None


def terms_at(spec: Specification, frequency: float | str | None = None) -> Terms:
    """The test's terms once its frequency, if it has one, is settled."""
    further = tuple(_further(spec, spec.top_lag))
    return Terms(spec.trend, frequency_sets(frequency, None)[0], spec.option("seasonal"), further)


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

"""The process that an experiment draws its series from, and the options that describe it."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.errors import InputError
from cvgen.core.options import Option
from cvgen.core.parsing import as_number, between, whole

WAVE_PARTS = ("wave_frequency", "wave_sine", "wave_cosine")
_CHANGE_SIZES = ("level_change", "slope_change")
_CHANGE_DATES = ("change_at", "change_fraction")


@dataclass(frozen=True, kw_only=True)
class Process:
    """y_t = intercept + slope t + wave + change + x_t, for t = 1..nobs.

    x_t = ar x_{t-1} + u_t and u_t = error_ar u_{t-1} + e_t + error_ma e_{t-1}, all zero at t = 0.
    The innovations e_t have variance 1.
    """

    nobs: int
    ar: float
    intercept: float = 0.0
    slope: float = 0.0
    wave_frequency: float = 1.0
    wave_sine: float = 0.0
    wave_cosine: float = 0.0
    level_change: float = 0.0
    slope_change: float = 0.0
    change_at: int = 0
    error_ar: float = 0.0
    error_ma: float = 0.0
    t_df: float = math.inf

    def terms(self) -> dict[str, Floats]:
        """The deterministic terms, each under the name of the option that sizes it."""
        time = np.arange(1.0, self.nobs + 1)
        angle = 2 * np.pi * self.wave_frequency * time / self.nobs
        since = np.maximum(time - self.change_at, 0)
        return {
            "intercept": np.full(self.nobs, self.intercept),
            "slope": self.slope * time,
            "wave_sine": self.wave_sine * np.sin(angle),
            "wave_cosine": self.wave_cosine * np.cos(angle),
            "level_change": self.level_change * np.sign(since),
            "slope_change": self.slope_change * since,
        }

    def without_trend(self, trend: str) -> Process:
        """Less the terms that a test with this trend is invariant to, which could only add rounding."""
        return replace(
            self,
            intercept=self.intercept if trend == "n" else 0.0,
            slope=self.slope if trend in ("n", "c") else 0.0,
        )


def _number(name: str, help: str, allowed: str, accepts: Callable[[float], bool]) -> Option:
    def parse(value: object) -> float:
        if not accepts(number := as_number(value)):
            raise InputError(name, value, allowed)
        return number

    return Option(name, help, parse)


def _finite(name: str, help: str) -> Option:
    return _number(name, help, "a finite number", math.isfinite)


PROCESS_OPTIONS = {
    option.name: option
    for option in (
        _finite("ar", "Autoregressive root; by default the test's null, 1 or 0."),
        _finite("intercept", "Level, in standard deviations of the innovations, as all sizes are."),
        _finite("slope", "Trend, or drift, a period."),
        _number(
            "wave_frequency",
            "Cycles of the wave in the sample; by default 1.",
            "a finite number above 0",
            lambda k: 0 < k < math.inf,
        ),
        _finite("wave_sine", "Coefficient of the wave's sine."),
        _finite("wave_cosine", "Coefficient of the wave's cosine."),
        _finite("level_change", "Size of an abrupt change in level."),
        _finite("slope_change", "Size of an abrupt change in slope."),
        Option(
            "change_at", "Last observation before the change, from 1.", lambda v: whole("change_at", v, 1)
        ),
        Option(
            "change_fraction",
            "Share of the sample before the change, in place of change_at; by default 0.5.",
            lambda v: between("change_fraction", v, 0, 1),
        ),
        Option("error_ar", "AR(1) coefficient of the errors.", lambda v: between("error_ar", v, -1, 1)),
        _number(
            "error_ma", "MA(1) coefficient of the errors.", "a number from -1 to 1", lambda ma: abs(ma) <= 1
        ),
        _number(
            "t_df",
            "Degrees of freedom of Student's t innovations; by default inf, which is Gaussian.",
            "a number above 2, so that the variance exists, or inf",
            lambda df: df > 2,
        ),
    )
}


def settle_process(nobs: int, given: Mapping[str, Any]) -> dict[str, Any]:
    """Parsed options, checked against each other and the length, with the defaults that come into play."""
    settled = dict(given)
    if _sized(given, WAVE_PARTS[1:], WAVE_PARTS[:1]):
        frequency = settled.setdefault("wave_frequency", 1.0)
        if frequency >= nobs / 2:
            raise InputError("wave_frequency", frequency, f"a frequency below T/2 = {nobs / 2:g}")
    if _sized(given, _CHANGE_SIZES, _CHANGE_DATES):
        if all(name in given for name in _CHANGE_DATES):
            allowed = "change_at or change_fraction, not both"
            raise InputError("change_fraction", given["change_fraction"], allowed)
        name = "change_at" if "change_at" in given else "change_fraction"
        if name == "change_fraction":
            settled["change_at"] = round(settled.setdefault(name, 0.5) * nobs)
        if not 1 <= settled["change_at"] < nobs:
            raise InputError(name, settled[name], f"a change after one of observations 1 to {nobs - 1}")
    return settled


def _sized(given: Mapping[str, Any], sizes: tuple[str, ...], dependants: tuple[str, ...]) -> bool:
    """Whether a term was given a size. Without one, its other options would do nothing."""
    if any(name in given for name in sizes):
        return True
    for name in dependants:
        if name in given:
            raise InputError(name, given[name], f"it only with {' or '.join(sizes)}")
    return False

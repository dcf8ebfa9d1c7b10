"""The series that the size study draws. numpy draws them, so they owe nothing to cvgen's generators."""

from __future__ import annotations

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from scipy.signal import lfilter

from cvgen.core.arrays import Floats

_BURN_IN = 100
_ROOT = Path(__file__).parents[1]
_DATA = (_ROOT / "benchmarks" / "data" / "nelson_plosser.csv", _ROOT / "examples" / "us_macro.csv")
_RATES = ("bnd", "unemp", "tbilrate")  # the others are taken in logarithms


@dataclass(frozen=True)
class Errors:
    """ARMA errors, their innovations, and what is added to the level, in innovation standard deviations."""

    ar: tuple[float, ...] = ()
    ma: tuple[float, ...] = ()
    innovations: str = "normal"
    # Pairs of a share of the sample and the standard deviation from there on.
    deviations: tuple[tuple[float, float], ...] = ()
    # Pairs of a share of the sample and a size.
    jumps: tuple[tuple[float, float], ...] = ()
    spikes: tuple[tuple[float, float], ...] = ()
    kinks: tuple[tuple[float, float], ...] = ()  # changes of slope
    seasons: tuple[float, ...] = ()
    wave: tuple[float, float] = (1, 0)  # frequency and amplitude
    # None stands for the null of the test.
    root: float | None = None

    def draw(self, rng: np.random.Generator, count: int, nobs: int, null_root: float) -> Floats:
        shocks = _innovations(self.innovations, rng, (count, _BURN_IN + nobs))
        deviation, added = np.ones(_BURN_IN + nobs), np.zeros(nobs)
        for share, size in self.deviations:
            deviation[(share > 0) * _BURN_IN + round(share * nobs) :] = size
        for share, size in self.jumps:
            added[round(share * nobs) :] += size
        for share, size in self.spikes:
            added[round(share * nobs)] += size
        for share, size in self.kinks:
            added += size * np.maximum(np.arange(1, nobs + 1) - round(share * nobs), 0)
        added += np.resize(self.seasons or (0.0,), nobs)
        added += self.wave[1] * np.sin(2 * np.pi * self.wave[0] * np.arange(1, nobs + 1) / nobs)
        errors = lfilter([1, *self.ma], [1, *np.negative(self.ar)], shocks * deviation)[:, _BURN_IN:]
        return np.asarray(lfilter([1], [1, -(null_root if self.root is None else self.root)], errors) + added)


def _innovations(kind: str, rng: np.random.Generator, shape: tuple[int, int]) -> Floats:
    if kind == "t5":
        return np.asarray(rng.standard_t(5, shape) * np.sqrt(3 / 5))
    if kind == "skewed":
        return np.asarray(rng.exponential(size=shape) - 1)
    shocks = rng.standard_normal(shape)
    if kind == "garch":
        variance = np.ones(shape[0])
        for column in shocks.T:
            column *= np.sqrt(variance)
            variance = 0.05 + 0.15 * column**2 + 0.8 * variance
    return shocks


@cache
def real_series() -> dict[str, Floats]:
    series = {}
    for path in _DATA:
        with path.open(encoding="utf-8", newline="") as file:
            names, *rows = csv.reader(file)
        for column, name in enumerate(names[1:], 1):
            values = np.array([float(row[column]) for row in rows if row[column]])
            series[f"{path.stem}/{name}"] = values if name in _RATES else np.log(values)
    return series


def shaped_like(name: str, rng: np.random.Generator, count: int, null_root: float) -> Floats:
    """An AR(2) fitted to a real series' demeaned differences, run on its residuals with random signs."""
    changes = np.diff(real_series()[name])
    changes -= changes.mean()
    past = np.column_stack([changes[1:-1], changes[:-2]])
    ar = np.linalg.lstsq(past, changes[2:], rcond=None)[0]
    residuals = changes[2:] - past @ ar
    errors = lfilter([1], [1, *-ar], residuals * rng.choice([-1.0, 1.0], (count, len(residuals))))
    return np.asarray(lfilter([1], [1, -null_root], errors))

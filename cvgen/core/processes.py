"""The processes that nulls are drawn from: Gaussian ones, and those fitted to data."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Literal, NamedTuple

from cvgen.core.arrays import Floats

Null = Literal["random-walk", "white-noise"]


class SystemProcess(NamedTuple):
    """Independent Gaussian series: so many walks, then so many of white noise.

    The first walk's steps have the mean `drift`, or with `accelerates` a mean that rises to it from zero.
    With a `period` there is one series, which is a separate walk in each season.
    """

    walks: int
    noises: int = 0
    drift: float = 0.0
    accelerates: bool = False
    period: int = 0

    def __str__(self) -> str:
        if self.period:
            return f"a Gaussian seasonal random walk of period {self.period}"
        text = f"{self.walks} Gaussian random walk{'s' * (self.walks > 1)}"
        if self.drift:
            text += f" (one with a drift {'rising to' if self.accelerates else 'of'} {self.drift:g} s.d.)"
        parts = [text] * bool(self.walks) + [f"{self.noises} series of white noise"] * bool(self.noises)
        return f"{' and '.join(parts)}, all independent"


class Autoregression(NamedTuple):
    """A fitted null in levels: y_t = path_t + x_t, where x_t = sum_k ar_k x_{t-k} + shocks_t from zero."""

    ar: Floats
    shocks: Floats
    path: Floats


class VectorAutoregression(NamedTuple):
    """With one random sign s_t at each date, z_t = sum_k ar[k] z_{t-1-k} + path[t] + s_t shocks[t].

    The sum is left out of the first len(ar) rows, whose `path` is the starting values.
    """

    ar: Floats
    path: Floats
    shocks: Floats


class NullModel(NamedTuple):
    """An autoregression for each series or one for them all, and the model in words.

    A family with draws of its own kind gives instead a function from the seed to their source.
    """

    series: tuple[Autoregression, ...] | VectorAutoregression | Callable[[int], Any]
    description: str
    notes: tuple[str, ...] = ()

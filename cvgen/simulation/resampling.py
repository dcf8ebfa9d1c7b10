"""A source of series: wild-bootstrap draws from fitted recipes."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.lanes.arrays import as_lanes, vector
from cvgen.lanes.jit import block_kernel
from cvgen.lanes.random import Key, initial_state, sfc64, stream_key
from cvgen.lanes.vector import LANES, lane_numbers, reinterpret, splat
from cvgen.simulation.recipes import Recipes

# Columns of the kernel's table of dates, and of its table of series.
_SHOCK, _SCORE, _PULSE, _SPIKE, _PATH = range(5)
_ROOT, _MA, _DAMPING, _MEMORY, _FIRST_AR = range(5)
_BITS_OF_ONE = np.uint64(0x3FF0000000000000)


@dataclass(frozen=True, eq=False)
class ResampledSeries:
    """`blocks_each` blocks of draws from the first recipe, then as many from the next, and so on.

    The first recipe takes the signs of series number `first_series` in a longer run. A panel's units
    share a sign wherever their `dates`, which are increasing places in one calendar, are the same.
    """

    recipes: Recipes
    blocks_each: int
    seed: int
    first_series: int = 0
    dates: Integers | None = None

    @property
    def shape(self) -> tuple[int, ...]:
        return self.recipes.shocks.shape[1:]

    @cached_property
    def _tables(self) -> tuple[Key, Floats, Floats, Integers, Integers]:
        recipes = self.recipes
        by_date = np.stack([recipes.shocks, recipes.scores, recipes.pulses, recipes.spikes, recipes.path], 2)
        orders = ((recipes.ar != 0) * np.arange(1, recipes.ar.shape[1] + 1)).max(axis=1).astype(np.int64)
        # How the past is weighted in the regressor that a model's one coefficient was estimated by.
        memory = np.where(orders == 0, -recipes.ma, recipes.ar[:, 0] * ((orders == 1) & (recipes.ma == 0)))
        roots = np.full(len(orders), float(recipes.integrated))
        by_series = np.column_stack([roots, recipes.ma, recipes.damping, memory, recipes.ar])
        dates = np.arange(self.shape[0]) if self.dates is None else np.array(self.dates)
        return stream_key(self.seed, "signs", 0), by_date, np.ascontiguousarray(by_series), orders, dates

    def fill(self, first_block: int, out: Floats) -> None:
        draw = partial(_resample, *self._tables, self.first_series * self.blocks_each)
        # A call for each recipe, since the lanes of a joined block must share one.
        end = first_block + len(out)
        for start in range(first_block - first_block % self.blocks_each, end, self.blocks_each):
            first = max(start, first_block)
            draw(
                first // self.blocks_each,
                first,
                out[first - first_block : start + self.blocks_each - first_block],
            )


@block_kernel(arrays=1)
def _resample(
    key: Key,
    by_date: Floats,
    by_series: Floats,
    orders: Integers,
    dates: Integers,
    first_stream: int,
    row: int,
    first_block: int,
    out: Floats,
) -> None:
    series, nobs = as_lanes(out), out.shape[1]
    errors = vector(nobs)
    root, ma, memory = by_series[row, _ROOT], by_series[row, _MA], by_series[row, _MEMORY]
    for block in range(series.shape[0]):
        a, b, c = initial_state(key, lane_numbers() + (first_stream + first_block + block) * LANES)
        bits, words = a, 0
        past = product = square = splat(0.0)
        for t in range(nobs):
            while words <= dates[t] >> 6:
                words += 1
                bits, a, b, c = sfc64(a, b, c, words)
            series[block, t] = sign = reinterpret(
                ((bits >> (dates[t] & 63)) << 63) | _BITS_OF_ONE, np.float64
            )
            score = sign * by_date[row, t, _SCORE]
            product, square, past = product + score * past, square + past * past, memory * past + score
        slope = by_series[row, _DAMPING] * product / (square + 1e-100)

        past = previous = level = splat(0.0)
        for t in range(nobs):
            sign = series[block, t]
            shock = sign * by_date[row, t, _SHOCK]
            damped, past = shock - slope * past, memory * past + shock
            error, previous = damped + ma * previous, damped
            for lag in range(orders[row] if orders[row] < t else t):
                error += by_series[row, _FIRST_AR + lag] * errors[t - 1 - lag]
            errors[t] = error
            level = root * level + (error + sign * by_date[row, t, _PULSE])
            series[block, t] = level + (sign * by_date[row, t, _SPIKE] + by_date[row, t, _PATH])

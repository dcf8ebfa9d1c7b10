"""`cvgen.required_length`: search the lengths for the one at which a test reaches a power."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Mapping
from typing import Any

from cvgen.core.errors import InputError
from cvgen.core.locations import StorePath
from cvgen.core.parsing import between, whole
from cvgen.simulation.null_statistics import LONGEST_SIMULATED_SERIES
from cvgen.simulation.workload import Workload
from cvgen.tables.catalogue import Catalogue
from cvgen.tables.on_the_spot import estimated_seconds
from cvgen.workflows.power.curves import Z_95
from cvgen.workflows.power.fitted_rejections import FittedJob
from cvgen.workflows.power.grid import DEFAULT_REPLICATIONS, FITTED_REPLICATIONS, Grid, Setting, settle
from cvgen.workflows.power.process import PROCESS_OPTIONS
from cvgen.workflows.power.rates import checked_runner, gather
from cvgen.workflows.power.rejections import Rate, RejectionCounter, judged_as
from cvgen.workflows.power.results import RequiredLength

_SHORTEST = 20  # where the tables start
# The default bound is the first of these whose rate, and critical value if untabulated, is affordable.
_BOUNDS = (10_000, 5000, 2000, 1000, 500)
_AFFORDABLE_SECONDS = 5
# A share of the length; finer steps would be lost in the Monte Carlo error.
_RESOLUTION, _FITTED_RESOLUTION = 0.001, 0.01


def required_length(
    test: str,
    *,
    power: float = 0.8,
    alpha: float = 0.05,
    max_nobs: int | None = None,
    errors: str | None = None,
    draws: int | None = None,
    replications: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    db: StorePath = None,
    **options: Any,
) -> RequiredLength:
    """How long a series must be for `test` to reject a process with probability `power`.

    `options` are those of `cvgen.power`, one value each and no `nobs`. Lengths from 20 to `max_nobs`
    (10,000; less where that is costly) are searched, and an InputError says so if none is enough.

    >>> 180 < required_length("adf", ar=0.9, power=0.8, seed=1).nobs < 192
    True
    """
    grid = Grid.parse({"test": test, **options, "errors": errors, "draws": draws, "alpha": alpha})
    _refuse_unsearchable(grid)
    target = between("power", power, grid.fixed["alpha"], 1)
    counter = checked_runner(grid, replications, seed, workers, db)
    longest = (
        _default_bound(grid.fixed, counter.catalogue)
        if max_nobs is None
        else whole("max_nobs", max_nobs, _SHORTEST, LONGEST_SIMULATED_SERIES)
    )
    search = _Search(counter, grid.fixed, longest)

    nobs = search.crossing(target)
    if nobs is None:
        best = max(search.tried, key=lambda length: search.tried[length].rate)
        problem = (
            f"no length up to {longest} reaches power {target:g} "
            f"(the most was {search.tried[best].rate:.3f}, at nobs = {best})"
        )
        allowed = "a lower power, a process further from the null, or a larger max_nobs"
        raise InputError("power", target, allowed, problem=problem)
    found = search.tried[nobs]
    # At a rate of 1 the estimated error is 0, so take no less than the binomial one at the target.
    margin = Z_95 * max(found.se, math.sqrt(target * (1 - target) / counter.replications))
    low = search.crossing(target - margin)
    high = search.crossing(target + margin) if target + margin < 1 else None
    lengths = tuple(sorted(search.tried))
    return RequiredLength(
        nobs=nobs,
        interval=(None if low == lengths[0] else low, high),
        power=target,
        rate=found.rate,
        se=found.se,
        options=_at(grid.fixed, nobs).options,
        curve=gather(counter, {"nobs": lengths}, ((_at(grid.fixed, n), search.tried[n]) for n in lengths)),
    )


class _Search:
    """Rates at the lengths tried so far. Common random numbers make them a smooth curve."""

    def __init__(self, counter: RejectionCounter, options: Mapping[str, Any], longest: int) -> None:
        self._runner, self._options, self._longest = counter, options, longest
        # This raises if no length can do.
        self._resolution = _FITTED_RESOLUTION if _at(options, longest).draws else _RESOLUTION
        self.tried: dict[int, Rate] = {}
        lengths = range(_SHORTEST, longest + 1)
        self._try(lengths[bisect_left(lengths, True, key=lambda nobs: _feasible(options, nobs))])

    def crossing(self, level: float) -> int | None:
        """Where the rate first rises to `level`: double the length until it does, then close in."""
        while True:
            high = min(
                (nobs for nobs, measured in self.tried.items() if measured.rate >= level), default=None
            )
            if high is None:
                if self._longest in self.tried:
                    return None
                self._try(min(2 * max(self.tried), self._longest))
                continue
            low = max((nobs for nobs in self.tried if nobs < high), default=high)
            if high - low <= max(1, self._resolution * high):
                return high
            share = (level - self.tried[low].rate) / (self.tried[high].rate - self.tried[low].rate)
            # Interpolate, but keep off the ends, where a bent curve would make the steps tiny.
            step = round(min(max(share, 0.1), 0.9) * (high - low))
            self._try(low + min(max(step, 1), high - low - 1))

    def _try(self, nobs: int) -> None:
        (self.tried[nobs],) = self._runner.rates([_at(self._options, nobs)])


def _at(options: Mapping[str, Any], nobs: int) -> Setting:
    return settle({**options, "nobs": nobs})


def _feasible(options: Mapping[str, Any], nobs: int) -> bool:
    try:
        _at(options, nobs)
    except InputError:
        return False
    return True


def _refuse_unsearchable(grid: Grid) -> None:
    given = {**grid.fixed, **grid.axes}
    if "nobs" in given:
        raise InputError("nobs", given["nobs"], "no nobs when the length is sought; max_nobs bounds it")
    for name, values in grid.axes.items():
        raise InputError(name, list(values), "one value when the length is sought")
    if not given.keys() & {"wave", *PROCESS_OPTIONS}:
        problem = "no process was given, and the test's own null is rejected at rate alpha at any length"
        raise InputError("ar", None, "an alternative, such as ar = 0.9", problem=problem)


def _default_bound(options: Mapping[str, Any], catalogue: Catalogue) -> int:
    def seconds(nobs: int) -> float:
        setting = _at(options, nobs)
        spec = setting.spec
        if setting.draws:
            return FITTED_REPLICATIONS * FittedJob(setting.process, setting.draws, {0: setting}).seconds_each
        missing = (judged for judged in judged_as(spec) if catalogue.tabulated(judged) is None)
        return Workload.of([spec], DEFAULT_REPLICATIONS, 0).seconds + sum(map(estimated_seconds, missing))

    feasible = [nobs for nobs in _BOUNDS if _feasible(options, nobs)] or [_BOUNDS[0]]
    return next((nobs for nobs in feasible if seconds(nobs) <= _AFFORDABLE_SECONDS), feasible[-1])

"""Simulate a distribution that no table holds."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.errors import InputError
from cvgen.core.progress import announce_wait, progress_bar
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.families.validation import specify
from cvgen.numerics.terms import frequency_sets
from cvgen.simulation.null_statistics import LONGEST_SIMULATED_SERIES
from cvgen.simulation.workload import Workload, available_cores
from cvgen_db.records import Cell

# Not the tables' seed, so that a simulation is an independent check of them.
SEED = 19790601

_BATCH_SECONDS = 0.1
# In a shorter regime, rounding the break date would spoil an extrapolation in T.
_SHORTEST_REGIME = 10
_FEWEST_REPLICATIONS = 2048
_MOST_KEPT = 256
# What simulations found for their specifications' siblings, which are usually asked for next.
_by_products: dict[Specification, Cell] = {}


@dataclass(frozen=True)
class _Mixture:
    """Specifications to simulate, and the weights that combine their quantiles into the wanted ones."""

    weights: dict[Specification, float]
    variance: float  # relative to one simulation's

    def workloads(self, replications: int) -> list[Workload]:
        lengths = dict.fromkeys(spec.nobs for spec in self.weights)
        needed = math.ceil(replications * self.variance)
        specs = [sibling for spec in self.weights for sibling in TESTS[spec.test].simulation.siblings(spec)]
        return [Workload.of((s for s in specs if s.nobs == nobs), needed, SEED) for nobs in lengths]

    def seconds(self, replications: int) -> float:
        return sum(workload.seconds for workload in self.workloads(replications))


def estimated_seconds(spec: Specification) -> float:
    """Roughly what `simulate_cell` will take on one core. Nothing is compiled or run."""
    return 0.0 if spec in _by_products else _mixture(spec).seconds(_replications(spec))


def simulated_specifications(spec: Specification) -> list[Specification]:
    """What `simulate_cell` will run, which for a very long series are shorter ones."""
    return list(_mixture(spec).weights)


def _replications(spec: Specification) -> int:
    """Enough for the test's tolerance, or as many as its patience allows. Never the machine's choice."""
    definition = TESTS[spec.test]
    wanted = definition.replications
    weight = sum(workload.weight for workload in _mixture(spec).workloads(wanted))
    affordable = wanted * min(definition.cost.patience(spec) / weight, 1)
    return max(1024 * int(affordable / 1024), _FEWEST_REPLICATIONS)


def simulate_cell(
    spec: Specification,
    *,
    workers: int | None = None,
    progress: Callable[[float], None] | None = None,
    most_replications: int | None = None,
) -> Cell:
    """`progress` is told the share done so far, and takes the place of the bar and of the announcement.

    `most_replications` is for checks that need less than the promised precision.
    """
    if (found := _by_products.pop(spec, None)) is not None:
        return found
    workers, total = workers or available_cores(), estimated_seconds(spec)
    if progress is None:
        announce_wait(f"{spec} is not tabulated; simulating it", total / workers)

    from concurrent.futures import ThreadPoolExecutor

    from cvgen.simulation.jobs import run
    from cvgen.tables.estimates import estimate_cell

    replications = min(_replications(spec), most_replications or _replications(spec))
    parts: dict[Specification, Callable[[Floats], Floats]] = {}
    done = 0.0

    def advance(bar: Callable[[float], None], seconds: float) -> None:
        nonlocal done
        done += seconds
        progress(min(done / total, 1.0)) if progress else bar(seconds)

    with ThreadPoolExecutor(workers) as threads, progress_bar(f"Simulating {spec.test}", total) as bar:
        workloads = _mixture(spec).workloads(replications)
        for tally in run(
            workloads,
            threads,
            in_flight=2 * workers,
            batch_seconds=_BATCH_SECONDS,
            advance=partial(advance, bar),
            compiled=False,
        ):
            parts |= {part: tally.quantile_function(row) for row, part in enumerate(tally.workload.specs)}

    cells = {
        sibling: estimate_cell(sibling, partial(_mixed_quantiles, sibling, parts), SEED, replications)
        for sibling in TESTS[spec.test].simulation.siblings(spec)
    }
    found = cells.pop(spec)
    if len(_by_products) > _MOST_KEPT:
        _by_products.clear()
    _by_products.update({} if most_replications else cells)
    return found


def _mixed_quantiles(
    spec: Specification, parts: Mapping[Specification, Callable[[Floats], Floats]], levels: Floats
) -> Floats:
    positive = TESTS[spec.test].statistic.positive
    scale = np.log if positive else np.asarray
    mixed = np.sum(
        [weight * scale(parts[part](levels)) for part, weight in _mixture(spec).weights.items()], axis=0
    )
    return np.asarray(np.sort(np.exp(mixed) if positive else mixed)[np.argsort(np.argsort(levels))])


def _mixture(spec: Specification) -> _Mixture:
    """The specification itself; for a very long series, a plane in 1/T and lags/T through shorter ones."""
    definition = TESTS[spec.test]
    fastest = max(frequency_sets(spec.frequency, spec.max_frequency)[-1], default=0)
    long = max(definition.simulation.longest_simulated, 80 * math.ceil(fastest / 2))
    if definition.simulation.keeps_lags(spec):  # the shortest series then needs ten rows for each regressor
        long = max(long, 40 * spec.variables * (spec.top_lag + 2))
    while spec.nobs > 2.5 * long and not spec.has_fixed_columns:
        try:
            return _extrapolation(spec, long)
        except InputError:
            long *= 2  # a break near one end, say, needs longer series to fit into
            if 2.5 * long > LONGEST_SIMULATED_SERIES:
                raise
    return _Mixture({spec: 1.0}, 1.0)


def _extrapolation(spec: Specification, long: int) -> _Mixture:
    definition, short = TESTS[spec.test], long // 4
    far, near, target = (size**-definition.simulation.convergence for size in (short, long, spec.nobs))
    on_short = (target - near) / (far - near)
    variance = on_short**2 + (1 - on_short) ** 2
    if definition.simulation.keeps_lags(spec):
        ends = ((short, on_short), (long, 1 - on_short))
        return _Mixture({_resized(spec, size, spec.top_lag): weight for size, weight in ends}, variance)

    ratio = 0.0 if spec.asymptotic else spec.top_lag / spec.nobs
    # Scale the lags with T, but keep them odd or even.
    parity = 0 if spec.asymptotic else spec.top_lag % 2
    short_lags, long_lags = (max(int(ratio * size - parity) // 2, 0) * 2 + parity for size in (short, long))
    reached = on_short * short_lags / short + (1 - on_short) * long_lags / long
    on_more_lags = (ratio - reached) * long / 2
    weights = {
        _resized(spec, short, short_lags): on_short,
        _resized(spec, long, long_lags): 1 - on_short - on_more_lags,
    }
    if on_more_lags:
        weights[_resized(spec, long, long_lags + 2)] = on_more_lags
    return _Mixture(weights, variance)


def _resized(spec: Specification, nobs: int, lags: int) -> Specification:
    options = spec.options_at_length(nobs)
    if spec.asymptotic or isinstance(spec.lags, int):
        options |= {"lags": lags, "max_lags": None}
    elif spec.max_lags is not None:
        options["max_lags"] = lags
    try:
        if (fraction := spec.known_fraction) and min(fraction, 1 - fraction) * nobs < _SHORTEST_REGIME:
            raise InputError(
                "break_fraction", fraction, f"regimes of {_SHORTEST_REGIME} observations or more"
            )
        return specify(spec.test, options)
    except InputError as refusal:
        problem = f"{spec} is extrapolated from T = {nobs}, where it is not feasible ({refusal})"
        raise InputError(refusal.field, refusal.value, "less extreme options", problem=problem) from None

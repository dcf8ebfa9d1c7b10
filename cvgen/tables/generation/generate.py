"""Simulate the planned cells that a store lacks, fit its surfaces, and publish it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from cvgen.core.errors import InputError
from cvgen.core.progress import progress_bar
from cvgen.core.specification import Specification
from cvgen.simulation.executors import executor_for
from cvgen.simulation.jobs import Tally, run
from cvgen.simulation.revisions import generator_of
from cvgen.simulation.workload import Workload, sharing_key
from cvgen.tables.cell_keys import family_of, family_options, place_of
from cvgen.tables.estimates import estimate_cell, pooled
from cvgen.tables.generation.draft import drafting
from cvgen.tables.generation.surfacing import fit_surfaces
from cvgen.version import VERSION
from cvgen_db.records import Cell, Family
from cvgen_db.store import Store

# Long enough that shipping a batch's counts is a small part of its time.
_BATCH_SECONDS = 3.0
# Placing a cell's bins, turning its counts into quantiles, and storing them.
SECONDS_A_CELL = 1e-3


@dataclass(frozen=True)
class Summary:
    planned: int
    simulated: int
    surfaces: int
    outdated: int
    table_version: str
    # Families left without surfaces, each with the reason.
    unfitted: dict[str, str]


def generate(
    path: Path, cells: Mapping[Specification, int], *, seed: int, workers: int, scheduler: str | None = None
) -> Summary:
    """Cells that share a kernel and a length are committed together, so a re-run resumes after them."""
    tests = {spec.test for spec in cells}
    with drafting(path) as store:
        workloads = missing_work(store, cells, seed)
        outdated = [family for family in store.families() if _is_outdated(family, tests)]
        for family in outdated:
            store.remove(family)
        if workloads:
            _simulate(store, workloads, workers, scheduler)
        unfitted = fit_surfaces(store, workers)
        surfaces = sum(len(store.surfaces(family)) for family in store.families())
        version = store.fingerprint()
        store.put_properties({"table_version": version, "written_by": f"cvgen {VERSION}"})
    simulated = sum(len(workload.specs) for workload in workloads)
    return Summary(len(cells), simulated, surfaces, len(outdated), version, unfitted)


def missing_work(store: Store | None, cells: Mapping[Specification, int], seed: int) -> list[Workload]:
    """The replications that the store lacks, in the groups that one kernel call serves."""
    seeds = store.families() if store else {}
    stored = cache(lambda family: store.replications(family) if store and family in seeds else {})
    groups: dict[tuple[object, ...], list[tuple[Specification, int, int]]] = defaultdict(list)
    for spec, wanted in cells.items():
        family = family_of(spec)
        if seeds.get(family, seed) != seed:
            raise InputError("seed", seed, f"{seeds[family]}, the seed of {family.name!r} in this store")
        have = stored(family).get(place_of(spec), 0)
        if have < wanted:
            groups[sharing_key(spec)].append((spec, have, wanted))
    workloads = []
    for key in sorted(groups):
        specs, starts, stops = zip(*groups[key], strict=True)
        workloads.append(Workload(specs, starts, stops, seed))
    return workloads


def _is_outdated(family: Family, tests: set[str]) -> bool:
    test = family_options(family)[0]
    return test in tests and family.generator != generator_of(test)


def _simulate(store: Store, workloads: list[Workload], workers: int, scheduler: str | None) -> None:
    total = sum(workload.seconds + SECONDS_A_CELL * len(workload.specs) for workload in workloads)
    with (
        executor_for(workers, scheduler) as (executor, width),
        progress_bar("Simulating", total, log=True) as advance,
    ):
        for tally in run(
            workloads, executor, in_flight=2 * width, batch_seconds=_BATCH_SECONDS, advance=advance
        ):
            store.put_cells([_finished_cell(store, tally, row) for row in range(len(tally.workload.specs))])
            advance(SECONDS_A_CELL * len(tally.workload.specs))


def _finished_cell(store: Store, tally: Tally, row: int) -> Cell:
    workload = tally.workload
    spec, start, stop = workload.specs[row], workload.starts[row], workload.stops[row]
    quantile = tally.quantile_function(row)
    if start and (stored := store.cell(family_of(spec), place_of(spec))):
        quantile = pooled(stored, quantile, stop - start)
    return estimate_cell(spec, quantile, workload.seed, stop)

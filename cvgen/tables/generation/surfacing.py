"""Fit the surfaces that a draft lacks, in several processes. One family's failure stops no other."""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
from collections.abc import Collection, Iterable, Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from cvgen.core.errors import CvgenError, StoreError
from cvgen.core.progress import progress_bar
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.tables.cell_keys import family_of, family_options
from cvgen.tables.surfaces.fitting import calls_for_surfaces, fit_family
from cvgen.tables.surfaces.reach import extrapolates, tested_region
from cvgen.tables.surfaces.surface import Surface
from cvgen_db.records import Family, Place, SurfaceRecord
from cvgen_db.store import Store

# On one core, measured over the shipped plan.
_SECONDS_A_FAMILY, _SECONDS_A_CELL = 0.05, 1e-3
# A process takes about a second to start, so each must have more than that to do.
_LEAST_SECONDS_A_PROCESS = 3.0

# A family's surfaces, or why it has none.
_Outcome = list[SurfaceRecord] | str


def fitting_seconds(places: Collection[Place]) -> float:
    """Roughly what a family with these cells takes on one core."""
    if not calls_for_surfaces({place.nobs for place in places}):
        return 0.0
    return _SECONDS_A_FAMILY + _SECONDS_A_CELL * len(places)


def fit_surfaces(store: Store, workers: int) -> dict[str, str]:
    """Returns the names of the families that are left without surfaces, each with the reason."""
    # New cells remove their family's surfaces, so this also finishes what an interrupted run began.
    known = [family for family in store.families() if family_options(family)[0] in TESTS]
    seconds = {
        family: fitting_seconds(store.replications(family)) for family in known if not store.surfaces(family)
    }
    # The largest go first, so that no worker is left with one at the end.
    families, total = sorted(seconds, key=lambda family: -seconds[family]), sum(seconds.values())
    processes = min(workers, len(families), int(total / _LEAST_SECONDS_A_PROCESS))
    unfitted = {}
    # Threads slow down such small matrices, and would make the last bits depend on the number of cores.
    with (
        threadpool_limits(1),
        _outcomes(store.path, families, processes) as outcomes,
        progress_bar("Fitting surfaces", total, log=True) as advance,
    ):
        for family, outcome in zip(families, outcomes, strict=True):
            if isinstance(outcome, str):
                unfitted[family.name] = outcome
            else:
                store.put_surfaces(family, outcome)
            advance(seconds[family])
        _cut_back(store, known)
    return dict(sorted(unfitted.items()))


def _cut_back(store: Store, families: list[Family]) -> None:
    """End every surface where the evidence for it ends. Fixed lags go first, as searches lean on them."""

    @cache
    def surfaces(family: Family) -> list[Surface]:
        return [Surface.from_record(record) for record in store.surfaces(family)]

    def find(spec: Specification) -> Surface | None:
        return next((found for found in surfaces(family_of(spec)) if found.region.contains(spec)), None)

    for family in sorted(families, key=lambda family: family_options(family)[1]["lags"] != "fixed"):
        for position, surface in enumerate(stored := surfaces(family)):
            if extrapolates(surface.region):
                region = tested_region(surface, store.cells(family), find)
                if region != surface.region:
                    stored[position] = replace(surface, region=region)
                    store.put_surfaces(family, [each.record() for each in stored])


@contextmanager
def _outcomes(path: Path, families: list[Family], processes: int) -> Iterator[Iterable[_Outcome]]:
    if processes <= 1:
        yield map(partial(_fit, path), families)
        return
    pool = ProcessPoolExecutor(processes, multiprocessing.get_context("spawn"), _start_worker)
    try:
        yield pool.map(partial(_fit, path), families)
    except BrokenExecutor:
        raise CvgenError(
            "a process that was fitting surfaces died; finished work is kept, so run this again to resume"
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)


def _fit(path: Path, family: Family) -> _Outcome:
    with closing(Store(path, error=StoreError)) as store:
        cells = store.cells(family)
    try:
        with np.errstate(divide="raise", over="raise", invalid="raise"):
            surfaces = [surface.record() for surface in fit_family(cells)]
    except (ArithmeticError, ValueError, CvgenError) as failure:
        return f"the fit failed: {' '.join(str(failure).split())}"
    if not surfaces and calls_for_surfaces({cell.place.nobs for cell in cells}):
        return "its cells are too far apart, or no form predicts those held out"
    return surfaces


def _start_worker() -> None:
    """Ctrl-C is the parent's to handle, and a parent that is killed takes its workers with it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threadpool_limits(1)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)

"""Kernels against arch, and against themselves."""

from __future__ import annotations

import contextlib
import io
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, wait
from functools import partial
from importlib import import_module
from types import ModuleType
from typing import Any
from unittest import mock

import numpy as np
from arch.unitroot import ADF, ZivotAndrews

import cvgen
from benchmarks.timing import Row, best_seconds, speed_up
from cvgen.core.specification import Specification
from cvgen.simulation.batches import Batch
from cvgen.simulation.sources import GaussianSeries
from cvgen.tables.generation.plan import Selection, planned_cells

_PEER_BATCHES = (50, 100, 250, 500, 1000, 2500, 10_000)


def _arch_simulator(name: str) -> ModuleType:
    # One of these scripts makes a folder for its author's output, and prints its name, when imported.
    with mock.patch("pathlib.Path.mkdir"), contextlib.redirect_stdout(io.StringIO()):
        return import_module(f"arch.unitroot.critical_values.simulation.{name}")


def _compare(
    work: str,
    against: str,
    test: str,
    peer: Callable[[int], object],
    batches: tuple[int, ...],
    **options: Any,
) -> Row:
    """Seconds a replication, with the peer at its best batch size."""
    trials = best_seconds(*(partial(peer, size) for size in batches), rounds=1)
    size = min(zip(batches, trials, strict=True), key=lambda trial: trial[1] / trial[0])[0]
    count = 50_000_000 // options["nobs"] // (10 if test == "zivot-andrews" else 1)
    ours, theirs = best_seconds(
        partial(cvgen.simulate, test, replications=count, workers=1, **options), partial(peer, size)
    )
    return speed_up(work, against, ours / count, theirs / size)


def _against_simulators() -> list[Row]:
    adf, gls = _arch_simulator("adf_simulation"), _arch_simulator("dfgls_critical_values_simulation")
    kpss = _arch_simulator("kpss_critical_values_simulation")
    # numpy's current generator, which is faster than the one that these default to.
    rng = np.random.default_rng(0)
    cases: list[tuple[str, str, str, int, Callable[[int, int], object]]] = [
        ("Dickey-Fuller", "adf_statistics", "adf", 100, lambda n, b: adf.adf_statistics(n, "ct", b, rng)),
        ("Dickey-Fuller", "adf_statistics", "adf", 500, lambda n, b: adf.adf_statistics(n, "ct", b, rng)),
        ("DF-GLS", "dfgls_simulation", "dfgls", 500, lambda n, b: gls.dfgls_simulation(n, "ct", b, rng)),
        ("KPSS", "simulate_kpss", "kpss", 500, lambda n, b: kpss.simulate_kpss(n, b, "ct", rng)),
    ]
    return [
        _compare(
            f"{title} ct, T = {nobs}",
            f"arch's {name}",
            test,
            partial(peer, nobs),
            _PEER_BATCHES,
            nobs=nobs,
            trend="ct",
        )
        for title, name, test, nobs, peer in cases
    ]


def _against_loops() -> list[Row]:
    rng = np.random.default_rng(0)

    def loop(statistic: Callable[[Any], float], count: int) -> list[float]:
        return [statistic(rng.standard_normal(200).cumsum()) for _ in range(count)]

    adf = partial(loop, lambda y: ADF(y, lags=8, trend="ct").stat)
    zivot = partial(loop, lambda y: ZivotAndrews(y, lags=0).stat)
    return [
        _compare(
            "ADF ct, 8 lags, T = 200",
            "a loop over arch's ADF",
            "adf",
            adf,
            (10,),
            nobs=200,
            trend="ct",
            lags=8,
        ),
        _compare(
            "Zivot-Andrews, T = 200",
            "a loop over arch's ZivotAndrews",
            "zivot-andrews",
            zivot,
            (3,),
            nobs=200,
        ),
    ]


def _threads() -> list[Row]:
    """Separate processes share nothing, so they show what the machine's two processors can give."""
    run = partial(cvgen.simulate, "adf", nobs=200, trend="ct", lags=4, replications=2_000_000)
    with ProcessPoolExecutor(2) as pool:

        def in_two_processes() -> None:
            wait([pool.submit(run, workers=1, replications=1_000_000) for _ in range(2)])

        apart, two, one = best_seconds(
            in_two_processes, partial(run, workers=2), partial(run, workers=1), rounds=8
        )
    return [
        speed_up("two threads (ADF, 4 lags, T = 200)", "one thread", two, one),
        speed_up("the same work in two processes", "one thread", apart, one),
    ]


def _shared_pass() -> Row:
    specs = tuple(planned_cells(Selection(["fourier-adf"], {"nobs": [100]})))

    def simulate(*groups: tuple[Specification, ...]) -> None:
        for group in groups:
            for _ in Batch(group, GaussianSeries("random-walk", 0, group[0].length), 0, 16_384).chunks():
                pass

    together, apart = best_seconds(
        partial(simulate, specs), partial(simulate, *((spec,) for spec in specs)), rounds=2
    )
    return speed_up(f"all {len(specs)} Fourier ADF cells at T = 100", "one at a time", together, apart)


def measure() -> list[Row]:
    return [*_against_simulators(), *_against_loops(), *_threads(), _shared_pass()]

"""`python -m benchmarks.size`: the tables' size with Gaussian errors. For docs/data/size_gaussian.csv.

It resumes: finished cells are kept in the cache folder, under the tables' version.
"""

from __future__ import annotations

import json
import os
import warnings
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from typing import NamedTuple

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # before numpy loads; the processes are the parallelism

import numpy as np
from arch import unitroot
from statsmodels.tsa import stattools

import cvgen
from benchmarks.fitted_cells import default_options
from benchmarks.fitted_files import write_rows
from cvgen.core.arrays import Floats
from cvgen.core.locations import cache_directory
from cvgen.core.registry import TESTS
from cvgen.families.unit_root.fourier.procedure import F_TESTS

SEED = 2012
ALPHA = 0.05
SIZES = (30, 57, 100, 250, 1000)
SERIES, PEER_SERIES = 20_000, 2000
PEERS: dict[str, tuple[str, Callable[[Floats], float]]] = {
    "statsmodels adfuller": ("adf", lambda y: stattools.adfuller(y, regression="ct")[1]),
    "arch ADF": ("adf", lambda y: unitroot.ADF(y, trend="ct").pvalue),
    "arch DFGLS": ("dfgls", lambda y: unitroot.DFGLS(y, trend="ct").pvalue),
    "arch PhillipsPerron": ("pp", lambda y: unitroot.PhillipsPerron(y, trend="ct").pvalue),
    "arch PhillipsPerron, rho": (
        "pp-z",
        lambda y: unitroot.PhillipsPerron(y, trend="ct", test_type="rho").pvalue,
    ),
    "statsmodels kpss": ("kpss", lambda y: stattools.kpss(y, regression="ct")[1]),
    "arch KPSS": ("kpss", lambda y: unitroot.KPSS(y, trend="ct").pvalue),
}
SHOWN = ("adf", "pp", "pp-z", "dfgls", "kpss", "fourier-kpss", "fourier-kpss-f", "zivot-andrews")


class Cell(NamedTuple):
    test: str
    nobs: int
    peer: str | None = None


def rejection_rates(cell: Cell) -> dict[Cell, tuple[float, float]]:
    """By `pvalue`, and by `pvalue_fixed`; a peer has one. A Fourier result also gives its F test's."""
    rng = np.random.default_rng([SEED, cell.nobs, zlib.crc32(cell.test.encode())])
    routine, options = getattr(cvgen, TESTS[cell.test].function_name), default_options(cell.test, cell.nobs)
    pvalues = defaultdict(list)
    with warnings.catch_warnings(action="ignore"):
        for _ in range(PEER_SERIES if cell.peer else SERIES):
            y = rng.standard_normal(cell.nobs)
            y = y.cumsum() if TESTS[cell.test].null.kinds[0] == "random-walk" else y
            if cell.peer:
                pvalues[cell].append((_peer_pvalue(cell.peer, y),) * 2)
                continue
            result = routine(y, **options)
            for tested in filter(None, (result, result.f_test)):
                pvalues[Cell(tested.test, cell.nobs)].append((tested.pvalue, tested.pvalue_fixed))
    return {key: tuple(np.mean(np.array(pairs) <= ALPHA, axis=0).tolist()) for key, pairs in pvalues.items()}


def _peer_pvalue(peer: str, y: Floats) -> float:
    try:
        return PEERS[peer][1](y)
    except RuntimeError:  # arch refuses some short series, which is not a rejection
        return 1.0


def _measure(cells: list[Cell]) -> dict[Cell, tuple[float, float]]:
    path = cache_directory() / f"size-{cvgen.distribution('adf', nobs=100).table_version}.json"
    path.parent.mkdir(parents=True, exist_ok=True)
    done = {Cell(*key): rates for key, rates in json.loads(path.read_text())} if path.exists() else {}
    f_tests = set(F_TESTS.values())
    pending = [cell for cell in cells if cell not in done and cell.test not in f_tests]
    with ProcessPoolExecutor() as pool:
        for cell, rates in zip(pending, pool.map(rejection_rates, pending), strict=True):
            done = rates | done
            path.write_text(json.dumps(list(done.items())))
            print(*cell, *rates[cell], flush=True)
    return done


def _percentages(rates: Iterable[float | None]) -> list[str]:
    return ["" if rate is None else f"{100 * rate:.1f}" for rate in rates]


def _rows() -> list[dict[str, object]]:
    cells = [Cell(test, nobs) for test in SHOWN for nobs in SIZES]
    cells += [Cell(test, nobs, peer) for peer, (test, _) in PEERS.items() for nobs in SIZES]
    done = _measure(cells)
    rows = []
    for test in SHOWN:
        searched, fixed = zip(*(done.get(Cell(test, nobs), (None, None)) for nobs in SIZES), strict=True)
        rows.append([test, "pvalue", *_percentages(searched)])
        rows += [[test, "pvalue_fixed", *_percentages(fixed)]] * (fixed != searched)
        for peer in (peer for peer in PEERS if PEERS[peer][0] == test):
            rows.append([test, peer, *_percentages(done[Cell(test, nobs, peer)][0] for nobs in SIZES)])
    header = ["test", "judged_by", *(f"nobs_{nobs}" for nobs in SIZES)]
    return [dict(zip(header, row, strict=True)) for row in rows]


if __name__ == "__main__":
    write_rows("size_gaussian.csv", _rows())

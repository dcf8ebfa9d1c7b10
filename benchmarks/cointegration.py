"""`python -m benchmarks.cointegration [size|rank|speed]`: the tables of docs/tests/cointegration.md."""

from __future__ import annotations

import os
import warnings
from functools import partial
from itertools import product

from benchmarks.rates import both_nulls, rows_of, save

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # before numpy loads

import numpy as np
from scipy.signal import lfilter
from statsmodels.tsa.stattools import coint
from statsmodels.tsa.vector_ar.vecm import coint_johansen

import cvgen
from benchmarks.rates import ALPHA, by_fitted_null, by_tables, percent, processor_seconds
from benchmarks.timing import spell
from cvgen.core.arrays import Floats
from cvgen.core.specification import Specification
from cvgen.engine.pipeline import specify_for
from cvgen.reading.alignment import aligned, members_of
from cvgen.simulation.batches import statistics_of

SEED = 1987
TABLE_SERIES, FITTED_SERIES = 20_000, 1000
SIZES = (50, 100, 250)


def systems(
    count: int, size: int, nobs: int, *, rank: int = 0, ar: float = 0.0, calms: bool = False
) -> Floats:
    """systems[count, series, t]. With rank 1, the first series is the second plus an AR(1) 0.5."""
    shocks = np.random.default_rng([SEED, size, nobs]).standard_normal((count, size, nobs + 30))
    if calms:
        shocks[..., : 30 + nobs // 5] *= 3
    changes = lfilter([1], [1, -ar], shocks)
    z = changes[..., 30:].cumsum(axis=2)
    if rank:
        z[:, 0] = z[:, 1] + lfilter([1], [1, -0.5], changes[:, 0])[:, 30:]
    return z


def _spec(test: str, z: Floats, **options: object) -> Specification:
    return specify_for(test, aligned(members_of(z[0].T)), options)


def size() -> list[dict[str, object]]:
    rows = []
    for test in (
        "engle-granger",
        "po",
        "po-z",
        "po-pu",
        "po-pz",
        "bounds-f",
        "bounds-t",
        "fourier-adl",
        "gregory-hansen",
    ):
        walks = [systems(TABLE_SERIES, 3, nobs) for nobs in SIZES]
        row = [test, *(percent(by_tables(_spec(test, z), z)) for z in walks)]
        count = FITTED_SERIES // (4 if test == "gregory-hansen" else 2)
        for process in ({}, {"ar": 0.5}, {"calms": True}, {"rank": 1}):
            spec = _spec(test, z := systems(count, 3, 100, **process))
            row += [percent(by_tables(spec, z)), percent(by_fitted_null(spec, z))]
        rows.append(row)
    peer = (
        np.mean([coint(z[0], z[1:].T)[1] <= ALPHA for z in systems(FITTED_SERIES, 3, nobs)]) for nobs in SIZES
    )
    rows.append(["statsmodels' coint", *map(percent, peer), *[""] * 4])
    processes = both_nulls("gaussian", "ar", "variance_drop", "power")
    return rows_of(["test", *(f"size_T{nobs}" for nobs in SIZES), *processes], rows)


def rank() -> list[dict[str, object]]:
    rows = []
    for count, true_rank, ar in product((2, 3, 5), (0, 1), (0.0, 0.5)):
        row = [str(count), str(true_rank), f"{ar:g}"]
        for nobs in SIZES:
            z = systems(FITTED_SERIES, count, nobs, rank=true_rank, ar=ar)
            spec = _spec("johansen-trace", z, rank=true_rank)
            trace, critical = statistics_of((spec,), z)[0], coint_johansen(z[0].T, 0, 1).cvt[true_rank, 1]
            corrected = trace * (nobs - 2 - 2 * count) / (nobs - 2)
            row += map(
                percent, [by_fitted_null(spec, z), np.mean(trace > critical), np.mean(corrected > critical)]
            )
        power = (
            by_fitted_null(_spec("johansen-trace", z := systems(300, count, 100, rank=1, ar=ar)), z)
            if true_rank
            else None
        )
        rows.append([*row, "" if power is None else percent(power)])
    columns = (f"{way}_T{nobs}" for nobs in SIZES for way in ("fitted", "statsmodels", "reinsel_ahn"))
    return rows_of(["series", "true_rank", "dynamics", *columns, "power"], rows)


def speed() -> list[dict[str, object]]:
    z, draws, rows = systems(30, 3, 200), 100_000, []
    simulate = partial(cvgen.simulate, nobs=200, variables=3, replications=draws, workers=1)
    for name, ours, peer, theirs in (
        (
            "Engle-Granger, aic",
            partial(simulate, "engle-granger", lags="aic"),
            "coint",
            lambda s: coint(s[0], s[1:].T),
        ),
        (
            "Johansen, 1 lag",
            partial(simulate, "johansen-trace", lags=1, drift="none"),
            "coint_johansen",
            lambda s: coint_johansen(s.T, 0, 1),
        ),
    ):
        each, loop = (
            processor_seconds(ours) / draws,
            processor_seconds(lambda run=theirs: list(map(run, z))) / len(z),
        )
        rows.append([f"a replication of {name}", spell(each), f"{loop / each:,.0f} times as fast as {peer}"])
    rows.append(
        ["cvgen.johansen with its defaults", spell(processor_seconds(partial(cvgen.johansen, z[0].T))), ""]
    )
    return rows_of(["three series, T = 200", "processor time", "against a loop over statsmodels"], rows)


if __name__ == "__main__":
    warnings.simplefilter("ignore", FutureWarning)
    save("cointegration", size, rank, speed)

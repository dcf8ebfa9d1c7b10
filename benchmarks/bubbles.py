"""`python -m benchmarks.bubbles [size|dating|speed]`: the tables of docs/tests/bubbles.md."""

from __future__ import annotations

from functools import partial

import numba
import numpy as np
from scipy.signal import lfilter

import cvgen
from benchmarks.rates import (
    both_ways,
    by_tables,
    calming,
    percent,
    processor_seconds,
    publish,
)
from benchmarks.timing import spell
from cvgen.core.arrays import Floats
from cvgen.core.text_tables import Table
from cvgen.families.validation import specify
from cvgen.simulation.batches import statistics_of

SEED = 2015


def shocks(count: int, nobs: int) -> Floats:
    return np.random.default_rng([SEED, nobs]).standard_normal((count, nobs))


def with_bubbles(count: int, growth: float) -> Floats:
    """A walk from 100, which grows by this share in periods 121 to 150 of 200, and then falls back."""
    y = 100 + shocks(count, 200).cumsum(axis=1)
    y[:, 120:150] *= (1 + growth) ** np.arange(1, 31)
    return y


def size() -> Table:
    rows, noise = [], shocks(1000, 200)
    others = (
        noise * np.where(np.arange(200) < 160, 1, 3),
        calming(noise),
        noise + 0.2,
        lfilter([1], [1, -0.3], noise),
        lfilter([1], [1, -0.7], noise),
    )
    for test, lags in (("sadf", 0), ("gsadf", 0), ("gsadf", 1)):
        row = [f"{test}, lags {lags}"]
        for nobs in (60, 213, 850):
            spec = specify(test, {"nobs": nobs, "lags": lags})
            row.append(
                percent(by_tables(spec, shocks(20_000, nobs).cumsum(axis=1)))
                if not lags or nobs < 100
                else ""
            )
        spec = specify(test, {"nobs": 200, "lags": lags})
        row += [both_ways(spec, changes[: 1000 // (1 + lags)].cumsum(axis=1)) for changes in others]
        rows.append([*row, both_ways(spec, with_bubbles(200, 0.01))])
    return Table(
        [
            "test",
            "T = 60",
            "T = 213",
            "T = 850",
            "s.d. 1 to 3",
            "s.d. 3 to 1",
            "drift 0.2",
            "AR 0.3",
            "AR 0.7",
            "power",
        ],
        rows,
    )


def dating() -> Table:
    rows, walks = [], shocks(1000, 200).cumsum(axis=1)
    paths = np.array([cvgen.gsadf(y).path for y in walks])
    planted = {
        growth: np.array([cvgen.gsadf(y).path for y in with_bubbles(200, growth)]) for growth in (0.02, 0.05)
    }
    for sequence in ("overall", "expanding", "pointwise"):
        found = cvgen.gsadf(walks[0], sequence=sequence)
        row = [sequence, percent(np.mean((paths > found.critical_path).any(axis=1)))]
        for path in planted.values():
            above = (path > found.critical_path)[:, 121 - found.path_start :]
            starts = above.argmax(axis=1)
            ends = [
                start + np.argmin(np.append(run[max(start, 20) :], False)) + max(20 - start, 0) - 30
                for run, start in zip(above, starts, strict=True)
            ]
            row.append(f"{np.median(starts):g} / {np.median(ends):g}")
        rows.append(row)
    return Table(["sequence", "walks with an episode, %", "delays at 2% growth", "at 5%"], rows)


@numba.njit  # type: ignore[untyped-decorator]
def plain_gsadf(y: Floats, least: int) -> float:
    """The baseline: every window, from running sums."""
    best = -np.inf
    for first in range(len(y) - least):
        sx = sy = sxx = sxy = syy = 0.0
        for t in range(first + 1, len(y)):
            x, change, rows = y[t - 1] - y[first], y[t] - y[t - 1], t - first
            sx, sy, sxx, sxy, syy = sx + x, sy + change, sxx + x * x, sxy + x * change, syy + change * change
            if rows >= least:
                spread, cross = sxx - sx * sx / rows, sxy - sx * sy / rows
                ssr = syy - sy * sy / rows - cross * cross / spread
                best = max(best, cross / np.sqrt(spread * ssr / (rows - 2)))
    return best


def speed() -> Table:
    rows = []
    for nobs, count in ((200, 4096), (1000, 512), (6000, 64)):
        walks, least = shocks(count // 16, nobs).cumsum(axis=1), int(0.01 * nobs + 1.8 * nobs**0.5)
        theirs = [plain_gsadf(y, least) for y in walks]
        np.testing.assert_allclose(
            statistics_of((specify("gsadf", {"nobs": nobs}),), walks)[0], theirs, rtol=1e-7
        )
        loop = processor_seconds(
            partial(lambda series, size: [plain_gsadf(y, size) for y in series], walks, least)
        ) / len(walks)
        each = (
            processor_seconds(partial(cvgen.simulate, "gsadf", nobs=nobs, replications=count, workers=1))
            / count
        )
        call = processor_seconds(partial(cvgen.gsadf, walks[0]), 2)
        rows.append([f"{nobs:,}", spell(each), spell(loop), f"{loop / each:.1f}", spell(call)])
    return Table(["T", "a GSADF draw", "a plain numba loop", "ratio", "a default call"], rows)


if __name__ == "__main__":
    publish("tests/bubbles.md", size, dating, speed)

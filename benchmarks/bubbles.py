"""`python -m benchmarks.bubbles [size|wild|dating|speed]`: the figures of docs/tests/bubbles.md."""

from __future__ import annotations

from functools import partial

import numba
import numpy as np
from scipy.signal import lfilter

import cvgen
from benchmarks.rates import (
    ALPHA,
    DRAWS,
    by_fitted_null,
    by_tables,
    calming,
    processor_seconds,
    publish,
    save,
)
from benchmarks.timing import spell
from cvgen.core.arrays import Floats
from cvgen.core.text_tables import Table
from cvgen.families.validation import specify
from cvgen.simulation.batches import statistics_of

SEED = 2015
Row = dict[str, object]


def shocks(count: int, nobs: int) -> Floats:
    return np.random.default_rng([SEED, nobs]).standard_normal((count, nobs))


def with_bubbles(count: int, growth: float) -> Floats:
    """A walk from 100, which grows by this share in periods 121 to 150 of 200, and then falls back."""
    y: Floats = 100 + shocks(count, 200).cumsum(axis=1)
    y[:, 120:150] *= (1 + growth) ** np.arange(1, 31)
    return y


def size() -> list[Row]:
    """Percent rejected. The last process is a bubble, and so shows power."""
    rows: list[Row] = []
    noise = shocks(1000, 200)
    changes = {
        "s.d. 1 to 3": noise * np.where(np.arange(200) < 160, 1, 3),
        "s.d. 3 to 1": calming(noise),
        "drift 0.2": noise + 0.2,
        "AR 0.3": lfilter([1], [1, -0.3], noise),
        "AR 0.7": lfilter([1], [1, -0.7], noise),
    }
    for test, lags in (("sadf", 0), ("gsadf", 0), ("gsadf", 1)):
        cases = [
            ("Gaussian", shocks(20_000, nobs).cumsum(axis=1)) for nobs in (60, 213, 850)[: 1 if lags else 3]
        ]
        cases += [(name, steps[: 1000 // (1 + lags)].cumsum(axis=1)) for name, steps in changes.items()]
        for process, series in [*cases, ("bubble of 1% a period", with_bubbles(200, 0.01))]:
            count, nobs = series.shape
            spec = specify(test, {"nobs": nobs, "lags": lags})
            fitted = "" if process == "Gaussian" else f"{100 * by_fitted_null(spec, series):.1f}"
            row = {"test": test, "lags": lags, "process": process, "nobs": nobs, "series": count}
            rows.append(row | {"tables": f"{100 * by_tables(spec, series):.1f}", "fitted": fitted})
    return rows


def wild() -> list[Row]:
    """The size of GSADF by a plain wild bootstrap, which gives the changes themselves random signs."""
    spec, rng = specify("gsadf", {"nobs": 200}), np.random.default_rng(SEED)
    rows: list[Row] = []
    for ar in (0, 0.3):
        rejections = []
        for changes in lfilter([1], [1, -ar], shocks(1000, 200)):
            signs = np.vstack([np.ones(200), rng.choice([-1.0, 1.0], (DRAWS, 200))])
            statistics = statistics_of((spec,), (signs * changes).cumsum(axis=1))[0]
            rejections.append(np.mean(statistics >= statistics[0]) <= ALPHA)
        rows.append({"ar": ar, "nobs": 200, "series": 1000, "rejected": f"{100 * np.mean(rejections):.1f}"})
    return rows


def dating() -> list[Row]:
    """The percent of walks with an episode, and the median delay in dating a bubble's start and its end."""
    rows: list[Row] = []
    walks = shocks(1000, 200).cumsum(axis=1)
    paths = np.array([cvgen.gsadf(y).path for y in walks])
    planted = {
        growth: np.array([cvgen.gsadf(y).path for y in with_bubbles(200, growth)]) for growth in (0.02, 0.05)
    }
    for sequence in ("overall", "expanding", "pointwise"):
        found = cvgen.gsadf(walks[0], sequence=sequence)
        false = np.mean((paths > found.critical_path).any(axis=1))
        for growth, path in planted.items():
            above = (path > found.critical_path)[:, 121 - found.path_start :]
            starts = above.argmax(axis=1)
            ends = [
                start + np.argmin(np.append(run[max(start, 20) :], False)) + max(20 - start, 0) - 30
                for run, start in zip(above, starts, strict=True)
            ]
            row = {"sequence": sequence, "walks_with_episode": f"{100 * false:.1f}", "growth": growth}
            rows.append(row | {"start_delay": f"{np.median(starts):g}", "end_delay": f"{np.median(ends):g}"})
    return rows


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
    save("bubbles", size, wild, dating)
    publish("tests/bubbles.md", speed)

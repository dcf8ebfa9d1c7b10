"""Size, power, coverage and speed of the break tests. `python -m benchmarks.breaks [PART...]`

Each part writes docs/data/PART.csv, a row at a time, and skips the rows that are already there.
The peers' parts need R with strucchange.
"""

from __future__ import annotations

import csv
import subprocess
import sys
import tracemalloc
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any, Literal

import numpy as np
from scipy.signal import lfilter

import cvgen
from benchmarks.rates import ALPHA, DRAWS, processor_seconds
from cvgen.core.arrays import Floats
from cvgen.engine.pipeline import analyse
from cvgen.nulls.backends import backend_from
from cvgen.reading.inputs import as_series

DATA = Path(__file__).parents[1] / "docs" / "data"
SERIES, BURN_IN = 300, 100
# Enough for the unit-root tests' level of 2.5% to be exact.
SEARCH_DRAWS = 199

# What describes a row, and what measures it.
Cell = tuple[dict[str, Any], Callable[[], dict[str, Any]]]
ERRORS: dict[str, tuple[list[float], list[float]]] = {
    "white noise": ([1], [1]),
    **{f"AR {root}": ([1], [1, -root]) for root in (0.3, 0.5, 0.7, 0.8)},
    "walk": ([1], [1, -1]),
    "walk with AR 0.5": ([1], [1, -1.5, 0.5]),
    "walk with MA -0.5": ([1, -0.5], [1, -1]),
    "AR 0.5, calming": ([1], [1, -0.5]),
    "walk, calming": ([1], [1, -1]),
    "AR 0.5, monthly seasons": ([1], [1, -0.5]),
}


def series_of(errors: str, nobs: int, shift: float = 0, slope: float = 0, undone: bool = False) -> Floats:
    """A break is after 40% of the sample, in the shocks' standard deviations; it is `undone` after 70%.

    Calming shocks are three times as large in the first fifth.
    """
    generator = np.random.default_rng(zlib.crc32(repr((errors, nobs, shift, slope, undone)).encode()))
    time = np.arange(1 - BURN_IN, nobs + 1)
    scale = np.where(("calming" in errors) & (time <= nobs // 5), 3, 1)
    noise = lfilter(*ERRORS[errors], generator.standard_normal((SERIES, len(time))) * scale)
    since = np.maximum(time - true_dates(nobs)[0], 0)
    path = shift * (np.sign(since) - undone * (time > true_dates(nobs)[1])) + slope * since
    seasons = 3 * ("seasons" in errors) * generator.standard_normal((SERIES, 12))[:, time % 12]
    return np.asarray(noise + path + seasons)[:, BURN_IN:]


def true_dates(nobs: int) -> tuple[int, int]:
    return 4 * nobs // 10, 7 * nobs // 10


def share(flags: Any) -> float:
    return round(100 * float(np.mean(flags)), 1)


def searched(trend: Literal["c", "ct"], errors: str, nobs: int, **change: Any) -> dict[str, Any]:
    rows = enumerate(series_of(errors, nobs, **change))
    found = [cvgen.breaks(y, trend=trend, replications=SEARCH_DRAWS, seed=seed) for seed, y in rows]
    dates = true_dates(nobs)[: bool(change) + bool(change.get("undone"))]
    counted = [each for each in found if len(each.break_at) == len(dates)]
    spans = [(date, *span) for each in counted for date, span in zip(dates, each.intervals_at, strict=True)]
    return {
        "series": SERIES,
        "unit_root_rejected": share([each.unit_root_rejected for each in found]),
        "any_break": share([bool(each.break_at) for each in found]),
        "right_count": share([len(each.break_at) == len(dates) for each in found]),
        "intervals": len(spans),
        "covered": share([low <= date <= high for date, low, high in spans]) if spans else "",
        "median_width": float(np.median([high - low + 1 for _, low, high in spans])) if spans else "",
    }


def search() -> Iterator[Cell]:
    nulls = product(("c", "ct"), ("white noise", "AR 0.5", "AR 0.8", "walk"), (60, 100, 250))
    designs: list[tuple[Any, str, int, dict[str, Any]]] = [
        ("c", "AR 0.3", 100, {"shift": 2.5}),
        ("ct", "AR 0.3", 100, {"shift": 2.5}),
        ("c", "AR 0.3", 100, {"shift": 1}),
        ("c", "AR 0.5", 60, {"shift": 3}),
        ("c", "AR 0.7", 250, {"shift": 3}),
        ("c", "AR 0.3", 100, {"shift": 2.5, "undone": True}),
        ("ct", "AR 0.3", 100, {"slope": 0.1}),
        ("ct", "walk", 100, {"slope": 1}),
        *((*null, {}) for null in nulls),
        *(("c", errors, 100, {}) for errors in list(ERRORS)[-5:]),
    ]
    for trend, errors, nobs, change in designs:
        described = {"trend": trend, "errors": errors, "T": nobs, "shift": 0, "slope": 0, "undone": False}
        yield described | change, partial(searched, trend, errors, nobs, **change)


def rejections(test: str, options: dict[str, Any], errors: str, **change: Any) -> dict[str, Any]:
    series = series_of(errors, 100, **change)
    if test == "strucchange":
        pvalues = in_r("apply(y, 1, function(y) sctest(Fstats(y ~ 1))$p.value)", series)
    else:
        fitted = options | {"errors": "fitted", "replications": DRAWS}
        run = partial(analyse, test, backend=backend_from(None, None), companions=False)
        pvalues = [run(as_series(y), fitted | {"seed": seed}).pvalue for seed, y in enumerate(series)]
    return {"series": SERIES, "rejected": share(np.array(pvalues) <= ALPHA)}


def single_tests() -> Iterator[Cell]:
    stationary = [(errors, 0, 0) for errors in ("white noise", "AR 0.5", "AR 0.8")] + [("AR 0.3", 1, 0)]
    slopes = [(errors, 0, 0) for errors in ("white noise", "AR 0.8", "walk", "walk with MA -0.5")]
    plans: list[tuple[str, dict[str, Any], list[Any]]] = [
        *((test, {}, stationary) for test in ("sup-f", "udmax", "strucchange")),
        ("hlt", {}, [*slopes, ("walk", 0, 1), ("AR 0.3", 0, 0.1)]),
        ("ckp", {}, [(e, 3 * b, b) for e, b in product(("walk", "walk with AR 0.5", "AR 0.7"), (0, 0.5, 2))]),
        ("kpss-break", {}, list(product(("white noise", "AR 0.5", "walk"), (0, 1, 5), [0]))),
        (
            "kpss-break",
            {"shift": "logistic"},
            list(product(("white noise", "AR 0.5", "walk"), (0, 1, 5), [0])),
        ),
    ]
    for test, options, designs in plans:
        for errors, shift, slope in designs:
            name = " ".join([test, *options.values()])
            described = {"test": name, "errors": errors, "T": 100, "shift": shift, "slope": slope}
            yield described, partial(rejections, test, options, errors, shift=shift, slope=slope)


def in_r(expression: str, series: Floats) -> list[float]:
    script = f"suppressMessages(library(strucchange)); y <- as.matrix(read.table('stdin')); cat({expression})"
    text = "\n".join(" ".join(map(repr, row)) for row in series.tolist())
    printed = subprocess.run(
        ["Rscript", "-e", script], input=text, capture_output=True, text=True, check=True
    )
    return [float(word) for word in printed.stdout.split()]


def speed() -> Iterator[Cell]:
    def draw() -> dict[str, Any]:
        loop = "sum(system.time(apply(y, 1, function(y) Fstats(y ~ 1)))[1:2]) / nrow(y)"
        (theirs,) = in_r(loop, series_of("white noise", 100)[:100])
        ours = processor_seconds(lambda: cvgen.simulate("sup-f", nobs=100, workers=1), 2) / 100_000
        return {
            "cpu_seconds": f"{ours:.2g}",
            "times_as_fast_as_strucchange": round(theirs / ours),
            "peak_mb": "",
        }

    def whole(errors: str, nobs: int) -> dict[str, Any]:
        y = series_of(errors, nobs, shift=3)[0]
        seconds = processor_seconds(lambda: cvgen.breaks(y, trend="ct"), 1 + (nobs < 1000))
        tracemalloc.start()
        cvgen.breaks(y, trend="ct", replications=SEARCH_DRAWS)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return {"cpu_seconds": f"{seconds:.2g}", "times_as_fast_as_strucchange": "", "peak_mb": peak >> 20}

    yield {"work": "a draw of sup-f", "T": 100}, draw
    for errors, nobs in (
        ("AR 0.3", 200),
        ("walk", 200),
        ("AR 0.3", 5000),
        ("AR 0.3", 20_000),
        ("walk", 20_000),
    ):
        yield {"work": f"breaks, ct, {errors}", "T": nobs}, partial(whole, errors, nobs)


def write(name: str, cells: Iterator[Cell]) -> None:
    path = DATA / f"{name}.csv"
    DATA.mkdir(exist_ok=True)
    done = list(csv.DictReader(path.read_text().splitlines())) if path.exists() else []
    for described, measure in cells:
        if not any(all(row[key] == str(value) for key, value in described.items()) for row in done):
            print(row := described | measure(), flush=True)
            with path.open("a", newline="") as file:
                csv.writer(file, lineterminator="\n").writerows([row] * (not file.tell()) + [row.values()])


if __name__ == "__main__":
    for part, cells in {"breaks": search, "break-tests": single_tests, "breaks-speed": speed}.items():
        if part in sys.argv[1:] or not sys.argv[1:]:
            write(part, cells())

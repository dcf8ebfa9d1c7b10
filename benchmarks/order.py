"""How often `cvgen.order` is right, beside ADF alone and pmdarima's `ndiffs`.

python -m benchmarks.order

It keeps the rows that docs/data/order.csv already has, so delete that file to measure afresh. pmdarima is not
among the development requirements; install it to fill its columns.
"""

from __future__ import annotations

import csv
from collections.abc import Iterator
from importlib.util import find_spec

import numpy as np

import cvgen
from benchmarks.pages import DOCS
from benchmarks.processes import Errors
from cvgen.core.arrays import Floats
from cvgen.lanes.engines import stay_compiled

SEED, DRAWS = 24, 99
PATH = DOCS / "data" / "order.csv"
HEADER = ["errors", "nobs", "true_order", "series", "right", "plausible_holds_it", "only_it_plausible"]
HEADER += ["adf_right", "ndiffs_kpss_right", "ndiffs_adf_right"]
# Stationary processes, the lengths at which each is studied, and the number of series in a cell.
DESIGNS = {
    "AR 0.5": (Errors(ar=(0.5,)), (40, 60, 200), 400),
    "white noise": (Errors(), (60,), 200),
    "AR 0.8": (Errors(ar=(0.8,)), (60,), 200),
    "MA -0.5": (Errors(ma=(-0.5,)), (60,), 200),
    "cycle": (Errors(ar=(1.3, -0.7)), (60,), 200),
    "AR 0.3, GARCH": (Errors(ar=(0.3,), innovations="garch"), (60,), 200),
    "AR 0.5, s.d. 3 to 1": (Errors(ar=(0.5,), deviations=((0, 3), (0.2, 1))), (60,), 200),
    "AR 0.9": (Errors(ar=(0.9,)), (100,), 200),
}


def cells() -> Iterator[tuple[list[str], Floats, int]]:
    for number, (name, (errors, lengths, count)) in enumerate(DESIGNS.items()):
        for nobs in lengths:
            for order in range(3):
                series = errors.draw(np.random.default_rng([SEED, number, nobs, order]), count, nobs, 0)
                for _ in range(order):
                    series = series.cumsum(axis=1)
                yield [name, str(nobs), str(order), str(count)], series, order


def measure(series: Floats, order: int) -> list[str]:
    found = [cvgen.order(y, replications=DRAWS) for y in series]
    outcomes = [
        [one.order == order for one in found],
        [order in one.plausible for one in found],
        [one.plausible == (order,) for one in found],
        # `steps` are what test="adf" goes by.
        [one.max_order - sum(step.pvalue <= one.alpha for step in one.steps) == order for one in found],
    ]
    if find_spec("pmdarima"):
        from pmdarima.arima import ndiffs

        outcomes += [[ndiffs(y, test=test) == order for y in series] for test in ("kpss", "adf")]
    return [f"{100 * np.mean(each):.1f}" for each in outcomes]


if __name__ == "__main__":
    stay_compiled()
    rows = list(csv.reader(PATH.read_text(encoding="utf-8").splitlines())) if PATH.exists() else [HEADER]
    for key, series, order in cells():
        if not any(row[: len(key)] == key for row in rows):
            rows.append([*key, *measure(series, order)])
            print(*rows[-1], flush=True)
            with PATH.open("w", encoding="utf-8", newline="") as file:
                csv.writer(file, lineterminator="\n").writerows(rows)

"""How often `cvgen.order` is right, beside ADF alone and pmdarima's `ndiffs`.

python -m benchmarks.order

It keeps the rows that docs/data/order.csv already has, so delete that file to measure afresh. pmdarima is not
among the development requirements; install it to fill its columns.
"""

from __future__ import annotations

import csv
from collections.abc import Iterator
from functools import partial
from importlib.util import find_spec

import numpy as np

from benchmarks.pages import DOCS
from benchmarks.processes import Errors
from cvgen.core.arrays import Floats
from cvgen.engine.pipeline import analyse
from cvgen.families.validation import specify
from cvgen.lanes.engines import stay_compiled
from cvgen.nulls.backends import backend_from
from cvgen.nulls.fitted.many import fitted_pvalues
from cvgen.reading.inputs import as_series
from cvgen.workflows.order.rule import Rule
from cvgen.workflows.order.step_tests import StepTests

SEED, ALPHA, DRAWS, NDIFFS_SERIES = 24, 0.05, 79, 100
PATH = DOCS / "data" / "order.csv"
HEADER = ["errors", "nobs", "true_order", "series", "right", "plausible_holds_it", "only_it_plausible"]
HEADER += ["adf_right", "ndiffs_kpss_right", "ndiffs_adf_right"]
# Stationary processes, the lengths at which each is studied, and the number of series in a cell.
DESIGNS = {
    "AR 0.5": (Errors(ar=(0.5,)), (40, 60, 200), 300),
    "white noise": (Errors(), (60,), 100),
    "AR 0.8": (Errors(ar=(0.8,)), (60,), 100),
    "MA -0.5": (Errors(ma=(-0.5,)), (60,), 100),
    "cycle": (Errors(ar=(1.3, -0.7)), (60,), 100),
    "AR 0.3, GARCH": (Errors(ar=(0.3,), innovations="garch"), (60,), 100),
    "AR 0.5, s.d. 3 to 1": (Errors(ar=(0.5,), deviations=((0, 3), (0.2, 1))), (60,), 100),
    "AR 0.9": (Errors(ar=(0.9,)), (100,), 100),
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
    """By `cvgen.order`'s own rule. ADF only widens `plausible` here, and gets the tables for speed."""
    run = partial(analyse, backend=backend_from(None, None))
    rules = (
        Rule(StepTests(as_series(y), {"trend": "ct"}, run), ALPHA, 2, by_likelihood=True) for y in series
    )
    found = [(rule.order(), rule.plausible()) for rule in rules]
    outcomes = [
        [chosen == order for chosen, _ in found],
        [order in plausible for _, plausible in found],
        [plausible == (order,) for _, plausible in found],
        _by_fitted_adf(series) == order,
    ]
    if find_spec("pmdarima"):
        from pmdarima.arima import ndiffs

        outcomes += [
            [ndiffs(y, test=test) == order for y in series[:NDIFFS_SERIES]] for test in ("kpss", "adf")
        ]
    return [f"{100 * np.mean(each):.1f}" for each in outcomes]


def _by_fitted_adf(series: Floats) -> Floats:
    """The orders that test="adf" gives, for all the series at once."""
    rejected = []
    for tested, trend in ((np.diff(series), "c"), (series, "ct")):
        spec = specify("adf", {"nobs": tested.shape[1], "trend": trend}, on_series=True)
        rejected.append(fitted_pvalues([spec], tested, DRAWS, SEED)[0] <= ALPHA)
    return np.asarray(2 - np.cumprod(rejected, axis=0).sum(axis=0))


if __name__ == "__main__":
    stay_compiled()
    rows = list(csv.reader(PATH.read_text(encoding="utf-8").splitlines())) if PATH.exists() else [HEADER]
    for key, series, order in cells():
        if not any(row[: len(key)] == key for row in rows):
            rows.append([*key, *measure(series, order)])
            print(*rows[-1], flush=True)
            with PATH.open("w", encoding="utf-8", newline="") as file:
                csv.writer(file, lineterminator="\n").writerows(rows)

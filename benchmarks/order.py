"""How often `cvgen.order` is right, beside ADF alone and pmdarima's `ndiffs`.

python -m benchmarks.order

It keeps the rows that docs/data/order.csv already has, so delete that file to measure afresh. pmdarima is not
among the development requirements; install it to fill its columns.
"""

from __future__ import annotations

import csv
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from importlib.util import find_spec
from itertools import takewhile
from types import SimpleNamespace
from typing import Any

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


@dataclass(frozen=True)
class _Prepared(StepTests):
    """ADF's fitted p-values, by the number of differences, were drawn for all of a cell's series at once."""

    pvalues: Sequence[float] = ()

    def adf(self, differences: int) -> Any:
        return SimpleNamespace(pvalue=self.pvalues[differences], errors_doubtful=None)


def measure(series: Floats, order: int, with_ndiffs: bool) -> list[str]:
    """By `cvgen.order`'s own rule, without its search for seasons."""
    run, by_adf = partial(analyse, backend=backend_from(None, None)), []
    for tested, trend in ((series, "ct"), (np.diff(series), "c")):
        spec = specify("adf", {"nobs": tested.shape[1], "trend": trend}, on_series=True)
        by_adf.append(fitted_pvalues([spec], tested, DRAWS, SEED)[0])
    outcomes = []
    for y, pvalues in zip(series, np.transpose(by_adf), strict=True):
        tests = _Prepared(as_series(y), {"trend": "ct"}, run, pvalues=pvalues)
        rule = Rule(tests, ALPHA, 2, by_likelihood=True)
        plausible = rule.plausible()
        steps = takewhile(lambda pvalue: pvalue <= ALPHA, pvalues[::-1])
        outcomes.append(
            [rule.order() == order, order in plausible, plausible == (order,), 2 - len(list(steps)) == order]
        )
    shares = list(np.mean(outcomes, axis=0))
    if with_ndiffs and find_spec("pmdarima"):
        from pmdarima.arima import ndiffs

        some = series[:NDIFFS_SERIES]
        shares += [np.mean([ndiffs(y, test=test) == order for y in some]) for test in ("kpss", "adf")]
    return [*(f"{100 * share:.1f}" for share in shares), "", ""][:6]


if __name__ == "__main__":
    stay_compiled()
    rows = list(csv.reader(PATH.read_text(encoding="utf-8").splitlines())) if PATH.exists() else [HEADER]
    for key, series, order in cells():
        if not any(row[: len(key)] == key for row in rows):
            rows.append([*key, *measure(series, order, with_ndiffs=key[0] == "AR 0.5")])
            print(*rows[-1], flush=True)
            with PATH.open("w", encoding="utf-8", newline="") as file:
                csv.writer(file, lineterminator="\n").writerows(rows)

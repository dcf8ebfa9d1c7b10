"""How often `cvgen.order` is right, beside ADF alone and pmdarima's `ndiffs`.

python -m benchmarks.order

It keeps the rows that docs/data/order.csv already has, so delete that file to measure afresh. pmdarima is not
among the development requirements; install it to fill its columns.
"""

from __future__ import annotations

import csv
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from importlib.util import find_spec
from types import SimpleNamespace
from typing import Any

import numpy as np

import cvgen
from benchmarks.pages import DOCS
from benchmarks.processes import Errors
from cvgen.core.arrays import Floats
from cvgen.core.series import Series
from cvgen.families.unit_root.likelihood_ratio import table
from cvgen.families.unit_root.likelihood_ratio.kernel import log_likelihoods
from cvgen.families.validation import specify
from cvgen.lanes.engines import LANES, stay_compiled
from cvgen.nulls.fitted.many import fitted_pvalues
from cvgen.simulation.batches import statistics_of
from cvgen.workflows.order import odds
from cvgen.workflows.order.rule import Rule
from cvgen.workflows.order.step_tests import StepTests

SEED, ALPHA, DRAWS, NDIFFS_SERIES = 24, 0.05, 79, 100
PATH = DOCS / "data" / "order.csv"
HEADER = ["errors", "nobs", "true_order", "series", "right", "plausible_holds_it", "only_it_plausible"]
HEADER += ["adf_right", "ndiffs_kpss_right", "ndiffs_adf_right"]
# Stationary processes, the lengths at which each is studied, and the number of series in a cell.
DESIGNS = {
    "AR 0.5": (Errors(ar=(0.5,)), (40, 60, 200), 800),
    "white noise": (Errors(), (60,), 320),
    "AR 0.8": (Errors(ar=(0.8,)), (60,), 320),
    "MA -0.5": (Errors(ma=(-0.5,)), (60,), 320),
    "cycle": (Errors(ar=(1.3, -0.7)), (60,), 320),
    "AR 0.3, GARCH": (Errors(ar=(0.3,), innovations="garch"), (60,), 320),
    "AR 0.5, s.d. 3 to 1": (Errors(ar=(0.5,), deviations=((0, 3), (0.2, 1))), (60,), 320),
    "AR 0.9": (Errors(ar=(0.9,)), (100,), 320),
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
class _PreparedTests(StepTests):
    """One series' p-values, by test and number of differences."""

    pvalues: Mapping[tuple[str, int], float] = field(default_factory=dict)

    def _run(self, test: str, differences: int, options: Mapping[str, Any]) -> Any:
        return SimpleNamespace(pvalue=self.pvalues[test, differences], errors_doubtful=None)


@dataclass(frozen=True)
class _PreparedRule(Rule):
    log_odds: Sequence[float] = ()

    def _log_odds(self, differences: int) -> float:
        return self.log_odds[differences]


def measure(series: Floats, order: int, with_ndiffs: bool) -> list[str]:
    """By `cvgen.order`'s own rule, on statistics that are computed for all the series at once.

    It leaves out the search for seasons, and the checks on `lr`, which can only widen `plausible`.
    """
    pvalues, log_odds = {}, []
    for differences, trend in enumerate(("ct", "c")):
        tested = np.diff(series, differences)
        options = {"nobs": tested.shape[1], "trend": trend}
        pvalues["adf", differences] = fitted_pvalues(
            [specify("adf", options, on_series=True)], tested, DRAWS, SEED
        )[0]
        if tested.shape[1] <= table.LONGEST:
            statistics = statistics_of((specify("lr", options),), tested)[0]
            pvalues["lr", differences] = cvgen.distribution("lr", **options).pvalue(statistics)
        ratio = odds.ratio_at(trend, tested.shape[1])
        blocks = tested.reshape(-1, LANES, tested.shape[1]).transpose(0, 2, 1).copy()
        log_odds.append(ratio.from_logs(log_likelihoods(ratio.likelihoods, blocks)))
    outcomes = []
    for number, y in enumerate(series):
        own = {key: values[number] for key, values in pvalues.items()}
        tests = _PreparedTests(Series(y), {"trend": "ct"}, analyse=None, pvalues=own)
        rule = _PreparedRule(tests, ALPHA, 2, True, log_odds=[values[number] for values in log_odds])
        plausible, by_adf = rule.plausible(), 2 - np.cumprod([own["adf", at] <= ALPHA for at in (1, 0)]).sum()
        outcomes.append([rule.order() == order, order in plausible, plausible == (order,), by_adf == order])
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

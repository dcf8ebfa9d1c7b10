"""The order of integration, with ADF and KPSS on the levels and on the differences."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

from cvgen.core.errors import InputError, SeriesError
from cvgen.core.series import Series
from cvgen.results.result import Result
from cvgen.workflows.order.result import Order
from cvgen.workflows.order.search import ORDER_OPTIONS, StepTests, order_by
from cvgen.workflows.report.regimes import ADF
from cvgen.workflows.report.runs import Run, Tester

_LABELS = dict([ADF, ("kpss", "KPSS")])
# The test, and how often the series is differenced, in each column of the opening table.
HEADLINE = (("adf", 0), ("kpss", 0), ("adf", 1), ("kpss", 1))


class Step(NamedTuple):
    series: Series
    run: Run


@dataclass(frozen=True)
class Integration:
    """Without an order, `reason` says why. `steps` are by test and number of differences."""

    order: Order | None
    reason: str | None
    steps: Mapping[tuple[str, int], Step]

    def to_dict(self) -> dict[str, Any]:
        order = self.order
        return {
            "order": order and order.order,
            "weak": order and order.weak,
            "conclusion": order and order.conclusion(),
            "doubts": list(order.doubts if order else ()),
            "reason": self.reason,
            "tests": [step.run.to_dict() | {"differences": key[1]} for key, step in self.steps.items()],
        }


def examine_integration(series: Series, tester: Tester) -> Integration:
    settings, steps = tester.settings, {}

    def analyse(test: str, tested: Series, options: Mapping[str, Any]) -> Result:
        lags = {"lags": settings.bandwidth} if test == "kpss" else settings.lag_options
        run = tester.run(test, _LABELS[test], tested, **options, **lags)
        steps[test, tested.differences - series.differences] = Step(tested, run)
        if run.deciding is None:
            problem, _, allowed = str(run.reason).partition("; expected ")
            raise SeriesError("series", None, allowed, problem=problem)
        return run.deciding

    tests = StepTests(series, {"trend": settings.trend}, analyse)
    for test, differences in HEADLINE:
        with suppress(InputError):  # the step holds the reason
            (tests.unit_root if test == "adf" else tests.stationarity)(differences)
    try:
        order, reason = order_by(tests, settings.alpha, ORDER_OPTIONS["max_order"].default), None
    except InputError as refusal:
        order, reason = None, str(refusal)
    return Integration(order, reason, dict(sorted(steps.items(), key=lambda item: item[0][::-1])))

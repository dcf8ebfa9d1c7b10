"""The order of integration as `cvgen.order` finds it, with ADF and KPSS on the levels and the differences."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from cvgen.core.errors import InputError, SeriesError
from cvgen.core.series import Series
from cvgen.results.result import Result
from cvgen.workflows.order.result import Order
from cvgen.workflows.order.search import find_order
from cvgen.workflows.order.step_tests import StepTests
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
            "plausible": order and list(order.plausible),
            "weak": order and order.weak,
            "conclusion": order and order.conclusion(),
            "doubts": list(order.doubts if order else ()),
            "seasonal": order and order.seasonal,
            "seasonal_roots": order and order.seasonal_roots,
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
            (tests.adf if test == "adf" else tests.kpss)(differences)
    shared = ("trend", "alpha", "lags", "max_lags", "errors", "replications", "seed")
    options = {name: getattr(settings, name) for name in shared}
    try:
        order, reason = find_order(replace(series, notes=()), options, tester.backend), None
    except InputError as refusal:
        order, reason = None, str(refusal)
    for question in order._questions if order else ():
        if question.test.test == "lr":
            run = Run("lr", "LR", settings.alpha, question.test)
            steps["lr", question.differences] = Step(tests.differenced(question.differences), run)
    return Integration(order, reason, dict(sorted(steps.items(), key=lambda item: item[0][::-1])))

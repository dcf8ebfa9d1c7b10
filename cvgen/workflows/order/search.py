"""Test downward from the highest order of integration (Dickey and Pantula 1987).

A test for one unit root assumes that there are no more, so the most differenced series comes first.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any, Literal

from cvgen.core.errors import InputError, SeriesError
from cvgen.core.locations import StorePath
from cvgen.core.notes import caveats
from cvgen.core.null_options import NULL_OPTIONS, Errors
from cvgen.core.options import ALPHA, LAGS, MAX_LAGS, SEASONAL, TREND, Option, settle_dependants
from cvgen.core.series import Series
from cvgen.core.text import p_equals
from cvgen.core.values import Wholes
from cvgen.engine.pipeline import analyse
from cvgen.engine.routine_calls import routine
from cvgen.families.validation import refuse_foreign_options
from cvgen.nulls.backends import Backend, backend_from
from cvgen.reading.inputs import as_series
from cvgen.results.result import Result
from cvgen.workflows.order.result import Order
from cvgen.workflows.order.seasons import noticed_period, with_seasons

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

ORDER_OPTIONS = {
    option.name: option
    for option in (
        replace(TREND, meaning="Deterministic terms of the undifferenced series", default="ct"),
        Option(
            "max_order", "Highest order considered", numbers=Wholes(1, 5), default=2, title="Highest order"
        ),
        ALPHA,
        replace(LAGS, default="aic"),
        MAX_LAGS,
        replace(SEASONAL, meaning="Period of the seasons, in place of any that the series shows"),
        replace(NULL_OPTIONS["errors"], default="fitted"),
        NULL_OPTIONS["replications"],
        NULL_OPTIONS["seed"],
    )
}

# Differencing takes a power of time away. The constant stays, since a drift is seldom known to be zero.
_TREND_OF_DIFFERENCES = {"ctt": "ct", "ct": "c", "c": "c", "n": "n"}
_KPSS_TRENDS = {"n": "c", "c": "c", "ct": "ct"}
# A decision is close when a level this many times larger or smaller would reverse it.
_CLOSE = 2


@routine
def order(
    y: object,
    *,
    trend: Literal["n", "c", "ct", "ctt"] | None = "ct",
    max_order: int | None = 2,
    alpha: float | None = 0.05,
    lags: int | Literal["aic", "bic", "t-stat", "maic"] | None = "aic",
    max_lags: int | None = None,
    seasonal: int | None = None,
    errors: Errors | None = "fitted",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> Order:
    """The order of integration of y: how often it must be differenced to be stationary.

    ADF tests run from the series differenced `max_order - 1` times down to its levels, and stop at the
    first unit root that is not rejected. KPSS then checks the conclusion, which it never changes.

    Args:
        y: The series, oldest value first.
        trend: Deterministic terms of the levels. Differences of a series with a trend get a constant.
        max_order: The highest order considered, from 1 to 5.
        alpha: The level of each test.
        seasonal: The period of the seasons. Without it, clear seasons are found in the series. Either way the
            tests get seasonal dummies, and HEGY asks whether the seasons have unit roots of their own.
        lags, max_lags, errors, replications, seed, client, db: As in `cvgen.adf`, but the null is fitted
            to the series by default.

    References:
        Dickey and Pantula (1987), Journal of Business and Economic Statistics 5, 455-461.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(200).cumsum()
        >>> cvgen.order(y).order
        1
    """
    options = {
        **{"trend": trend, "max_order": max_order, "alpha": alpha, "lags": lags, "max_lags": max_lags},
        **{"seasonal": seasonal, "errors": errors, "replications": replications, "seed": seed},
    }
    return find_order(as_series(y), options, backend_from(client, db))


def order_settings(options: Mapping[str, Any]) -> dict[str, Any]:
    """Check options, given as values or as text, and fill in the defaults. None means not given."""
    foreign = {name: value for name, value in options.items() if name not in ORDER_OPTIONS}
    refuse_foreign_options("order", foreign, ORDER_OPTIONS)
    given = {name: ORDER_OPTIONS[name].parse(value) for name, value in options.items() if value is not None}
    settings = {name: option.default for name, option in ORDER_OPTIONS.items()} | given
    settle_dependants(ORDER_OPTIONS, settings, given)
    return settings


def find_order(series: Series, options: Mapping[str, Any], backend: Backend) -> Order:
    settings = order_settings(options)
    alpha, max_order = settings.pop("alpha"), settings.pop("max_order")
    settings["seasonal"] = settings["seasonal"] or noticed_period(series)
    found = order_by(
        StepTests(series, settings, partial(analyse, backend=backend, declares_work=False)), alpha, max_order
    )
    return with_seasons(found, series, settings, backend) if settings["seasonal"] else found


def order_by(tests: StepTests, alpha: float, max_order: int) -> Order:
    series = tests.series
    steps: list[Result] = []
    found = max_order
    while found > 0:
        steps.append(tests.unit_root(found - 1))
        steps[-1].decision(alpha)  # refuses a level that the draws cannot reach
        if steps[-1].pvalue > alpha:
            break
        found -= 1

    notes = list(series.notes)
    checks: dict[int, Result] = {}
    for differences in range(found, max(found - 2, -1), -1):
        try:
            checks[differences] = tests.stationarity(differences)
        except InputError as refusal:
            notes.append(f"KPSS was not run on {tests.name(differences)}: {refusal}.")
    doubts = [*_close_calls(steps, alpha), *_disagreements(checks, found, alpha)]
    if found == max_order:
        doubts += _beyond_the_highest(tests, max_order, alpha)
    notes += [*doubts, *(f"For {step.name}: {note}" for step in steps for note in caveats(step.notes))]
    return Order(
        name=series.name and series.display_name,
        order=found,
        max_order=max_order,
        alpha=alpha,
        trend=tests.settings["trend"],
        steps=tuple(steps),
        checks=tuple(checks.values()),
        doubts=tuple(doubts),
        notes=tuple(notes),
    )


@dataclass(frozen=True)
class StepTests:
    """ADF and KPSS on the series differenced so many times. `analyse` takes a test, a series and options."""

    series: Series
    settings: Mapping[str, Any]
    analyse: Callable[[str, Series, Mapping[str, Any]], Result]

    def name(self, differences: int) -> str:
        return self.series.transformed(log=False, diff=differences).display_name

    def unit_root(self, differences: int) -> Result:
        return self._run("adf", differences, {**self.settings, "trend": self._trend(differences)})

    def stationarity(self, differences: int) -> Result:
        if (trend := self._trend(differences)) not in _KPSS_TRENDS:
            raise InputError("trend", trend, "c or ct for KPSS")
        shared = {name: value for name, value in self.settings.items() if name in (*NULL_OPTIONS, "seasonal")}
        return self._run("kpss", differences, {**shared, "trend": _KPSS_TRENDS[trend]})

    def _trend(self, differences: int) -> str:
        trend: str = self.settings["trend"]
        for _ in range(differences):
            trend = _TREND_OF_DIFFERENCES[trend]
        return trend

    def _run(self, test: str, differences: int, options: Mapping[str, Any]) -> Result:
        series = self.series.transformed(log=False, diff=differences)
        try:
            result = self.analyse(test, replace(series, notes=()), options)
        except SeriesError as refusal:
            if not differences or refusal.problem is None:
                raise
            problem = f"after {differences} difference{'s' * (differences > 1)}, {refusal.problem}"
            raise SeriesError(refusal.field, refusal.value, refusal.allowed, problem=problem) from None
        return replace(result, name=series.display_name, transformations=())


def _close_calls(steps: list[Result], alpha: float) -> Iterator[str]:
    for step in steps:
        if alpha / _CLOSE < step.pvalue <= alpha * _CLOSE:
            outcome = "only just rejected" if step.pvalue <= alpha else "nearly rejected"
            yield f"The evidence is weak: a unit root in {step.name} is {outcome} (p = {step.pvalue:.3f})."
        elif (gaussian := step.pvalue_gaussian) is not None and gaussian <= alpha < step.pvalue:
            yield (
                f"The evidence is weak: with Gaussian errors a unit root in {step.name} would be rejected "
                f"({p_equals(gaussian)}). The fitted null is safer, but has less power."
            )


def _disagreements(checks: Mapping[int, Result], found: int, alpha: float) -> Iterator[str]:
    if (enough := checks.get(found)) and enough.pvalue <= alpha:
        yield (
            f"KPSS disagrees: it rejects that {enough.name} is stationary "
            f"({p_equals(enough.pvalue)}). A break, a missing trend or long memory can do that."
        )
    if (fewer := checks.get(found - 1)) and fewer.pvalue > alpha:
        yield (
            f"The evidence is weak: for {fewer.name} KPSS does not reject stationarity either "
            f"(p = {fewer.pvalue:.2f}), so the data cannot tell I({found - 1}) from I({found})."
        )


def _beyond_the_highest(tests: StepTests, max_order: int, alpha: float) -> list[str]:
    """No step has then rejected anything, so the order has only a lower bound so far."""
    try:
        if (further := tests.unit_root(max_order)).pvalue <= alpha:
            return []
    except InputError as refusal:
        return [
            f"The order may be higher than max_order = {max_order}, which could not be checked: {refusal}."
        ]
    return [
        f"The order may be higher than max_order = {max_order}: a unit root in {further.name} is not "
        f"rejected either (p = {further.pvalue:.2f})."
    ]

"""`cvgen.order`: its options, and the steps from a series to an answer."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, cast

import numpy as np

from cvgen.core.errors import InputError
from cvgen.core.locations import StorePath
from cvgen.core.notes import Note, as_note, caveats, prefixed
from cvgen.core.null_options import NULL_OPTIONS, Errors
from cvgen.core.options import ALPHA, LAGS, MAX_LAGS, SEASONAL, TREND, Option, settle_dependants
from cvgen.core.series import Series
from cvgen.core.values import Wholes
from cvgen.engine.pipeline import analyse
from cvgen.engine.routine_calls import for_each, routine
from cvgen.families.validation import refuse_foreign_options
from cvgen.nulls.backends import Backend, backend_from
from cvgen.reading.inputs import as_series, split_series
from cvgen.results.answers import Answers
from cvgen.results.result import Result
from cvgen.workflows.order.doubts import doubts_about
from cvgen.workflows.order.result import Order
from cvgen.workflows.order.rule import Rule
from cvgen.workflows.order.seasons import examine_seasons, noticed_period
from cvgen.workflows.order.step_tests import StepTests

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
        Option(
            "test",
            "What decides, which is likelihoods where they are better than ADF, or ADF alone",
            words=("auto", "adf"),
            default="auto",
            title="Decided by",
        ),
        replace(LAGS, default="aic"),
        MAX_LAGS,
        replace(SEASONAL, meaning="Period of the seasons, in place of any that the series shows"),
        replace(NULL_OPTIONS["errors"], default="fitted"),
        NULL_OPTIONS["replications"],
        NULL_OPTIONS["seed"],
    )
}


@routine
def order(
    y: object,
    *,
    trend: Literal["n", "c", "ct", "ctt"] | None = "ct",
    max_order: int | None = 2,
    alpha: float | None = 0.05,
    test: Literal["auto", "adf"] | None = "auto",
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

    It asks whether the series is stationary after `max_order - 1` differences, and then after fewer.
    Differences count as stationary if a unit root is rejected or is the less likely. The levels do only if
    one is rejected: by `cvgen.lr` in a short series, and otherwise by ADF. `plausible` holds the orders that
    the sample leaves open.

    Args:
        y: The series, oldest value first. A frame of several gives an answer for each, by name.
        trend: Deterministic terms of the levels. Differences of a series with a trend get a constant.
        max_order: The highest order considered, from 1 to 5.
        alpha: The level of each test.
        test: With "adf", ADF decides alone: the first unit root that is not rejected gives the order.
        seasonal: The period of the seasons. Without it, clear seasons are found in the series. Either way the
            tests get seasonal dummies, and HEGY asks whether the seasons have unit roots of their own.
        lags, max_lags, errors, replications, seed, client, db: As in `cvgen.adf`, but the null is fitted
            to the series by default. They do not affect `cvgen.lr` or the odds.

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
        "test": test,
    }
    # An array of one row or one column is one series.
    found = [as_series(y)] if isinstance(y, np.ndarray) and 1 in y.shape else split_series(y)
    backend = backend_from(client, db)
    if len(found) == 1 and isinstance(found[0], Series):
        return find_order(found[0], options, backend)
    answers = for_each(found, lambda series: find_order(series, options, backend))
    return cast(Order, Answers([series.name or "" for series in found], answers))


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
    alpha, max_order, test = (settings.pop(name) for name in ("alpha", "max_order", "test"))
    settings["seasonal"] = settings["seasonal"] or noticed_period(series)
    tests = StepTests(series, settings, partial(analyse, backend=backend, declares_work=False))
    rule = Rule(tests, alpha, max_order, by_likelihood=test == "auto")
    steps = rule.adf_steps()
    seasons = examine_seasons(series, rule.order(), alpha, settings, backend)
    rule = replace(rule, wandering=True) if seasons.wandering else rule
    found, questions = rule.order(), rule.questions()
    evidence = [question.test for question in questions if question.differences >= found - 1]

    notes, checks = list(series.notes), {}
    for differences in range(found, max(found - 2, -1), -1):
        try:
            checks[differences] = tests.kpss(differences)
        except InputError as refusal:
            name = tests.differenced(differences).display_name
            notes.append(Note("kpss-not-run", f"KPSS was not run on {name}: {refusal}."))
    doubts = list(doubts_about(rule, checks))
    return Order(
        name=series.name and series.display_name,
        order=found,
        plausible=rule.plausible(),
        max_order=max_order,
        alpha=alpha,
        trend=settings["trend"],
        test=test,
        evidence=tuple(evidence),
        steps=tuple(steps),
        checks=tuple(checks.values()),
        doubts=(*doubts, *seasons.doubts),
        notes=(*notes, *doubts, *_caveats(steps, evidence), *seasons.notes, *seasons.doubts),
        seasonal=settings["seasonal"],
        seasonal_roots=seasons.wandering,
        hegy=seasons.hegy,
        _questions=tuple(questions),
        _span=f"{len(series)}"
        + f", {series.label(1)} to {series.label(len(series))}" * (series.labels is not None),
    )


def _caveats(steps: list[Result], evidence: list[Result]) -> Iterator[Note]:
    """ADF's notes on its null matter only where it decided. Those on the series itself always do."""
    for step in steps:
        for note in map(as_note, caveats(step.notes)):
            if note.code in ("opposite-tail", "search-shortened") or step in evidence:
                yield prefixed(f"For {step.name}", note)

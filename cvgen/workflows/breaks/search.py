"""Choose between the tests for breaks in a stationary series and the one that also allows a unit root."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from cvgen.core.errors import InputError, SeriesError
from cvgen.core.locations import StorePath
from cvgen.core.notes import Note, caveats
from cvgen.core.series import Series
from cvgen.core.specification import Specification
from cvgen.core.text import p_equals
from cvgen.engine.pipeline import Pipeline
from cvgen.engine.routine_calls import routine
from cvgen.families.breaks.sup_f.counting import Count, count_breaks
from cvgen.families.breaks.sup_f.regimes import date_regimes
from cvgen.families.breaks.sup_f.statistic import shortest_regime, sum_of_squares
from cvgen.families.draws import USUAL_REPLICATIONS, default_replications
from cvgen.families.validation import specify
from cvgen.nulls.backends import Backend, backend_from
from cvgen.nulls.sources import FittedNulls
from cvgen.numerics.regression import standardise
from cvgen.reading.inputs import as_series
from cvgen.results.result import Result
from cvgen.workflows.breaks.options import BreakSettings, break_settings
from cvgen.workflows.breaks.result import Breaks

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

# A unit root is tested around one break, which has the most power, and then around this many.
_SEVERAL = 3
_USUAL_DRAWS, _DRAWS_IN_THE_TAIL = 1999, 5
# Nominal seconds of draws for the costliest test.
_ALLOWANCE = 3.0
# A decision is close when a level this many times larger or smaller would reverse it.
_CLOSE = 2
# A change of so many standard deviations, as the median absolute deviation gives them, is a jump.
_JUMP, _DEVIATIONS_A_SIGMA = 6.0, 0.6745


@routine
def breaks(
    y: object,
    *,
    trend: Literal["c", "ct"] | None = "c",
    max_breaks: int | None = None,
    trim: float | None = 0.15,
    alpha: float | None = 0.05,
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> Breaks:
    """Whether y changed, and when: the breaks in its mean or trend, each with a 95% interval.

    A unit root can pass for breaks, so it is tested first, with breaks allowed for. Where it is rejected, Bai
    and Perron's tests count and date the breaks. Otherwise Harvey, Leybourne and Taylor's test, which holds
    with or without a unit root, looks for one change of slope. Every null is fitted to the series.

    Args:
        y: The series, oldest value first.
        trend: What may break in a stationary series: its mean ("c"), or its level and slope ("ct").
        max_breaks: The most breaks. Default: 5, or as many as the trim has room for.
        trim: The least share of the sample in each regime.
        alpha: The level of each decision.
        replications: Draws from each fitted null. Default: 1,999, or fewer for a long series.
        seed, client, db: As in `cvgen.adf`.

    References:
        Bai and Perron (1998), Econometrica 66, 47-78.
        Harvey, Leybourne and Taylor (2009), Econometric Theory 25, 995-1029.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100) + 4 * (numpy.arange(100) >= 40)
        >>> cvgen.breaks(y).break_at
        (40,)
    """
    options = {"trend": trend, "max_breaks": max_breaks, "trim": trim, "alpha": alpha}
    settings = break_settings(options | {"replications": replications, "seed": seed})
    return find_breaks(as_series(y), settings, backend_from(client, db))


def find_breaks(
    series: Series, settings: BreakSettings, backend: Backend, *, declares_work: bool = True
) -> Breaks:
    tested, (specs, draws) = replace(series, notes=()), planned_tests(len(series), settings)
    *unit_root_specs, udmax, hlt = specs
    runner = Pipeline(FittedNulls(backend, settings.seed, draws), declares_work=declares_work)
    with runner.expecting(specs, "the search for breaks"):
        # The level is split between the unit-root tests, so that together they keep to it.
        level, tests = settings.alpha / len(unit_root_specs), list[Result]()
        for spec in unit_root_specs:
            tests.append(runner.run(spec.test, tested, _options(spec)))
            if tests[-1].pvalue <= level:
                break
        stationary = tests[-1].pvalue <= level
        deciding = udmax if stationary else hlt
        trial = runner.compute(deciding.test, tested, _options(deciding))
        tests.append(runner.result(trial))
        count = Count(trial.outcome.break_dates if tests[-1].pvalue <= settings.alpha else ())
        if stationary and count.dates:
            count = count_breaks(runner, trial, settings.alpha)
    notes = [*series.notes, *count.notes, *_close_calls(tests, level, settings.alpha)]
    notes += _trend_instead(series, count.dates) if stationary and settings.trend == "c" else ()
    notes += () if stationary else _jump(series)
    notes += _at_the_trim(series, count.dates, shortest_regime(udmax))
    return Breaks(
        **vars(date_regimes(series, settings.trend, count.dates, unit_root=not stationary)),
        name=series.name and series.display_name,
        options=vars(settings) | {"replications": draws},
        unit_root_rejected=stationary,
        tests=tuple(tests),
        sequential=count.sequential,
        notes=(*notes, *dict.fromkeys(note for test in tests for note in caveats(test.notes))),
        _series=series,
    )


def planned_tests(nobs: int, settings: BreakSettings) -> tuple[list[Specification], int]:
    """The unit-root tests, then UDmax, and last the test for a change of slope; and the draws for each."""
    shared = {"nobs": nobs, "trend": settings.trend, "trim": settings.trim}
    counts = dict.fromkeys((1, min(_SEVERAL, settings.max_breaks)))
    plan = [("adf-breaks", shared | {"breaks": count}) for count in counts]
    plan += [("udmax", shared | {"breaks": settings.max_breaks}), ("hlt", shared | {"trend": "ct"})]
    try:
        specs = [specify(test, options, on_series=True) for test, options in plan]
    except InputError as refusal:
        problem = f"the series is too short to seek breaks with trim = {settings.trim}: T = {nobs}"
        raise SeriesError("series", nobs, refusal.allowed, problem=problem) from None
    affordable = min(_USUAL_DRAWS, *(default_replications(spec, _ALLOWANCE) for spec in specs))
    needed = min(settings.draws_for(_DRAWS_IN_THE_TAIL), USUAL_REPLICATIONS)
    return specs, settings.replications or max(affordable, needed)


def _options(spec: Specification) -> dict[str, Any]:
    """Those that `planned_tests` gave."""
    return {"trend": spec.trend, "trim": spec.trim, "breaks": spec.breaks}


def _close_calls(tests: list[Result], level: float, alpha: float) -> Iterator[str]:
    *unit_roots, deciding = tests
    if level < (least := min(test.pvalue for test in unit_roots)) <= _CLOSE * level:
        yield Note(
            "close-call",
            f"A unit root is nearly rejected ({p_equals(least)}). If you know that there is none, "
            "`udmax` finds breaks that this route cannot.",
        )
    if alpha / _CLOSE < deciding.pvalue <= alpha * _CLOSE:
        outcome = "only just" if deciding.pvalue <= alpha else "nearly"
        yield Note(
            "close-call",
            f"The evidence is weak: a break is {outcome} significant ({p_equals(deciding.pvalue)}).",
        )


def _trend_instead(series: Series, dates: tuple[int, ...]) -> Iterator[str]:
    """Steps also fit a steady trend. BIC compares the two, with each date counted as a coefficient."""
    y, nobs = standardise(series.values, centre=True), len(series)
    steps = sum_of_squares(y, "c", dates) * nobs ** ((2 * len(dates) - 1) / nobs)
    if dates and sum_of_squares(y, "ct") < steps:
        text = (
            'An unbroken linear trend fits better than these shifts in the mean. Use trend="ct" (--trend ct).'
        )
        yield Note("trend-fits-better", text, warns=True)


def _jump(series: Series) -> Iterator[str]:
    """The test for a change of slope cannot see one."""
    changes = np.diff(standardise(series.values, centre=True))
    sizes = np.abs(changes - np.median(changes))
    # In a long series ordinary shocks reach further, and where most changes are equal none is typical.
    typical = max(float(np.median(sizes)) / _DEVIATIONS_A_SIGMA, float(sizes.mean()))
    date = int(sizes.argmax()) + 1
    if sizes.max() > max(_JUMP, math.sqrt(3 * math.log(len(sizes))) + 1) * typical:
        yield Note(
            "jump",
            f"The series jumps by {sizes.max() / typical:.3g} times its usual change between "
            f"{series.label(date)} and {series.label(date + 1)}. With a unit root that is one large shock, "
            "and is not counted as a break.",
        )


def _at_the_trim(series: Series, dates: tuple[int, ...], shortest: int) -> Iterator[str]:
    edges = (0, *dates, len(series))
    for before, date, after in zip(edges, dates, edges[2:], strict=False):
        if min(date - before, after - date) <= shortest:
            yield Note(
                "at-the-trim",
                f"The break after {series.label(date)} leaves a regime as short as the trim allows, so it "
                "may really lie beyond. Try a smaller trim.",
            )

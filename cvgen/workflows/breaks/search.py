"""Choose between the tests for breaks in a stationary series and the one that also allows a unit root."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from cvgen.core.errors import InputError, SeriesError
from cvgen.core.locations import StorePath
from cvgen.core.notes import Note, caveats
from cvgen.core.series import Series
from cvgen.core.specification import Specification
from cvgen.engine.pipeline import Pipeline
from cvgen.engine.routine_calls import routine
from cvgen.families.breaks.sup_f.counting import Count, count_breaks
from cvgen.families.breaks.sup_f.regimes import date_regimes
from cvgen.families.breaks.sup_f.statistic import shortest_regime
from cvgen.families.draws import USUAL_REPLICATIONS, default_replications
from cvgen.families.validation import specify
from cvgen.nulls.backends import Backend, backend_from
from cvgen.nulls.error_models.filters import clipped
from cvgen.nulls.sources import FittedNulls
from cvgen.reading.inputs import as_series
from cvgen.results.result import Result
from cvgen.workflows.breaks import cautions
from cvgen.workflows.breaks.options import BreakSettings, break_settings, breaks_allowed_for
from cvgen.workflows.breaks.result import Breaks
from cvgen.workflows.order.seasons import noticed_period

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

_USUAL_DRAWS, _DRAWS_IN_THE_TAIL = 1999, 5
# Nominal seconds of draws for the costliest test.
_ALLOWANCE = 3.0
_FEWEST_YEARS = 3


@routine
def breaks(
    y: object,
    *,
    trend: Literal["c", "ct"] | None = "c",
    max_breaks: int | None = None,
    trim: float | None = 0.15,
    alpha: float | None = 0.05,
    seasonal: int | None = None,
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
        seasonal: The period of a fixed seasonal pattern to remove first. Without it, clear seasons are found.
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
    options = {"trend": trend, "max_breaks": max_breaks, "trim": trim, "alpha": alpha, "seasonal": seasonal}
    settings = break_settings(options | {"replications": replications, "seed": seed})
    return find_breaks(as_series(y), settings, backend_from(client, db))


def find_breaks(
    series: Series, settings: BreakSettings, backend: Backend, *, declares_work: bool = True
) -> Breaks:
    specs, draws = planned_tests(len(series), settings)
    period = settings.seasonal or noticed_period(series)
    tested = _without_seasons(series, period) if period else series
    data_notes, tested = tested.notes, replace(tested, notes=())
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
    notes = [*data_notes, *count.notes, *cautions.close_calls(tests, count, level, settings.alpha)]
    notes += cautions.trend_instead(tested, count.dates) if stationary and settings.trend == "c" else ()
    notes += [cautions.WALK_IN_NOISE] * bool(count.dates) if stationary else cautions.jump(tested)
    notes += cautions.at_the_trim(series, count.dates, shortest_regime(udmax))
    return Breaks(
        **vars(date_regimes(tested, settings.trend, count.dates, unit_root=not stationary)),
        name=series.name and series.display_name,
        options=vars(settings) | {"replications": draws, "seasonal": period},
        unit_root_rejected=stationary,
        tests=tuple(tests),
        sequential=count.sequential,
        notes=(*notes, *dict.fromkeys(note for test in tests for note in caveats(test.notes))),
        _series=series,
    )


def planned_tests(nobs: int, settings: BreakSettings) -> tuple[list[Specification], int]:
    """The unit-root tests, then UDmax, and last the test for a change of slope; and the draws for each."""
    shared = {"nobs": nobs, "trend": settings.trend, "trim": settings.trim}
    plan = [
        ("adf-breaks", shared | {"breaks": count})
        for count in breaks_allowed_for(settings.max_breaks, settings.trim)
    ]
    plan += [("udmax", shared | {"breaks": settings.max_breaks}), ("hlt", shared | {"trend": "ct"})]
    try:
        specs = [specify(test, options, on_series=True) for test, options in plan]
    except InputError as refusal:
        problem = f"the series is too short to seek breaks with trim = {settings.trim}: T = {nobs}"
        raise SeriesError("series", nobs, refusal.allowed, problem=problem) from None
    affordable = min(_USUAL_DRAWS, *(default_replications(spec, _ALLOWANCE) for spec in specs))
    needed = min(settings.draws_for(_DRAWS_IN_THE_TAIL), USUAL_REPLICATIONS)
    return specs, settings.replications or max(affordable, needed)


def _without_seasons(series: Series, period: int) -> Series:
    """The pattern is estimated from the changes, with large ones pulled in, so that no break distorts it."""
    if len(series) < _FEWEST_YEARS * period:
        problem = f"the series has fewer than {_FEWEST_YEARS} years of {period} seasons: T = {len(series)}"
        raise SeriesError(
            "seasonal", period, f"at least {_FEWEST_YEARS * period} observations", problem=problem
        )
    changes, seasons = np.diff(series.values), np.arange(len(series)) % period
    medians = np.array([np.median(changes[season::period]) for season in range(period)])
    surprises = clipped((changes - medians[seasons[:-1]])[None])[0]
    steps = medians + np.bincount(seasons[:-1], surprises) / np.bincount(seasons[:-1])
    pattern = np.roll(np.cumsum(steps - steps.mean()), 1)
    note = Note("seasons-removed", f"A fixed seasonal pattern of period {period} was removed first.")
    return replace(
        series, values=series.values - (pattern - pattern.mean())[seasons], notes=(*series.notes, note)
    )


def _options(spec: Specification) -> dict[str, Any]:
    """Those that `planned_tests` gave."""
    return {"trend": spec.trend, "trim": spec.trim, "breaks": spec.breaks}

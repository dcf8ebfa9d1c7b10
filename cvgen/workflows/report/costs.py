"""How many draws a report gives each fitted null, and what a series will cost in all."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from cvgen.core.errors import InputError
from cvgen.core.specification import Specification
from cvgen.families.draws import USUAL_REPLICATIONS, default_replications, fitted_seconds
from cvgen.families.series_costs import statistic_seconds
from cvgen.families.validation import specify
from cvgen.workflows.breaks.search import planned_tests
from cvgen.workflows.report.dated_breaks import search_settings
from cvgen.workflows.report.options import Settings

# Estimated core-seconds of draws for each of a series' twenty or so tests.
_SECONDS_A_TEST = 0.2
# A test at level alpha rejects for the most extreme few draws; with fewer than this it loses power.
_DRAWS_IN_THE_TAIL = 5
_SECONDS_A_SERIES = 0.5  # the order of integration, look-ups, fits and drawing


def draws_for(spec: Specification, settings: Settings) -> int:
    needed = min(math.ceil(_DRAWS_IN_THE_TAIL / settings.alpha - 1e-9) - 1, USUAL_REPLICATIONS)
    return settings.replications or max(default_replications(spec, _SECONDS_A_TEST), needed)


def computing_seconds(nobs: int, settings: Settings, searches: int) -> float:
    """For a series' own statistics, with so many searches for a break in the whole of it."""
    runs = [
        *_typical_runs(nobs, settings, searches),
        *((spec, 1) for spec, _ in _break_tests(nobs, settings)),
    ]
    return _SECONDS_A_SERIES + sum(times * statistic_seconds(spec) for spec, times in runs)


def drawing_seconds(nobs: int, settings: Settings, searches: int) -> float:
    """For its fitted nulls, on one core."""
    return sum(fitted_seconds(spec, draws) for spec, draws in planned_draws(nobs, settings, searches))


def planned_draws(nobs: int, settings: Settings, searches: int) -> list[tuple[Specification, int]]:
    """Each test that is likely to run with a fitted null, and its draws in all."""
    runs = _typical_runs(nobs, settings, searches) if settings.errors == "fitted" else ()
    return [
        *((spec, times * draws_for(spec, settings)) for spec, times in runs),
        *_break_tests(nobs, settings),
    ]


def _break_tests(nobs: int, settings: Settings) -> list[tuple[Specification, int]]:
    """Each with its draws."""
    try:
        specs, draws = planned_tests(nobs, search_settings(settings))
    except InputError:  # the report will say that breaks were not dated
        return []
    return [(spec, draws) for spec in specs]


def _typical_runs(nobs: int, settings: Settings, searches: int) -> Iterator[tuple[Specification, int]]:
    lags, bandwidth = settings.lag_options, {"lags": settings.bandwidth}
    runs: list[tuple[str, int, dict[str, Any]]] = [
        ("chow-yamamoto", searches, lags),
        ("zivot-andrews", 1, lags),
        ("saikkonen-lutkepohl", 1, lags | {"shift": "logistic"}),
        ("adf", 4, lags),
        ("pp", 2, bandwidth),
        ("kpss", 2, bandwidth),
        ("fourier-lm", 1, lags | settings.wave_options),
        ("fourier-kpss", 1, bandwidth | settings.wave_options),
    ]
    for test, times, options in runs:
        with suppress(InputError):  # the report will say that this test was not run
            yield specify(test, {"nobs": nobs, **options}, on_series=True), times

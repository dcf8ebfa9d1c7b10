"""The family's entries in the registry."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from cvgen.core.definition import (
    UNIT_ROOT,
    About,
    Arguments,
    Cost,
    Definition,
    Simulation,
    Statistic,
)
from cvgen.core.options import LAG_SEARCH, searches_at_each_date
from cvgen.core.outcome import DATES_SEARCHED
from cvgen.core.specification import Specification
from cvgen.families.breaks.lee_strazicich.plan import LONGEST, PLAN
from cvgen.families.breaks.lee_strazicich.statistic import (
    break_terms,
    design,
    is_screened,
    least_gap,
    lee_strazicich,
)
from cvgen.families.costs import each_date_patience, each_date_search_work, each_date_work, rule_work
from cvgen.families.two_break_plan import TRIMS
from cvgen.numerics import date_search
from cvgen.numerics.date_search import Candidates, check_trim

ABOUT = {
    "lee-strazicich": About(
        "At each date or pair of dates, fit the broken trend to Δy, and let S_t sum the residuals. "
        "Regress Δy_t on the trend's differences, S_{t-1} and lags of ΔS. The statistic is the least t "
        "ratio of S_{t-1}. Breaks in the level are allowed under the null too.",
        (
            "Lee and Strazicich (2003), Review of Economics and Statistics 85, 1082-1089.",
            "Lee and Strazicich (2013), Economics Bulletin 33, 2483-2492.",
        ),
        {"breaks": 1},
    ),
}


# About so many pairs come through the screen, at any length.
_PAIRS_FITTED = {"intercept": 280, "both": 700}


def _freedom(spec: Specification, lags: int) -> int:
    freedom = spec.length - 1 - lags - (break_terms(spec) + 2 + lags)
    # A regime of three observations with its own slope is fitted perfectly, so one must be longer.
    too_short = spec.break_in == "both" and freedom <= (spec.breaks or 0)
    return freedom if Candidates.of(spec, lags, least_gap(spec)).count and not too_short else 0


def _work(spec: Specification) -> float:
    if searches_at_each_date(spec):
        return Candidates.of(spec, spec.top_lag, least_gap(spec)).count * each_date_work(spec)
    top, count = spec.top_lag, Candidates.of(spec, 0, least_gap(spec)).count
    # What fitting a candidate costs with p lags, in nanoseconds.
    fits = [20 + 5 * p + 0.7 * p**2 + 0.015 * p**3 for p in range(1, top + 1)]
    scoring, fitted = (3 * count, _PAIRS_FITTED[str(spec.break_in)]) if is_screened(spec) else (0, count)
    cost = [0.6 * count, *(scoring + fitted * fit for fit in fits)]
    if isinstance(spec.lags, int):
        return 3.5 * spec.nobs + cost[top]
    return (7.5 + top) * spec.nobs + rule_work(spec, cost)


def _search_work(spec: Specification, lags: int) -> float:
    each = 500 + 900 * lags + 35 * lags**2 if lags else 18
    if searches_at_each_date(spec):
        each = round(3 * each_date_search_work(spec))
    return Candidates.of(spec, lags, least_gap(spec)).count * each


def _default_lags(options: Mapping[str, Any]) -> int | str:
    """Default: 0 with two breaks; aic with one, or with lag_search = each-date."""
    return 0 if (options["breaks"], options["lag_search"]) == (2, "once") else "aic"


DEFINITIONS = (
    Definition(
        id="lee-strazicich",
        title="Lee-Strazicich minimum LM",
        about=ABOUT["lee-strazicich"],
        tail="low",
        null_hypothesis=UNIT_ROOT,
        alternative="it is stationary around a trend with breaks",
        arguments=Arguments(
            trends=("ct",),
            options={"break_in": "intercept", "trim": TRIMS[0], "breaks": 2, "lag_search": "once"},
            declares=(LAG_SEARCH,),
            choices={"break_in": ("intercept", "both")},
            series_defaults={"lags": _default_lags},
            check=lambda spec: check_trim(spec, least_gap(spec)),
        ),
        statistic=Statistic(details=DATES_SEARCHED, compute=lee_strazicich, design=design, freedom=_freedom),
        simulation=Simulation(
            kernel_is_exact=lambda spec: (
                spec.top_lag == 0 or searches_at_each_date(spec) or not is_screened(spec)
            ),
            tolerance=0.002,
            # The largest of T jumps grows as the root of log T, which slows the usual root-T rate.
            convergence=0.42,
            longest_simulated=LONGEST,
        ),
        cost=Cost(patience=each_date_patience, weight=_work, search_work=_search_work),
        tables=replace(PLAN, irregularity=date_search.lost_share),
    ),
)

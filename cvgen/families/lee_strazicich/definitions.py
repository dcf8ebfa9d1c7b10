"""The family's entries in the registry."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from cvgen.core.definition import DATES_SEARCHED, UNIT_ROOT, Definition
from cvgen.core.options import LAG_SEARCH, searches_at_each_date
from cvgen.core.specification import Specification
from cvgen.families.costs import each_date_patience, each_date_search_work, each_date_work, rule_work
from cvgen.families.lee_strazicich.about import ABOUT
from cvgen.families.lee_strazicich.design import design
from cvgen.families.lee_strazicich.plan import LONGEST, PLAN
from cvgen.families.lee_strazicich.statistic import break_terms, is_screened, least_gap, lee_strazicich
from cvgen.families.two_break_plan import TRIMS
from cvgen.numerics import date_search
from cvgen.numerics.date_search import Candidates, check_trim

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
        trends=("ct",),
        options={"break_in": "intercept", "trim": TRIMS[0], "breaks": 2, "lag_search": "once"},
        declares=(LAG_SEARCH,),
        patience=each_date_patience,
        choices={"break_in": ("intercept", "both")},
        series_defaults={"lags": _default_lags},
        details=DATES_SEARCHED,
        compute=lee_strazicich,
        design=design,
        freedom=_freedom,
        check=lambda spec: check_trim(spec, least_gap(spec)),
        kernel="lee_strazicich",
        kernel_is_exact=lambda spec: (
            spec.top_lag == 0 or searches_at_each_date(spec) or not is_screened(spec)
        ),
        tables=PLAN,
        tolerance=0.002,
        # The largest of T jumps grows as the root of log T, which slows the usual root-T rate.
        convergence=0.42,
        irregularity=date_search.lost_share,
        longest_simulated=LONGEST,
        work=_work,
        search_work=_search_work,
    ),
)

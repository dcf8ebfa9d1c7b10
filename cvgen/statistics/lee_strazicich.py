"""Lee and Strazicich (2003, 2013): the least LM t ratio over the dates of two breaks, or of one."""

from __future__ import annotations

import numpy as np

from cvgen.arrays import Floats, Integers
from cvgen.specification import Specification
from cvgen.statistics import date_search
from cvgen.statistics.date_search import SIZES, TRIMS, Candidates, Products, check_trim, least_t_ratio
from cvgen.statistics.definition import UNIT_ROOT, Definition, Outcome
from cvgen.statistics.lag_rules import schwert_lags
from cvgen.statistics.lm_moments import BrokenTrends, Moments
from cvgen.statistics.regression import LagRegression, refuse_perfect_fit
from cvgen.statistics.tabulation import Tabulation, families

_NUMBERS_AT_ONCE = 2**18
_LARGEST_CHUNK = 2**13
# Keeps the lags' cross-products invertible at dates where they fit each other perfectly.
_RIDGE = 1e-15


def least_gap(spec: Specification) -> int:
    """How far apart two dates must be; 0 for one break."""
    return 0 if spec.breaks == 1 else 3 if spec.break_in == "both" else 2


def break_terms(spec: Specification) -> int:
    """Columns that the breaks add to ΔZ."""
    return (spec.breaks or 0) * (2 if spec.break_in == "both" else 1)


def _fit(y: Floats, dates: tuple[int, ...], lags: int, slope_breaks: bool) -> LagRegression:
    """Regress ΔS_t on ΔZ_t, lags of ΔS and S_{t-1}. The t ratio is the same with Δy_t on the left."""
    time = np.arange(len(y))
    trend = BrokenTrends.fit(y, np.array(dates, np.int64)[:, None], slope_breaks=slope_breaks)
    columns = [
        time >= 0,
        *(time == date for date in dates),
        *(time >= date for date in dates if slope_breaks),
    ]
    return LagRegression.fit(trend.detrended(time), np.array(columns, np.float64).T, lags)


def _products(y: Floats, lags: int, slope_breaks: bool) -> Products:
    moments = Moments(y, lags, slope_breaks=slope_breaks)
    level_scale, change_scale = np.linalg.norm(y), np.linalg.norm(np.diff(y))
    ridge = _RIDGE * change_scale**2 * np.eye(lags)

    def products(dates: Integers) -> tuple[Floats, Floats, Floats]:
        gram = moments(dates)
        ends = slice(None, None, lags + 1)  # the dependent variable and the level
        left, with_lags = gram[:, ends, ends], gram[:, 1:-1, ends]
        if lags:
            left = left - with_lags.transpose(0, 2, 1) @ np.linalg.solve(
                gram[:, 1:-1, 1:-1] + ridge, with_lags
            )
        cross = left[:, 0, 1] / (level_scale * change_scale)
        return left[:, 1, 1] / level_scale**2, cross, left[:, 0, 0] / change_scale**2

    return products


def lee_strazicich(y: Floats, spec: Specification) -> Outcome:
    # Removing the line through the end points changes no statistic, and keeps the running sums small.
    y = y - np.linspace(y[0], y[-1], len(y))
    refuse_perfect_fit(float(y @ y), len(y))
    slope_breaks = spec.break_in == "both"
    lags = spec.lags
    if isinstance(lags, str):
        lags = _fit(y, (), spec.top_lag, slope_breaks).choose_lags(lags)
    return least_t_ratio(
        spec,
        lags,
        Candidates.of(spec, lags, least_gap(spec)),
        _products(y, lags, slope_breaks),
        lambda dates: _fit(y, dates, lags, slope_breaks).t_ratio,
        chunk=min(_NUMBERS_AT_ONCE // (lags + 2) ** 2 + 1, _LARGEST_CHUNK),
    )


def _freedom(spec: Specification, lags: int) -> int:
    freedom = spec.length - 1 - lags - (break_terms(spec) + 2 + lags)
    # A regime of three observations with its own slope is fitted perfectly, so one must be longer.
    too_short = spec.break_in == "both" and freedom <= (spec.breaks or 0)
    return freedom if Candidates.of(spec, lags, least_gap(spec)).count and not too_short else 0


def _work(spec: Specification) -> float:
    top = spec.top_lag
    # What a candidate costs with p lags, in nanoseconds.
    cost = [0.6, *(20 + 5 * p + 0.7 * p**2 + 0.015 * p**3 for p in range(1, top + 1))]
    each = cost[top] if isinstance(spec.lags, int) else date_search.rule_work(spec, cost)
    choosing = 0.0 if isinstance(spec.lags, int) else 4.0 + top
    return (3.5 + choosing) * spec.nobs + each * Candidates.of(spec, 0, least_gap(spec)).count


# From shorter lengths than this, the limit with a break in the intercept is missed by 0.01 in p.
_LONGEST = 8000


def _is_tabulated(spec: Specification) -> bool:
    if spec.breaks == 2:
        return date_search.tabulates_pairs(spec)
    if spec.trim != TRIMS[0]:
        return spec.lags == 0
    return spec.lags != "t-stat" or spec.nobs <= 360


def _replications(spec: Specification) -> int:
    """Short lengths stand alone. In long ones many lags are dear, and differ little from none."""
    if spec.lags == 0 and spec.breaks == 1:
        return 2**21 if spec.nobs >= 200 else 2**19
    if spec.nobs <= 40:
        return 2**19
    if spec.breaks == 2 or spec.lags in ("aic", "bic"):
        return 2**16 * (6 if spec.nobs <= 260 else 4 if spec.nobs <= 500 else 2 if spec.nobs <= 2000 else 1)
    return 1024 * min(
        224, max(32 if spec.break_in == "intercept" else 10, round(128 * (200 / spec.nobs) ** 1.25))
    )


DEFINITIONS = (
    Definition(
        id="lee-strazicich",
        title="Lee-Strazicich minimum LM",
        tail="low",
        null_hypothesis=UNIT_ROOT,
        alternative="it is stationary around a trend with breaks",
        trends=("ct",),
        options={"break_in": "intercept", "trim": TRIMS[0], "breaks": 2},
        choices={"break_in": ("intercept", "both")},
        series_defaults={"lags": lambda options: 0 if options["breaks"] == 2 else "aic"},
        compute=lee_strazicich,
        freedom=_freedom,
        check=lambda spec: check_trim(spec, least_gap(spec)),
        kernel="lee_strazicich",
        tables=Tabulation(
            families=families(
                trend=("ct",),
                break_in=("intercept", "both"),
                trim=TRIMS,
                breaks=(1, 2),
            ),
            replications=_replications,
            sizes=(*SIZES, 2000, _LONGEST),
            lags=lambda nobs: range(schwert_lags(nobs) + 1) if nobs < _LONGEST else (0, 12, 24),
            include=_is_tabulated,
        ),
        tolerance=0.002,
        # The largest of T jumps grows as the root of log T, which slows the usual root-T rate.
        convergence=0.42,
        irregularity=date_search.lost_share,
        longest_simulated=_LONGEST,
        work=_work,
    ),
)

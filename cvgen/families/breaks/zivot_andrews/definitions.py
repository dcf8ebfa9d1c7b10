"""The family's entries in the registry."""

from __future__ import annotations

from dataclasses import replace

from cvgen.core.definition import About, Arguments, Cost, Definition, Simulation, Statistic
from cvgen.core.options import LAG_SEARCH, searches_at_each_date
from cvgen.core.outcome import DATES_SEARCHED
from cvgen.core.specification import Specification
from cvgen.families.breaks.zivot_andrews.plan import PLAN, irregularity
from cvgen.families.breaks.zivot_andrews.statistic import candidate_dates, zivot_andrews
from cvgen.families.costs import (
    dated_regression_memory,
    each_date_patience,
    each_date_search_work,
    each_date_work,
)
from cvgen.numerics.design import broken_trend_design
from cvgen.numerics.one_break import (
    LINEAR_TREND,
)

ABOUT = {
    "zivot-andrews": About(
        "At each date, fit Δy_t = terms + φ y_{t-1} + b_1 Δy_{t-1} + ... + b_p Δy_{t-p} + e_t with a "
        "constant, a trend and a step, a change of slope or both at that date. The statistic is the least "
        "t ratio of φ. The null has no break, so a unit root with a large break can be rejected.",
        ("Zivot and Andrews (1992), Journal of Business and Economic Statistics 10, 251-270.",),
        {"break_in": "both"},
    ),
}


def _freedom(spec: Specification, lags: int) -> int:
    regressors = len(LINEAR_TREND) + (2 if spec.break_in == "both" else 1) + 1 + lags
    return spec.length - 1 - lags - regressors


def _work(spec: Specification) -> float:
    lags = spec.top_lag
    if searches_at_each_date(spec):
        return len(candidate_dates(spec, lags)) * each_date_work(spec)
    # A block of replications is searched at every lag that any of them chose.
    searches = {"aic": 28.0, "maic": 40.0, "bic": 14.0, "t-stat": 10 + 0.4 * lags**2}
    return spec.nobs * searches.get(str(spec.lags), 3.5 + 0.75 * lags + 0.035 * lags**2)


def _correction(spec: Specification) -> float:
    """The weight leaves out the lag search itself, which matters when it is very long."""
    is_sweep = spec.lags in ("aic", "bic", "maic") and not searches_at_each_date(spec)
    return 1 + is_sweep * 0.6 * spec.top_lag**3 / _work(spec)


def _kernel_memory(spec: Specification) -> float:
    return (
        dated_regression_memory(spec) if searches_at_each_date(spec) else 48 * spec.nobs * (spec.top_lag + 1)
    )


def _search_work(spec: Specification, lags: int) -> float:
    return spec.nobs * (
        each_date_search_work(spec) if searches_at_each_date(spec) else 300 + 15 * lags + 0.5 * lags**2
    )


DEFINITIONS = (
    Definition(
        id="zivot-andrews",
        title="Zivot-Andrews",
        about=ABOUT["zivot-andrews"],
        tail="low",
        null_hypothesis="the series has a unit root and no break",
        alternative="it is stationary around a trend that breaks once",
        arguments=Arguments(
            trends=("ct",),
            options={"break_in": "intercept", "trim": 0.15, "lag_search": "once"},
            declares=(LAG_SEARCH,),
        ),
        statistic=Statistic(
            details=DATES_SEARCHED, compute=zivot_andrews, design=broken_trend_design, freedom=_freedom
        ),
        simulation=Simulation(tolerance=0.002, convergence=0.5),
        cost=Cost(
            patience=each_date_patience,
            weight=_work,
            search_work=_search_work,
            correction=_correction,
            kernel_memory=_kernel_memory,
        ),
        tables=replace(PLAN, irregularity=irregularity),
    ),
)

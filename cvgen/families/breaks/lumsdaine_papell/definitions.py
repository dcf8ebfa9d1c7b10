"""The family's entries in the registry."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from cvgen.core.definition import About, Arguments, Cost, Definition, Simulation, Statistic
from cvgen.core.options import BREAK_KINDS, BREAKS, LAG_SEARCH, searches_at_each_date
from cvgen.core.outcome import DATES_SEARCHED
from cvgen.core.specification import Specification
from cvgen.core.table_plan import TablePlan, combinations
from cvgen.core.values import Wholes
from cvgen.families.breaks.lumsdaine_papell.statistic import LEAST_GAP, lumsdaine_papell
from cvgen.families.costs import each_date_patience, each_date_search_work, each_date_work, rule_work
from cvgen.families.two_break_plan import SIZES, TRIMS, replications_with_lags, tabulates_pairs
from cvgen.numerics import date_search
from cvgen.numerics.broken_trends import SHAPES
from cvgen.numerics.date_search import Candidates, check_trim
from cvgen.numerics.design import broken_trend_design
from cvgen.numerics.lag_rules import schwert_lags
from cvgen.numerics.one_break import LINEAR_TREND

ABOUT = {
    "lumsdaine-papell": About(
        "At each pair of dates, fit Δy_t = terms + φ y_{t-1} + b_1 Δy_{t-1} + ... + b_p Δy_{t-p} + e_t "
        "with a constant, a trend and a step, a change of slope or both at either date. The statistic is "
        "the least t ratio of φ. The null has no break, so a unit root with large breaks can be rejected.",
        ("Lumsdaine and Papell (1997), Review of Economics and Statistics 79, 212-218.",),
        {"break_in": "both"},
    ),
}


def _replications(spec: Specification) -> int:
    if spec.lags != 0:
        return replications_with_lags(spec)
    return (
        2**16 * (4 if spec.nobs <= 260 else 2)
        if spec.nobs <= SIZES[-1]
        else 2**15
        if spec.nobs <= 1200
        else 2**14
    )


PLAN = TablePlan(
    families=combinations(trend=("ct",), break_in=BREAK_KINDS, trim=TRIMS),
    replications=_replications,
    sizes=(*SIZES, 1200, 2400),
    lags=lambda nobs: range(schwert_lags(nobs) + 1),
    include=tabulates_pairs,
)


def _freedom(spec: Specification, lags: int) -> int:
    regressors = len(LINEAR_TREND) + 2 * len(SHAPES[str(spec.break_in)]) + 1 + lags
    return spec.length - 1 - lags - regressors if Candidates.of(spec, lags, LEAST_GAP).count else 0


def _work(spec: Specification) -> float:
    if searches_at_each_date(spec):
        return Candidates.of(spec, spec.top_lag, LEAST_GAP).count * each_date_work(spec) * 1.2
    fixed, per_lag = (2.5, 0.55) if spec.break_in == "both" else (1.0, 0.14)
    cost = [fixed + per_lag * lags for lags in range(spec.top_lag + 1)]
    each = cost[-1] if isinstance(spec.lags, int) else rule_work(spec, cost)
    return each * (Candidates.of(spec, 0, LEAST_GAP).count + 6 * spec.nobs)


def _search_work(spec: Specification, lags: int) -> float:
    once = 65 + 1.5 * lags if spec.break_in == "both" else 25 + 0.4 * lags
    each = each_date_search_work(spec) if searches_at_each_date(spec) else once
    return Candidates.of(spec, lags, LEAST_GAP).count * each


def _kernel_memory(spec: Specification) -> float:
    """Each break's columns are multiplied with every regressor at every date, in 16 lanes."""
    return 256 * spec.nobs * (2 if spec.break_in == "both" else 1) * (spec.top_lag + 4)


def _default_lags(options: Mapping[str, Any]) -> int | str:
    """Default: 0, or aic with lag_search = each-date."""
    return 0 if options["lag_search"] == "once" else "aic"


DEFINITIONS = (
    Definition(
        id="lumsdaine-papell",
        title="Lumsdaine-Papell",
        about=ABOUT["lumsdaine-papell"],
        tail="low",
        null_hypothesis="the series has a unit root and no break",
        alternative="it is stationary around a trend that breaks twice",
        arguments=Arguments(
            trends=("ct",),
            options={"break_in": "intercept", "trim": TRIMS[0], "breaks": 2, "lag_search": "once"},
            series_defaults={"lags": _default_lags},
            check=lambda spec: check_trim(spec, LEAST_GAP),
            declares=(
                replace(BREAKS, numbers=Wholes(2, 2, reason="for one break use zivot-andrews")),
                LAG_SEARCH,
            ),
        ),
        statistic=Statistic(
            details=DATES_SEARCHED, compute=lumsdaine_papell, design=broken_trend_design, freedom=_freedom
        ),
        simulation=Simulation(tolerance=0.003, convergence=0.5, longest_simulated=1000),
        cost=Cost(
            patience=each_date_patience, weight=_work, search_work=_search_work, kernel_memory=_kernel_memory
        ),
        tables=replace(PLAN, irregularity=date_search.lost_share),
    ),
)

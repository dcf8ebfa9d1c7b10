"""The family's entries in the registry."""

from __future__ import annotations

from cvgen.core.definition import About, Arguments, Cost, Definition, Simulation, Statistic
from cvgen.core.errors import InputError
from cvgen.core.options import LAG_SEARCH, searches_at_each_date
from cvgen.core.outcome import DATES_SEARCHED
from cvgen.core.specification import Specification
from cvgen.families.breaks.perron_1997.statistic import candidates, design, freedom, perron_1997
from cvgen.families.costs import (
    SHORT_PATIENCE,
    dated_regression_memory,
    dated_regression_work,
    each_date_search_work,
    each_date_work,
    regression_work,
    regrouping_loss,
    work_at_chosen_lags,
)
from cvgen.families.standard_plan import NO_TABLES


def _check(spec: Specification) -> None:
    if spec.break_in == "both" and spec.trend != "ct":
        raise InputError("trend", spec.trend, "ct with break_in = both")


def _work(spec: Specification) -> float:
    if searches_at_each_date(spec):
        return 1.2 * candidates(spec, spec.top_lag).count * each_date_work(spec)
    # The sums from each date are kept, and in a long series they outgrow the processor's cache.
    each = (1.6 + 2 * spec.length / (spec.length + 10_000)) * work_at_chosen_lags(spec, dated_regression_work)
    return regression_work(spec) + spec.nobs * each * regrouping_loss(spec)


DEFINITIONS = (
    Definition(
        id="perron-1997",
        title="Perron with an unknown break date",
        about=About(
            "At each date the ADF regression gets a level shift, a pulse for the new regime's first period "
            "and, with break_in = both, a change of slope. The statistic is the least t ratio of the "
            "lagged level.",
            (
                "Perron (1997), Journal of Econometrics 80, 355-385.",
                "Perron and Vogelsang (1992), Journal of Business and Economic Statistics 10, 301-320.",
            ),
        ),
        tail="low",
        null_hypothesis="the series has a unit root and no break",
        alternative="it is stationary around a level or a trend that breaks once",
        arguments=Arguments(
            trends=("c", "ct"),
            options={"trend": "ct", "break_in": "intercept", "trim": 0.15, "lag_search": "once"},
            choices={"break_in": ("intercept", "both")},
            declares=(LAG_SEARCH,),
            check=_check,
        ),
        statistic=Statistic(details=DATES_SEARCHED, compute=perron_1997, design=design, freedom=freedom),
        simulation=Simulation(
            tolerance=0.002, lags_share_a_pass=False, convergence=0.5, longest_simulated=1000
        ),
        cost=Cost(
            weight=_work,
            kernel_memory=dated_regression_memory,
            search_work=lambda spec, lags: (
                spec.nobs
                * each_date_search_work(spec)
                / (1 if searches_at_each_date(spec) else spec.top_lag + 1)
            ),
            patience=lambda spec: SHORT_PATIENCE,
        ),
        tables=NO_TABLES,
    ),
)

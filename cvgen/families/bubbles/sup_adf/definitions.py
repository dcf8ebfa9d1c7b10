"""The family's entries in the registry."""

from __future__ import annotations

import math
from dataclasses import replace

from cvgen.core.definition import (
    UNIT_ROOT,
    About,
    Arguments,
    Cost,
    Definition,
    NullProcess,
    Simulation,
    Statistic,
)
from cvgen.core.errors import InputError
from cvgen.core.options import Option
from cvgen.core.outcome import WINDOW, Detail
from cvgen.core.specification import AUTO, Specification
from cvgen.core.values import Reals, Wholes
from cvgen.families.bubbles.sup_adf.plan import PLANS, rounded_window
from cvgen.families.bubbles.sup_adf.statistic import bubbles, freedom, least_rows, null_model
from cvgen.families.costs import (
    PATIENCE,
    dated_regression_work,
    regression_work,
    regrouping_loss,
    work_at_chosen_lags,
)
from cvgen.numerics.lag_rules import short_bandwidth
from cvgen.numerics.windows import window_design

_EPISODES = (
    " The result's episodes are the dates at which that ratio, for windows that end there, lies above a "
    "critical sequence. A lag rule chooses once, on the whole sample."
)

ABOUT = {
    "sadf": About(
        "The statistic is the greatest ADF t ratio over windows that start at the first observation."
        + _EPISODES,
        ("Phillips, Wu and Yu (2011), International Economic Review 52, 201-226.",),
    ),
    "gsadf": About(
        "The statistic is the greatest ADF t ratio over all windows." + _EPISODES,
        ("Phillips, Shi and Yu (2015), International Economic Review 56, 1043-1078.",),
    ),
}


def _only_for_dating(spec: Specification) -> bool:
    return False


_OPTIONS = (
    Option(
        "min_window",
        "Fewest regression rows in a window",
        numbers=Wholes(3),
        words=(AUTO,),
        title="Shortest window",
    ),
    Option(
        "sequence",
        "The critical sequence that dates episodes",
        words=("overall", "expanding", "pointwise"),
        matters=_only_for_dating,
    ),
    Option(
        "episode_alpha",
        "Level of that sequence",
        numbers=Reals(0, 1),
        title="Episodes' level",
        matters=_only_for_dating,
    ),
    Option(
        "min_duration",
        "Fewest periods in an episode",
        numbers=Wholes(1),
        title="Shortest episode",
        matters=_only_for_dating,
    ),
)
_DETAILS = WINDOW | {
    "min_window": Detail(
        "The fewest regression rows in a window, as a number.", annotation="int", printed=False
    ),
    "path": Detail(
        "At each date, the greatest t ratio of the windows that end there; None where they are all flat.",
        annotation="list[float | None]",
    ),
    "path_start": Detail("The date of the path's first entry.", dated=True, annotation="int", printed=False),
    "critical_path": Detail("The critical sequence at the same dates.", annotation="list[float]"),
}


def _check(spec: Specification) -> None:
    if spec.asymptotic:
        raise InputError("nobs", "inf", "a finite length, since the shortest window is counted in rows")
    if spec.option("min_window") != AUTO and least_rows(spec) >= spec.length:
        raise InputError(
            "min_window", least_rows(spec), f"at most {spec.length - 1}, the rows of the whole sample"
        )


def _windows(spec: Specification) -> float:
    return spec.nobs if spec.test == "sadf" else spec.nobs**2 / 2


def _work(spec: Specification) -> float:
    def each(lags: int) -> float:
        if spec.test == "gsadf" and not lags:  # most windows of a long series are skipped
            return 0.09 + 14 / math.sqrt(spec.nobs)
        return 1.2 * dated_regression_work(lags)

    # GSADF's estimate for a lag search is high enough without it.
    loss = regrouping_loss(spec) if spec.test == "sadf" else 1
    return regression_work(spec) + _windows(spec) * work_at_chosen_lags(spec, each) * loss


def _search_work(spec: Specification, lags: int) -> float:
    overhead = 40 if spec.test == "sadf" else 1000  # in windows, for each date
    return (_windows(spec) + overhead * spec.nobs) * 1.5 * (lags + 3) ** 3


def _define(test: str, title: str, alternative: str) -> Definition:
    return Definition(
        id=test,
        title=title,
        about=ABOUT[test],
        tail="high",
        null_hypothesis=f"{UNIT_ROOT} throughout",
        alternative=alternative,
        arguments=Arguments(
            trends=("c",),
            options={"min_window": AUTO, "sequence": "overall", "episode_alpha": 0.05, "min_duration": 1},
            declares=_OPTIONS,
            series_defaults={},
            lag_rules=("aic", "bic"),
            search_length=short_bandwidth,
            check=_check,
        ),
        statistic=Statistic(
            details=_DETAILS,
            compute=bubbles,
            design=window_design,
            freedom=freedom,
            presample=lambda options: None,
        ),
        null=NullProcess(fit=null_model),
        simulation=Simulation(
            tolerance=0.002, lags_share_a_pass=False, convergence=0.5, longest_simulated=10**6
        ),
        cost=Cost(
            weight=_work,
            search_work=_search_work,
            patience=lambda spec: PATIENCE,
        ),
        tables=replace(PLANS[test], irregularity=rounded_window),
    )


DEFINITIONS = (
    _define("sadf", "Phillips-Wu-Yu SADF", "it turns explosive at some date"),
    _define("gsadf", "Phillips-Shi-Yu GSADF", "it is explosive in one or more episodes"),
)

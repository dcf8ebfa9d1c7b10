"""The family's entries in the registry."""

from __future__ import annotations

import math

from cvgen.core.definition import UNIT_ROOT, WINDOW, Definition, Detail
from cvgen.core.errors import InputError
from cvgen.core.options import Option
from cvgen.core.specification import AUTO, Specification
from cvgen.core.values import Reals, Wholes
from cvgen.families.bubbles.about import ABOUT
from cvgen.families.bubbles.plan import PLANS, rounded_window
from cvgen.families.bubbles.statistic import bubbles, freedom, least_rows, null_model
from cvgen.families.costs import (
    PATIENCE,
    dated_regression_work,
    regression_work,
    regrouping_loss,
    work_at_chosen_lags,
)
from cvgen.numerics.lag_rules import short_bandwidth
from cvgen.numerics.windows import window_design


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
    "min_window": Detail("The fewest regression rows in a window, as a number."),
    "path": Detail(
        "At each date, the greatest t ratio of the windows that end there; None where they are all flat."
    ),
    "path_start": Detail("The date of the path's first entry.", dated=True),
    "critical_path": Detail("The critical sequence at the same dates."),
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


def _define(test: str, title: str, alternative: str) -> Definition:
    return Definition(
        id=test,
        title=title,
        about=ABOUT[test],
        tail="high",
        null_hypothesis=f"{UNIT_ROOT} throughout",
        alternative=alternative,
        trends=("c",),
        options={"min_window": AUTO, "sequence": "overall", "episode_alpha": 0.05, "min_duration": 1},
        declares=_OPTIONS,
        series_defaults={},
        lag_rules=("aic", "bic"),
        search_length=short_bandwidth,
        check=_check,
        details=_DETAILS,
        compute=bubbles,
        design=window_design,
        freedom=freedom,
        null_model=null_model,
        kernel="bubbles",
        work=_work,
        search_work=lambda spec, lags: (_windows(spec) + 1000 * spec.nobs) * 1.5 * (lags + 3) ** 3,
        tolerance=0.002,
        lags_share_a_pass=False,
        patience=lambda spec: PATIENCE,
        convergence=0.5,
        irregularity=rounded_window,
        longest_simulated=10**6,  # never extrapolated: the window's share changes with T
        tables=PLANS[test],
    )


DEFINITIONS = (
    _define("sadf", "Phillips-Wu-Yu SADF", "it turns explosive at some date"),
    _define("gsadf", "Phillips-Shi-Yu GSADF", "it is explosive in one or more episodes"),
)

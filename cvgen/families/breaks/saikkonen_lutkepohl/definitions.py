"""The family's entries in the registry."""

from __future__ import annotations

from dataclasses import replace

from cvgen.core.definition import (
    UNIT_ROOT,
    About,
    Arguments,
    Cost,
    Definition,
    Simulation,
    Statistic,
)
from cvgen.core.errors import InputError
from cvgen.core.options import Option
from cvgen.core.outcome import Detail
from cvgen.core.specification import AUTO, Specification
from cvgen.families.breaks.saikkonen_lutkepohl.plan import PLAN, SIZES, TRENDS, rounded_trim
from cvgen.families.breaks.saikkonen_lutkepohl.shifts import SHIFTS, shape_of
from cvgen.families.breaks.saikkonen_lutkepohl.statistic import (
    allowed_dates,
    design,
    presample,
    saikkonen_lutkepohl,
    skipped_rows,
)

ABOUT = {
    "saikkonen-lutkepohl": About(
        "The terms and a level shift, abrupt or gradual, are estimated by GLS under the null and removed, "
        "which leaves x. The statistic is the t ratio of x_{t-1} in a Dickey-Fuller regression of Δx_t "
        "that also holds a constant and the shift's differences.",
        (
            "Saikkonen and Lütkepohl (2002), Econometric Theory 18, 313-348.",
            "Lanne, Lütkepohl and Saikkonen (2002), Journal of Time Series Analysis 23, 667-685.",
        ),
        {"shift": "exponential"},
    ),
}


def _freedom(spec: Specification, lags: int) -> int:
    rows = spec.length - 1 - lags - skipped_rows(spec)
    return rows - (2 + shape_of(spec.option("shift")).width + lags)


def _check(spec: Specification) -> None:
    if spec.asymptotic or _freedom(spec, 0) < 1:
        return  # a series that is too short for any date gets the message about its length
    allowed = allowed_dates(spec)
    if isinstance(spec.break_at, int) and spec.break_at not in allowed:
        span = f"{allowed[0]} to {allowed[-1]} for a {spec.option('shift')} shift in {spec.nobs} observations"
        raise InputError("break_at", spec.break_at, span)


def _work(spec: Specification) -> float:
    shape = shape_of(spec.option("shift"))
    # A lag is fitted only if one of the replications that run in step chose it.
    fitted = {"aic": 4, "maic": 6, "bic": 2, "t-stat": 0.7 * spec.top_lag + 1}.get(str(spec.lags), 1)
    each = (1 + shape.width) * (1.3 + 0.03 * spec.top_lag)
    return spec.nobs * ((fitted + 1) * each + 3 * len(shape.pilots)) + 8 * len(shape.thetas)


DEFINITIONS = (
    Definition(
        id="saikkonen-lutkepohl",
        title="Saikkonen-Lütkepohl",
        about=ABOUT["saikkonen-lutkepohl"],
        tail="low",
        null_hypothesis=f"{UNIT_ROOT}, with or without a level shift",
        alternative="it is stationary around its deterministic terms and the shift",
        arguments=Arguments(
            trends=TRENDS,
            options={"shift": "dummy", "break_at": AUTO, "trim": 0.15},
            declares=(Option("shift", "Shape of the level shift", words=SHIFTS),),
            check=_check,
        ),
        statistic=Statistic(
            details={"theta": Detail("The shape's fitted parameter, for every shift but the dummy.")},
            compute=saikkonen_lutkepohl,
            design=design,
            freedom=_freedom,
            presample=presample,
        ),
        simulation=Simulation(tolerance=0.002, longest_simulated=SIZES[-1]),
        cost=Cost(weight=_work, search_work=lambda spec, lags: spec.nobs * (100 + 5 * lags + 0.5 * lags**2)),
        tables=replace(PLAN, irregularity=rounded_trim),
    ),
)

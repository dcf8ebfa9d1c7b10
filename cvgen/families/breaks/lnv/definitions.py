"""The family's entries in the registry."""

from __future__ import annotations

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
from cvgen.core.specification import Specification
from cvgen.core.table_plan import TablePlan
from cvgen.families.breaks.lnv.statistic import TRANSITION_DETAILS, design, lnv, transition_of
from cvgen.families.standard_plan import LONG_SAMPLE, SIZES, standard_lags
from cvgen.numerics.terms import Terms

ABOUT = {
    "lnv": About(
        "Fit the terms and a logistic transition 1 / (1 + exp(-γ(t - c))) by nonlinear least squares, "
        "which leaves u. The statistic is the t ratio of u_{t-1} in the regression of Δu_t on it and lags "
        "of Δu.",
        ("Leybourne, Newbold and Vougas (1998), Journal of Time Series Analysis 19, 83-97.",),
        {"trend": "ct"},
    ),
}


_MODELS = (
    {"trend": "c", "break_in": "intercept"},
    {"trend": "ct", "break_in": "intercept"},
    {"trend": "ct", "break_in": "both"},
)
_LONGEST = 1000


def _replications(spec: Specification) -> int:
    if spec.trend == "c" and spec.nobs >= 550:
        return 1024 * 512  # its surface needs a further term, which loosens the limit
    return 1024 * (512 if spec.nobs <= 40 else 256 if spec.nobs < LONG_SAMPLE else 192)


PLAN = TablePlan(
    families=_MODELS,
    replications=_replications,
    sizes=tuple(size for size in SIZES if size <= _LONGEST),
    lags=standard_lags,
)


def _freedom(spec: Specification, lags: int) -> int:
    # The fit's parameters, speed and midpoint among them, use up the series' variation beforehand.
    freedom, fitted = spec.length - 2 - 2 * lags, len(Terms(spec.trend)) + transition_of(spec).columns + 2
    return freedom if freedom > fitted else 0


def _check(spec: Specification) -> None:
    if spec.break_in == "both" and spec.trend == "c":
        raise InputError("break_in", "both", "intercept with trend = c, or both with trend = ct")


def _work(spec: Specification) -> float:
    return (spec.nobs + 10) * (25 + 30 * transition_of(spec).columns)


def _grid_bytes(spec: Specification) -> float:
    """The search starts from a grid of transitions, each with its columns."""
    return 22_000 * spec.nobs * transition_of(spec).columns


DEFINITIONS = (
    Definition(
        id="lnv",
        title="Leybourne-Newbold-Vougas",
        about=ABOUT["lnv"],
        tail="low",
        null_hypothesis=UNIT_ROOT,
        alternative="it is stationary around a level or trend that changes smoothly, once",
        arguments=Arguments(
            trends=("c", "ct"),
            options={"break_in": "intercept"},
            choices={"break_in": ("intercept", "both")},
            check=_check,
        ),
        statistic=Statistic(
            details=TRANSITION_DETAILS,
            compute=lnv,
            design=design,
            freedom=_freedom,
        ),
        simulation=Simulation(tolerance=0.002),
        cost=Cost(
            weight=_work,
            search_work=lambda spec, lags: 18_000 * spec.nobs,
            search_memory=lambda spec: min(_grid_bytes(spec), 7e7),
            kernel_memory=_grid_bytes,
        ),
        tables=PLAN,
    ),
)

"""The family's entries in the registry."""

from __future__ import annotations

from cvgen.core.definition import UNIT_ROOT, Definition, Detail
from cvgen.core.errors import InputError
from cvgen.core.specification import Specification
from cvgen.families.lnv.about import ABOUT
from cvgen.families.lnv.design import design
from cvgen.families.lnv.plan import PLAN
from cvgen.families.lnv.statistic import lnv, transition_of
from cvgen.numerics.terms import Terms


def _freedom(spec: Specification, lags: int) -> int:
    # The fit's parameters, speed and midpoint among them, use up the series' variation beforehand.
    freedom, fitted = spec.length - 2 - 2 * lags, len(Terms(spec.trend)) + transition_of(spec).columns + 2
    return freedom if freedom > fitted else 0


def _check(spec: Specification) -> None:
    if spec.break_in == "both" and spec.trend == "c":
        raise InputError("break_in", "both", "intercept with trend = c, or both with trend = ct")


def _work(spec: Specification) -> float:
    return (spec.nobs + 10) * (25 + 30 * transition_of(spec).columns)


DEFINITIONS = (
    Definition(
        id="lnv",
        title="Leybourne-Newbold-Vougas",
        about=ABOUT["lnv"],
        tail="low",
        null_hypothesis=UNIT_ROOT,
        alternative="it is stationary around a level or trend that changes smoothly, once",
        trends=("c", "ct"),
        options={"break_in": "intercept"},
        choices={"break_in": ("intercept", "both")},
        details={
            "speed": Detail("The transition's γ, a period."),
            "midpoint": Detail("Its midpoint: 0 at the first observation, 1 at the last."),
        },
        compute=lnv,
        design=design,
        freedom=_freedom,
        check=_check,
        kernel="lnv",
        tables=PLAN,
        tolerance=0.002,
        work=_work,
        search_work=lambda spec, lags: 18_000 * spec.nobs,
    ),
)

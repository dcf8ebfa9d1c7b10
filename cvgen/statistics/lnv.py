"""Leybourne, Newbold and Vougas's (1998) test around a smooth logistic change in level or trend."""

from __future__ import annotations

import math

from cvgen.arrays import Floats
from cvgen.errors import InputError
from cvgen.specification import Specification
from cvgen.statistics.definition import UNIT_ROOT, Definition, Outcome
from cvgen.statistics.kss import residual_regression
from cvgen.statistics.regression import refuse_perfect_fit
from cvgen.statistics.tabulation import LONG_SAMPLE, SIZES, Tabulation
from cvgen.statistics.terms import Detrending, Terms
from cvgen.statistics.transition import LOWEST_SPEED, Transition

_MODELS = (
    {"trend": "c", "break_in": "intercept"},
    {"trend": "ct", "break_in": "intercept"},
    {"trend": "ct", "break_in": "both"},
)
_LONGEST = 1000
_NO_TURNING_POINT = (
    "The best transition is as slow as allowed or centred on an end of the sample: "
    "it bends the trend, and its midpoint does not date a break."
)


def transition_of(spec: Specification) -> Transition:
    return Transition(spec.length, spec.trend, 2 if spec.break_in == "both" else 1)


def lnv(y: Floats, spec: Specification) -> Outcome:
    periods, detrended = len(y) - 1, Detrending(Terms(spec.trend))(y)
    squares = float(detrended @ detrended)
    refuse_perfect_fit(squares, len(y))
    scale = math.sqrt(squares)
    fit = transition_of(spec).fit(detrended / scale)
    refuse_perfect_fit(fit.ssr * squares, len(y))
    final = residual_regression(fit.residuals * scale, spec)

    return Outcome(
        final.t_ratio,
        final.rows,
        final.lags,
        break_dates=(min(1 + int(fit.midpoint * periods), periods),),
        details={"speed": float(fit.speed) / periods, "midpoint": float(fit.midpoint)},
        notes=(_NO_TURNING_POINT,) if fit.speed == LOWEST_SPEED or fit.midpoint in (0, 1) else (),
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


def _replications(spec: Specification) -> int:
    return 1024 * (512 if spec.nobs <= 40 else 256 if spec.nobs < LONG_SAMPLE else 192)


DEFINITIONS = (
    Definition(
        id="lnv",
        title="Leybourne-Newbold-Vougas",
        tail="low",
        null_hypothesis=UNIT_ROOT,
        alternative="it is stationary around a level or trend that changes smoothly, once",
        trends=("c", "ct"),
        options={"break_in": "intercept"},
        choices={"break_in": ("intercept", "both")},
        compute=lnv,
        freedom=_freedom,
        check=_check,
        kernel="lnv",
        tables=Tabulation(
            families=_MODELS,
            replications=_replications,
            sizes=tuple(size for size in SIZES if size <= _LONGEST),
        ),
        tolerance=0.002,
        work=_work,
    ),
)

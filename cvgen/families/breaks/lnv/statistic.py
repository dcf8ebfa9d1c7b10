"""Leybourne, Newbold and Vougas's (1998) test around a smooth logistic change in level or trend."""

from __future__ import annotations

import math

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.outcome import Design, Outcome
from cvgen.core.specification import Specification
from cvgen.families.breaks.lnv.transition import LOWEST_SPEED, Transition
from cvgen.families.unit_root.kss.statistic import residual_regression
from cvgen.numerics.design import dickey_fuller_design
from cvgen.numerics.regression import refuse_perfect_fit
from cvgen.numerics.terms import Detrending, Terms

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


def design(y: Floats, spec: Specification, outcome: Outcome) -> Design:
    detrended = Detrending(Terms(spec.trend))(y - y.mean())
    scale = np.linalg.norm(detrended)
    residuals = transition_of(spec).fit(detrended / scale).residuals * scale
    return dickey_fuller_design(residuals, {}, outcome.lags, "the series less its transition")

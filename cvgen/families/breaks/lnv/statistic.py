"""Leybourne, Newbold and Vougas's (1998) test around a smooth logistic change in level or trend."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.outcome import Design, Detail, Outcome
from cvgen.core.specification import Specification
from cvgen.families.breaks.lnv.transition import LOWEST_SPEED, Transition
from cvgen.families.unit_root.kss.statistic import residual_regression
from cvgen.numerics.design import dickey_fuller_design
from cvgen.numerics.regression import refuse_perfect_fit
from cvgen.numerics.terms import Detrending, Terms

TRANSITION_DETAILS = {
    "speed": Detail("The transition's γ, a period."),
    "midpoint": Detail("Its midpoint: 0 at the first observation, 1 at the last."),
}
_NO_TURNING_POINT = (
    "The best transition is as slow as allowed or centred on an end of the sample: "
    "it bends the trend, and its midpoint does not date a break."
)


def transition_of(spec: Specification) -> Transition:
    return Transition(spec.length, spec.trend, 2 if spec.break_in == "both" else 1)


def fit_transition(y: Floats, spec: Specification) -> tuple[Floats, Outcome]:
    """The series less its trend and transition, and an outcome that still lacks its statistic."""
    periods, detrended = len(y) - 1, Detrending(Terms(spec.trend))(y)
    squares = float(detrended @ detrended)
    refuse_perfect_fit(squares, len(y))
    scale = math.sqrt(squares)
    fit = transition_of(spec).fit(detrended / scale)
    refuse_perfect_fit(fit.ssr * squares, len(y))
    return fit.residuals * scale, Outcome(
        math.nan,
        len(y),
        break_dates=(min(1 + int(fit.midpoint * periods), periods),),
        details={"speed": float(fit.speed) / periods, "midpoint": float(fit.midpoint)},
        notes=(_NO_TURNING_POINT,) if fit.speed == LOWEST_SPEED or fit.midpoint in (0, 1) else (),
    )


def lnv(y: Floats, spec: Specification) -> Outcome:
    residuals, outcome = fit_transition(y, spec)
    final = residual_regression(residuals, spec)
    return replace(outcome, statistic=final.t_ratio, rows=final.rows, lags=final.lags)


def design(y: Floats, spec: Specification, outcome: Outcome) -> Design:
    detrended = Detrending(Terms(spec.trend))(y - y.mean())
    scale = np.linalg.norm(detrended)
    residuals = transition_of(spec).fit(detrended / scale).residuals * scale
    return dickey_fuller_design(residuals, {}, outcome.lags, "the series less its transition")

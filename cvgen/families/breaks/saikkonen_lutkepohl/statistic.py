"""Saikkonen and Lütkepohl's (2002) test after a level shift, in the form of Lanne et al. (2002).

The date and the shape's theta are estimated once, without lags. With lags, the size of the shift
and the drift then get one step of feasible GLS.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.outcome import Design, Outcome
from cvgen.core.specification import AUTO, Specification
from cvgen.families.breaks.saikkonen_lutkepohl.shifts import shape_of
from cvgen.numerics.design import CONSTANT, dickey_fuller_design
from cvgen.numerics.one_break import trimmed
from cvgen.numerics.regression import LagRegression, refuse_perfect_fit

_SHORTEST_REGIME = 3
_SKIPPED_ROWS = {"rational": 3}


def skipped_rows(spec: Specification) -> int:
    """Rows that JMulTi's final regression leaves out, beyond those that the lags take."""
    return _SKIPPED_ROWS.get(spec.option("shift"), 1)


def presample(options: Mapping[str, Any]) -> int:
    return 1 + int(options["lags"]) + _SKIPPED_ROWS.get(options["shift"], 1)


def candidate_dates(spec: Specification) -> range:
    """The given date, or those that the search compares."""
    if isinstance(spec.break_at, int):
        return range(spec.break_at, spec.break_at + 1)
    allowed, ends = allowed_dates(spec), trimmed(spec)
    return range(max(ends + 1, allowed.start), min(spec.length - ends + 1, allowed.stop))


def allowed_dates(spec: Specification) -> range:
    """Each of the shift's columns needs a period of its own in the new regime."""
    return range(
        _SHORTEST_REGIME, spec.length - max(_SHORTEST_REGIME, shape_of(spec.option("shift")).width) + 1
    )


class Adjusted(NamedTuple):
    """The series less its terms and shift, the final regression's fixed columns, and what was estimated."""

    series: Floats
    columns: Floats
    lags: int
    break_at: int
    theta: float


def saikkonen_lutkepohl(y: Floats, spec: Specification) -> Outcome:
    adjusted = remove_shift(y, spec)
    final = LagRegression.fit(adjusted.series, adjusted.columns, adjusted.lags)
    return Outcome(
        final.t_ratio * math.sqrt(final.rows / final.freedom),
        final.rows,
        adjusted.lags,
        break_dates=(adjusted.break_at,),
        details={} if spec.option("shift") == "dummy" else {"theta": adjusted.theta},
        notes=_notes(spec),
    )


def remove_shift(y: Floats, spec: Specification) -> Adjusted:
    dy, shape, drift = np.diff(y), shape_of(spec.option("shift")), spec.trend == "ct"
    break_at = shape.best_date(dy, candidate_dates(spec), drift=drift)
    theta = shape.best_theta(dy, break_at, drift=drift)
    shift = shape.columns(theta, len(dy), break_at)
    constant = np.ones((len(y), 1))
    terms = np.hstack([constant[1:, : int(drift)], shift[:, : shape.fitted]])
    residuals = dy - terms @ np.linalg.lstsq(terms, dy, rcond=None)[0]
    refuse_perfect_fit(float(residuals @ residuals), len(y))

    lags = spec.top_lag
    if isinstance(spec.lags, str):
        lags = LagRegression.fit(_levels(residuals), constant, lags).choose_lags(spec.lags)
    if lags:
        # Refuses a series that its own lags fit perfectly, which removing a jump would disguise.
        LagRegression.fit(y, constant, lags)

    white = _whiten(np.column_stack([residuals, terms, shift[:, shape.fitted :]]), lags)
    correction = np.linalg.lstsq(white[:, 1 : 1 + terms.shape[1]], white[:, 0], rcond=None)[0]
    adjusted = _levels(residuals - terms @ correction)

    # Beside lags of Δx, the paper's regression of w_t = a(L)x_t on w_{t-1} is Dickey and Fuller's on x.
    skipped = skipped_rows(spec)
    columns = constant[skipped:]
    if break_at > lags + skipped:  # otherwise the shift comes before the first row
        columns = np.hstack([columns, white[skipped - 1 :, -shape.width :]])
    return Adjusted(adjusted[skipped:], columns, lags, break_at, float(shape.thetas[theta]))


def _notes(spec: Specification) -> tuple[str, ...]:
    dates = candidate_dates(spec)
    if spec.break_at != AUTO or len(dates) == spec.length - 2 * trimmed(spec):
        return ()
    return (
        f"The shift was sought after observations {dates[0]} to {dates[-1]}: "
        f"the other dates that trim = {spec.trim} allows leave a regime too short to estimate.",
    )


def _levels(changes: Floats) -> Floats:
    return np.concatenate([[0.0], np.cumsum(changes)])


def _whiten(columns: Floats, lags: int) -> Floats:
    """The exact GLS transform of all columns, for Burg's (always stationary) AR fit to the first.

    Rows from `lags` on are a(L) times the column. Earlier ones are prediction errors of lower
    order, scaled to the same variance.
    """
    forward, backward = columns.copy(), columns.copy()
    for order in range(1, lags + 1):
        ahead, behind = forward[order:], backward[:-order]
        squares = ahead[:, 0] @ ahead[:, 0] + behind[:, 0] @ behind[:, 0]
        reflection = 2 * (ahead[:, 0] @ behind[:, 0]) / squares
        refuse_perfect_fit(float(squares * (1 - reflection**2)), len(columns))
        ahead[:], behind[:] = ahead - reflection * behind, behind - reflection * ahead
        forward[:order] *= math.sqrt(1 - reflection**2)
    return forward


def design(y: Floats, spec: Specification, outcome: Outcome) -> Design:
    adjusted = remove_shift(y - y.mean(), spec)
    constant, *shift = adjusted.columns.T
    fixed = {CONSTANT: constant} | {f"shift term {number}": values for number, values in enumerate(shift, 1)}
    return dickey_fuller_design(adjusted.series, fixed, outcome.lags, "the series less its terms and shift")

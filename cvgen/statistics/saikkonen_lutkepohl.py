"""Saikkonen and Lütkepohl's (2002) test after a level shift, in the form of Lanne et al. (2002).

The date and the shape's theta are estimated once, without lags. With lags, the size of the shift
and the drift then get one step of feasible GLS.
"""

from __future__ import annotations

import math
from collections.abc import Iterable

import numpy as np

from cvgen.arrays import Floats
from cvgen.errors import InputError
from cvgen.options import SHIFTS
from cvgen.specification import AUTO, Specification
from cvgen.statistics.definition import UNIT_ROOT, Definition, Outcome
from cvgen.statistics.lag_rules import schwert_lags
from cvgen.statistics.one_break import trimmed
from cvgen.statistics.regression import LagRegression, refuse_perfect_fit
from cvgen.statistics.shifts import shape_of
from cvgen.statistics.tabulation import Tabulation, families, standard_lags

_TRENDS = ("c", "ct")
_SHORTEST_REGIME = 3
# The shift's columns use up degrees of freedom, so surfaces start later than for other tests.
_LAST_CONSECUTIVE = 47
# 53, 66 and 86 round the default trim down the most, which shows a surface what rounding does.
_SIZES = (
    *range(20, _LAST_CONSECUTIVE + 1),
    *(50, 53, 55, 61, 66, 69, 80, 86, 95, 115, 140, 170),
    *(200, 280, 450, 1000),
)


def skipped_rows(spec: Specification) -> int:
    """Rows that JMulTi's final regression leaves out, beyond those that the lags take."""
    return 3 if spec.shift == "rational" else 1


def candidate_dates(spec: Specification) -> range:
    """The given date, or those that the search compares."""
    if isinstance(spec.break_at, int):
        return range(spec.break_at, spec.break_at + 1)
    allowed, ends = _allowed_dates(spec), trimmed(spec)
    return range(max(ends + 1, allowed.start), min(spec.length - ends + 1, allowed.stop))


def _allowed_dates(spec: Specification) -> range:
    """Each of the shift's columns needs a period of its own in the new regime."""
    return range(_SHORTEST_REGIME, spec.length - max(_SHORTEST_REGIME, shape_of(spec.shift).width) + 1)


def saikkonen_lutkepohl(y: Floats, spec: Specification) -> Outcome:
    dy, shape, drift = np.diff(y), shape_of(spec.shift), spec.trend == "ct"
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
    final = LagRegression.fit(adjusted[skipped:], columns, lags)
    statistic = final.t_ratio * math.sqrt(final.rows / final.freedom)
    details = {} if spec.shift == "dummy" else {"theta": float(shape.thetas[theta])}
    return Outcome(statistic, final.rows, lags, break_dates=(break_at,), details=details, notes=_notes(spec))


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


def _freedom(spec: Specification, lags: int) -> int:
    rows = spec.length - 1 - lags - skipped_rows(spec)
    return rows - (2 + shape_of(spec.shift).width + lags)


def _check(spec: Specification) -> None:
    if spec.asymptotic or _freedom(spec, 0) < 1:
        return  # a series that is too short for any date gets the message about its length
    allowed = _allowed_dates(spec)
    if isinstance(spec.break_at, int) and spec.break_at not in allowed:
        span = f"{allowed[0]} to {allowed[-1]} for a {spec.shift} shift in {spec.nobs} observations"
        raise InputError("break_at", spec.break_at, span)


def _work(spec: Specification) -> float:
    shape = shape_of(spec.shift)
    # A lag is fitted only if one of the replications that run in step chose it.
    fitted = {"aic": 4, "bic": 2, "t-stat": 0.7 * spec.top_lag + 1}.get(str(spec.lags), 1)
    each = (1 + shape.width) * (1.3 + 0.03 * spec.top_lag)
    return spec.nobs * ((fitted + 1) * each + 3 * len(shape.pilots)) + 8 * len(shape.thetas)


def _rounded_trim(spec: Specification) -> float:
    return trimmed(spec) / spec.nobs - (spec.trim or 0.0)


def _replications(spec: Specification) -> int:
    return 1024 * (512 if spec.nobs <= _LAST_CONSECUTIVE else 256)


def _lags(nobs: int) -> Iterable[int]:
    """Each lag costs a pass over the series, so stop just past what a default search can choose."""
    return [lags for lags in standard_lags(nobs) if lags <= schwert_lags(nobs) + 3]


DEFINITIONS = (
    Definition(
        id="saikkonen-lutkepohl",
        title="Saikkonen-Lütkepohl",
        tail="low",
        null_hypothesis=f"{UNIT_ROOT}, with or without a level shift",
        alternative="it is stationary around its deterministic terms and the shift",
        trends=_TRENDS,
        options={"shift": "dummy", "break_at": AUTO, "trim": 0.15},
        compute=saikkonen_lutkepohl,
        freedom=_freedom,
        check=_check,
        kernel="saikkonen_lutkepohl",
        tables=Tabulation(
            families=families(trend=_TRENDS, shift=SHIFTS, break_at=(AUTO,)),
            replications=_replications,
            sizes=_SIZES,
            lags=_lags,
            include=lambda spec: spec.lags != "t-stat" or spec.nobs <= 280,  # it fits almost every lag
        ),
        tolerance=0.002,
        irregularity=_rounded_trim,
        longest_simulated=_SIZES[-1],
        work=_work,
    ),
)

"""The ADF t ratio at its least over windows, or at the date where a break fits best."""

from __future__ import annotations

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.outcome import Design, Outcome
from cvgen.core.specification import Specification
from cvgen.numerics.broken_trends import SHAPES, search_broken_trends
from cvgen.numerics.date_search import Candidates, trimmed_dates
from cvgen.numerics.design import broken_trend_design
from cvgen.numerics.one_break import lags_without_break
from cvgen.numerics.regression import LagRegression, refuse_perfect_fit
from cvgen.numerics.terms import Detrending, Terms
from cvgen.numerics.windows import window_design, window_rows, window_t_ratios

# The whole sample is so many times the shortest window.
SHORTEST_WINDOW = {"recursive": 4, "rolling": 3}


def least_rows(spec: Specification, lags: int) -> int:
    return spec.length // SHORTEST_WINDOW[spec.option("scheme")] - 1 - lags


def freedom(spec: Specification, lags: int) -> int:
    """A window's is scaled up to the sample, so that a default lag search leaves it the usual share."""
    if spec.option("scheme") in SHORTEST_WINDOW:
        return SHORTEST_WINDOW[spec.option("scheme")] * (least_rows(spec, lags) - 3 - lags)
    return spec.length - 5 - 2 * lags if Candidates.of(spec, lags, 0).count else 0


def bls(y: Floats, spec: Specification) -> Outcome:
    lags, scheme = lags_without_break(y, spec), spec.option("scheme")
    if scheme == "sequential":
        shapes, tried = SHAPES[str(spec.break_in)], Candidates.of(spec, lags, 0)
        return search_broken_trends(y, spec, lags, shapes, tried, trimmed_dates(spec), by_fit=True)
    y, least = Detrending(Terms("ct"))(y), least_rows(spec, lags)
    refuse_perfect_fit(float(y @ y), len(y))
    ratios = np.nan_to_num(
        window_t_ratios(window_rows(y, 2, lags), least, rolling=scheme == "rolling"), nan=np.inf
    )
    best = int(ratios.argmin())
    first, last = best * (scheme == "rolling"), best + least + lags + 1
    fit = LagRegression.fit(y[first:last], Terms("ct").columns(last - first), lags)
    return Outcome(fit.t_ratio, fit.rows, lags, details={"window": [first + 1, last]})


def design(y: Floats, spec: Specification, outcome: Outcome) -> Design:
    return (broken_trend_design if outcome.break_dates else window_design)(y, spec, outcome)

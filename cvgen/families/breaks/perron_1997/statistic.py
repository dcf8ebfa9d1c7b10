"""The least Dickey-Fuller t ratio over the dates of one break, with a pulse at the break."""

from __future__ import annotations

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.options import searches_at_each_date
from cvgen.core.outcome import Design, Outcome
from cvgen.core.specification import Specification
from cvgen.numerics.broken_trends import PULSE, SHAPES, search_broken_trends
from cvgen.numerics.date_search import Candidates, trimmed_dates
from cvgen.numerics.design import broken_trend_columns, dickey_fuller_design
from cvgen.numerics.one_break import lags_without_break
from cvgen.numerics.terms import Terms

_LEAST_NEW_ROWS = 3


def shapes(spec: Specification) -> tuple[int, ...]:
    return (*SHAPES[str(spec.break_in)], PULSE)


def candidates(spec: Specification, lags: int) -> Candidates:
    dates = Candidates.of(spec, lags, 0).dates
    return Candidates(range(dates.start, min(dates.stop, spec.length - _LEAST_NEW_ROWS + 1)), 0)


def freedom(spec: Specification, lags: int) -> int:
    regressors = len(Terms(spec.trend)) + len(shapes(spec)) + 1 + lags
    return spec.length - 1 - lags - regressors if candidates(spec, lags).count else 0


def perron_1997(y: Floats, spec: Specification) -> Outcome:
    lags = spec.lags if searches_at_each_date(spec) else lags_without_break(y, spec)
    tried = candidates(spec, lags if isinstance(lags, int) else spec.top_lag)
    return search_broken_trends(y, spec, lags, shapes(spec), tried, trimmed_dates(spec))


def design(y: Floats, spec: Specification, outcome: Outcome) -> Design:
    fixed = broken_trend_columns(len(y), outcome.break_dates, spec.break_in)
    if spec.trend == "c":
        del fixed["trend"]
    fixed["pulse"] = 1.0 * (np.arange(len(y)) == outcome.break_dates[0])
    return dickey_fuller_design(y, fixed, outcome.lags)

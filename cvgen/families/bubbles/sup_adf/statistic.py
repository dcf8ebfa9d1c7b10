"""The greatest ADF t ratio over windows, and its path over their last dates."""

from __future__ import annotations

import math

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.outcome import Outcome
from cvgen.core.processes import NullModel
from cvgen.core.specification import AUTO, Specification
from cvgen.numerics.autoregressions import own_lags_model
from cvgen.numerics.one_break import lags_without_break
from cvgen.numerics.regression import LagRegression, refuse_perfect_fit
from cvgen.numerics.windows import window_rows, window_t_ratios

# The fitted null leaves out the dates at which the path passes this, as a random walk's seldom does even
# with some drift or correlation. It leaves out at most this share of them.
_BUBBLE_THRESHOLD, _MOST_LEFT_OUT = 3.0, 0.3
# A bubble starts about this many periods before its path rises.
_DETECTION_DELAY = 4


def default_window(nobs: int) -> float:
    """Phillips, Shi and Yu's rule, before rounding down."""
    return round(0.01 * nobs + 1.8 * math.sqrt(nobs), 9)


def least_rows(spec: Specification) -> int:
    given = spec.option("min_window")
    return int(default_window(spec.length) if given == AUTO else given)


def freedom(spec: Specification, lags: int) -> int:
    """The shortest window's degrees of freedom, scaled up to the sample so that lags cannot exhaust them."""
    rows = least_rows(spec)
    return (rows - 2 - lags) * math.ceil(spec.length / rows) if rows < spec.length - lags else 0


def bubbles(y: Floats, spec: Specification) -> Outcome:
    lags, least = lags_without_break(y, spec), least_rows(spec)
    columns = window_rows(y, 1, lags)
    path, starts = _from_first(columns, least) if spec.test == "sadf" else _from_anywhere(columns, least)
    if np.isnan(path).all():
        refuse_perfect_fit(0.0, len(y))
    best = int(np.nanargmax(path))
    first, last = int(starts[best]), best + least + lags + 1
    fit = LagRegression.fit(y[first:last], np.ones((last - first, 1)), lags)
    details = {
        "min_window": least,
        "window": [first + 1, last],
        "path": [None if math.isnan(value) else value for value in path.tolist()],
        "path_start": least + lags + 1,
    }
    return Outcome(fit.t_ratio, fit.rows, lags, details=details)


def _from_first(columns: Floats, least: int) -> tuple[Floats, Integers]:
    """For each last date, the t ratio and the index at which its window starts."""
    columns[-2] -= columns[-2, 0]
    path = window_t_ratios(columns, least)
    return path, np.zeros(len(path), np.int64)


def _from_anywhere(columns: Floats, least: int) -> tuple[Floats, Integers]:
    path, starts = [], []
    for rows in range(least, columns.shape[1] + 1):
        backwards = columns[:, rows - 1 :: -1].copy()
        backwards[-2] -= backwards[-2, 0]  # or a bubble's high levels would cost a quiet window its digits
        ratios = window_t_ratios(backwards, least)
        longer = int(np.where(np.isnan(ratios), -np.inf, ratios).argmax())
        path.append(ratios[longer])
        starts.append(rows - least - longer)
    return np.array(path), np.array(starts)


def null_model(y: Floats, spec: Specification, outcome: Outcome) -> NullModel:
    """After Phillips and Shi (2020). Drift and lags are fitted outside any bubble, which would bias them."""
    path = np.nan_to_num(np.array(outcome.details["path"], float))
    threshold = max(_BUBBLE_THRESHOLD, np.quantile(path, 1 - _MOST_LEFT_OUT))
    high = np.append(np.zeros(len(y) - len(path)), path > threshold)
    # The dates before the path rises are left out too, and so is the crash, just after it falls.
    near = np.convolve(high, np.ones(_DETECTION_DELAY + 2))[_DETECTION_DELAY:][: len(y)] > 0
    model = own_lags_model(y, outcome.lags, ~near)
    lags = f"{len(model.ar) - 1} lagged difference{'s' * (len(model.ar) != 2)}"
    return NullModel((model,), f"a unit root with {'drift and ' * bool(model.path.any())}{lags}")

"""The final regression, as a result shows it."""

from __future__ import annotations

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.definition import Design, Outcome
from cvgen.core.specification import Specification
from cvgen.families.lee_strazicich.moments import BrokenTrends
from cvgen.numerics.design import CONSTANT, dickey_fuller_design


def design(y: Floats, spec: Specification, outcome: Outcome) -> Design:
    time, dates, slope_breaks = np.arange(len(y)), outcome.break_dates, spec.break_in == "both"
    trend = BrokenTrends.fit(y - y[0], np.array(dates)[:, None], slope_breaks=slope_breaks)
    # The broken trend's differences: a level shift is an impulse, and a change of slope is a step.
    fixed = {CONSTANT: np.ones(len(y))}
    for number, date in enumerate(dates, 1):
        which = f" {number}" * (len(dates) > 1)
        fixed[f"level shift{which}"] = (time == date).astype(np.float64)
        if slope_breaks:
            fixed[f"slope change{which}"] = (time >= date).astype(np.float64)
    detrended = dickey_fuller_design(trend.detrended(time), fixed, outcome.lags)
    return detrended._replace(dependent=np.diff(y)[outcome.lags :])

"""The final regression, as a result shows it."""

from __future__ import annotations

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.definition import Design, Outcome
from cvgen.core.specification import Specification
from cvgen.numerics.design import broken_trend_columns, dickey_fuller_design
from cvgen.numerics.one_break import broken_trend


def design(y: Floats, spec: Specification, outcome: Outcome) -> Design:
    (date,) = outcome.break_dates
    if spec.break_in == "trend":
        basis = np.linalg.qr(broken_trend(len(y), date, "trend")).Q
        centred = y - y.mean()
        return dickey_fuller_design(
            centred - basis @ (basis.T @ centred), {}, outcome.lags, "the detrended series"
        )
    impulse = np.equal(np.arange(len(y)), date).astype(np.float64)
    fixed = broken_trend_columns(len(y), (date,), spec.break_in) | {"impulse": impulse}
    return dickey_fuller_design(y, fixed, outcome.lags)

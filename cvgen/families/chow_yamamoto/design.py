"""The final regression, as a result shows it."""

from __future__ import annotations

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.definition import Column, Design, Outcome
from cvgen.core.specification import Specification
from cvgen.families.chow_yamamoto.statistic import artificial_regressors
from cvgen.numerics.design import dickey_fuller_design, term_columns
from cvgen.numerics.terms import Detrending, Terms


def design(y: Floats, spec: Specification, outcome: Outcome) -> Design:
    nobs, lost, (date,) = len(y), outcome.lags + 2, outcome.break_dates
    detrended = Detrending(Terms("ct"))(y)
    fixed = term_columns(Terms("ct"), nobs)
    fixed |= zip(("artificial constant", "artificial trend"), artificial_regressors(nobs).T, strict=True)
    later = {name: values[1:] for name, values in fixed.items()}
    common = dickey_fuller_design(detrended[1:], later, outcome.lags, "the detrended series")
    common.columns["extra lagged level"] = Column(detrended[:-lost], 1)
    old = np.arange(lost, nobs) < date
    columns = {
        f"{regime} regime: {name}": Column(column.values * rows, column.power)
        for regime, rows in (("old", old), ("new", ~old))
        for name, column in common.columns.items()
    }
    return common._replace(columns=columns)

"""An unbroken trend with a unit root, which is the least favourable null, unless the data rule that out."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.outcome import Outcome
from cvgen.core.processes import NullModel
from cvgen.core.specification import Specification
from cvgen.families.breaks.hlt.statistic import search
from cvgen.numerics.break_nulls import (
    SEARCH_TERMS,
    Errors,
    errors_of_changes,
    stationary_null,
    unit_root_null,
)
from cvgen.numerics.lag_rules import short_bandwidth
from cvgen.numerics.row_regressions import choose_lags, fit_rows

# About the 1% point of the Dickey-Fuller t ratio around a searched change of slope.
_CLEARLY_STATIONARY = -5.0


def without_break(y: Floats, spec: Specification, outcome: Outcome) -> NullModel:
    """The errors are estimated around the break, or a real change of drift would pass for persistence."""
    residuals = search(y[None], replace(spec, break_in="trend"), 0).residuals
    levels, changes = residuals[:, :-1], np.diff(residuals)
    lags = choose_lags(levels, changes, replace(spec, lags="bic", max_lags=short_bandwidth(len(y))))
    # Without a lag, a random walk hidden in noise would often pass for stationary.
    if fit_rows(levels, changes, np.maximum(lags, 1)).t_ratio[0] < _CLEARLY_STATIONARY:
        errors = Errors.of(residuals[0]).unbiased(3 + SEARCH_TERMS).bounded(len(y))
        # Negative correlation by chance both raises the statistic and would lower its critical value.
        return stationary_null(errors if errors.gain > 1 else Errors.of(residuals[0], 0))
    around_drifts = search(y[None], spec, 1).residuals[0]
    return unit_root_null(errors_of_changes(levels[0], around_drifts, int(lags[0])))

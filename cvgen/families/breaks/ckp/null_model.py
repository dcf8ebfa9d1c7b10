"""A unit root that keeps as much of the estimated break as is beyond chance."""

from __future__ import annotations

import math

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.outcome import Outcome
from cvgen.core.processes import NullModel
from cvgen.core.specification import Specification
from cvgen.families.breaks.ckp.statistic import detrended
from cvgen.numerics.break_nulls import errors_of_changes, real_share, unit_root_null

# About the 99% point of the largest Wald statistic for a change of drift, in walks that have none.
_CHANCE_SLOPE = 12.0


def walk_with_break(y: Floats, spec: Specification, outcome: Outcome) -> NullModel:
    nobs, date, u = len(y), outcome.break_dates[0], detrended(y[None], spec)[1][0]
    errors = errors_of_changes(u[:-1], np.diff(u), outcome.lags)
    trend_changes, since = np.diff(y - u), np.maximum(np.arange(1.0, nobs + 1) - date, 0)
    slope = trend_changes[-1] - trend_changes[0]
    jump = trend_changes[date - 1] - trend_changes[-1]

    slope_share = real_share(slope**2 * date * (nobs - date) / nobs / errors.long_run_variance, _CHANCE_SLOPE)
    # The largest of T normal shocks passes this about one time in a hundred.
    jump_share = real_share(jump**2 / np.mean(errors.shocks**2), 2 * math.log(30 * nobs))
    # What is not kept of the jump was a shock.
    errors.shocks[date - 1] += jump * (not jump_share)
    path = slope_share * slope * since + jump_share * jump * np.sign(since)
    kept = [name for name, share in (("a change of drift", slope_share), ("a jump", jump_share)) if share]
    words = (
        f"{' and '.join(kept)} at the break" if kept else "no break, since the estimated one may be chance"
    )
    return unit_root_null(errors, path, words)

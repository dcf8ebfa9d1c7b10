"""The family's fitted nulls. Neither has a break."""

from __future__ import annotations

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.outcome import Outcome
from cvgen.core.processes import NullModel
from cvgen.core.specification import Specification
from cvgen.families.breaks.sup_f.statistic import residuals_at, within_regimes
from cvgen.numerics.break_nulls import Errors, errors_of_changes, stationary_null, unit_root_null


def without_breaks(y: Floats, spec: Specification, outcome: Outcome) -> NullModel:
    """The coefficients are estimated without the breaks, since a search for them hides persistence.

    The order and the shocks are estimated with them, or the draws would imitate a real break.
    """
    around_breaks = Errors.of(residuals_at(y, spec.trend, outcome.break_dates))
    ar = Errors.of(residuals_at(y, spec.trend), len(around_breaks.ar)).ar
    return stationary_null(Errors(ar, around_breaks.shocks).bounded(len(y)))


def random_walk(y: Floats, spec: Specification, outcome: Outcome) -> NullModel:
    dates, residuals = np.array(outcome.break_dates), residuals_at(y, spec.trend, outcome.break_dates)
    levels, changes = (part[0] for part in within_regimes(residuals[None], dates[None]))
    errors = errors_of_changes(levels - levels.mean(), changes - changes.mean(), outcome.lags)
    # Under a unit root a jump between regimes is a shock like any other.
    errors.shocks[dates - 1] += np.diff(y)[dates - 1] - np.median(np.diff(y))
    return unit_root_null(errors)

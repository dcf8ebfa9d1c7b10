"""A pooled t ratio whose change and level are uncorrelated under the null, whatever the terms."""

from __future__ import annotations

from typing import Any

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.outcome import Outcome
from cvgen.core.specification import Specification
from cvgen.families.panel.sums import Contribution, by_normal, each_unit, summed
from cvgen.families.panel.unit_regression import UnitFit, adf_columns, checked_factor, chosen_lags, term_count

# In units of each unit's variance, with e the transformed change and v the transformed level.
SUMS = EV, VV = range(2)


def formula(sums: Floats, spec: Specification) -> Any:
    return sums[EV] / np.sqrt(sums[VV])


def _with_constant(y: Floats, lags: int) -> list[float]:
    """The level is measured from its first value, so that no constant has to be fitted."""
    fit = UnitFit.of(adf_columns(y - y[lags], 0, lags), 0, 1, lags, lags)
    weight = fit.spread * (fit.rows - 1) / (fit.ssr + fit.slope**2 * fit.spread)
    return [weight * fit.slope, weight]


def _with_trend(y: Floats, lags: int) -> list[float]:
    """Each filtered change loses the mean of the later ones, and the level the line between its ends."""
    columns = np.delete(adf_columns(y, 1, lags), -2, axis=0)[:, lags:]
    factor = checked_factor(columns)
    filtered = columns[-1] - np.linalg.solve(factor[:-1, :-1], factor[:-1, -1]) @ columns[:-1]
    later = np.arange(len(filtered) - 1, 0, -1)
    # The filtered changes sum to zero, so the later ones sum to minus those so far.
    so_far = np.cumsum(filtered)[:-1]
    changes, levels = np.sqrt(later / (later + 1)) * (filtered[:-1] + so_far / later), so_far - filtered[:-1]
    variance = filtered.var(ddof=1)
    return [changes @ levels / variance, levels @ levels / variance]


def breitung(panel: Floats, spec: Specification) -> Outcome:
    terms = term_count(spec)

    def contribution(unit: Floats, top: int) -> Contribution:
        lags = chosen_lags(adf_columns(unit[0], terms, top)[:, top:], terms, 1, top, spec.lags)
        return Contribution((_with_trend if terms == 2 else _with_constant)(unit[0], lags), lags)

    return summed(each_unit(panel, spec, contribution), spec, formula, by_normal, lost=1)

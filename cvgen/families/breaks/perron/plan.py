"""The cells that the shipped tables hold."""

from __future__ import annotations

import math

import numpy as np

from cvgen.core.options import BREAK_KINDS
from cvgen.core.specification import Specification
from cvgen.core.table_plan import TablePlan, combinations
from cvgen.families.breaks.perron.statistic import freedom, known_date
from cvgen.families.standard_plan import LONG_SAMPLE
from cvgen.numerics.lag_rules import schwert_lags

# Up to this length, the tables hold every date; past it, about so many.
_EVERY_DATE, _DATES = 40, 28
_MIDDLE_SIZES = (45, 48, 52, 61, 67, 75, 95, 130, 170)


def _tabulated_dates(nobs: int) -> list[int]:
    """Closer together towards the ends, where the distribution changes fastest."""
    if nobs <= _EVERY_DATE:
        return list(range(2, nobs))
    # Staggered from one length to the next, so that leaving a length out tests a surface between dates too.
    angles = (np.arange(_DATES) + math.sqrt(nobs) * math.pi % 1) / _DATES * np.pi / 2
    return sorted({*map(round, 2 + (nobs - 3) * np.sin(angles) ** 2), 2, 3, nobs - 3, nobs - 2, nobs - 1})


def _tabulated_lags(nobs: int) -> range:
    """A lag's own surface needs it at a few lengths before those where a default search can pick it."""
    return range(schwert_lags(nobs) + (3 if _EVERY_DATE < nobs < LONG_SAMPLE else 1))


def _is_tabulated(spec: Specification) -> bool:
    """Every fixed lag in short series; a lattice of the searches, and of the lags in long ones."""

    def roomy(lags: int) -> bool:
        return lags == 0 or 3 * freedom(spec, lags) >= spec.nobs

    def searched(lags: int) -> bool:
        return lags <= schwert_lags(spec.nobs) and roomy(lags)

    lags = spec.top_lag
    if isinstance(spec.lags, int) and (lags == 0 or spec.nobs <= LONG_SAMPLE):
        return roomy(lags)
    on_lattice = spec.nobs > _EVERY_DATE - 6 and (lags + known_date(spec)) % 4 == 0
    return searched(lags) and (on_lattice or not searched(lags + 1))


PLAN = TablePlan(
    families=(
        *combinations(trend=("ct",), break_in=BREAK_KINDS),
        # An early break shortens the default search, so the surfaces must know every length of it.
        *combinations(trend=("ct",), break_in=("intercept", "both"), max_lags=(1, 3, 6, 10, 15, 20)),
    ),
    replications=lambda spec: 2**19 if spec.nobs <= _EVERY_DATE or spec.lags == 0 else 2**18,
    sizes=(*range(20, _EVERY_DATE + 1), *_MIDDLE_SIZES, 200, 300, 550, 1500),
    lags=_tabulated_lags,
    lag_by_lag_until=LONG_SAMPLE - 1,
    rules=("aic",),
    break_dates=_tabulated_dates,
    include=_is_tabulated,
    interpolates=lambda spec: spec.nobs >= LONG_SAMPLE or spec.top_lag <= schwert_lags(spec.nobs),
)

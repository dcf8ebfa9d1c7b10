"""The library's look-ups: a p-value, critical values, or a whole null distribution."""

from __future__ import annotations

import os
import time
from collections.abc import Iterable
from functools import lru_cache
from typing import Any, overload

from numpy.typing import ArrayLike

from cvgen.core.arrays import Floats
from cvgen.core.locations import StorePath
from cvgen.families.rows import specify_lookup
from cvgen.results.distribution import DEFAULT_LEVELS, Distribution
from cvgen.tables.catalogue import open_catalogue


def distribution(test: str, *, db: StorePath = None, **options: Any) -> Distribution:
    """The null distribution of `test` under `options`, which must include `nobs` or `nobs_used`.

    `nobs_used` is the number of the regression's rows; after a lag search it needs `lags_used` beside it.

    What the tables lack is simulated and cached. `db`, or CVGEN_DB, names another store of tables.

    >>> null = distribution("adf", nobs=100, trend="ct", lags="aic")
    >>> round(null.pvalue(null.critical_value(0.05)), 10)
    0.05
    """
    # Checking the options and the file would take several times as long as the look-up itself.
    # So a repeated call is remembered, until the clock's second changes.
    try:
        if db is None and "CVGEN_DB" not in os.environ:
            return _remembered(test, int(time.monotonic()), **options)
    except TypeError:
        pass  # an unhashable option, which `specify` names
    return open_catalogue(db).distribution(specify_lookup(test, options))


@lru_cache(maxsize=256, typed=True)
def _remembered(test: str, second: int, /, **options: Any) -> Distribution:
    return open_catalogue().distribution(specify_lookup(test, options))


@overload
def pvalue(test: str, statistic: float, *, db: StorePath = None, **options: Any) -> float: ...
@overload
def pvalue(test: str, statistic: ArrayLike, *, db: StorePath = None, **options: Any) -> Floats: ...
def pvalue(test: str, statistic: Any, **options: Any) -> Any:
    """The p-value of a statistic, or an array of them for an array.

    >>> round(pvalue("fourier-adf", -4.2, nobs=57, trend="ct", frequency=1), 2)
    0.08
    """
    return distribution(test, **options).pvalue(statistic)


def critical_values(
    test: str, *, levels: Iterable[float] = DEFAULT_LEVELS, db: StorePath = None, **options: Any
) -> dict[float, float]:
    """The critical value at each level.

    >>> round(critical_values("kpss", nobs="inf", trend="c")[0.05], 2)
    0.46
    """
    return distribution(test, db=db, **options).critical_values(levels)

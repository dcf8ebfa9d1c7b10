"""Harvey, Leybourne and Taylor's (2009) test for a change of slope, with or without a unit root."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.results.result import Result

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

if TYPE_CHECKING:

    class _HltResult(Result):
        dates_searched: list[int]
        t_levels: float
        t_differences: float
        weight_of_levels: float
else:
    _HltResult = Result


@routine
def hlt(
    y: object,
    *,
    trend: Literal["ct"] | None = "ct",
    lags: int | None = 0,
    break_in: Literal["trend", "both"] | None = "trend",
    trim: float | None = 0.1,
    errors: Literal["gaussian", "fitted"] | None = "fitted",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _HltResult:
    """Harvey-Leybourne-Taylor, on one series.

    Null: the trend's slope never changes, with or without a unit root. Alternative: the slope changes.
    Rejects for high values.

    t_0 is the largest absolute t ratio for a change of slope in the levels, and t_1 that for a change of
    mean in the differences, both with Bartlett variances. The statistic is w t_0 + m (1 - w) t_1, where the
    weight w falls from 1 to 0 as KPSS statistics of the residuals point to a unit root. With break_in =
    both the level may shift too, but only the slope is tested. The fitted null has a unit root unless the
    series is clearly stationary.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: ct.
        lags: Lagged differences: 0 (the test has no lags).
        break_in: What breaks: trend or both.
        trim: Share of the sample at each end where no break is sought: a number above 0 and below 0.5.
        errors: Errors under the null, independent and normal as in the tables, or modelled on this series'
            own: gaussian or fitted.
        replications: Draws from the fitted null, by default 9,999 or fewer for a costly test: a whole
            number from 99 to 10000000. Only with errors = fitted.
        seed: Seed of those draws: a whole number. Only with errors = fitted. Default: 0.
        client: A cvgen.Client, to take distributions from a server. The series is never sent.
        db: Another store of tables.

    Returns:
        A Result, with p-values that allow for every search that was run.

    Further attributes of the result:
        dates_searched: The first and the last date that the search tried.
        t_levels: The largest absolute t ratio in the levels, t_0.
        t_differences: That in the differences, t_1.
        weight_of_levels: w. The date is t_0's if this is above a half, or else t_1's.

    References:
        Harvey, Leybourne and Taylor (2009), Econometric Theory 25, 995-1029.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100).cumsum()
        >>> result = cvgen.hlt(y)
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (1.51, False)
    """
    return cast(_HltResult, run("hlt", locals()))

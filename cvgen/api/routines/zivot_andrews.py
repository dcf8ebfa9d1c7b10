"""Zivot and Andrews' (1992) test, with one break at an unknown date."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.results.result import Result

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

if TYPE_CHECKING:

    class _ZivotAndrewsResult(Result):
        lag_search: Literal["once", "each-date"]
        dates_searched: list[int]
else:
    _ZivotAndrewsResult = Result


@routine
def zivot_andrews(
    y: object,
    *,
    trend: Literal["ct"] | None = "ct",
    lags: int | Literal["aic", "bic", "t-stat", "maic"] | None = "aic",
    max_lags: int | None = None,
    break_in: Literal["intercept", "trend", "both"] | None = "intercept",
    trim: float | None = 0.15,
    lag_search: Literal["once", "each-date"] | None = "once",
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _ZivotAndrewsResult:
    """Zivot-Andrews, on one series.

    Null: the series has a unit root and no break. Alternative: it is stationary around a trend that breaks
    once. Rejects for low values.

    At each date, fit Δy_t = terms + φ y_{t-1} + b_1 Δy_{t-1} + ... + b_p Δy_{t-p} + e_t with a constant, a
    trend and a step, a change of slope or both at that date. The statistic is the least t ratio of φ. The
    null has no break, so a unit root with a large break can be rejected.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: ct.
        lags: Lagged differences: a whole number, aic, bic, t-stat or maic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        break_in: What breaks: intercept, trend or both.
        trim: Share of the sample at each end where no break is sought: a number above 0 and below 0.5.
        lag_search: When a rule chooses the lags: before the search for a break, or anew at each date tried:
            once or each-date.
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

    References:
        Zivot and Andrews (1992), Journal of Business and Economic Statistics 10, 251-270.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100).cumsum()
        >>> result = cvgen.zivot_andrews(y, break_in="both")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-3.58, False)
    """
    return cast(_ZivotAndrewsResult, run("zivot-andrews", locals()))

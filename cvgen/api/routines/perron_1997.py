"""Perron's (1997) innovational-outlier test, with an unknown break date."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.results.result import Result

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

if TYPE_CHECKING:

    class _Perron1997Result(Result):
        lag_search: Literal["once", "each-date"]
        dates_searched: list[int]
else:
    _Perron1997Result = Result


@routine
def perron_1997(
    y: object,
    *,
    trend: Literal["c", "ct"] | None = "ct",
    lags: int | Literal["aic", "bic", "t-stat", "maic"] | None = "aic",
    max_lags: int | None = None,
    break_in: Literal["intercept", "both"] | None = "intercept",
    trim: float | None = 0.15,
    lag_search: Literal["once", "each-date"] | None = "once",
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _Perron1997Result:
    """Perron with an unknown break date, on one series.

    Null: the series has a unit root and no break. Alternative: it is stationary around a level or a trend
    that breaks once. Rejects for low values.

    At each date the ADF regression gets a level shift, a pulse for the new regime's first period and, with
    break_in = both, a change of slope. The statistic is the least t ratio of the lagged level.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: c or ct.
        lags: Lagged differences: a whole number, aic, bic, t-stat or maic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        break_in: What breaks: intercept or both.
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
        Perron (1997), Journal of Econometrics 80, 355-385.
        Perron and Vogelsang (1992), Journal of Business and Economic Statistics 10, 301-320.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100).cumsum()
        >>> result = cvgen.perron_1997(y, errors="fitted")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-3.29, False)
    """
    return cast(_Perron1997Result, run("perron-1997", locals()))

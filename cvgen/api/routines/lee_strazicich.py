"""Lee and Strazicich's LM tests, with one or two breaks."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.results.result import Result

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

if TYPE_CHECKING:

    class _LeeStrazicichResult(Result):
        lag_search: Literal["once", "each-date"]
        dates_searched: list[int]
else:
    _LeeStrazicichResult = Result


@routine
def lee_strazicich(
    y: object,
    *,
    trend: Literal["ct"] | None = "ct",
    lags: int | Literal["aic", "bic", "t-stat", "maic"] | None = None,
    max_lags: int | None = None,
    break_in: Literal["intercept", "both"] | None = "intercept",
    trim: float | None = 0.15,
    breaks: int | None = 2,
    lag_search: Literal["once", "each-date"] | None = "once",
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _LeeStrazicichResult:
    """Lee-Strazicich minimum LM, on one series.

    Null: the series has a unit root. Alternative: it is stationary around a trend with breaks. Rejects for
    low values.

    At each date or pair of dates, fit the broken trend to Δy, and let S_t sum the residuals. Regress Δy_t
    on the trend's differences, S_{t-1} and lags of ΔS. The statistic is the least t ratio of S_{t-1}.
    Breaks in the level are allowed under the null too.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: ct.
        lags: Lagged differences: a whole number, aic, bic, t-stat or maic. Default: 0 with two breaks; aic
            with one, or with lag_search = each-date.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        break_in: What breaks: intercept or both.
        trim: Share of the sample at each end where no break is sought: a number above 0 and below 0.5.
        breaks: Number of breaks: 1 or 2.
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
        Lee and Strazicich (2003), Review of Economics and Statistics 85, 1082-1089.
        Lee and Strazicich (2013), Economics Bulletin 33, 2483-2492.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100).cumsum()
        >>> result = cvgen.lee_strazicich(y, breaks=1)
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-1.54, False)
    """
    return cast(_LeeStrazicichResult, run("lee-strazicich", locals()))

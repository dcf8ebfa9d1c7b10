"""Bai and Perron's tests for breaks in a mean or a linear trend, and ADF around the regimes that they fit."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.families.breaks.sup_f.procedure import BaiPerronResult
from cvgen.results.result import Result

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

if TYPE_CHECKING:

    class _SupFResult(Result):
        dates_searched: list[int]
else:
    _SupFResult = Result

if TYPE_CHECKING:

    class _UdmaxResult(BaiPerronResult):
        dates_searched: list[int]
        sup_f: list[float]
        dates_by_count: list[list[int]]
else:
    _UdmaxResult = BaiPerronResult


@routine
def sup_f(
    y: object,
    *,
    trend: Literal["c", "ct"] | None = "c",
    lags: int | None = 0,
    trim: float | None = 0.15,
    errors: Literal["gaussian", "fitted"] | None = "fitted",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _SupFResult:
    """Quandt-Andrews sup-F, on one series.

    Null: the series is stationary around deterministic terms that never change. Alternative: its mean or
    trend breaks, or it has a unit root. Rejects for high values.

    The largest F, over the dates, for a change in the mean, or in both coefficients of a linear trend: (T -
    2q)(SSR_0 / SSR_1 - 1) with q coefficients, as in strucchange. It assumes that there is no unit root;
    `cvgen.breaks` checks that first.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: c or ct.
        lags: Lagged differences: 0 (the test has no lags).
        trim: Least share of the sample in each regime: a number above 0 and below 0.5.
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
        Andrews (1993), Econometrica 61, 821-856.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100)
        >>> result = cvgen.sup_f(y)
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (3.2, False)
    """
    return cast(_SupFResult, run("sup-f", locals()))


@routine
def udmax(
    y: object,
    *,
    trend: Literal["c", "ct"] | None = "c",
    lags: int | None = 0,
    trim: float | None = 0.15,
    breaks: int | None = None,
    errors: Literal["gaussian", "fitted"] | None = "fitted",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _UdmaxResult:
    """Bai-Perron UDmax, on one series.

    Null: the series is stationary around deterministic terms that never change. Alternative: its mean or
    trend breaks, or it has a unit root. Rejects for high values.

    The largest of supF(j) = (T - (j + 1)q)(SSR_0 / SSR_j - 1) / j, where SSR_j belongs to the best
    partition with j breaks, up to `breaks`. If it rejects at 5%, the breaks are counted by testing each
    number against one more, and each date gets a 95% interval. It assumes that there is no unit root;
    `cvgen.breaks` checks that first.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: c or ct.
        lags: Lagged differences: 0 (the test has no lags).
        trim: Least share of the sample in each regime: a number above 0 and below 0.5.
        breaks: Number of breaks: a whole number from 1 to 20. 5, or as many as the trim has room for.
        errors: Errors under the null, independent and normal as in the tables, or modelled on this series'
            own: gaussian or fitted.
        replications: Draws from the fitted null, by default 9,999 or fewer for a costly test: a whole
            number from 99 to 10000000. Only with errors = fitted.
        seed: Seed of those draws: a whole number. Only with errors = fitted. Default: 0.
        client: A cvgen.Client, to take distributions from a server. The series is never sent.
        db: Another store of tables.

    Returns:
        A BaiPerronResult, with p-values that allow for every search that was run.

    Further attributes of the result:
        dates_searched: The first and the last date that the search tried.
        sup_f: supF(j) for j = 1, 2, ... breaks.
        dates_by_count: The best dates for each j.

    References:
        Bai and Perron (1998), Econometrica 66, 47-78.
        Bai and Perron (2003), Journal of Applied Econometrics 18, 1-22.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100)
        >>> result = cvgen.udmax(y)
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (4.54, False)
    """
    return cast(_UdmaxResult, run("udmax", locals()))


@routine
def adf_breaks(
    y: object,
    *,
    trend: Literal["c", "ct"] | None = "c",
    lags: int | Literal["aic", "bic", "t-stat", "maic"] | None = "bic",
    max_lags: int | None = None,
    trim: float | None = 0.15,
    breaks: int | None = 1,
    errors: Literal["gaussian", "fitted"] | None = "fitted",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> Result:
    """ADF around least-squares regimes, on one series.

    Null: the series has a unit root. Alternative: it is stationary around a mean or a trend with up to that
    many breaks. Rejects for low values.

    Remove each regime's mean or line, in the best partition with up to `breaks`, which leaves u. The
    statistic is the t ratio of u_{t-1} in the regression of Δu_t on it and lags of Δu, with the steps from
    one regime into the next set to zero, and the variance SSR over the rows. It is cvgen's own, and tells
    `cvgen.breaks` whether Bai and Perron's tests apply.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: c or ct.
        lags: Lagged differences: a whole number, aic, bic, t-stat or maic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        trim: Least share of the sample in each regime: a number above 0 and below 0.5.
        breaks: Number of breaks: a whole number from 1 to 20.
        errors: Errors under the null, independent and normal as in the tables, or modelled on this series'
            own: gaussian or fitted.
        replications: Draws from the fitted null, by default 9,999 or fewer for a costly test: a whole
            number from 99 to 10000000. Only with errors = fitted.
        seed: Seed of those draws: a whole number. Only with errors = fitted. Default: 0.
        client: A cvgen.Client, to take distributions from a server. The series is never sent.
        db: Another store of tables.

    Returns:
        A Result, with p-values that allow for every search that was run.

    References:
        Bai and Perron (2003), Journal of Applied Econometrics 18, 1-22.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100).cumsum()
        >>> result = cvgen.adf_breaks(y)
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-2.4, False)
    """
    return cast(Result, run("adf-breaks", locals()))

"""Hylleberg, Engle, Granger and Yoo's (1990) tests for seasonal unit roots."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.families.seasonal.hegy.procedure import SeasonalResult

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

if TYPE_CHECKING:

    class _HegyResult(SeasonalResult):
        period: int
        part: int | Literal["zero", "pi", "seasonal", "all"]
        means: Literal["seasonal", "common"]
        differencing: str
else:
    _HegyResult = SeasonalResult

if TYPE_CHECKING:

    class _HegyFResult(SeasonalResult):
        period: int
        part: int | Literal["seasonal", "all"]
        means: Literal["seasonal", "common"]
        differencing: str
else:
    _HegyFResult = SeasonalResult


@routine
def hegy(
    y: object,
    *,
    trend: Literal["c", "ct"] | None = "c",
    lags: int | Literal["aic", "bic", "t-stat"] | None = "aic",
    max_lags: int | None = None,
    period: int | None = None,
    part: int | Literal["zero", "pi", "seasonal", "all"] | None = "zero",
    means: Literal["seasonal", "common"] | None = "seasonal",
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _HegyResult:
    """HEGY t, on one series.

    Null: the series has unit roots at the frequencies tested. Alternative: it has none at one or more of
    them. Rejects for low values.

    The seasonal difference is regressed on the terms, on its own lags and on filtered levels, each of which
    keeps the unit roots of one frequency. The roots at zero and at π get a t ratio, and the others an F.
    The result's parts hold the other statistics. Without a period, the dates' own is used.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: c or ct.
        lags: Lagged differences: a whole number, aic, bic or t-stat.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        period: Observations in a year, or in another cycle: a whole number from 2 to 60.
        part: What is tested: a pair of roots by its cycles in a period, frequency zero or π, the seasonal
            roots, or all: a whole number from 1 to 29, zero, pi, seasonal or all.
        means: A mean for each season, or one for all: seasonal or common.
        errors: Errors under the null, independent and normal as in the tables, or modelled on this series'
            own: gaussian or fitted.
        replications: Draws from the fitted null, by default 9,999 or fewer for a costly test: a whole
            number from 99 to 10000000. Only with errors = fitted.
        seed: Seed of those draws: a whole number. Only with errors = fitted. Default: 0.
        client: A cvgen.Client, to take distributions from a server. The series is never sent.
        db: Another store of tables.

    Returns:
        A SeasonalResult, with p-values that allow for every search that was run.

    Further attributes of the result:
        differencing: The filter that removes the unit roots not rejected at 5%.

    References:
        Hylleberg, Engle, Granger and Yoo (1990), Journal of Econometrics 44, 215-238.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100).cumsum()
        >>> result = cvgen.hegy(y, period=4)
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-0.87, False)
    """
    return cast(_HegyResult, run("hegy", locals()))


@routine
def hegy_f(
    y: object,
    *,
    trend: Literal["c", "ct"] | None = "c",
    lags: int | Literal["aic", "bic", "t-stat"] | None = "aic",
    max_lags: int | None = None,
    period: int | None = None,
    part: int | Literal["seasonal", "all"] | None = "seasonal",
    means: Literal["seasonal", "common"] | None = "seasonal",
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _HegyFResult:
    """HEGY F, on one series.

    Null: the series has unit roots at the frequencies tested. Alternative: it has none at one or more of
    them. Rejects for high values.

    The seasonal difference is regressed on the terms, on its own lags and on filtered levels, each of which
    keeps the unit roots of one frequency. The roots at zero and at π get a t ratio, and the others an F.
    The result's parts hold the other statistics. Without a period, the dates' own is used.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: c or ct.
        lags: Lagged differences: a whole number, aic, bic or t-stat.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        period: Observations in a year, or in another cycle: a whole number from 2 to 60.
        part: What is tested: a pair of roots by its cycles in a period, the seasonal roots, or all: a whole
            number from 1 to 29, seasonal or all.
        means: A mean for each season, or one for all: seasonal or common.
        errors: Errors under the null, independent and normal as in the tables, or modelled on this series'
            own: gaussian or fitted.
        replications: Draws from the fitted null, by default 9,999 or fewer for a costly test: a whole
            number from 99 to 10000000. Only with errors = fitted.
        seed: Seed of those draws: a whole number. Only with errors = fitted. Default: 0.
        client: A cvgen.Client, to take distributions from a server. The series is never sent.
        db: Another store of tables.

    Returns:
        A SeasonalResult, with p-values that allow for every search that was run.

    Further attributes of the result:
        differencing: The filter that removes the unit roots not rejected at 5%.

    References:
        Hylleberg, Engle, Granger and Yoo (1990), Journal of Econometrics 44, 215-238.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100).cumsum()
        >>> result = cvgen.hegy_f(y, period=4)
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (113.41, True)
    """
    return cast(_HegyFResult, run("hegy-f", locals()))

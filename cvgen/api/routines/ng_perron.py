"""Ng and Perron's (2001) M tests, and the point-optimal test of Elliott, Rothenberg and Stock."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.results.result import Result

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

if TYPE_CHECKING:

    class _MzaResult(Result):
        c_bar: float
else:
    _MzaResult = Result


@routine
def mza(
    y: object,
    *,
    trend: Literal["c", "ct"] | None = "c",
    lags: int | Literal["aic", "bic", "t-stat", "maic"] | None = "maic",
    max_lags: int | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _MzaResult:
    """Ng-Perron MZ_alpha, on one series.

    Null: the series has a unit root. Alternative: it is stationary around its deterministic terms. Rejects
    for low values.

    The terms are removed by GLS at the root 1 + c̄/T, which leaves u. With ω² the long-run variance that
    the DF-GLS regression implies, κ = Σ u²_{t-1} / T² and E = u²_T / T, the statistic is (E - ω²) / (2κ). A
    lag rule is applied to the OLS-detrended series.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: c or ct.
        lags: Lagged differences: a whole number, aic, bic, t-stat or maic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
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
        c_bar: The local alternative at which the terms were removed.

    References:
        Ng and Perron (2001), Econometrica 69, 1519-1554.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100).cumsum()
        >>> result = cvgen.mza(y, trend="ct")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-4.46, False)
    """
    return cast(_MzaResult, run("mza", locals()))


@routine
def mzt(
    y: object,
    *,
    trend: Literal["c", "ct"] | None = "c",
    lags: int | Literal["aic", "bic", "t-stat", "maic"] | None = "maic",
    max_lags: int | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _MzaResult:
    """Ng-Perron MZ_t, on one series.

    Null: the series has a unit root. Alternative: it is stationary around its deterministic terms. Rejects
    for low values.

    The terms are removed by GLS at the root 1 + c̄/T, which leaves u. With ω² the long-run variance that
    the DF-GLS regression implies, κ = Σ u²_{t-1} / T² and E = u²_T / T, the statistic is (E - ω²) / (2 √(κ
    ω²)). A lag rule is applied to the OLS-detrended series.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: c or ct.
        lags: Lagged differences: a whole number, aic, bic, t-stat or maic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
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
        c_bar: The local alternative at which the terms were removed.

    References:
        Ng and Perron (2001), Econometrica 69, 1519-1554.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100).cumsum()
        >>> result = cvgen.mzt(y, trend="ct")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-1.49, False)
    """
    return cast(_MzaResult, run("mzt", locals()))


@routine
def msb(
    y: object,
    *,
    trend: Literal["c", "ct"] | None = "c",
    lags: int | Literal["aic", "bic", "t-stat", "maic"] | None = "maic",
    max_lags: int | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _MzaResult:
    """Ng-Perron MSB, on one series.

    Null: the series has a unit root. Alternative: it is stationary around its deterministic terms. Rejects
    for low values.

    The terms are removed by GLS at the root 1 + c̄/T, which leaves u. With ω² the long-run variance that
    the DF-GLS regression implies, κ = Σ u²_{t-1} / T² and E = u²_T / T, the statistic is √(κ / ω²). A lag
    rule is applied to the OLS-detrended series.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: c or ct.
        lags: Lagged differences: a whole number, aic, bic, t-stat or maic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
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
        c_bar: The local alternative at which the terms were removed.

    References:
        Ng and Perron (2001), Econometrica 69, 1519-1554.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100).cumsum()
        >>> result = cvgen.msb(y, trend="ct")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (0.33, False)
    """
    return cast(_MzaResult, run("msb", locals()))


@routine
def mpt(
    y: object,
    *,
    trend: Literal["c", "ct"] | None = "c",
    lags: int | Literal["aic", "bic", "t-stat", "maic"] | None = "maic",
    max_lags: int | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _MzaResult:
    """Ng-Perron MP_T, on one series.

    Null: the series has a unit root. Alternative: it is stationary around its deterministic terms. Rejects
    for low values.

    The terms are removed by GLS at the root 1 + c̄/T, which leaves u. With ω² the long-run variance that
    the DF-GLS regression implies, κ = Σ u²_{t-1} / T² and E = u²_T / T, the statistic is (c̄² κ - c̄ E) /
    ω², with E added above the line where there is a trend. A lag rule is applied to the OLS-detrended
    series.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: c or ct.
        lags: Lagged differences: a whole number, aic, bic, t-stat or maic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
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
        c_bar: The local alternative at which the terms were removed.

    References:
        Ng and Perron (2001), Econometrica 69, 1519-1554.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100).cumsum()
        >>> result = cvgen.mpt(y, trend="ct")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (20.43, False)
    """
    return cast(_MzaResult, run("mpt", locals()))


@routine
def ers_pt(
    y: object,
    *,
    trend: Literal["c", "ct"] | None = "c",
    lags: int | Literal["aic", "bic", "t-stat", "maic"] | None = "maic",
    max_lags: int | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _MzaResult:
    """Elliott-Rothenberg-Stock point-optimal P_T, on one series.

    Null: the series has a unit root. Alternative: it is stationary around its deterministic terms. Rejects
    for low values.

    The terms are removed by GLS at the root 1 + c̄/T, which leaves u. With ω² the long-run variance that
    the DF-GLS regression implies, κ = Σ u²_{t-1} / T² and E = u²_T / T, the statistic is (S(a) - a S(1)) /
    ω², where S is the GLS sum of squares and a = 1 + c̄/T. A lag rule is applied to the OLS-detrended
    series.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: c or ct.
        lags: Lagged differences: a whole number, aic, bic, t-stat or maic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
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
        c_bar: The local alternative at which the terms were removed.

    References:
        Elliott, Rothenberg and Stock (1996), Econometrica 64, 813-836.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100).cumsum()
        >>> result = cvgen.ers_pt(y, trend="ct", errors="fitted")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (22.84, False)
    """
    return cast(_MzaResult, run("ers-pt", locals()))

"""Phillips and Perron's (1988) tests."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.results.result import Result

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

if TYPE_CHECKING:

    class _PpResult(Result):
        seasonal: int | None
else:
    _PpResult = Result


@routine
def pp(
    y: object,
    *,
    trend: Literal["n", "c", "ct", "ctt"] | None = "c",
    lags: int | Literal["short", "long"] | None = "short",
    seasonal: int | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _PpResult:
    """Phillips-Perron Z_t, on one series.

    Null: the series has a unit root. Alternative: it is stationary around its deterministic terms. Rejects
    for low values.

    Regress Δy_t on the terms and y_{t-1}, without lags. The t ratio of y_{t-1} is then corrected for serial
    correlation with the residuals' Bartlett long-run variance.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: n, c, ct or ctt.
        lags: Bandwidth of the long-run variance: a whole number, short or long.
        seasonal: Periods in a year, for seasonal dummies: a whole number from 2 to 60.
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
        Phillips and Perron (1988), Biometrika 75, 335-346.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100).cumsum()
        >>> result = cvgen.pp(y, trend="ct")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-2.23, False)
    """
    return cast(_PpResult, run("pp", locals()))


@routine
def pp_z(
    y: object,
    *,
    trend: Literal["n", "c", "ct", "ctt"] | None = "c",
    lags: int | Literal["short", "long"] | None = "short",
    seasonal: int | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _PpResult:
    """Phillips-Perron Z_alpha, on one series.

    Null: the series has a unit root. Alternative: it is stationary around its deterministic terms. Rejects
    for low values.

    Regress Δy_t on the terms and y_{t-1}, without lags, in N rows. N times the coefficient of y_{t-1} is
    then corrected for serial correlation with the residuals' Bartlett long-run variance.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: n, c, ct or ctt.
        lags: Bandwidth of the long-run variance: a whole number, short or long.
        seasonal: Periods in a year, for seasonal dummies: a whole number from 2 to 60.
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
        Phillips and Perron (1988), Biometrika 75, 335-346.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100).cumsum()
        >>> result = cvgen.pp_z(y, trend="ct")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-8.52, False)
    """
    return cast(_PpResult, run("pp-z", locals()))

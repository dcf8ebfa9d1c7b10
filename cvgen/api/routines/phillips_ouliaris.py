"""Phillips and Ouliaris's (1990) tests for cointegration."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.results.result import Result

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

if TYPE_CHECKING:

    class _PoResult(Result):
        variables: int
        seasonal: int | None
else:
    _PoResult = Result


@routine
def po(
    y: object,
    x: object = None,
    *,
    trend: Literal["n", "c", "ct", "ctt"] | None = "c",
    lags: int | Literal["short", "long"] | None = "short",
    seasonal: int | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _PoResult:
    """Phillips-Ouliaris Z_t, on several series.

    Null: the series are not cointegrated. Alternative: they are cointegrated. Rejects for low values.

    Regress y on the terms and x, and call the residuals u. Regress u_t on u_{t-1}, and correct the t ratio
    for a slope of 1 for serial correlation with the Bartlett long-run variance of what is left.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        x: The regressors: one series, a frame, a mapping by name, or an array with a series in each column.
            Dates align them. Without x, y holds them all, with y first.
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
        Phillips and Ouliaris (1990), Econometrica 58, 165-193.

    Example:
        >>> import cvgen, numpy
        >>> z = numpy.random.default_rng(0).standard_normal((100, 3)).cumsum(axis=0)
        >>> result = cvgen.po(z[:, 0], z[:, 1:])
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-1.95, False)
    """
    return cast(_PoResult, run("po", locals()))


@routine
def po_z(
    y: object,
    x: object = None,
    *,
    trend: Literal["n", "c", "ct", "ctt"] | None = "c",
    lags: int | Literal["short", "long"] | None = "short",
    seasonal: int | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _PoResult:
    """Phillips-Ouliaris Z_alpha, on several series.

    Null: the series are not cointegrated. Alternative: they are cointegrated. Rejects for low values.

    Regress y on the terms and x, and call the residuals u. Regress u_t on u_{t-1}, and correct T times the
    slope less 1 for serial correlation with the Bartlett long-run variance of what is left.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        x: The regressors: one series, a frame, a mapping by name, or an array with a series in each column.
            Dates align them. Without x, y holds them all, with y first.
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
        Phillips and Ouliaris (1990), Econometrica 58, 165-193.

    Example:
        >>> import cvgen, numpy
        >>> z = numpy.random.default_rng(0).standard_normal((100, 3)).cumsum(axis=0)
        >>> result = cvgen.po_z(z[:, 0], z[:, 1:])
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-8.38, False)
    """
    return cast(_PoResult, run("po-z", locals()))


@routine
def po_pu(
    y: object,
    x: object = None,
    *,
    trend: Literal["n", "c", "ct", "ctt"] | None = "c",
    lags: int | Literal["short", "long"] | None = "short",
    seasonal: int | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _PoResult:
    """Phillips-Ouliaris P_u, on several series.

    Null: the series are not cointegrated. Alternative: they are cointegrated. Rejects for high values.

    Let Ω be the Bartlett long-run covariance of the residuals of a first-order VAR with the terms. The
    statistic is T times y's variance in Ω given x, over the mean square of the residuals of y on the terms
    and x.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        x: The regressors: one series, a frame, a mapping by name, or an array with a series in each column.
            Dates align them. Without x, y holds them all, with y first.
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
        Phillips and Ouliaris (1990), Econometrica 58, 165-193.

    Example:
        >>> import cvgen, numpy
        >>> z = numpy.random.default_rng(0).standard_normal((100, 3)).cumsum(axis=0)
        >>> result = cvgen.po_pu(z[:, 0], z[:, 1:], errors="fitted")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (7.42, False)
    """
    return cast(_PoResult, run("po-pu", locals()))


@routine
def po_pz(
    y: object,
    x: object = None,
    *,
    trend: Literal["n", "c", "ct", "ctt"] | None = "c",
    lags: int | Literal["short", "long"] | None = "short",
    seasonal: int | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _PoResult:
    """Phillips-Ouliaris P_z, on several series.

    Null: the series are not cointegrated. Alternative: they are cointegrated. Rejects for high values.

    Let Ω be the Bartlett long-run covariance of the residuals of a first-order VAR with the terms. The
    statistic is T times the trace of Ω over the detrended series' covariance matrix. It does not depend on
    which series is y.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        x: The regressors: one series, a frame, a mapping by name, or an array with a series in each column.
            Dates align them. Without x, y holds them all, with y first.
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
        Phillips and Ouliaris (1990), Econometrica 58, 165-193.

    Example:
        >>> import cvgen, numpy
        >>> z = numpy.random.default_rng(0).standard_normal((100, 3)).cumsum(axis=0)
        >>> result = cvgen.po_pz(z[:, 0], z[:, 1:], errors="fitted")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (59.35, False)
    """
    return cast(_PoResult, run("po-pz", locals()))

"""Leybourne, Newbold and Vougas's (1998) test, around a smooth transition."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.results.result import Result

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

if TYPE_CHECKING:

    class _LnvResult(Result):
        speed: float
        midpoint: float
else:
    _LnvResult = Result


@routine
def lnv(
    y: object,
    *,
    trend: Literal["c", "ct"] | None = "c",
    lags: int | Literal["aic", "bic", "t-stat", "maic"] | None = "aic",
    max_lags: int | None = None,
    break_in: Literal["intercept", "both"] | None = "intercept",
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _LnvResult:
    """Leybourne-Newbold-Vougas, on one series.

    Null: the series has a unit root. Alternative: it is stationary around a level or trend that changes
    smoothly, once. Rejects for low values.

    Fit the terms and a logistic transition 1 / (1 + exp(-γ(t - c))) by nonlinear least squares, which
    leaves u. The statistic is the t ratio of u_{t-1} in the regression of Δu_t on it and lags of Δu.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: c or ct.
        lags: Lagged differences: a whole number, aic, bic, t-stat or maic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        break_in: What breaks: intercept or both.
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
        speed: The transition's γ, a period.
        midpoint: Its midpoint: 0 at the first observation, 1 at the last.

    References:
        Leybourne, Newbold and Vougas (1998), Journal of Time Series Analysis 19, 83-97.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100).cumsum()
        >>> result = cvgen.lnv(y, trend="ct")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-2.18, False)
    """
    return cast(_LnvResult, run("lnv", locals()))

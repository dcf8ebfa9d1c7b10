"""Schmidt and Phillips's (1992) LM test."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.results.result import Result

if TYPE_CHECKING:
    from cvgen.nulls.client import Client


@routine
def schmidt_phillips(
    y: object,
    *,
    trend: Literal["ct", "ctt"] | None = "ct",
    lags: int | Literal["aic", "bic", "t-stat", "maic"] | None = "aic",
    max_lags: int | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> Result:
    """Schmidt-Phillips LM, on one series.

    Null: the series has a unit root. Alternative: it is stationary around its deterministic terms. Rejects
    for low values.

    S is the series less a trend that is estimated from its differences. The statistic is the t ratio of
    S_{t-1} in a regression of ΔS_t on it, the trend's differences and lags of ΔS.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: ct or ctt.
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

    References:
        Schmidt and Phillips (1992), Oxford Bulletin of Economics and Statistics 54, 257-287.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100).cumsum()
        >>> result = cvgen.schmidt_phillips(y, errors="fitted")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-1.4, False)
    """
    return cast(Result, run("schmidt-phillips", locals()))

"""DF-GLS (Elliott, Rothenberg and Stock 1996)."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.results.result import Result

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

if TYPE_CHECKING:

    class _DfglsResult(Result):
        c_bar: float
else:
    _DfglsResult = Result


@routine
def dfgls(
    y: object,
    *,
    trend: Literal["c", "ct"] | None = "c",
    lags: int | Literal["aic", "bic", "t-stat", "maic"] | None = "aic",
    max_lags: int | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _DfglsResult:
    """Elliott-Rothenberg-Stock DF-GLS, on one series.

    Null: the series has a unit root. Alternative: it is stationary around its deterministic terms. Rejects
    for low values.

    The terms are removed by GLS at the root 1 + c̄/T, which leaves u. The statistic is the t ratio of φ in
    Δu_t = φ u_{t-1} + b_1 Δu_{t-1} + ... + b_p Δu_{t-p} + e_t. Near a unit root it has more power than ADF,
    unless the first value lies far from the trend.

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
        >>> result = cvgen.dfgls(y, trend="ct")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-1.54, False)
    """
    return cast(_DfglsResult, run("dfgls", locals()))

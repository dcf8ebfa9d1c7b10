"""Yamamoto's (1996) step-wise Chow test for a change in any coefficient."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.results.result import Result

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

if TYPE_CHECKING:

    class _ChowYamamotoResult(Result):
        f_path: list[float]
        f_path_start: int
        pointwise_critical_values: dict[float, float]
        degrees_of_freedom: tuple[int, int]
else:
    _ChowYamamotoResult = Result


@routine
def chow_yamamoto(
    y: object,
    *,
    trend: Literal["ct"] | None = "ct",
    lags: int | Literal["aic", "bic", "t-stat", "maic"] | None = "aic",
    max_lags: int | None = None,
    trim: float | None = 0.15,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _ChowYamamotoResult:
    """Chow-Yamamoto step-wise F, on one series.

    Null: the drift, the trend and the autoregressive coefficients never change. Alternative: at least one
    of them changes at some date. Rejects for high values.

    At each date, Δy_t is regressed in either regime on a constant, a trend, y_{t-1} and lags of Δy, with
    further regressors that keep the test valid under a unit root. The statistic is the largest Chow F for
    equal coefficients. Its p-value is the larger of those under a random walk and under white noise.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: ct.
        lags: Lagged differences: a whole number, aic, bic, t-stat or maic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        trim: Share of the sample at each end where no break is sought: a number above 0 and below 0.5.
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
        f_path: Chow's F at each date.
        f_path_start: The date of the path's first value.
        pointwise_critical_values: Those of F at one date that was chosen in advance.
        degrees_of_freedom: Of that F distribution.

    References:
        Yamamoto (1996), Japanese Economic Review 47, 170-186.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100).cumsum()
        >>> result = cvgen.chow_yamamoto(y, lags=1)
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (3.97, False)
    """
    return cast(_ChowYamamotoResult, run("chow-yamamoto", locals()))

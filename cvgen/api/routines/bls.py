"""Banerjee, Lumsdaine and Stock's (1992) recursive, rolling and sequential tests."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.results.result import Result

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

if TYPE_CHECKING:

    class _BlsResult(Result):
        scheme: Literal["recursive", "rolling", "sequential"]
        dates_searched: list[int]
        window: list[int]
else:
    _BlsResult = Result


@routine
def bls(
    y: object,
    *,
    trend: Literal["ct"] | None = "ct",
    lags: int | Literal["aic", "bic", "t-stat", "maic"] | None = "aic",
    max_lags: int | None = None,
    scheme: Literal["recursive", "rolling", "sequential"] | None = "recursive",
    break_in: Literal["intercept", "trend"] | None = None,
    trim: float | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _BlsResult:
    """Banerjee-Lumsdaine-Stock, on one series.

    Null: the series has a unit root throughout, and no break. Alternative: it is stationary in part of the
    sample, or around a trend that breaks. Rejects for low values.

    The recursive statistic is the least ADF t ratio over the first quarter of the sample and every longer
    start of it, and the rolling one the least over all windows of a third. The sequential one is the t
    ratio at the date where a break's F is largest. A lag rule chooses once, on the whole sample.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: ct.
        lags: Lagged differences: a whole number, aic, bic, t-stat or maic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        scheme: How the sample is searched: recursive, rolling or sequential.
        break_in: What breaks: intercept or trend. Only with scheme = sequential. Default: intercept.
        trim: Share of the sample at each end where no break is sought: a number above 0 and below 0.5. Only
            with scheme = sequential. Default: 0.15.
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
        window: The first and the last observation of the window that gave the statistic.

    References:
        Banerjee, Lumsdaine and Stock (1992), Journal of Business and Economic Statistics 10, 271-287.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100).cumsum()
        >>> result = cvgen.bls(y, errors="fitted")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-2.13, False)
    """
    return cast(_BlsResult, run("bls", locals()))

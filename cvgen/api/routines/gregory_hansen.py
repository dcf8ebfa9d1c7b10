"""Gregory and Hansen's (1996) test for cointegration with one break."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.results.result import Result

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

if TYPE_CHECKING:

    class _GregoryHansenResult(Result):
        variables: int
        seasonal: int | None
        dates_searched: list[int]
else:
    _GregoryHansenResult = Result


@routine
def gregory_hansen(
    y: object,
    x: object = None,
    *,
    trend: Literal["c", "ct"] | None = None,
    lags: int | Literal["aic", "bic", "t-stat", "maic"] | None = "aic",
    max_lags: int | None = None,
    break_in: Literal["intercept", "both", "regime", "regime-trend"] | None = "intercept",
    trim: float | None = 0.15,
    seasonal: int | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _GregoryHansenResult:
    """Gregory-Hansen, on several series.

    Null: the series are not cointegrated. Alternative: they are cointegrated, perhaps with one break in the
    relation. Rejects for low values.

    At each date, regress y on the terms, x and the break's columns, and take the Engle-Granger t ratio of
    the residuals. The statistic is the least of these. A lag rule chooses once, in the regression without a
    break.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        x: The regressors: one series, a frame, a mapping by name, or an array with a series in each column.
            Dates align them. Without x, y holds them all, with y first.
        trend: Deterministic terms: c or ct. Default: ct where the trend breaks, and otherwise c.
        lags: Lagged differences: a whole number, aic, bic, t-stat or maic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        break_in: What breaks: intercept, both, regime or regime-trend.
        trim: Share of the sample at each end where no break is sought: a number above 0 and below 0.5.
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

    Further attributes of the result:
        dates_searched: The first and the last date that the search tried.

    References:
        Gregory and Hansen (1996), Journal of Econometrics 70, 99-126.

    Example:
        >>> import cvgen, numpy
        >>> z = numpy.random.default_rng(0).standard_normal((100, 3)).cumsum(axis=0)
        >>> result = cvgen.gregory_hansen(z[:, 0], z[:, 1:], errors="fitted")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-5.13, True)
    """
    return cast(_GregoryHansenResult, run("gregory-hansen", locals()))

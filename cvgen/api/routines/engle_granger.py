"""Engle and Granger's (1987) test for cointegration."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.results.result import Result

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

if TYPE_CHECKING:

    class _EngleGrangerResult(Result):
        variables: int
        seasonal: int | None
        exog: object
        step_at: Hashable | Sequence[Hashable] | None
        impulse_at: Hashable | Sequence[Hashable] | None
else:
    _EngleGrangerResult = Result


@routine
def engle_granger(
    y: object,
    x: object = None,
    *,
    trend: Literal["n", "c", "ct", "ctt"] | None = "c",
    lags: int | Literal["aic", "bic", "t-stat", "maic"] | None = "aic",
    max_lags: int | None = None,
    seasonal: int | None = None,
    exog: object = None,
    step_at: Hashable | Sequence[Hashable] | None = None,
    impulse_at: Hashable | Sequence[Hashable] | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _EngleGrangerResult:
    """Engle-Granger, on several series.

    Null: the series are not cointegrated. Alternative: they are cointegrated. Rejects for low values.

    Regress y on the terms and x, over all T rows, and call the residuals u. The statistic is the t ratio of
    u_{t-1} in a regression of Δu_t on it and p lags of Δu, with no deterministic term. Dummies join the
    first regression only.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        x: The regressors: one series, a frame, a mapping by name, or an array with a series in each column.
            Dates align them. Without x, y holds them all, with y first.
        trend: Deterministic terms: n, c, ct or ctt.
        lags: Lagged differences: a whole number, aic, bic, t-stat or maic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        seasonal: Periods in a year, for seasonal dummies: a whole number from 2 to 60.
        exog: Columns, such as dummies, that enter at date t and are held fixed in the null: an array or a
            frame, or the names of columns in the data.
        step_at: A dummy that is 1 after this date: a position counted from 1 (on a series, also its date),
            or several.
        impulse_at: A dummy that is 1 at this date: a position counted from 1 (on a series, also its date),
            or several.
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
        Engle and Granger (1987), Econometrica 55, 251-276.

    Example:
        >>> import cvgen, numpy
        >>> z = numpy.random.default_rng(0).standard_normal((100, 3)).cumsum(axis=0)
        >>> result = cvgen.engle_granger(z[:, 0], z[:, 1:])
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-2.09, False)
    """
    return cast(_EngleGrangerResult, run("engle-granger", locals()))

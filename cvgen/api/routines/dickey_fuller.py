"""The augmented Dickey-Fuller tests, and the procedure that DF-GLS and the Fourier tests reuse."""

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

    class _AdfResult(Result):
        seasonal: int | None
        exog: object
        step_at: Hashable | Sequence[Hashable] | None
        impulse_at: Hashable | Sequence[Hashable] | None
else:
    _AdfResult = Result

if TYPE_CHECKING:

    class _AdfZResult(Result):
        seasonal: int | None
else:
    _AdfZResult = Result


@routine
def adf(
    y: object,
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
) -> _AdfResult:
    """Augmented Dickey-Fuller t, on one series.

    Null: the series has a unit root. Alternative: it is stationary around its deterministic terms. Rejects
    for low values.

    The statistic is the t ratio of φ in Δy_t = terms + φ y_{t-1} + b_1 Δy_{t-1} + ... + b_p Δy_{t-p} + e_t.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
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
        Dickey and Fuller (1979), Journal of the American Statistical Association 74, 427-431.
        Said and Dickey (1984), Biometrika 71, 599-607.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100).cumsum()
        >>> result = cvgen.adf(y, trend="ct")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-2.06, False)
    """
    return cast(_AdfResult, run("adf", locals()))


@routine
def adf_z(
    y: object,
    *,
    trend: Literal["n", "c", "ct", "ctt"] | None = "c",
    lags: int | Literal["aic", "bic", "t-stat", "maic"] | None = "aic",
    max_lags: int | None = None,
    seasonal: int | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _AdfZResult:
    """Augmented Dickey-Fuller normalised bias, on one series.

    Null: the series has a unit root. Alternative: it is stationary around its deterministic terms. Rejects
    for low values.

    The statistic is N φ / (1 - Σ b_j) from Δy_t = terms + φ y_{t-1} + b_1 Δy_{t-1} + ... + b_p Δy_{t-p} +
    e_t, fitted to N rows.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: n, c, ct or ctt.
        lags: Lagged differences: a whole number, aic, bic, t-stat or maic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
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
        Dickey and Fuller (1979), Journal of the American Statistical Association 74, 427-431.
        Said and Dickey (1984), Biometrika 71, 599-607.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100).cumsum()
        >>> result = cvgen.adf_z(y, trend="ct")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-7.04, False)
    """
    return cast(_AdfZResult, run("adf-z", locals()))

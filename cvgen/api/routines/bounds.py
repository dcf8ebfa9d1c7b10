"""Tests in a conditional error-correction regression: the bounds tests, and Fourier ADL."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.families.cointegration.bounds.result import AdlResult, BoundsResult

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

if TYPE_CHECKING:

    class _BoundsResult(BoundsResult):
        variables: int
        bound: Literal["i0", "i1"]
        case: int
        x_lags: int | Sequence[int] | None
        seasonal: int | None
        exog: object
        step_at: Hashable | Sequence[Hashable] | None
        impulse_at: Hashable | Sequence[Hashable] | None
        lags_of_each: list[int]
else:
    _BoundsResult = BoundsResult

if TYPE_CHECKING:

    class _FourierAdlResult(AdlResult):
        variables: int
        x_lags: int | Sequence[int] | None
        seasonal: int | None
        exog: object
        step_at: Hashable | Sequence[Hashable] | None
        impulse_at: Hashable | Sequence[Hashable] | None
        lags_of_each: list[int]
else:
    _FourierAdlResult = AdlResult


@routine
def bounds(
    y: object,
    x: object = None,
    *,
    lags: int | Literal["aic", "bic"] | None = "aic",
    max_lags: int | None = None,
    case: int | None = 3,
    x_lags: int | Sequence[int] | None = None,
    seasonal: int | None = None,
    exog: object = None,
    step_at: Hashable | Sequence[Hashable] | None = None,
    impulse_at: Hashable | Sequence[Hashable] | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _BoundsResult:
    """Pesaran-Shin-Smith bounds tests, on several series.

    Null: there is no relation among the levels. Alternative: there is a level relation. Rejects for high
    values.

    Regress Δy_t on the terms, y_{t-1}, x_{t-1}, Δx_t, and lags of Δy and of each Δx. The statistic is the F
    for the lagged levels, with the constant in case 2 and the trend in case 4. A level relation needs
    `t_test` and `x_test` to reject too. `pvalue` is for x that are all I(1), and `pvalue_i0` for x that are
    all I(0); where they disagree the test is inconclusive.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        x: The regressors: one series, a frame, a mapping by name, or an array with a series in each column.
            Dates align them. Without x, y holds them all, with y first.
        lags: Lagged differences: a whole number, aic or bic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        case: Deterministic terms: none (1), a constant in the level relation (2) or outside it (3), and
            besides a trend in it (4) or outside it (5): a whole number from 1 to 5.
        x_lags: Lagged differences of each x, where fixed lags differ from y's: a whole number, or a list
            with one for each.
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
        A BoundsResult, with p-values that allow for every search that was run.

    Further attributes of the result:
        lags_of_each: The lagged differences of y and of each x.

    References:
        Pesaran, Shin and Smith (2001), Journal of Applied Econometrics 16, 289-326.

    Example:
        >>> import cvgen, numpy
        >>> z = numpy.random.default_rng(0).standard_normal((100, 3)).cumsum(axis=0)
        >>> result = cvgen.bounds(z[:, 0], z[:, 1:])
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (2.15, False)
    """
    return cast(_BoundsResult, run("bounds", locals()))


@routine
def bounds_f(
    y: object,
    x: object = None,
    *,
    lags: int | Literal["aic", "bic"] | None = "aic",
    max_lags: int | None = None,
    case: int | None = 3,
    x_lags: int | Sequence[int] | None = None,
    seasonal: int | None = None,
    exog: object = None,
    step_at: Hashable | Sequence[Hashable] | None = None,
    impulse_at: Hashable | Sequence[Hashable] | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _BoundsResult:
    """Pesaran-Shin-Smith bounds F, on several series.

    Null: there is no relation among the levels. Alternative: there is a level relation. Rejects for high
    values.

    Regress Δy_t on the terms, y_{t-1}, x_{t-1}, Δx_t, and lags of Δy and of each Δx. The statistic is the F
    for the lagged levels, with the constant in case 2 and the trend in case 4. A level relation needs
    `t_test` and `x_test` to reject too. `pvalue` is for x that are all I(1), and `pvalue_i0` for x that are
    all I(0); where they disagree the test is inconclusive.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        x: The regressors: one series, a frame, a mapping by name, or an array with a series in each column.
            Dates align them. Without x, y holds them all, with y first.
        lags: Lagged differences: a whole number, aic or bic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        case: Deterministic terms: none (1), a constant in the level relation (2) or outside it (3), and
            besides a trend in it (4) or outside it (5): a whole number from 1 to 5.
        x_lags: Lagged differences of each x, where fixed lags differ from y's: a whole number, or a list
            with one for each.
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
        A BoundsResult, with p-values that allow for every search that was run.

    Further attributes of the result:
        lags_of_each: The lagged differences of y and of each x.

    References:
        Pesaran, Shin and Smith (2001), Journal of Applied Econometrics 16, 289-326.

    Example:
        >>> import cvgen, numpy
        >>> z = numpy.random.default_rng(0).standard_normal((100, 3)).cumsum(axis=0)
        >>> result = cvgen.bounds_f(z[:, 0], z[:, 1:])
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (2.15, False)
    """
    return cast(_BoundsResult, run("bounds-f", locals()))


@routine
def bounds_t(
    y: object,
    x: object = None,
    *,
    lags: int | Literal["aic", "bic"] | None = "aic",
    max_lags: int | None = None,
    case: int | None = 3,
    x_lags: int | Sequence[int] | None = None,
    seasonal: int | None = None,
    exog: object = None,
    step_at: Hashable | Sequence[Hashable] | None = None,
    impulse_at: Hashable | Sequence[Hashable] | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _BoundsResult:
    """Pesaran-Shin-Smith bounds t, on several series.

    Null: there is no relation among the levels. Alternative: there is a level relation. Rejects for low
    values.

    Regress Δy_t on the terms, y_{t-1}, x_{t-1}, Δx_t, and lags of Δy and of each Δx. The statistic is the t
    ratio of y_{t-1}. `pvalue` is for x that are all I(1), and `pvalue_i0` for x that are all I(0); where
    they disagree the test is inconclusive.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        x: The regressors: one series, a frame, a mapping by name, or an array with a series in each column.
            Dates align them. Without x, y holds them all, with y first.
        lags: Lagged differences: a whole number, aic or bic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        case: Deterministic terms: none (1), a constant in the level relation (2) or outside it (3), and
            besides a trend in it (4) or outside it (5): a whole number from 1 to 5.
        x_lags: Lagged differences of each x, where fixed lags differ from y's: a whole number, or a list
            with one for each.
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
        A BoundsResult, with p-values that allow for every search that was run.

    Further attributes of the result:
        lags_of_each: The lagged differences of y and of each x.

    References:
        Pesaran, Shin and Smith (2001), Journal of Applied Econometrics 16, 289-326.

    Example:
        >>> import cvgen, numpy
        >>> z = numpy.random.default_rng(0).standard_normal((100, 3)).cumsum(axis=0)
        >>> result = cvgen.bounds_t(z[:, 0], z[:, 1:])
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-2.23, False)
    """
    return cast(_BoundsResult, run("bounds-t", locals()))


@routine
def bounds_fx(
    y: object,
    x: object = None,
    *,
    lags: int | Literal["aic", "bic"] | None = "aic",
    max_lags: int | None = None,
    case: int | None = 3,
    x_lags: int | Sequence[int] | None = None,
    seasonal: int | None = None,
    exog: object = None,
    step_at: Hashable | Sequence[Hashable] | None = None,
    impulse_at: Hashable | Sequence[Hashable] | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _BoundsResult:
    """Sam-McNown-Goh bounds F of x, on several series.

    Null: the levels of x do not enter the equation. Alternative: they do. Rejects for high values.

    Regress Δy_t on the terms, y_{t-1}, x_{t-1}, Δx_t, and lags of Δy and of each Δx. The statistic is the F
    for x_{t-1} alone. If F and t reject and this does not, y may be stationary by itself. `pvalue` is for x
    that are all I(1), and `pvalue_i0` for x that are all I(0); where they disagree the test is
    inconclusive.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        x: The regressors: one series, a frame, a mapping by name, or an array with a series in each column.
            Dates align them. Without x, y holds them all, with y first.
        lags: Lagged differences: a whole number, aic or bic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        case: Deterministic terms: none (1), a constant in the level relation (2) or outside it (3), and
            besides a trend in it (4) or outside it (5): a whole number from 1 to 5.
        x_lags: Lagged differences of each x, where fixed lags differ from y's: a whole number, or a list
            with one for each.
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
        A BoundsResult, with p-values that allow for every search that was run.

    Further attributes of the result:
        lags_of_each: The lagged differences of y and of each x.

    References:
        Sam, McNown and Goh (2019), Economic Modelling 80, 130-141.

    Example:
        >>> import cvgen, numpy
        >>> z = numpy.random.default_rng(0).standard_normal((100, 3)).cumsum(axis=0)
        >>> result = cvgen.bounds_fx(z[:, 0], z[:, 1:])
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (2.63, False)
    """
    return cast(_BoundsResult, run("bounds-fx", locals()))


@routine
def fourier_adl(
    y: object,
    x: object = None,
    *,
    trend: Literal["c", "ct"] | None = "c",
    lags: int | Literal["aic", "bic"] | None = "aic",
    max_lags: int | None = None,
    frequency: float | str | None = "auto",
    max_frequency: int | None = None,
    x_lags: int | Sequence[int] | None = None,
    seasonal: int | None = None,
    exog: object = None,
    step_at: Hashable | Sequence[Hashable] | None = None,
    impulse_at: Hashable | Sequence[Hashable] | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _FourierAdlResult:
    """Fourier ADL, on several series.

    Null: the series are not cointegrated. Alternative: they are cointegrated, perhaps around a wave.
    Rejects for low values.

    Regress Δy_t on the terms, y_{t-1}, x_{t-1}, Δx_t, and lags of Δy and of each Δx. The terms include a
    sine and a cosine, and the statistic is the t ratio of y_{t-1}. A searched frequency is the one with the
    least SSR; without lags, if those are searched too.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        x: The regressors: one series, a frame, a mapping by name, or an array with a series in each column.
            Dates align them. Without x, y holds them all, with y first.
        trend: Deterministic terms: c or ct.
        lags: Lagged differences: a whole number, aic or bic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        frequency: Fourier frequency: a number, a range such as 1-3 or auto.
        max_frequency: Highest frequency that the search tries: a whole number from 1 to 100. Only with
            frequency = auto. Default: 5.
        x_lags: Lagged differences of each x, where fixed lags differ from y's: a whole number, or a list
            with one for each.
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
        A AdlResult, with p-values that allow for every search that was run.

    Further attributes of the result:
        lags_of_each: The lagged differences of y and of each x.

    References:
        Banerjee, Arčabić and Lee (2017), Economic Modelling 67, 114-124.

    Example:
        >>> import cvgen, numpy
        >>> z = numpy.random.default_rng(0).standard_normal((100, 3)).cumsum(axis=0)
        >>> result = cvgen.fourier_adl(z[:, 0], z[:, 1:], frequency=1, errors="fitted")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-0.81, False)
    """
    return cast(_FourierAdlResult, run("fourier-adl", locals()))

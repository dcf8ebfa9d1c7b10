"""Unit-root tests with Fourier terms, and their F tests."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.families.unit_root.fourier.procedure import FourierResult

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

if TYPE_CHECKING:

    class _FourierAdfResult(FourierResult):
        frequency_rule: Literal["no-lags", "max-lags"]
else:
    _FourierAdfResult = FourierResult

if TYPE_CHECKING:

    class _FourierGlsResult(FourierResult):
        frequency_rule: Literal["no-lags", "max-lags"]
        c_bar: float
else:
    _FourierGlsResult = FourierResult


@routine
def fourier_adf(
    y: object,
    *,
    trend: Literal["c", "ct"] | None = "c",
    lags: int | Literal["aic", "bic", "t-stat", "maic"] | None = "aic",
    max_lags: int | None = None,
    frequency: float | str | None = "auto",
    max_frequency: int | None = None,
    frequency_rule: Literal["no-lags", "max-lags"] | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _FourierAdfResult:
    """Enders-Lee Fourier ADF, on one series.

    Null: the series has a unit root. Alternative: it is stationary around a smoothly changing trend.
    Rejects for low values.

    The statistic is the t ratio of φ in Δy_t = terms + φ y_{t-1} + b_1 Δy_{t-1} + ... + b_p Δy_{t-p} + e_t,
    with sin(2πkt/T) and cos(2πkt/T) among the terms to stand for smooth change of unknown form.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: c or ct.
        lags: Lagged differences: a whole number, aic, bic, t-stat or maic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        frequency: Fourier frequency: a number, a range such as 1-3 or auto.
        max_frequency: Highest frequency that the search tries: a whole number from 1 to 100. Only with
            frequency = auto. Default: 5.
        frequency_rule: Whether the frequency is chosen in the regression without lags, or in the one with
            the most: no-lags or max-lags. Only with frequency = auto. no-lags when the lags are searched
            too, else max-lags
        errors: Errors under the null, independent and normal as in the tables, or modelled on this series'
            own: gaussian or fitted.
        replications: Draws from the fitted null, by default 9,999 or fewer for a costly test: a whole
            number from 99 to 10000000. Only with errors = fitted.
        seed: Seed of those draws: a whole number. Only with errors = fitted. Default: 0.
        client: A cvgen.Client, to take distributions from a server. The series is never sent.
        db: Another store of tables.

    Returns:
        A FourierResult, with p-values that allow for every search that was run.

    References:
        Enders and Lee (2012), Economics Letters 117, 196-199.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100).cumsum()
        >>> result = cvgen.fourier_adf(y, trend="ct")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-2.49, False)
    """
    return cast(_FourierAdfResult, run("fourier-adf", locals()))


@routine
def fourier_lm(
    y: object,
    *,
    trend: Literal["ct"] | None = "ct",
    lags: int | Literal["aic", "bic", "t-stat", "maic"] | None = "aic",
    max_lags: int | None = None,
    frequency: float | str | None = "auto",
    max_frequency: int | None = None,
    frequency_rule: Literal["no-lags", "max-lags"] | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _FourierAdfResult:
    """Enders-Lee Fourier LM, on one series.

    Null: the series has a unit root. Alternative: it is stationary around a smoothly changing trend.
    Rejects for low values.

    Fit a trend, sin(2πkt/T) and cos(2πkt/T) to Δy, and let S_t sum the residuals. The statistic is the t
    ratio of S_{t-1} in the regression of Δy_t on it, a constant, the differenced terms and lags of ΔS.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: ct.
        lags: Lagged differences: a whole number, aic, bic, t-stat or maic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        frequency: Fourier frequency: a number, a range such as 1-3 or auto.
        max_frequency: Highest frequency that the search tries: a whole number from 1 to 100. Only with
            frequency = auto. Default: 5.
        frequency_rule: Whether the frequency is chosen in the regression without lags, or in the one with
            the most: no-lags or max-lags. Only with frequency = auto. no-lags when the lags are searched
            too, else max-lags
        errors: Errors under the null, independent and normal as in the tables, or modelled on this series'
            own: gaussian or fitted.
        replications: Draws from the fitted null, by default 9,999 or fewer for a costly test: a whole
            number from 99 to 10000000. Only with errors = fitted.
        seed: Seed of those draws: a whole number. Only with errors = fitted. Default: 0.
        client: A cvgen.Client, to take distributions from a server. The series is never sent.
        db: Another store of tables.

    Returns:
        A FourierResult, with p-values that allow for every search that was run.

    References:
        Enders and Lee (2012), Oxford Bulletin of Economics and Statistics 74, 574-599.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100).cumsum()
        >>> result = cvgen.fourier_lm(y, frequency=1)
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-2.49, False)
    """
    return cast(_FourierAdfResult, run("fourier-lm", locals()))


@routine
def fourier_gls(
    y: object,
    *,
    trend: Literal["c", "ct"] | None = "c",
    lags: int | Literal["aic", "bic", "t-stat", "maic"] | None = "aic",
    max_lags: int | None = None,
    frequency: float | str | None = "auto",
    max_frequency: int | None = None,
    frequency_rule: Literal["no-lags", "max-lags"] | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _FourierGlsResult:
    """Rodrigues-Taylor Fourier GLS, on one series.

    Null: the series has a unit root. Alternative: it is stationary around a smoothly changing trend.
    Rejects for low values.

    The terms, sin(2πkt/T) and cos(2πkt/T) are removed by GLS at the root 1 + c̄/T, which leaves u. The
    statistic is the t ratio of u_{t-1} in the regression of Δu_t on it and lags of Δu.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: c or ct.
        lags: Lagged differences: a whole number, aic, bic, t-stat or maic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        frequency: Fourier frequency: a number, a range such as 1-3 or auto.
        max_frequency: Highest frequency that the search tries: a whole number from 1 to 100. Only with
            frequency = auto. Default: 5.
        frequency_rule: Whether the frequency is chosen in the regression without lags, or in the one with
            the most: no-lags or max-lags. Only with frequency = auto. no-lags when the lags are searched
            too, else max-lags
        errors: Errors under the null, independent and normal as in the tables, or modelled on this series'
            own: gaussian or fitted.
        replications: Draws from the fitted null, by default 9,999 or fewer for a costly test: a whole
            number from 99 to 10000000. Only with errors = fitted.
        seed: Seed of those draws: a whole number. Only with errors = fitted. Default: 0.
        client: A cvgen.Client, to take distributions from a server. The series is never sent.
        db: Another store of tables.

    Returns:
        A FourierResult, with p-values that allow for every search that was run.

    Further attributes of the result:
        c_bar: The local alternative at which the terms were removed.

    References:
        Rodrigues and Taylor (2012), Oxford Bulletin of Economics and Statistics 74, 736-759.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100).cumsum()
        >>> result = cvgen.fourier_gls(y, trend="ct", frequency=1)
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-2.53, False)
    """
    return cast(_FourierGlsResult, run("fourier-gls", locals()))


@routine
def fourier_adf_f(
    y: object,
    *,
    trend: Literal["c", "ct"] | None = "c",
    lags: int | Literal["aic", "bic", "t-stat", "maic"] | None = "aic",
    max_lags: int | None = None,
    frequency: float | str | None = "auto",
    max_frequency: int | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> FourierResult:
    """F for the Fourier ADF terms, on one series.

    Null: the Fourier terms are zero, in a series with a unit root. Alternative: the trend has a Fourier
    component. Rejects for high values.

    The F statistic for dropping sin(2πkt/T) and cos(2πkt/T) from the Fourier ADF regression, Δy_t = terms +
    φ y_{t-1} + b_1 Δy_{t-1} + ... + b_p Δy_{t-p} + e_t; with a searched frequency, the largest F.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: c or ct.
        lags: Lagged differences: a whole number, aic, bic, t-stat or maic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        frequency: Fourier frequency: a number, a range such as 1-3 or auto.
        max_frequency: Highest frequency that the search tries: a whole number from 1 to 100. Only with
            frequency = auto. Default: 5.
        errors: Errors under the null, independent and normal as in the tables, or modelled on this series'
            own: gaussian or fitted.
        replications: Draws from the fitted null, by default 9,999 or fewer for a costly test: a whole
            number from 99 to 10000000. Only with errors = fitted.
        seed: Seed of those draws: a whole number. Only with errors = fitted. Default: 0.
        client: A cvgen.Client, to take distributions from a server. The series is never sent.
        db: Another store of tables.

    Returns:
        A FourierResult, with p-values that allow for every search that was run.

    References:
        Enders and Lee (2012), Economics Letters 117, 196-199.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100).cumsum()
        >>> result = cvgen.fourier_adf_f(y, trend="ct")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (2.63, False)
    """
    return cast(FourierResult, run("fourier-adf-f", locals()))


@routine
def fourier_lm_f(
    y: object,
    *,
    trend: Literal["ct"] | None = "ct",
    lags: int | Literal["aic", "bic", "t-stat", "maic"] | None = "aic",
    max_lags: int | None = None,
    frequency: float | str | None = "auto",
    max_frequency: int | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> FourierResult:
    """F for the Fourier LM terms, on one series.

    Null: the Fourier terms are zero, in a series with a unit root. Alternative: the trend has a Fourier
    component. Rejects for high values.

    The F statistic for dropping sin(2πkt/T) and cos(2πkt/T) from the regression of Δy_t on them, a
    constant, S_{t-1} and lags of ΔS, where S is the series less its drift; with a searched frequency, the
    largest F.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: ct.
        lags: Lagged differences: a whole number, aic, bic, t-stat or maic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        frequency: Fourier frequency: a number, a range such as 1-3 or auto.
        max_frequency: Highest frequency that the search tries: a whole number from 1 to 100. Only with
            frequency = auto. Default: 5.
        errors: Errors under the null, independent and normal as in the tables, or modelled on this series'
            own: gaussian or fitted.
        replications: Draws from the fitted null, by default 9,999 or fewer for a costly test: a whole
            number from 99 to 10000000. Only with errors = fitted.
        seed: Seed of those draws: a whole number. Only with errors = fitted. Default: 0.
        client: A cvgen.Client, to take distributions from a server. The series is never sent.
        db: Another store of tables.

    Returns:
        A FourierResult, with p-values that allow for every search that was run.

    References:
        Enders and Lee (2012), Oxford Bulletin of Economics and Statistics 74, 574-599.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100).cumsum()
        >>> result = cvgen.fourier_lm_f(y, max_frequency=3)
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (3.91, False)
    """
    return cast(FourierResult, run("fourier-lm-f", locals()))

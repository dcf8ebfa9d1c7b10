"""Stationarity tests: KPSS, and its Fourier form."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.families.unit_root.fourier.procedure import FourierResult
from cvgen.results.result import Result

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

if TYPE_CHECKING:

    class _KpssResult(Result):
        seasonal: int | None
else:
    _KpssResult = Result


@routine
def kpss(
    y: object,
    *,
    trend: Literal["c", "ct"] | None = "c",
    lags: int | Literal["short", "long", "auto"] | None = "short",
    seasonal: int | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _KpssResult:
    """KPSS, on one series.

    Null: the series is stationary around its deterministic terms. Alternative: it has a unit root. Rejects
    for high values.

    Regress y_t on the terms. The statistic is Σ S_t² / (T² ω²), where S_t sums the residuals up to t and ω²
    is their Bartlett long-run variance. The hypotheses are the reverse of ADF's.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: c or ct.
        lags: Bandwidth of the long-run variance: a whole number, short, long or auto.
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
        Kwiatkowski, Phillips, Schmidt and Shin (1992), Journal of Econometrics 54, 159-178.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100)
        >>> result = cvgen.kpss(y, trend="ct")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (0.1, False)
    """
    return cast(_KpssResult, run("kpss", locals()))


@routine
def fourier_kpss(
    y: object,
    *,
    trend: Literal["c", "ct"] | None = "c",
    lags: int | Literal["short", "long", "auto"] | None = "short",
    frequency: float | str | None = "auto",
    max_frequency: int | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> FourierResult:
    """Becker-Enders-Lee Fourier KPSS, on one series.

    Null: the series is stationary around a smoothly changing trend. Alternative: it has a unit root.
    Rejects for high values.

    Regress y_t on the terms, sin(2πkt/T) and cos(2πkt/T). The statistic is KPSS on those residuals: Σ S_t²
    / (T² ω²). A searched frequency is judged by the distribution at the one chosen.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: c or ct.
        lags: Bandwidth of the long-run variance: a whole number, short, long or auto.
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
        Becker, Enders and Lee (2006), Journal of Time Series Analysis 27, 381-409.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100)
        >>> result = cvgen.fourier_kpss(y, trend="ct")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (0.11, False)
    """
    return cast(FourierResult, run("fourier-kpss", locals()))


@routine
def fourier_kpss_f(
    y: object,
    *,
    trend: Literal["c", "ct"] | None = "c",
    lags: int | None = 0,
    frequency: float | str | None = "auto",
    max_frequency: int | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> FourierResult:
    """F for the Fourier KPSS terms, on one series.

    Null: the Fourier terms are zero, in a series of uncorrelated noise. Alternative: the trend has a
    Fourier component. Rejects for high values.

    The F statistic for dropping sin(2πkt/T) and cos(2πkt/T) from the regression of y_t on them and the
    terms; with a searched frequency, the largest F. It has no correction for serial correlation.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: c or ct.
        lags: Lagged differences: 0 (the test has no lags).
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
        Becker, Enders and Lee (2006), Journal of Time Series Analysis 27, 381-409.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100)
        >>> result = cvgen.fourier_kpss_f(y, trend="ct")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (1.92, False)
    """
    return cast(FourierResult, run("fourier-kpss-f", locals()))

"""Panel tests that pool the units' ADF tests: Im, Pesaran and Shin's, and Fisher's."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.families.panel.pooled.procedure import PooledResult

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

if TYPE_CHECKING:

    class _IpsResult(PooledResult):
        units: int
        w: float
        standardised: float
else:
    _IpsResult = PooledResult

if TYPE_CHECKING:

    class _FisherResult(PooledResult):
        units: int
else:
    _FisherResult = PooledResult


@routine
def ips(
    data: object,
    *,
    trend: Literal["c", "ct"] | None = "c",
    lags: int | Literal["aic", "bic", "t-stat", "maic"] | None = "aic",
    max_lags: int | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _IpsResult:
    """Im-Pesaran-Shin, on several series.

    Null: every series in the panel has a unit root. Alternative: some of them are stationary. Rejects for
    low values.

    The statistic is the mean of the units' ADF t ratios. Its null is the convolution of theirs, so it
    allows for each one's length and lag search. The units may differ in length. The result's parts hold
    each one's own test.

    Args:
        data: The series: a frame, a mapping by name, or an array with a series in each column. Dates align
            them.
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
        A PooledResult, with p-values that allow for every search that was run.

    Further attributes of the result:
        w: The article's W, which takes each unit's chosen lags as given.
        standardised: The same by the mean and s.d. of the null with its lag searches.

    References:
        Im, Pesaran and Shin (2003), Journal of Econometrics 115, 53-74.

    Example:
        >>> import cvgen, numpy
        >>> z = numpy.random.default_rng(0).standard_normal((100, 3)).cumsum(axis=0)
        >>> result = cvgen.ips(z)
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-1.44, False)
    """
    return cast(_IpsResult, run("ips", locals()))


@routine
def fisher(
    data: object,
    *,
    trend: Literal["c", "ct"] | None = "c",
    lags: int | Literal["aic", "bic", "t-stat", "maic"] | None = "aic",
    max_lags: int | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _FisherResult:
    """Fisher ADF, on several series.

    Null: every series in the panel has a unit root. Alternative: some of them are stationary. Rejects for
    high values.

    The statistic is -2 Σ ln p over the tables' p-values for the units' ADF tests. Its null is χ², with two
    degrees of freedom a unit. The units may differ in length. The result's parts hold each one's own test.

    Args:
        data: The series: a frame, a mapping by name, or an array with a series in each column. Dates align
            them.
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
        A PooledResult, with p-values that allow for every search that was run.

    References:
        Maddala and Wu (1999), Oxford Bulletin of Economics and Statistics 61, 631-652.

    Example:
        >>> import cvgen, numpy
        >>> z = numpy.random.default_rng(0).standard_normal((100, 3)).cumsum(axis=0)
        >>> result = cvgen.fisher(z)
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (4.21, False)
    """
    return cast(_FisherResult, run("fisher", locals()))

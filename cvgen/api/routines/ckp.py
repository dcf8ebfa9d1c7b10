"""GLS unit-root tests with one break under both hypotheses, after Carrion-i-Silvestre, Kim and Perron."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.results.result import Result

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

if TYPE_CHECKING:

    class _CkpResult(Result):
        form: Literal["mza", "msb", "mzt", "mpt", "dfgls"]
        c_bar: float
        dates_searched: list[int]
        forms: dict[str, float]
else:
    _CkpResult = Result


@routine
def ckp(
    y: object,
    *,
    trend: Literal["ct"] | None = "ct",
    lags: int | Literal["aic", "bic", "t-stat", "maic"] | None = "maic",
    max_lags: int | None = None,
    break_in: Literal["trend", "both"] | None = "both",
    trim: float | None = 0.1,
    form: Literal["mza", "msb", "mzt", "mpt", "dfgls"] | None = "mzt",
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _CkpResult:
    """GLS unit-root test with one break (after Carrion-i-Silvestre, Kim and Perron), on one series.

    Null: the series has a unit root, with or without a break in its trend. Alternative: it is stationary
    around a trend that may break once. Rejects for low values.

    A trend with one break is removed by GLS at the root 1 + c̄/T, where c̄ depends on the date, and the
    date has the least GLS sum of squares. The statistic is one of Ng and Perron's M tests on what is left,
    or the DF-GLS t ratio. A lag rule is applied to the OLS-detrended series. The Gaussian null has no
    break, which is cautious; the fitted null keeps the break.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: ct.
        lags: Lagged differences: a whole number, aic, bic, t-stat or maic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        break_in: What breaks: trend or both.
        trim: Share of the sample at each end where no break is sought: a number above 0 and below 0.5.
        form: Form of the statistic: mza, msb, mzt, mpt or dfgls.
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
        dates_searched: The first and the last date that the search tried.
        forms: Every form's statistic, by name.

    References:
        Carrion-i-Silvestre, Kim and Perron (2009), Econometric Theory 25, 1754-1792.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100).cumsum()
        >>> result = cvgen.ckp(y, errors="fitted")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-2.04, False)
    """
    return cast(_CkpResult, run("ckp", locals()))

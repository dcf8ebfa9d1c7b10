"""Kapetanios, Shin and Snell's (2003) test against nonlinear reversion."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.results.result import Result

if TYPE_CHECKING:
    from cvgen.nulls.client import Client


@routine
def kss(
    y: object,
    *,
    trend: Literal["n", "c", "ct"] | None = "c",
    lags: int | Literal["aic", "bic", "t-stat"] | None = "aic",
    max_lags: int | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> Result:
    """Kapetanios-Shin-Snell, on one series.

    Null: the series has a unit root. Alternative: it is stationary, and reverts faster the farther it is
    from its deterministic terms. Rejects for low values.

    Let u be the series less its terms. The statistic is the t ratio of δ in Δu_t = δ u³_{t-1} + b_1
    Δu_{t-1} + ... + b_p Δu_{t-p} + e_t, which approximates an exponential smooth-transition autoregression.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: n, c or ct.
        lags: Lagged differences: a whole number, aic, bic or t-stat.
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
        A Result, with p-values that allow for every search that was run.

    References:
        Kapetanios, Shin and Snell (2003), Journal of Econometrics 112, 359-379.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100).cumsum()
        >>> result = cvgen.kss(y, trend="ct")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-1.55, False)
    """
    return cast(Result, run("kss", locals()))

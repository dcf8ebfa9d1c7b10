"""Saikkonen and Lütkepohl's (2002) test, after a level shift."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.results.result import Result

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

if TYPE_CHECKING:

    class _SaikkonenLutkepohlResult(Result):
        shift: Literal["dummy", "exponential", "rational", "logistic"]
        theta: float
else:
    _SaikkonenLutkepohlResult = Result


@routine
def saikkonen_lutkepohl(
    y: object,
    *,
    trend: Literal["c", "ct"] | None = "c",
    lags: int | Literal["aic", "bic", "t-stat", "maic"] | None = "aic",
    max_lags: int | None = None,
    shift: Literal["dummy", "exponential", "rational", "logistic"] | None = "dummy",
    break_at: Hashable | None = None,
    break_fraction: float | None = None,
    trim: float | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _SaikkonenLutkepohlResult:
    """Saikkonen-Lütkepohl, on one series.

    Null: the series has a unit root, with or without a level shift. Alternative: it is stationary around
    its deterministic terms and the shift. Rejects for low values.

    The terms and a level shift, abrupt or gradual, are estimated by GLS under the null and removed, which
    leaves x. The statistic is the t ratio of x_{t-1} in a Dickey-Fuller regression of Δx_t that also holds
    a constant and the shift's differences.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: c or ct.
        lags: Lagged differences: a whole number, aic, bic, t-stat or maic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        shift: Shape of the level shift: dummy, exponential, rational or logistic.
        break_at: Last observation of the old regime: its position counted from 1 (on a series, also its
            date) or auto. Default: auto.
        break_fraction: Share of the sample before the break, in place of break_at: a number above 0 and
            below 1.
        trim: Share of the sample at each end where no break is sought: a number above 0 and below 0.5.
            Default: 0.15.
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
        theta: The shape's fitted parameter, for every shift but the dummy.

    References:
        Saikkonen and Lütkepohl (2002), Econometric Theory 18, 313-348.
        Lanne, Lütkepohl and Saikkonen (2002), Journal of Time Series Analysis 23, 667-685.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100).cumsum()
        >>> result = cvgen.saikkonen_lutkepohl(y, shift="exponential")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-0.48, False)
    """
    return cast(_SaikkonenLutkepohlResult, run("saikkonen-lutkepohl", locals()))

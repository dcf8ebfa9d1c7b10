"""KPSS around a sudden or a logistic shift at an estimated date, after an idea of Harvey and Mills (2004)."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.results.result import Result

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

if TYPE_CHECKING:

    class _KpssBreakResult(Result):
        shift: Literal["dummy", "logistic"]
        speed: float
        midpoint: float
else:
    _KpssBreakResult = Result


@routine
def kpss_break(
    y: object,
    *,
    trend: Literal["c", "ct"] | None = "c",
    lags: int | Literal["short", "long"] | None = "short",
    break_in: Literal["intercept", "trend", "both"] | None = "intercept",
    shift: Literal["dummy", "logistic"] | None = "dummy",
    trim: float | None = None,
    errors: Literal["gaussian", "fitted"] | None = "fitted",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _KpssBreakResult:
    """KPSS around an estimated shift, on one series.

    Null: the series is stationary around a level or trend that may shift once. Alternative: it has a unit
    root, or further shifts. Rejects for high values.

    Fit the terms and one shift by least squares, date included: a sudden one, or the logistic transition of
    `lnv`. The statistic is KPSS on the residuals. The idea is Harvey and Mills', but the statistic has not
    been compared with theirs. The Gaussian null has no shift; the fitted null keeps it.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: c or ct.
        lags: Bandwidth of the long-run variance: a whole number, short or long.
        break_in: What breaks: intercept, trend or both.
        shift: Shape of the level shift: dummy or logistic.
        trim: Share of the sample at each end where no break is sought: a number above 0 and below 0.5. Only
            with shift = dummy. Default: 0.1.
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
        speed: The transition's γ, a period.
        midpoint: Its midpoint: 0 at the first observation, 1 at the last.

    References:
        Harvey and Mills (2004), Journal of Time Series Analysis 25, 863-894.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100)
        >>> result = cvgen.kpss_break(y)
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (0.09, False)
    """
    return cast(_KpssBreakResult, run("kpss-break", locals()))

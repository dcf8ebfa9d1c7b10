"""Bierens's (1997) test against a nonlinear trend."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.results.result import Result

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

if TYPE_CHECKING:

    class _BierensResult(Result):
        degree: int
        form: Literal["t", "bias"]
else:
    _BierensResult = Result


@routine
def bierens(
    y: object,
    *,
    trend: Literal["ct"] | None = "ct",
    lags: int | Literal["aic", "bic", "t-stat", "maic"] | None = "aic",
    max_lags: int | None = None,
    degree: int | None = 10,
    form: Literal["t", "bias"] | None = "t",
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _BierensResult:
    """Bierens, on one series.

    Null: the series has a unit root, perhaps with a drift. Alternative: it is stationary around a smooth,
    perhaps nonlinear trend. Rejects for low values.

    The ADF regression gets a constant, a trend and the cosines cos(jπ(t - ½)/T) for j below the degree. The
    statistic is the t ratio of φ, the lagged level's coefficient, or T φ / |1 - Σ b_j|.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: ct.
        lags: Lagged differences: a whole number, aic, bic, t-stat or maic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        degree: Order of the Chebyshev trend; 1 is a straight line: a whole number from 1 to 30.
        form: Form of the statistic: t or bias.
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
        Bierens (1997), Journal of Econometrics 81, 29-64.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100).cumsum()
        >>> result = cvgen.bierens(y, errors="fitted")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-6.34, False)
    """
    return cast(_BierensResult, run("bierens", locals()))

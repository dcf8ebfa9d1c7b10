"""Perron's (1989) test, with one break at a known date."""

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

    class _PerronResult(Result):
        model: str
else:
    _PerronResult = Result


@routine
def perron(
    y: object,
    *,
    trend: Literal["ct"] | None = "ct",
    lags: int | Literal["aic", "bic", "t-stat", "maic"] | None = "aic",
    max_lags: int | None = None,
    break_in: Literal["intercept", "trend", "both"] | None = "intercept",
    break_at: Hashable | None = None,
    break_fraction: float | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _PerronResult:
    """Perron, on one series.

    Null: the series has a unit root, with a break at the given date. Alternative: it is stationary around a
    trend that breaks at that date. Rejects for low values.

    The statistic is the t ratio of φ in Δy_t = terms + φ y_{t-1} + b_1 Δy_{t-1} + ... + b_p Δy_{t-p} + e_t,
    with a trend that breaks at a known date. A break in the trend alone (model B) is removed from the
    series first. The date must not have been picked by looking at the data.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: ct.
        lags: Lagged differences: a whole number, aic, bic, t-stat or maic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        break_in: What breaks: intercept, trend or both.
        break_at: Last observation of the old regime: its position counted from 1 (on a series, also its
            date).
        break_fraction: Share of the sample before the break, in place of break_at: a number above 0 and
            below 1.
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
        model: Perron's letter for the model: A, B or C.

    References:
        Perron (1989), Econometrica 57, 1361-1401.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100).cumsum()
        >>> result = cvgen.perron(y, break_at=40)
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-3.29, False)
    """
    return cast(_PerronResult, run("perron", locals()))

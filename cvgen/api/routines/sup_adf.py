"""The right-tailed tests for explosive episodes of Phillips, Wu and Yu and of Phillips, Shi and Yu."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.families.bubbles.sup_adf.result import BubbleResult

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

if TYPE_CHECKING:

    class _SadfResult(BubbleResult):
        min_window: int
        sequence: Literal["overall", "expanding", "pointwise"]
        episode_alpha: float
        min_duration: int
        window: list[int]
        path: list[float | None]
        path_start: int
        critical_path: list[float]
else:
    _SadfResult = BubbleResult


@routine
def sadf(
    y: object,
    *,
    trend: Literal["c"] | None = "c",
    lags: int | Literal["aic", "bic"] | None = 0,
    max_lags: int | None = None,
    min_window: int | Literal["auto"] | None = "auto",
    sequence: Literal["overall", "expanding", "pointwise"] | None = "overall",
    episode_alpha: float | None = 0.05,
    min_duration: int | None = 1,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _SadfResult:
    """Phillips-Wu-Yu SADF, on one series.

    Null: the series has a unit root throughout. Alternative: it turns explosive at some date. Rejects for
    high values.

    The statistic is the greatest ADF t ratio over windows that start at the first observation. The result's
    episodes are the dates at which that ratio, for windows that end there, lies above a critical sequence.
    A lag rule chooses once, on the whole sample.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: c.
        lags: Lagged differences: a whole number, aic or bic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        min_window: Fewest regression rows in a window: a whole number or auto.
        sequence: The critical sequence that dates episodes: overall, expanding or pointwise.
        episode_alpha: Level of that sequence: a number above 0 and below 1.
        min_duration: Fewest periods in an episode: a whole number.
        errors: Errors under the null, independent and normal as in the tables, or modelled on this series'
            own: gaussian or fitted.
        replications: Draws from the fitted null, by default 9,999 or fewer for a costly test: a whole
            number from 99 to 10000000. Only with errors = fitted.
        seed: Seed of those draws: a whole number. Only with errors = fitted. Default: 0.
        client: A cvgen.Client, to take distributions from a server. The series is never sent.
        db: Another store of tables.

    Returns:
        A BubbleResult, with p-values that allow for every search that was run.

    Further attributes of the result:
        window: The first and the last observation of the window that gave the statistic.
        min_window: The fewest regression rows in a window, as a number.
        path: At each date, the greatest t ratio of the windows that end there; None where they are all
            flat.
        path_start: The date of the path's first entry.
        critical_path: The critical sequence at the same dates.

    References:
        Phillips, Wu and Yu (2011), International Economic Review 52, 201-226.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100).cumsum()
        >>> result = cvgen.sadf(y)
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (0.71, False)
    """
    return cast(_SadfResult, run("sadf", locals()))


@routine
def gsadf(
    y: object,
    *,
    trend: Literal["c"] | None = "c",
    lags: int | Literal["aic", "bic"] | None = 0,
    max_lags: int | None = None,
    min_window: int | Literal["auto"] | None = "auto",
    sequence: Literal["overall", "expanding", "pointwise"] | None = "overall",
    episode_alpha: float | None = 0.05,
    min_duration: int | None = 1,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _SadfResult:
    """Phillips-Shi-Yu GSADF, on one series.

    Null: the series has a unit root throughout. Alternative: it is explosive in one or more episodes.
    Rejects for high values.

    The statistic is the greatest ADF t ratio over all windows. The result's episodes are the dates at which
    that ratio, for windows that end there, lies above a critical sequence. A lag rule chooses once, on the
    whole sample.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: c.
        lags: Lagged differences: a whole number, aic or bic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        min_window: Fewest regression rows in a window: a whole number or auto.
        sequence: The critical sequence that dates episodes: overall, expanding or pointwise.
        episode_alpha: Level of that sequence: a number above 0 and below 1.
        min_duration: Fewest periods in an episode: a whole number.
        errors: Errors under the null, independent and normal as in the tables, or modelled on this series'
            own: gaussian or fitted.
        replications: Draws from the fitted null, by default 9,999 or fewer for a costly test: a whole
            number from 99 to 10000000. Only with errors = fitted.
        seed: Seed of those draws: a whole number. Only with errors = fitted. Default: 0.
        client: A cvgen.Client, to take distributions from a server. The series is never sent.
        db: Another store of tables.

    Returns:
        A BubbleResult, with p-values that allow for every search that was run.

    Further attributes of the result:
        window: The first and the last observation of the window that gave the statistic.
        min_window: The fewest regression rows in a window, as a number.
        path: At each date, the greatest t ratio of the windows that end there; None where they are all
            flat.
        path_start: The date of the path's first entry.
        critical_path: The critical sequence at the same dates.

    References:
        Phillips, Shi and Yu (2015), International Economic Review 56, 1043-1078.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100).cumsum()
        >>> result = cvgen.gsadf(y)
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (2.41, True)
    """
    return cast(_SadfResult, run("gsadf", locals()))

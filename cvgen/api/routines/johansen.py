"""Johansen's (1991) tests for the number of cointegrating relations."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.families.cointegration.johansen.result import Johansen
from cvgen.results.result import Result

if TYPE_CHECKING:
    from cvgen.nulls.client import Client


if TYPE_CHECKING:

    class _JohansenTraceResult(Result):
        variables: int
        case: int
        rank: int
        drift: float | Literal["none", "strong"] | None
        seasonal: int | None
        exog: object
        step_at: Hashable | Sequence[Hashable] | None
        impulse_at: Hashable | Sequence[Hashable] | None
        restricted: object
        weakly_exogenous: object
        eigenvalues: list[float]
else:
    _JohansenTraceResult = Result


@routine
def johansen(
    data: object,
    *,
    lags: int | Literal["aic", "bic"] | None = 1,
    max_lags: int | None = None,
    case: int | None = 3,
    drift: float | Literal["none", "strong"] | None = None,
    seasonal: int | None = None,
    exog: object = None,
    step_at: Hashable | Sequence[Hashable] | None = None,
    impulse_at: Hashable | Sequence[Hashable] | None = None,
    break_at: Hashable | Sequence[Hashable] | None = None,
    restricted: object = None,
    weakly_exogenous: object = None,
    rank: int | None = None,
    alpha: float | None = 0.05,
    errors: Literal["gaussian", "fitted"] | None = "fitted",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> Johansen:
    """Johansen's cointegrating rank, on several series.

    Null: there are no more cointegrating relations than the rank. Alternative: there are more. Rejects for
    high values.

    Rank 0, 1, ... is tested by the trace and by the maximum eigenvalue. The null is fitted at each rank by
    default, since in finite samples it depends on the drift, the dynamics and the speed of adjustment. Lags
    are lagged differences, one fewer than the order of the autoregression in levels.

    Args:
        data: The series: a frame, a mapping by name, or an array with a series in each column. Dates align
            them.
        lags: Lagged differences: a whole number, aic or bic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        case: Deterministic terms: none (1), a constant in the level relation (2) or outside it (3), and
            besides a trend in it (4) or outside it (5): a whole number from 1 to 5.
        drift: Drift of the common trends in cases 3 and 5: none; strong, as in the usual tables; or a size
            below 100, in standard deviations. On data BIC chooses none or strong, and for a fitted null
            strong means the estimated drift.
        seasonal: Periods in a year, for seasonal dummies: a whole number from 2 to 60.
        exog: Columns, such as dummies, that enter at date t and are held fixed in the null: an array or a
            frame, or the names of columns in the data.
        step_at: A dummy that is 1 after this date: a position counted from 1 (on a series, also its date),
            or several.
        impulse_at: A dummy that is 1 at this date: a position counted from 1 (on a series, also its date),
            or several.
        break_at: Known breaks in case 2 or 4: the old regime's last date: a position counted from 1 (on a
            series, also its date), or several.
        restricted: Fixed columns inside the relations: an array or a frame, or the names of columns in the
            data.
        weakly_exogenous: Further I(1) series, which enter the relations but are not modelled: an array or a
            frame, or the names of columns in the data; in a look-up, their number.
        rank: The rank at which the vectors and loadings are given, if not the one found: a whole number
            from 0 to 12.
        alpha: Level of each test: a number above 0 and below 1.
        errors: Errors under the null, independent and normal as in the tables, or modelled on this series'
            own: gaussian or fitted.
        replications: Draws from the fitted null, by default 9,999 or fewer for a costly test: a whole
            number from 99 to 10000000. Only with errors = fitted.
        seed: Seed of those draws: a whole number. Only with errors = fitted. Default: 0.
        client: A cvgen.Client, to take distributions from a server. The series is never sent.
        db: Another store of tables.

    Returns:
        A Johansen, with p-values that allow for every search that was run.

    References:
        Johansen (1991), Econometrica 59, 1551-1580.
        Cavaliere, Rahbek and Taylor (2012), Econometrica 80, 1721-1740.

    Example:
        >>> import cvgen, numpy
        >>> z = numpy.random.default_rng(0).standard_normal((100, 3)).cumsum(axis=0)
        >>> result = cvgen.johansen(z)
        >>> result.conclusion()
        'Rank 0 at 5%: the null of no cointegration is not rejected.'
    """
    return cast(Johansen, run("johansen", locals()))


@routine
def johansen_trace(
    data: object,
    *,
    lags: int | Literal["aic", "bic"] | None = 1,
    max_lags: int | None = None,
    case: int | None = 3,
    rank: int | None = 0,
    drift: float | Literal["none", "strong"] | None = None,
    seasonal: int | None = None,
    exog: object = None,
    step_at: Hashable | Sequence[Hashable] | None = None,
    impulse_at: Hashable | Sequence[Hashable] | None = None,
    break_at: Hashable | Sequence[Hashable] | None = None,
    restricted: object = None,
    weakly_exogenous: object = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _JohansenTraceResult:
    """Johansen trace, on several series.

    Null: there are no more cointegrating relations than the rank. Alternative: there are more. Rejects for
    high values.

    In the error-correction model with p lagged differences and N rows, let λ_1 ≥ λ_2 ≥ ... be the squared
    canonical correlations of Δz_t and z_{t-1}, net of the lags and the free terms. For rank r the statistic
    is -N times the sum of log(1 - λ_i) over i > r. `cvgen.johansen` tests every rank, with a fitted null.

    Args:
        data: The series: a frame, a mapping by name, or an array with a series in each column. Dates align
            them.
        lags: Lagged differences: a whole number, aic or bic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        case: Deterministic terms: none (1), a constant in the level relation (2) or outside it (3), and
            besides a trend in it (4) or outside it (5): a whole number from 1 to 5.
        rank: Cointegrating relations under the null: a whole number from 0 to 11.
        drift: Drift of the common trends in cases 3 and 5: none; strong, as in the usual tables; or a size
            below 100, in standard deviations. On data BIC chooses none or strong, and for a fitted null
            strong means the estimated drift.
        seasonal: Periods in a year, for seasonal dummies: a whole number from 2 to 60.
        exog: Columns, such as dummies, that enter at date t and are held fixed in the null: an array or a
            frame, or the names of columns in the data.
        step_at: A dummy that is 1 after this date: a position counted from 1 (on a series, also its date),
            or several.
        impulse_at: A dummy that is 1 at this date: a position counted from 1 (on a series, also its date),
            or several.
        break_at: Known breaks in case 2 or 4: the old regime's last date: a position counted from 1 (on a
            series, also its date), or several.
        restricted: Fixed columns inside the relations: an array or a frame, or the names of columns in the
            data.
        weakly_exogenous: Further I(1) series, which enter the relations but are not modelled: an array or a
            frame, or the names of columns in the data; in a look-up, their number.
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
        eigenvalues: The squared canonical correlations, largest first.

    References:
        Johansen (1991), Econometrica 59, 1551-1580.

    Example:
        >>> import cvgen, numpy
        >>> z = numpy.random.default_rng(0).standard_normal((100, 3)).cumsum(axis=0)
        >>> result = cvgen.johansen_trace(z)
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (25.61, False)
    """
    return cast(_JohansenTraceResult, run("johansen-trace", locals()))


@routine
def johansen_max(
    data: object,
    *,
    lags: int | Literal["aic", "bic"] | None = 1,
    max_lags: int | None = None,
    case: int | None = 3,
    rank: int | None = 0,
    drift: float | Literal["none", "strong"] | None = None,
    seasonal: int | None = None,
    exog: object = None,
    step_at: Hashable | Sequence[Hashable] | None = None,
    impulse_at: Hashable | Sequence[Hashable] | None = None,
    break_at: Hashable | Sequence[Hashable] | None = None,
    restricted: object = None,
    weakly_exogenous: object = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _JohansenTraceResult:
    """Johansen maximum eigenvalue, on several series.

    Null: there are no more cointegrating relations than the rank. Alternative: there is one more. Rejects
    for high values.

    In the error-correction model with p lagged differences and N rows, let λ_1 ≥ λ_2 ≥ ... be the squared
    canonical correlations of Δz_t and z_{t-1}, net of the lags and the free terms. For rank r the statistic
    is -N log(1 - λ_{r+1}). `cvgen.johansen` tests every rank, with a fitted null.

    Args:
        data: The series: a frame, a mapping by name, or an array with a series in each column. Dates align
            them.
        lags: Lagged differences: a whole number, aic or bic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        case: Deterministic terms: none (1), a constant in the level relation (2) or outside it (3), and
            besides a trend in it (4) or outside it (5): a whole number from 1 to 5.
        rank: Cointegrating relations under the null: a whole number from 0 to 11.
        drift: Drift of the common trends in cases 3 and 5: none; strong, as in the usual tables; or a size
            below 100, in standard deviations. On data BIC chooses none or strong, and for a fitted null
            strong means the estimated drift.
        seasonal: Periods in a year, for seasonal dummies: a whole number from 2 to 60.
        exog: Columns, such as dummies, that enter at date t and are held fixed in the null: an array or a
            frame, or the names of columns in the data.
        step_at: A dummy that is 1 after this date: a position counted from 1 (on a series, also its date),
            or several.
        impulse_at: A dummy that is 1 at this date: a position counted from 1 (on a series, also its date),
            or several.
        break_at: Known breaks in case 2 or 4: the old regime's last date: a position counted from 1 (on a
            series, also its date), or several.
        restricted: Fixed columns inside the relations: an array or a frame, or the names of columns in the
            data.
        weakly_exogenous: Further I(1) series, which enter the relations but are not modelled: an array or a
            frame, or the names of columns in the data; in a look-up, their number.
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
        eigenvalues: The squared canonical correlations, largest first.

    References:
        Johansen (1991), Econometrica 59, 1551-1580.

    Example:
        >>> import cvgen, numpy
        >>> z = numpy.random.default_rng(0).standard_normal((100, 3)).cumsum(axis=0)
        >>> result = cvgen.johansen_max(z)
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (14.94, False)
    """
    return cast(_JohansenTraceResult, run("johansen-max", locals()))

"""Pesaran's (2004) test of dependence between a panel's units."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.families.panel.result import TwoSidedResult

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

if TYPE_CHECKING:

    class _CdResult(TwoSidedResult):
        units: int
        of: Literal["series", "adf"]
        spans: str | None
        signed: float
        mean_correlation: float
        pvalue_normal: float
        unit_lags: list[int]
else:
    _CdResult = TwoSidedResult


@routine
def cd(
    data: object,
    *,
    trend: Literal["c", "ct"] | None = "c",
    lags: int | Literal["aic", "bic"] | None = None,
    max_lags: int | None = None,
    of: Literal["series", "adf"] | None = "series",
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _CdResult:
    """Pesaran CD, on several series.

    Null: the units are independent of each other. Alternative: they are correlated on average. Rejects for
    high values.

    The statistic is the scaled sum of the correlations between all pairs of units, as R's plm computes it.
    Both of its tails reject. For series that are persistent, use of="adf" or their differences: unrelated
    walks are correlated by chance.

    Args:
        data: The series: a frame, a mapping by name, or an array with a series in each column. Dates align
            them.
        trend: Deterministic terms: c or ct.
        lags: Lagged differences: a whole number, aic or bic. By default aic, with of = adf.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        of: What is correlated: the series less their terms, or the residuals of their ADF regressions:
            series or adf.
        errors: Errors under the null, independent and normal as in the tables, or modelled on this series'
            own: gaussian or fitted.
        replications: Draws from the fitted null, by default 9,999 or fewer for a costly test: a whole
            number from 99 to 10000000. Only with errors = fitted.
        seed: Seed of those draws: a whole number. Only with errors = fitted. Default: 0.
        client: A cvgen.Client, to take distributions from a server. The series is never sent.
        db: Another store of tables.

    Returns:
        A TwoSidedResult, with p-values that allow for every search that was run.

    Further attributes of the result:
        signed: The statistic, with its sign.
        mean_correlation: The mean of the correlations.
        pvalue_normal: The p-value by the normal limit, which other programs print.
        unit_lags: Each unit's lags.

    References:
        Pesaran (2004), Cambridge Working Papers in Economics 0435.

    Example:
        >>> import cvgen, numpy
        >>> z = numpy.random.default_rng(0).standard_normal((100, 3)).cumsum(axis=0)
        >>> result = cvgen.cd(z, errors="fitted")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-2.64, False)
    """
    return cast(_CdResult, run("cd", locals()))

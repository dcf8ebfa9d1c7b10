"""Westerlund's (2007) four tests of error correction in a panel."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.families.panel.result import PanelResult

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

if TYPE_CHECKING:

    class _WesterlundResult(PanelResult):
        units: int
        variables: int
        part: Literal["gt", "ga", "pt", "pa"]
        leads: int
        bandwidth: int
        spans: str | None
        standardised: float
        pvalue_normal: float
        unit_lags: list[int]
else:
    _WesterlundResult = PanelResult


@routine
def westerlund(
    y: object,
    x: object = None,
    *,
    trend: Literal["n", "c", "ct"] | None = "c",
    lags: int | Literal["aic", "bic"] | None = "aic",
    max_lags: int | None = None,
    part: Literal["gt", "ga", "pt", "pa"] | None = "gt",
    leads: int | None = 0,
    bandwidth: int | None = 2,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _WesterlundResult:
    """Westerlund, on several series.

    Null: in no unit is y cointegrated with x. Alternative: y corrects towards a relation with x in some
    units. Rejects for low values.

    In each unit the change of y is regressed on the terms, the lagged levels of y and x, and lags of their
    changes. Gt and Ga average the units' evidence that y corrects its errors, and Pt and Pa pool it. The
    result's parts hold all four, before standardising, as Stata's xtwest has them.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        x: The regressors: one series, a frame, a mapping by name, or an array with a series in each column.
            Dates align them. Without x, y holds them all, with y first.
        trend: Deterministic terms: n, c or ct.
        lags: Lagged differences: a whole number, aic or bic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        part: The statistic that decides: gt, ga, pt or pa.
        leads: Leads of the regressors' differences: a whole number from 0 to 100.
        bandwidth: Lags in the Bartlett long-run variances: a whole number.
        errors: Errors under the null, independent and normal as in the tables, or modelled on this series'
            own: gaussian or fitted.
        replications: Draws from the fitted null, by default 9,999 or fewer for a costly test: a whole
            number from 99 to 10000000. Only with errors = fitted.
        seed: Seed of those draws: a whole number. Only with errors = fitted. Default: 0.
        client: A cvgen.Client, to take distributions from a server. The series is never sent.
        db: Another store of tables.

    Returns:
        A PanelResult, with p-values that allow for every search that was run.

    Further attributes of the result:
        standardised: The Z value of xtwest, by the moments of the limit.
        pvalue_normal: The p-value by the normal limit, which other programs print.
        unit_lags: Each unit's lags.

    References:
        Westerlund (2007), Oxford Bulletin of Economics and Statistics 69, 709-748.

    Example:
        >>> import cvgen, numpy
        >>> z = numpy.random.default_rng(0).standard_normal((100, 6)).cumsum(axis=0)
        >>> result = cvgen.westerlund(z[:, :3], [z[:, 3:]], errors="fitted")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-1.49, False)
    """
    return cast(_WesterlundResult, run("westerlund", locals()))

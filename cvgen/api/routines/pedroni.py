"""Pedroni's (1999, 2004) seven tests of cointegration in a panel, with each unit's own slopes."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.families.panel.result import PanelResult

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

if TYPE_CHECKING:

    class _PedroniResult(PanelResult):
        units: int
        variables: int
        part: Literal["panel-v", "panel-rho", "panel-t", "panel-adf", "group-rho", "group-t", "group-adf"]
        bandwidth: int
        spans: str | None
        unstandardised: float
        pvalue_normal: float
        unit_lags: list[int]
else:
    _PedroniResult = PanelResult

if TYPE_CHECKING:

    class _PedroniVResult(PanelResult):
        units: int
        variables: int
        part: Literal["panel-v"]
        bandwidth: int
        spans: str | None
        unstandardised: float
        pvalue_normal: float
        unit_lags: list[int]
else:
    _PedroniVResult = PanelResult


@routine
def pedroni(
    y: object,
    x: object = None,
    *,
    trend: Literal["c", "ct"] | None = "c",
    lags: int | Literal["aic", "bic"] | None = "aic",
    max_lags: int | None = None,
    part: Literal["panel-v", "panel-rho", "panel-t", "panel-adf", "group-rho", "group-t", "group-adf"]
    | None = "group-adf",
    bandwidth: int | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _PedroniResult:
    """Pedroni, on several series.

    Null: in no unit is y cointegrated with x. Alternative: they are cointegrated in some units. Rejects for
    low values.

    In each unit y is regressed on the terms and x. Seven statistics test the residuals for a unit root:
    four pool the units' sums (panel), and three average the units' own statistics (group). Each is
    standardised by the mean and variance of its limit. The result's parts hold all seven.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        x: The regressors: one series, a frame, a mapping by name, or an array with a series in each column.
            Dates align them. Without x, y holds them all, with y first.
        trend: Deterministic terms: c or ct.
        lags: Lagged differences: a whole number, aic or bic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        part: The statistic that decides: panel-v, panel-rho, panel-t, panel-adf, group-rho, group-t or
            group-adf.
        bandwidth: Lags in the Bartlett long-run variances: a whole number. By default 4(T/100)^(2/9),
            rounded.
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
        unstandardised: The statistic before it is standardised.
        pvalue_normal: The p-value by the normal limit, which other programs print.
        unit_lags: Each unit's lags.

    References:
        Pedroni (1999), Oxford Bulletin of Economics and Statistics 61, 653-670.
        Pedroni (2004), Econometric Theory 20, 597-625.

    Example:
        >>> import cvgen, numpy
        >>> z = numpy.random.default_rng(0).standard_normal((100, 6)).cumsum(axis=0)
        >>> result = cvgen.pedroni(z[:, :3], [z[:, 3:]], errors="fitted")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-0.02, False)
    """
    return cast(_PedroniResult, run("pedroni", locals()))


@routine
def pedroni_v(
    y: object,
    x: object = None,
    *,
    trend: Literal["c", "ct"] | None = "c",
    lags: int | Literal["aic", "bic"] | None = "aic",
    max_lags: int | None = None,
    part: Literal["panel-v"] | None = "panel-v",
    bandwidth: int | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _PedroniVResult:
    """Pedroni, on several series.

    Null: in no unit is y cointegrated with x. Alternative: they are cointegrated in some units. Rejects for
    high values.

    In each unit y is regressed on the terms and x. Seven statistics test the residuals for a unit root:
    four pool the units' sums (panel), and three average the units' own statistics (group). Each is
    standardised by the mean and variance of its limit. The result's parts hold all seven.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        x: The regressors: one series, a frame, a mapping by name, or an array with a series in each column.
            Dates align them. Without x, y holds them all, with y first.
        trend: Deterministic terms: c or ct.
        lags: Lagged differences: a whole number, aic or bic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        part: The statistic that decides: panel-v.
        bandwidth: Lags in the Bartlett long-run variances: a whole number. By default 4(T/100)^(2/9),
            rounded.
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
        unstandardised: The statistic before it is standardised.
        pvalue_normal: The p-value by the normal limit, which other programs print.
        unit_lags: Each unit's lags.

    References:
        Pedroni (1999), Oxford Bulletin of Economics and Statistics 61, 653-670.
        Pedroni (2004), Econometric Theory 20, 597-625.

    Example:
        >>> import cvgen, numpy
        >>> z = numpy.random.default_rng(0).standard_normal((100, 6)).cumsum(axis=0)
        >>> result = cvgen.pedroni_v(z[:, :3], [z[:, 3:]], errors="fitted")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-0.13, False)
    """
    return cast(_PedroniVResult, run("pedroni-v", locals()))

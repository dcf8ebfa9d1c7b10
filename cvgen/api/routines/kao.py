"""Kao's (1999) tests of cointegration in a panel whose units share their slopes."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.families.panel.result import PanelResult

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

if TYPE_CHECKING:

    class _KaoResult(PanelResult):
        units: int
        variables: int
        part: Literal["df-rho", "df-t", "df-star-rho", "df-star-t", "adf"]
        bandwidth: int
        spans: str | None
        pvalue_normal: float
else:
    _KaoResult = PanelResult


@routine
def kao(
    y: object,
    x: object = None,
    *,
    trend: Literal["c"] | None = "c",
    lags: int | Literal["aic", "bic"] | None = "aic",
    max_lags: int | None = None,
    part: Literal["df-rho", "df-t", "df-star-rho", "df-star-t", "adf"] | None = "adf",
    bandwidth: int | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _KaoResult:
    """Kao, on several series.

    Null: in no unit is y cointegrated with x. Alternative: they are cointegrated, with the same slopes in
    all units. Rejects for low values.

    One regression of y on x serves all units, with an intercept for each. Five statistics test its
    residuals for a unit root, and the result's parts hold them all. The starred ones and ADF allow for
    serial correlation. All units take the same lags.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        x: The regressors: one series, a frame, a mapping by name, or an array with a series in each column.
            Dates align them. Without x, y holds them all, with y first.
        trend: Deterministic terms: c.
        lags: Lagged differences: a whole number, aic or bic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        part: The statistic that decides: df-rho, df-t, df-star-rho, df-star-t or adf.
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
        pvalue_normal: The p-value by the normal limit, which other programs print.

    References:
        Kao (1999), Journal of Econometrics 90, 1-44.

    Example:
        >>> import cvgen, numpy
        >>> z = numpy.random.default_rng(0).standard_normal((100, 6)).cumsum(axis=0)
        >>> result = cvgen.kao(z[:, :3], [z[:, 3:]], errors="fitted")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (0.51, False)
    """
    return cast(_KaoResult, run("kao", locals()))

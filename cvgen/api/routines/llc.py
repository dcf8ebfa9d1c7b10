"""Levin, Lin and Chu's (2002) test of a unit root that all units share."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.families.panel.result import PanelResult

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

if TYPE_CHECKING:

    class _LlcResult(PanelResult):
        units: int
        convention: Literal["plm", "plm-dfcor", "gretl"]
        bandwidth: int
        coefficient: float
        unadjusted: float
        pvalue_normal: float
        unit_lags: list[int]
else:
    _LlcResult = PanelResult


@routine
def llc(
    data: object,
    *,
    trend: Literal["n", "c", "ct"] | None = "c",
    lags: int | Literal["aic", "bic"] | None = "aic",
    max_lags: int | None = None,
    convention: Literal["plm", "plm-dfcor", "gretl"] | None = "plm",
    bandwidth: int | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _LlcResult:
    """Levin-Lin-Chu, on several series.

    Null: every series in the panel has a unit root. Alternative: they share a stationary root. Rejects for
    low values.

    Each unit's change and lagged level are cleared of its terms and lags, scaled by its standard deviation,
    and pooled in one regression. The statistic is the adjusted t*, as R's plm computes it. The panel must
    be balanced.

    Args:
        data: The series: a frame, a mapping by name, or an array with a series in each column. Dates align
            them.
        trend: Deterministic terms: n, c or ct.
        lags: Lagged differences: a whole number, aic or bic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
        convention: Whose statistic is computed (plm-dfcor is plm's with dfcor=TRUE): plm, plm-dfcor or
            gretl.
        bandwidth: Lags in the Bartlett long-run variances: a whole number. By default 3.21 T^(1/3),
            rounded; gretl rounds it down, with the regression's rows for T.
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
        coefficient: The pooled coefficient on the lagged level.
        unadjusted: Its t ratio, before the adjustment.
        pvalue_normal: The p-value by the normal limit, which other programs print.
        unit_lags: Each unit's lags.

    References:
        Levin, Lin and Chu (2002), Journal of Econometrics 108, 1-24.

    Example:
        >>> import cvgen, numpy
        >>> z = numpy.random.default_rng(0).standard_normal((100, 3)).cumsum(axis=0)
        >>> result = cvgen.llc(z, errors="fitted")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (0.45, False)
    """
    return cast(_LlcResult, run("llc", locals()))

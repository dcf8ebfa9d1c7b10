"""Pesaran's (2007) panel test, which allows for a common factor."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.families.panel.result import PanelResult

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

if TYPE_CHECKING:

    class _CipsResult(PanelResult):
        units: int
        spans: str | None
        entry_levels: str | None
        cadf: list[float]
        cadf_lags: list[int]
else:
    _CipsResult = PanelResult


@routine
def cips(
    data: object,
    *,
    trend: Literal["n", "c", "ct"] | None = "c",
    lags: int | Literal["aic", "bic"] | None = "aic",
    max_lags: int | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _CipsResult:
    """Pesaran CIPS, on several series.

    Null: every series in the panel has a unit root. Alternative: some of them are stationary. Rejects for
    low values.

    Each unit's ADF regression also holds the panel's mean: its lagged level, its change, and as many lags
    of that as of the unit's own. The statistic is the mean of the t ratios, none of them truncated. Every
    row of an unbalanced panel is used, and the result's parts hold each unit's plain ADF test.

    Args:
        data: The series: a frame, a mapping by name, or an array with a series in each column. Dates align
            them.
        trend: Deterministic terms: n, c or ct.
        lags: Lagged differences: a whole number, aic or bic.
        max_lags: Longest lag that a lag search tries: a whole number. Only with lags = aic, bic, t-stat,
            maic.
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
        cadf: Each unit's t ratio.
        cadf_lags: Each unit's lags.

    References:
        Pesaran (2007), Journal of Applied Econometrics 22, 265-312.

    Example:
        >>> import cvgen, numpy
        >>> z = numpy.random.default_rng(0).standard_normal((100, 3)).cumsum(axis=0)
        >>> result = cvgen.cips(z, errors="fitted")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-2.15, False)
    """
    return cast(_CipsResult, run("cips", locals()))

"""Breitung's (2000) pooled unit-root test, which needs no correction for bias."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.families.panel.result import PanelResult

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

if TYPE_CHECKING:

    class _BreitungResult(PanelResult):
        units: int
        pvalue_normal: float
        unit_lags: list[int]
else:
    _BreitungResult = PanelResult


@routine
def breitung(
    data: object,
    *,
    trend: Literal["c", "ct"] | None = "c",
    lags: int | Literal["aic", "bic"] | None = "aic",
    max_lags: int | None = None,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _BreitungResult:
    """Breitung, on several series.

    Null: every series in the panel has a unit root. Alternative: they share a stationary root. Rejects for
    low values.

    Each unit's change and lagged level are cleared of its lags, and of its terms in a way that leaves them
    uncorrelated under the null. The statistic is their pooled t ratio, λ. A search takes the lags from each
    unit's ADF regression. The panel must be balanced.

    Args:
        data: The series: a frame, a mapping by name, or an array with a series in each column. Dates align
            them.
        trend: Deterministic terms: c or ct.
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
        pvalue_normal: The p-value by the normal limit, which other programs print.
        unit_lags: Each unit's lags.

    References:
        Breitung (2000), Advances in Econometrics 15, 161-177.

    Example:
        >>> import cvgen, numpy
        >>> z = numpy.random.default_rng(0).standard_normal((100, 3)).cumsum(axis=0)
        >>> result = cvgen.breitung(z, errors="fitted")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-0.68, False)
    """
    return cast(_BreitungResult, run("breitung", locals()))

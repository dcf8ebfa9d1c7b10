"""Hadri's (2000) test that every unit of a panel is stationary."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.families.panel.result import PanelResult

if TYPE_CHECKING:
    from cvgen.nulls.client import Client

if TYPE_CHECKING:

    class _HadriResult(PanelResult):
        units: int
        variance: Literal["own", "pooled"]
        convention: Literal["plm", "plm-dfcor"]
        spans: str | None
        lm: float
        pvalue_normal: float
else:
    _HadriResult = PanelResult


@routine
def hadri(
    data: object,
    *,
    trend: Literal["c", "ct"] | None = "c",
    lags: int | Literal["short", "long"] | None = 0,
    variance: Literal["own", "pooled"] | None = "own",
    convention: Literal["plm", "plm-dfcor"] | None = "plm",
    errors: Literal["gaussian", "fitted"] | None = "fitted",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> _HadriResult:
    """Hadri, on several series.

    Null: every series in the panel is stationary around its deterministic terms. Alternative: some of them
    have a unit root. Rejects for high values.

    The statistic is Z: the mean of the units' KPSS statistics, standardised as R's plm does it. The
    hypotheses are the reverse of the other panel tests'. Any serial correlation makes the Gaussian null
    reject, so the fitted one is the default.

    Args:
        data: The series: a frame, a mapping by name, or an array with a series in each column. Dates align
            them.
        trend: Deterministic terms: c or ct.
        lags: Bandwidth of the long-run variance: a whole number, short or long.
        variance: Each unit's own variance, or their mean: own or pooled.
        convention: Whose statistic is computed (plm-dfcor is plm's with dfcor=TRUE): plm or plm-dfcor.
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
        lm: The statistic before it is standardised.
        pvalue_normal: The p-value by the normal limit, which other programs print.

    References:
        Hadri (2000), Econometrics Journal 3, 148-161.

    Example:
        >>> import cvgen, numpy
        >>> z = numpy.random.default_rng(0).standard_normal((100, 3))
        >>> result = cvgen.hadri(z)
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (2.5, True)
    """
    return cast(_HadriResult, run("hadri", locals()))

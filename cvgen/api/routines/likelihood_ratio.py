"""A unit-root test for short series, which averages exact likelihoods over many models."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from cvgen.core.locations import StorePath
from cvgen.engine.routine_calls import routine, run
from cvgen.families.unit_root.likelihood_ratio.procedure import LikelihoodRatio

if TYPE_CHECKING:
    from cvgen.nulls.client import Client


@routine
def lr(
    y: object,
    *,
    trend: Literal["c", "ct"] | None = "c",
    lags: int | None = 0,
    errors: Literal["gaussian", "fitted"] | None = "gaussian",
    replications: int | None = None,
    seed: int | None = None,
    client: Client | None = None,
    db: StorePath = None,
) -> LikelihoodRatio:
    """Likelihood-ratio unit-root, on one series.

    Null: the series has a unit root. Alternative: it is stationary around its deterministic terms. Rejects
    for high values.

    For 20 to 150 observations. The statistic is the log ratio of two averages of exact likelihoods: over
    stationary ARMA models, and over those with a unit root, at least favourable weights. The models allow
    for serial correlation and changing variance. The p-value is the largest under any of them, so it needs
    neither lags nor a bootstrap.

    Args:
        y: The series, oldest value first: a list, an array, or a pandas, polars or xarray series.
        trend: Deterministic terms: c or ct.
        lags: Lagged differences: 0 (the test has no lags).
        errors: Errors under the null, independent and normal as in the tables, or modelled on this series'
            own: gaussian or fitted.
        replications: Draws from the fitted null, by default 9,999 or fewer for a costly test: a whole
            number from 99 to 10000000. Only with errors = fitted.
        seed: Seed of those draws: a whole number. Only with errors = fitted. Default: 0.
        client: A cvgen.Client, to take distributions from a server. The series is never sent.
        db: Another store of tables.

    Returns:
        A LikelihoodRatio, with p-values that allow for every search that was run.

    References:
        King (1980), Annals of Statistics 8, 1265-1271.
        Elliott, Müller and Watson (2015), Econometrica 83, 771-811.

    Example:
        >>> import cvgen, numpy
        >>> y = numpy.random.default_rng(0).standard_normal(100).cumsum()
        >>> result = cvgen.lr(y, trend="ct")
        >>> round(result.statistic, 2), result.pvalue <= 0.05
        (-2.28, False)
    """
    return cast(LikelihoodRatio, run("lr", locals()))

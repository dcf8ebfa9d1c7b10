"""The ratio of two averaged likelihoods: stationary models' over those of models with a unit root."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.errors import SeriesError
from cvgen.core.outcome import Outcome
from cvgen.core.specification import Specification
from cvgen.families.unit_root.likelihood_ratio import models, table
from cvgen.families.unit_root.likelihood_ratio.likelihood import Likelihoods, log_sum, log_weights
from cvgen.numerics.terms import Terms


@dataclass(frozen=True, eq=False)
class Ratio:
    """The first `stationary` models make the numerator."""

    likelihoods: Likelihoods
    log_weights: Floats
    stationary: int

    def __call__(self, y: Floats) -> float:
        return float(self.from_logs(self.likelihoods.logs(y)[:, None])[0])

    def from_logs(self, logs: Floats) -> Floats:
        """The logarithm of the ratio, from a row for each model and a column for each series."""
        weighted = logs + self.log_weights[:, None]
        return log_sum(weighted[: self.stationary]) - log_sum(weighted[self.stationary :])


@lru_cache(maxsize=16)
def ratio_at(trend: str, nobs: int) -> Ratio:
    """Its nulls have the least favourable weights, so that it rejects at 5% above about zero."""
    weights, alternatives = table.null_weights(trend, nobs), models.alternatives(nobs)
    return Ratio(
        Likelihoods.of([*alternatives, *models.nulls(nobs)], Terms(trend).columns(nobs)),
        np.concatenate([log_weights(alternatives.values()), np.log(weights)]),
        len(alternatives),
    )


def likelihood_ratio(y: Floats, spec: Specification) -> Outcome:
    if len(y) > table.LONGEST:
        problem = f"the series is too long for lr: it has {len(y):,} observations"
        raise SeriesError("series", len(y), table.PAST_THE_TABLE, problem=problem)
    return Outcome(ratio_at(spec.trend, len(y))(y), len(y))

"""Write the table of the likelihood-ratio test: `python -m tools.write_lr_table`, about five core-minutes.

At each length it finds weights on the null models under which each is rejected at most 5% of the time
(Elliott, Müller and Watson 2015). Fresh draws then give the statistic's distribution under every null, and
the table keeps the largest quantile at each level. Both steps draw from all the models together and reweight
by their likelihoods, so every draw informs every model.
"""

from __future__ import annotations

import json
from collections.abc import Iterator

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.families.unit_root.likelihood_ratio import models, table
from cvgen.families.unit_root.likelihood_ratio.kernel import log_likelihoods
from cvgen.families.unit_root.likelihood_ratio.likelihood import Likelihoods, innovations, log_weights
from cvgen.numerics.curve import LEVELS
from cvgen.numerics.terms import Terms

SEED = 2015
_LEVEL = 0.05
_LANES = 16
_BLOCKS_AT_ONCE = 32
# Each round of fitting the weights has so many draws, and keeps one in so many of those below _FAR.
_ROUNDS, _FAR = ((30_000, 1), (60_000, 4), (240_000, 16)), -0.8
# Steps shrink, or the weights would swing about their solution in short series.
_STEPS = np.geomspace(30, 3, 80)
_QUANTILE_DRAWS = 300_000
# Exact weights would put the 5% point at zero. Past this, simulation error costs power, and more is drawn.
_MOST_CRITICAL = 0.1
# Without some weight on every null, one that is rarely rejected at 5% could be rejected as often at 1%.
_LEAST_WEIGHT = 0.002
# A null of little weight is held to a lower level. That costs little power, and keeps its simulation error
# from setting the critical value.
_MARGIN, _AMPLE_WEIGHT = 0.012, 0.15
# A few changes of variance stand for all the others, so their nulls are held lower still.
_LEVEL_IF_CHANGING = 0.023


class Pool:
    """All the models at one length, the nulls first. It makes so many `times` the draws asked for."""

    def __init__(self, trend: str, nobs: int, times: int) -> None:
        nulls, alternatives = models.nulls(nobs), models.alternatives(nobs)
        self.nobs, self.nulls, self._times = nobs, len(nulls), times
        self.changing = np.array([model.volatility != models.STEADY for model in nulls])
        self._priors = np.exp(log_weights(alternatives.values())).astype(np.float32)
        self._likelihoods = Likelihoods.of([*nulls, *alternatives], Terms(trend).columns(nobs))

    def draws(self, rng: np.random.Generator, total: int, rates: Floats) -> Iterator[tuple[Floats, Floats]]:
        """The nulls' densities and the alternative's, over the density that the draws come from.

        Most draws come from the nulls whose `rates` of rejection are near the level or above it.
        """
        effort = np.clip(rates / _LEVEL, 0.4, 1) ** 3
        shares = np.concatenate([0.9 * effort / effort.sum(), 0.1 * self._priors])
        counts = np.round(shares * (total * self._times) / _LANES).astype(int)
        shares = (counts / counts.sum()).astype(np.float32)
        for filters, count in zip(self._likelihoods.filters, counts, strict=True):
            colouring = np.linalg.inv(innovations(filters[None], np.eye(self.nobs))[0])
            for start in range(0, count, _BLOCKS_AT_ONCE):
                shocks = rng.standard_normal((min(_BLOCKS_AT_ONCE, count - start), self.nobs, _LANES))
                logs = log_likelihoods(self._likelihoods, colouring @ shocks)
                # Single precision halves the time, and the floor keeps clear of its slow subnormal numbers.
                densities = np.exp(np.maximum((logs - logs.max(axis=0)).astype(np.float32), -50))
                densities /= shares @ densities
                yield densities[: self.nulls], self._priors @ densities[self.nulls :]


def least_favourable(pool: Pool, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """The nulls' weights, and how often each is then rejected."""
    weights, rates = np.full((2, pool.nulls), _LEVEL)
    for draws, thinning in _ROUNDS:
        kept, total = [], 0
        for nulls, alternative in pool.draws(rng, draws, rates):
            # Draws far from rejection seldom matter, so a few of them stand for the rest.
            far = np.log(alternative / (weights.astype(np.float32) @ nulls)) < _FAR
            counts = np.where(far, thinning * (np.arange(len(far)) % thinning == 0), 1).astype(np.float32)
            kept.append((np.vstack([nulls, alternative]) * counts)[:, counts > 0])
            total += len(far)
        nulls, (alternative,) = np.split(np.hstack(kept), [-1])
        # Raise the weight of each null that is rejected too often, and lower the others'.
        for step in _STEPS:
            rejected = alternative > weights.astype(np.float32) @ nulls
            rates = nulls @ rejected.astype(np.float32) / total
            levels = _LEVEL - _MARGIN * np.maximum(1 - weights / _AMPLE_WEIGHT, 0)
            excess = rates - np.where(pool.changing, _LEVEL_IF_CHANGING, levels)
            weights = np.maximum(weights * np.exp(np.minimum(step * excess, 0.5)), _LEAST_WEIGHT)
    return weights, rates


def worst_quantiles(
    pool: Pool, weights: Floats, rates: Floats, rng: np.random.Generator
) -> tuple[Floats, int]:
    """And how many direct draws would be as precise at 5%, for the null of most weight."""
    edges = np.sinh(np.linspace(-4.5, 4.5, 601))
    masses, squares = np.zeros((len(edges) + 1, pool.nulls)), np.zeros(pool.nulls)
    for nulls, alternative in pool.draws(rng, _QUANTILE_DRAWS, rates):
        statistics = np.log(alternative / (weights.astype(np.float32) @ nulls))
        order = np.argsort(statistics)
        bins, starts = np.unique(np.searchsorted(edges, statistics[order]), return_index=True)
        masses[bins] += np.add.reduceat(nulls[:, order], starts, axis=1).T
        squares += (nulls[:, statistics > 0] ** 2).sum(axis=1)
    totals = masses.sum(axis=0)
    below = masses.cumsum(axis=0)[:-1] / totals
    quantiles = np.interp(LEVELS, below.min(axis=1), edges)
    return quantiles, int(_LEVEL / (squares / totals**2)[weights.argmax()])


def cell(trend: str, nobs: int, times: int = 1) -> dict[str, object]:
    pool, rng = Pool(trend, nobs, times), np.random.default_rng([SEED, table.TRENDS.index(trend), nobs])
    weights, rates = least_favourable(pool, rng)
    weights = weights.round(4)
    quantiles, replications = worst_quantiles(pool, weights, rates, rng)
    critical = np.interp(1 - _LEVEL, LEVELS, quantiles)
    print(f"{trend}, T = {nobs}: the 5% point is {critical:.3f}", flush=True)
    if critical > _MOST_CRITICAL:
        return cell(trend, nobs, 3 * times)
    return {
        "weights": weights.tolist(),
        "quantiles": quantiles.round(4).tolist(),
        "replications": replications,
    }


if __name__ == "__main__":
    cells = {f"{trend} {nobs}": cell(trend, nobs) for trend in table.TRENDS for nobs in table.LENGTHS}
    lines = (f'"{name}": {json.dumps(entry)}' for name, entry in {"seed": SEED, **cells}.items())
    table.PATH.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8", newline="\n")

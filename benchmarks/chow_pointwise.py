"""How often comparing the Chow-Yamamoto F with its pointwise critical value finds a break that is not there.

python -m benchmarks.chow_pointwise
"""

from __future__ import annotations

import numpy as np
from scipy import stats

from benchmarks.rates import rows_of, save
from cvgen.core.registry import TESTS
from cvgen.families.breaks.chow_yamamoto.statistic import degrees_of_freedom
from cvgen.families.validation import specify
from cvgen.simulation.batches import Batch
from cvgen.simulation.sources import GaussianSeries

REPLICATIONS = 40_000
SEED = 2004
LEVELS = (0.01, 0.05)
# 174 and 536 are the lengths of Hayashi's quarterly and monthly samples.
CASES = ((57, 0), (57, 4), (100, 0), (100, 4), (174, 0), (174, 4), (536, 0), (536, 4))


def false_alarms(nobs: int, lags: int) -> list[float]:
    """The share of series without a break whose F passes the critical value at some date."""
    spec = specify("chow-yamamoto", {"nobs": nobs, "lags": lags})
    critical = stats.f.isf(LEVELS, *degrees_of_freedom(nobs, lags))
    largest = [
        Batch((spec,), GaussianSeries(null, SEED, spec.length), 0, REPLICATIONS).statistics()
        for null in TESTS[spec.test].null.kinds
    ]
    return [float(np.mean(values > point)) for values in largest for point in critical]


def pointwise() -> list[dict[str, object]]:
    names = [f"{null}_{100 * level:g}" for null in TESTS["chow-yamamoto"].null.kinds for level in LEVELS]
    rows = ([*case, *(round(100 * rate) for rate in false_alarms(*case))] for case in CASES)
    return rows_of(["nobs", "lags", *names], rows)


if __name__ == "__main__":
    save("chow", pointwise)

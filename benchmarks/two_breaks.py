"""`python -m benchmarks.two_breaks`: how often Lee-Strazicich's screen misses the best pair of dates."""

from __future__ import annotations

from itertools import product
from unittest.mock import patch

import numpy as np

from benchmarks.rates import rows_of, save
from cvgen.families.breaks.lee_strazicich import kernel
from cvgen.families.validation import specify
from cvgen.simulation.batches import prepared, statistics_of

SEED, SERIES = 2003, 4000


def screen() -> list[dict[str, object]]:
    rows = []
    for nobs, break_in, lags in product((86, 200), ("intercept", "both"), ("aic", "t-stat")):
        specs = (specify("lee-strazicich", {"nobs": nobs, "break_in": break_in, "lags": lags}),)
        walks = np.random.default_rng(SEED).normal(size=(SERIES, nobs)).cumsum(axis=1)
        screened = statistics_of(specs, walks)[0]
        prepared.cache_clear()
        with patch.object(kernel, "is_screened", return_value=False):
            shortfall = screened - statistics_of(specs, walks)[0]
        prepared.cache_clear()
        rows.append(
            [str(nobs), break_in, lags, f"{np.mean(shortfall > 1e-7):.2%}", f"{abs(shortfall.mean()):.4f}"]
        )
    return rows_of(["T", "break_in", "lags", "draws that miss", "mean shortfall in t"], rows)


if __name__ == "__main__":
    save("two_breaks", screen)

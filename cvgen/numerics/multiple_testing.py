"""P-values adjusted for the number of tests."""

from __future__ import annotations

import numpy as np

from cvgen.core.arrays import Floats


def benjamini_hochberg(pvalues: Floats) -> Floats:
    """The least false-discovery rate at which each test rejects. A NaN is no test, and stays one."""
    tested = np.flatnonzero(~np.isnan(pvalues))
    falling = tested[np.argsort(pvalues[tested])[::-1]]
    adjusted = np.full(len(pvalues), np.nan)
    adjusted[falling] = np.minimum.accumulate(
        pvalues[falling] * (len(tested) / np.arange(len(tested), 0, -1))
    )
    return adjusted

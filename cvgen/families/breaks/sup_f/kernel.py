"""The family's statistics on simulated series."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.specification import Specification
from cvgen.families.breaks.row_kernels import by_rows
from cvgen.families.breaks.sup_f.statistic import f_statistics, most_breaks, partitions, regime_t_ratios
from cvgen.lanes.kernel_calls import Kernel
from cvgen.numerics.partitions import regime_residuals

# The search takes a step for each date, which only pays when it serves enough series.
_LEAST_ROWS = 32


def prepare(specs: Sequence[Specification]) -> Kernel:
    return by_rows(_statistics, specs, _LEAST_ROWS if any(most_breaks(spec) > 1 for spec in specs) else 1)


def _statistics(rows: Floats, spec: Specification) -> Floats:
    search = partitions(rows, spec, drawn=True)
    if spec.test != "adf-breaks":
        largest: Floats = f_statistics(search.ssr(), spec).max(axis=1)
        return largest
    counts, ratios = search.best_counts(), np.empty(len(rows))
    for count in np.unique(counts).tolist():
        same = counts == count
        dates = search.dates(count)[same]
        ratios[same] = regime_t_ratios(regime_residuals(rows[same], spec.trend, dates), dates, spec)[0]
    return ratios

"""The Dickey-Fuller kernel, with a panel's units taken for so many replications."""

from __future__ import annotations

from collections.abc import Sequence

from cvgen.core.arrays import Floats
from cvgen.core.specification import Specification
from cvgen.families.panel.pooled.statistic import refuse_pooled_pvalues, unit_specification
from cvgen.families.unit_root.dickey_fuller import kernel as dickey_fuller
from cvgen.lanes.arrays import aligned_empty
from cvgen.lanes.kernel_calls import Kernel


def prepare(specs: Sequence[Specification]) -> Kernel:
    for spec in specs:
        refuse_pooled_pvalues(spec)
    each = dickey_fuller.prepare([unit_specification(spec) for spec in specs])

    def run(series: Floats, out: Floats) -> None:
        blocks, units = series.shape[:2]
        each(series.reshape(-1, *series.shape[2:]), ratios := aligned_empty(len(specs), blocks * units))
        out[:] = ratios.reshape(len(specs), blocks, units, -1).mean(axis=2)

    return run

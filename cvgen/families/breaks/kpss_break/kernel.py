"""The statistic on simulated series. The logistic fit is the one that LNV's kernel makes."""

from __future__ import annotations

from collections.abc import Sequence

from cvgen.core.arrays import Floats
from cvgen.core.specification import Specification
from cvgen.families.breaks.kpss_break.statistic import sudden_shifts
from cvgen.families.breaks.lnv.kernel import transition_remover
from cvgen.families.breaks.row_kernels import by_rows
from cvgen.lanes.kernel_calls import Kernel, PlainKernel
from cvgen.numerics.dated_fits import kpss_statistics


def prepare(specs: Sequence[Specification]) -> Kernel:
    parts = [
        _logistic(spec) if spec.option("shift") == "logistic" else by_rows(_sudden, [spec]) for spec in specs
    ]

    def run(series: Floats, out: Floats) -> None:
        for output, part in enumerate(parts):
            part(series, out[output : output + 1])

    return PlainKernel(run) if all(isinstance(part, PlainKernel) for part in parts) else run


def _sudden(rows: Floats, spec: Specification) -> Floats:
    return kpss_statistics(sudden_shifts(spec).best_fit(rows)[1], spec.top_lag)


def _logistic(spec: Specification) -> Kernel:
    remove = transition_remover(spec)
    kpss = by_rows(lambda residuals, spec: kpss_statistics(residuals, spec.top_lag), [spec])
    return lambda series, out: kpss(remove(series), out)

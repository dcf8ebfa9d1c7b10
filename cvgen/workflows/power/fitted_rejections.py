"""Rejections with `errors="fitted"`: every series of a process is judged by a null fitted to it alone."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from cvgen.core.arrays import Integers
from cvgen.core.errors import InputError
from cvgen.families.draws import fitted_seconds, fitting_seconds
from cvgen.lanes.arrays import aligned_empty
from cvgen.lanes.vector import LANES
from cvgen.nulls.fitted.many import fitted_pvalues
from cvgen.simulation.batches import Batch
from cvgen.workflows.power.grid import Setting
from cvgen.workflows.power.process import Process
from cvgen.workflows.power.process_series import ProcessSeries

# Series that are fitted together: enough to hide numpy's overhead, within a bound on their numbers.
_MOST_BLOCKS, _MOST_NUMBERS = 4, 2**16


class FittedJob:
    """The settings, by their numbers, that are decided on one process with one number of draws."""

    def __init__(self, process: Process, draws: int, settings: dict[int, Setting]) -> None:
        self.process, self.draws, self.decisions = process, draws, settings
        self.specs = tuple(dict.fromkeys(setting.spec for setting in settings.values()))
        self.seconds_each = sum(fitting_seconds(spec) + fitted_seconds(spec, draws) for spec in self.specs)

    def batches(self, replications: int, seed: int) -> Iterator[tuple[FittedJob, Batch]]:
        size = LANES * min(max(_MOST_NUMBERS // (LANES * self.process.nobs), 1), _MOST_BLOCKS)
        source = ProcessSeries(self.process, seed)
        for start in range(0, replications, size):
            yield self, Batch(self.specs, source, start, min(start + size, replications))

    def count(self, batch: Batch, seed: int) -> list[Integers]:
        """For each setting, its rejections three times over: no shared critical value adds an error."""
        nobs = self.process.nobs
        lanes = aligned_empty(-(-len(batch) // LANES), nobs)
        batch.source.fill(batch.start // LANES, lanes)
        series = lanes.transpose(0, 2, 1).reshape(-1, nobs)[: len(batch)]
        step = max(_MOST_NUMBERS // nobs, 1)
        parts = [
            fitted_pvalues(self.specs, series[first : first + step], self.draws, seed, batch.start + first)
            for first in range(0, len(series), step)
        ]
        pvalues = dict(zip(self.specs, np.hstack(parts), strict=True))
        for spec, values in pvalues.items():
            if np.isnan(values).any():
                raise no_statistic(self.process, str(spec))
        return [
            np.full(3, np.count_nonzero(pvalues[setting.spec] <= setting.alpha))
            for setting in self.decisions.values()
        ]


def no_statistic(process: Process, test: str) -> InputError:
    problem = f"{test} has no finite statistic on some series of this process"
    return InputError("process", process, "a less extreme process", problem=problem)

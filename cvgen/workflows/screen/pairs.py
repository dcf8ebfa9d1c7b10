"""A test for cointegration on every pair of many series, with the earlier one as y."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Any

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.definition import Definition
from cvgen.core.errors import InputError, SeriesError
from cvgen.core.notes import caveats, merged
from cvgen.core.progress import progress_bar
from cvgen.core.series import FailedSeries, Series, System
from cvgen.core.shapes import DataShape
from cvgen.core.specification import Specification
from cvgen.engine.further_columns import pieces_for, stochastic
from cvgen.engine.pipeline import Pipeline, specify_for
from cvgen.numerics.multiple_testing import benjamini_hochberg
from cvgen.reading.alignment import aligned
from cvgen.reading.inputs import split_series
from cvgen.simulation.workload import available_cores
from cvgen.workflows.screen.result import Screening, distinct

_NUMBERS_AT_ONCE = 2**18
# Closer than this to perfectly correlated changes, a pair is left to the routine, which may refuse it.
_NEARLY_COLLINEAR = 1e-6


def screen_pairs(
    definition: Definition, data: object, options: Mapping[str, Any], pipeline: Pipeline
) -> Screening:
    found, options = pieces_for(replace(definition, data=DataShape()), split_series(data), options)
    if len(found) < 2:
        raise SeriesError("series", len(found), "at least two series", problem="there is no pair to test")
    names = distinct([one.name or f"series {number}" for number, one in enumerate(found, 1)])
    members = [
        stochastic(replace(one, name=name), definition) for one, name in zip(found, names, strict=True)
    ]
    pairs = _Pairs(definition.id, members, options, pipeline)
    # A kernel serves where the Gaussian null of one specification is the whole of the procedure.
    if (
        pipeline.errors == "gaussian"
        and definition.arguments.trends
        and "frequency" not in definition.accepted
    ):
        for numbers in _on_the_same_dates(members):
            pairs.through_kernel(numbers)
    pairs.one_by_one()
    labels = tuple(
        f"{names[y]} on {names[x]}" for y, x in zip(*(at.tolist() for at in pairs.both), strict=True)
    )
    return Screening(
        test=definition.id,
        title=definition.title,
        errors=pipeline.errors,
        names=labels,
        nobs=pairs.nobs,
        statistic=pairs.statistic,
        pvalue=pairs.pvalue,
        pvalue_adjusted=benjamini_hochberg(pairs.pvalue),
        problems={labels[at]: problem for at, problem in sorted(pairs.problems.items())},
        notes={labels[at]: notes for at, notes in sorted(pairs.notes.items()) if notes},
        options={name: value for name, value in options.items() if value is not None},
    )


def _on_the_same_dates(members: Sequence[Series | FailedSeries]) -> list[Integers]:
    groups = defaultdict(list)
    spelled: dict[int, tuple[str, ...]] = {}  # a frame's columns share one list of labels
    for number, one in enumerate(members):
        if isinstance(one, Series):
            if one.labels is not None and id(one.labels) not in spelled:
                spelled[id(one.labels)] = tuple(one.label(at + 1) for at in range(len(one)))
            groups[one.skipped, len(one), one.cut, spelled.get(id(one.labels))].append(number)
    return [np.array(numbers) for numbers in groups.values() if len(numbers) > 1]


class _Pairs:
    """Pair k is series both[0][k] on series both[1][k]. One is done once it has a p-value or a problem."""

    def __init__(
        self,
        test: str,
        members: Sequence[Series | FailedSeries],
        options: Mapping[str, Any],
        pipeline: Pipeline,
    ) -> None:
        self._test, self._members, self._options, self._pipeline = test, members, options, pipeline
        self.both = np.triu_indices(len(members), 1)
        self.statistic, self.pvalue = np.full((2, len(self.both[0])), np.nan)
        self.nobs = np.zeros(len(self.pvalue), np.int64)
        self.problems: dict[int, str] = {}
        self.notes: dict[int, tuple[str, ...]] = {}

    def through_kernel(self, numbers: Integers) -> None:
        from cvgen.engine.many_statistics import prepared_rows, trusted_statistics

        members = [one for one in map(self._members.__getitem__, numbers) if isinstance(one, Series)]
        if (spec := self._specification(members)) is None:
            return
        rows = prepared_rows(spec, np.array([one.values for one in members]))
        with np.errstate(invalid="ignore", divide="ignore"):
            sound = 1 - np.abs(np.corrcoef(np.diff(rows))) > _NEARLY_COLLINEAR
        within = np.argwhere(np.triu(sound, 1))
        y, x = numbers[within].T
        places = y * (2 * len(self._members) - y - 1) // 2 + x - y - 1
        size = max(16, _NUMBERS_AT_ONCE // (2 * spec.length) // 16 * 16)

        def compute(start: int) -> Floats:
            return trusted_statistics(spec, rows[within[start : start + size]])

        with ThreadPoolExecutor(available_cores()) as threads:
            statistics = np.concatenate([np.empty(0), *threads.map(compute, range(0, len(within), size))])
        trusted = ~np.isnan(statistics)
        done, statistics = places[trusted], statistics[trusted]
        if len(done):
            self.statistic[done], self.nobs[done] = statistics, spec.length
            self.pvalue[done] = self._pipeline.tabulated(spec).pvalue(statistics)
        for at, pair in (
            zip(done.tolist(), within[trusted], strict=True) if any(one.notes for one in members) else ()
        ):
            own = [members[member] for member in pair]
            self.notes[at] = tuple(merged([one.name or "" for one in own], [one.notes for one in own]))

    def _specification(self, members: Sequence[Series]) -> Specification | None:
        """None where these series are too short. A wrong option is refused once, for all."""
        first = members[0]
        fields: dict[str, Any] = vars(first) | {"values": np.array([first.values, members[1].values])}
        try:
            return specify_for(self._test, System(**fields), self._options)
        except SeriesError:
            return None

    def one_by_one(self) -> None:
        left = np.flatnonzero(np.isnan(self.pvalue)).tolist()
        refusals: list[InputError] = []
        with progress_bar("Screening", len(left), log=True) as advance:
            for at in left:
                try:
                    system = aligned([self._members[side[at]] for side in self.both])
                    result = self._pipeline.answer(self._test, system, self._options)
                except InputError as refusal:
                    self.problems[at] = str(refusal)
                    refusals += [refusal] * (not refusals)
                else:
                    self.statistic[at], self.pvalue[at], self.nobs[at] = (
                        result.statistic,
                        result.pvalue,
                        result.nobs,
                    )
                    self.notes[at] = caveats(result.notes)
                advance(1)
        alike = len(self.problems) == len(self.pvalue) and len(set(self.problems.values())) == 1
        if alike and not isinstance(refusals[0], SeriesError):
            raise refusals[0]

"""Everything that a report finds about one series."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from cvgen.core.series import Series
from cvgen.results.result import Break
from cvgen.workflows.report.dated_breaks import DatedBreaks, date_breaks
from cvgen.workflows.report.integration import Integration, examine_integration
from cvgen.workflows.report.regimes import (
    SPLIT_AS_GIVEN,
    BreakSearch,
    UnitRootPair,
    break_dates,
    examine_regimes,
    examine_whole_sample,
    search_for_breaks,
)
from cvgen.workflows.report.runs import Run, Tester, span_of
from cvgen.workflows.report.stationarity import Stationarity, examine_stationarity, points_to


class Entry(NamedTuple):
    """A run in its place: the part of the report, the stretch tested, and what that part concludes."""

    part: str
    series: Series
    run: Run
    conclusion: str | None
    search: BreakSearch | None = None
    caveats: tuple[str, ...] = ()

    @property
    def notes(self) -> tuple[str, ...]:
        return (str(self.run.reason),) if self.run.result is None else (*self.run.notes, *self.caveats)


@dataclass(frozen=True)
class Findings:
    """The series has a name, by its number if need be."""

    series: Series
    integration: Integration
    stationarity: Stationarity
    whole_sample: tuple[UnitRootPair, ...]
    searches: tuple[BreakSearch, ...]
    regimes: tuple[UnitRootPair, ...]
    dated: DatedBreaks

    @property
    def name(self) -> str:
        return self.series.display_name

    @property
    def breaks(self) -> list[Break]:
        """Where Chow-Yamamoto splits the sample."""
        label = self.series.label
        return [Break(label(date), label(date + 1)) for date in break_dates(self.searches)]

    @property
    def stationary_only_with_breaks(self) -> bool:
        """The order is found without breaks, which can pass for a unit root."""
        order, found = self.integration.order, self.dated.found
        return bool(order and order.order and found and found.unit_root_rejected and found.break_dates)

    def entries(self) -> Iterator[Entry]:
        """The order's tests come last, and only where no other part has them."""
        entries = list(self._papers_entries())
        yield from entries
        shown = {entry.run for entry in entries}
        for series, run in self.integration.steps.values():
            if run not in shown:
                yield Entry("order", series, run, points_to(run))

    def _papers_entries(self) -> Iterator[Entry]:
        for run in self.stationarity.runs:
            yield Entry("stationarity", self.series, run, points_to(run))
        for pair in self.whole_sample:
            yield from (Entry("whole_sample", pair.series, run, pair.verdict) for run in pair.runs)
        for search in self.searches:
            conclusion = "split" if search.split else "not split"
            yield Entry("break_searches", search.series, search.run, conclusion, search)
        caveats = (SPLIT_AS_GIVEN,) if self.breaks else ()
        for pair in self.regimes:
            yield from (
                Entry("regimes", pair.series, run, pair.verdict, caveats=caveats) for run in pair.runs
            )

    def to_dict(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "column": self.series.name,
            "transformations": list(self.series.transformations),
            **span_of(self.series),
            "notes": list(self.series.notes),
            "integration": self.integration.to_dict(),
            "stationarity": self.stationarity.to_dict(),
            "whole_sample": [pair.to_dict() for pair in self.whole_sample],
            "dated_breaks": self.dated.to_dict(),
            "break_searches": [search.to_dict() for search in self.searches],
            "breaks": [date._asdict() for date in self.breaks],
            "regimes": [pair.to_dict() for pair in self.regimes],
        }


def examine(series: Series, tester: Tester) -> Findings:
    stationarity, whole_sample = examine_stationarity(series, tester), examine_whole_sample(series, tester)
    integration = examine_integration(series, tester)
    dated = date_breaks(series, tester.settings, tester.backend)
    # Chow-Yamamoto comes last, since its kernel may still be compiling.
    searches = search_for_breaks(series, tester)
    regimes = examine_regimes(series, break_dates(searches), tester)
    return Findings(series, integration, stationarity, whole_sample, searches, regimes, dated)

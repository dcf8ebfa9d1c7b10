"""Whether a series changed and when: the answer, its picture, and the tests behind it."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from cvgen.core.date_ticks import date_ticks
from cvgen.core.notes import as_note
from cvgen.core.parsing import listed
from cvgen.core.plotting import check_target, new_axes, save
from cvgen.core.registry import TESTS
from cvgen.core.series import Series
from cvgen.core.text_tables import Table, figure, p_figure
from cvgen.families.breaks.sup_f.counting import OneMore
from cvgen.families.breaks.sup_f.regimes import COVERAGE, Dating, regime_table
from cvgen.results.exhibits.exports import Exhibited
from cvgen.results.exhibits.model import Exhibit, Fact
from cvgen.results.result import Result
from cvgen.version import VERSION
from cvgen.workflows.breaks.options import breaks_allowed_for

_WHAT_BREAKS = {"c": "mean", "ct": "trend"}
_INTERVALS = "Eo and Morley (2015), Quantitative Economics 6, 463-497."


@dataclass(frozen=True, kw_only=True, repr=False)
class Breaks(Dating, Exhibited):
    """The breaks in one series. Get one from `cvgen.breaks`.

    `break_dates` and their 95% `intervals` are in the series' own labels; `break_at` and `intervals_at` are
    the same as positions from 1. A date is the last of its regime. `fitted` is the `regimes`' trend.
    `tests` are the unit-root tests and then the test for any break; `sequential` are those that counted.
    """

    name: str | None
    options: Mapping[str, Any]
    # If so, Bai and Perron's tests decided; if not, Harvey, Leybourne and Taylor's.
    unit_root_rejected: bool
    tests: tuple[Result, ...]
    sequential: tuple[OneMore, ...]
    notes: tuple[str, ...]
    _series: Series = field(compare=False)

    @property
    def break_in(self) -> str:
        """What was tested for breaks: "mean", "trend" (its level and slope) or "slope"."""
        return _WHAT_BREAKS[self.options["trend"]] if self.unit_root_rejected else "slope"

    def conclusion(self) -> str:
        """In plain words, with the way that the search went."""
        level, count = f"{100 * self.options['alpha']:g}%", len(self.break_dates)
        dates = [
            f"{date.last_of_old} ({COVERAGE:.0%} interval {interval.earliest} to {interval.latest})"
            for date, interval in zip(self.break_dates, self.intervals, strict=True)
        ]
        found = f"No break in the {self.break_in} is found at {level}."
        if dates:
            number = "A break" if count == 1 else f"{count} breaks"
            found = f"{number} in the {self.break_in} at {level}, after {listed(dates, 'and')}."
        if self.unit_root_rejected:
            return (
                f"{found} A unit root is rejected with breaks allowed for, so Bai and Perron's tests apply."
            )
        return (
            f"{found} A unit root is not rejected with breaks allowed for, so shifts in level cannot be told "
            "from shocks, and only Harvey, Leybourne and Taylor's test for one change of slope applies."
        )

    def to_dict(self) -> dict[str, Any]:
        """In types that JSON can carry, with the series itself for a plot."""
        series = self._series
        return {
            "name": self.name,
            "nobs": len(series),
            "options": dict(self.options),
            "unit_root_rejected": self.unit_root_rejected,
            "break_in": self.break_in,
            "conclusion": self.conclusion(),
            **self._dating_as_json(),
            "first_at": series.skipped + 1,
            "labels": [series.label(at) for at in range(1, len(series) + 1)],
            "values": series.values.tolist(),
            "tests": [test.to_dict() | {"decision": test.decision(level)} for test, level in self._levels()],
            "sequential": [step._asdict() for step in self.sequential],
            "notes": list(map(str, self.notes)),
            "note_codes": [as_note(note).code for note in self.notes],
        }

    def plot(self, path: str | os.PathLike[str] | None = None) -> Any:
        """Draw the series, its regimes, and each break with its interval.

        Saves the figure if there is a `path`, and returns the matplotlib axes.
        """
        check_target(path)
        axes, series = new_axes(on_screen=path is None), self._series
        time, dates = np.arange(1, len(series) + 1), [date - series.skipped for date in self.break_at]
        axes.plot(time, series.values)
        for part in np.split(time, dates):
            axes.plot(part, np.take(self.fitted, part - 1), color="C1")
        for date, (earliest, latest) in zip(dates, self.intervals_at, strict=True):
            axes.axvline(date + 0.5, color="C3", linestyle="--")
            axes.axvspan(earliest - series.skipped, latest - series.skipped + 1, color="C3", alpha=0.15, lw=0)
        # Names and labels are the user's text, so a dollar sign is no formula.
        axes.set_title(self._title(), parse_math=False)
        axes.set_xticks(*zip(*date_ticks(series), strict=True), parse_math=False)
        if path is not None:
            save(axes.figure, path)
        return axes

    def _title(self) -> str:
        return f"Breaks in the {self.break_in}" + ("" if self.name is None else f": {self.name}")

    def _levels(self) -> list[tuple[Result, float]]:
        """Each test with its level. Two unit-root tests share theirs."""
        alpha, (*unit_roots, deciding) = self.options["alpha"], self.tests
        shares = len(breaks_allowed_for(self.options["max_breaks"], self.options["trim"]))
        return [*((test, alpha / shares) for test in unit_roots), (deciding, alpha)]

    def _tests_table(self) -> Table:
        lines = [(_label(test), test.statistic, test.pvalue, level) for test, level in self._levels()]
        lines += [
            (f"sup-F({step.breaks + 1} | {step.breaks})", step.statistic, step.pvalue, self.options["alpha"])
            for step in self.sequential
        ]
        nulls = ["a unit root"] * (len(self.tests) - 1) + [f"no break in the {self.break_in}"]
        nulls += [_counted(step.breaks) for step in self.sequential]
        rows = [
            [
                label,
                null,
                figure(statistic),
                p_figure(pvalue),
                f"{'not ' * (pvalue > level)}rejected at {100 * level:g}%",
            ]
            for (label, statistic, pvalue, level), null in zip(lines, nulls, strict=True)
        ]
        keys = ["test", "null", "statistic", "pvalue", "decision"]
        return Table(["test", "null", "statistic", "p", "decision"], rows, "Tests", keys=keys)

    def _exhibit(self) -> Exhibit:
        options = self.options
        search = f"up to {_counted(options['max_breaks'])}" if self.unit_root_rejected else "one slope change"
        facts = [
            Fact("Observations", str(len(self._series))),
            Fact("Trend", options["trend"]),
            Fact("Unit root", "rejected" if self.unit_root_rejected else "not rejected"),
            Fact("Search", f"{search}, trim {options['trim']:g}"),
            Fact("Nulls", f"fitted to the series, {options['replications']:,} draws, seed {options['seed']}"),
        ]
        references = [reference for test in self.tests for reference in TESTS[test.test].about.references]
        return Exhibit(
            title=self._title(),
            table=regime_table(self.regimes, self.intervals),
            facts=facts,
            further=[self._tests_table()],
            conclusion=self.conclusion(),
            notes=self.notes,
            method=self._method(),
            references=list(dict.fromkeys([*references, _INTERVALS])),
        )

    def _method(self) -> str:
        options = self.options
        then = "It is not rejected, so we test for a change of slope (Harvey, Leybourne and Taylor 2009)"
        if self.unit_root_rejected:
            then = (
                "It is rejected, so we test for breaks by UDmax and count them by the sequential tests of "
                f"Bai and Perron (1998, 2003), with up to {_counted(options['max_breaks'])}"
            )
        seasons = f", less fixed seasons of period {options['seasonal']}" * bool(options["seasonal"])
        return (
            f"We first test {self.name or 'the series'} (T = {len(self._series)}{seasons}) for a unit root "
            f"around a {_WHAT_BREAKS[options['trend']]} with least-squares breaks. {then}, at the "
            f"{100 * options['alpha']:g}% level and with a trim of {options['trim']:g}. Intervals for dates "
            "invert the likelihood ratio (Eo and Morley 2015). Each p-value is from "
            f"{options['replications']:,} wild-bootstrap samples of a model fitted under the null "
            f"(cvgen {VERSION}, seed {options['seed']})."
        )


def _counted(breaks: int) -> str:
    return f"{breaks} break{'s' * (breaks > 1)}"


def _label(test: Result) -> str:
    if test.test != "adf-breaks":
        return test.title
    return "ADF around 1 break" if test.breaks == 1 else f"ADF, up to {test.breaks} breaks"

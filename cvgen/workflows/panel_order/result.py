"""A panel's orders of integration: the tests on each variable, and what they add up to."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from cvgen.core.notes import Note, as_note, merged
from cvgen.core.parsing import listed
from cvgen.core.registry import TESTS
from cvgen.core.text_tables import Table, figure, p_figure
from cvgen.results import methods
from cvgen.results.exhibits.exports import Exhibited
from cvgen.results.exhibits.model import Exhibit, Fact
from cvgen.results.result import Result


class Listed(NamedTuple):
    label: str
    null: str
    # The detail that papers print, where that is not the statistic.
    printed: str | None = None


LISTED = {
    "cd": Listed("Pesaran CD", "independence"),
    "llc": Listed("Levin-Lin-Chu", "unit roots"),
    "breitung": Listed("Breitung", "unit roots"),
    "ips": Listed("IPS W", "unit roots", "w"),
    "cips": Listed("CIPS", "unit roots"),
    "hadri": Listed("Hadri", "stationarity"),
}
_ORDERS = {0: "I(0)", 1: "I(1)", None: "undecided"}


@dataclass(frozen=True, kw_only=True)
class VariableOrder:
    """One variable of a panel. `levels` and `differences` hold its tests by id, and `believed` names one.

    `order` is 0 if some units are shown to be stationary, 1 if only their differences are, or else None.
    """

    name: str
    units: int
    levels: Mapping[str, Result]
    differences: Mapping[str, Result]
    dependent: bool
    believed: str
    order: int | None
    reasons: tuple[str, ...]
    notes: tuple[str, ...]

    def conclusion(self) -> str:
        """In plain words."""
        return f"{self.name}: {_ORDERS[self.order]}. {' '.join(self.reasons)}"

    def to_dict(self) -> dict[str, Any]:
        """In types that JSON can carry."""
        tests = {
            where: {test: result.to_dict() for test, result in getattr(self, where).items()}
            for where in ("levels", "differences")
        }
        words = {"reasons": list(self.reasons), "notes": list(map(str, self.notes))}
        codes = [as_note(note).code for note in self.notes]
        return vars(self) | tests | words | {"note_codes": codes, "conclusion": self.conclusion()}


@dataclass(frozen=True, kw_only=True, repr=False)
class PanelOrder(Exhibited):
    """The tests on each variable of a panel, by name. Get one from `cvgen.panel_order`.

    `problems` says why any other variable has none, and `options` are as they were resolved.
    """

    variables: Mapping[str, VariableOrder]
    problems: Mapping[str, str]
    options: Mapping[str, Any]

    def __getitem__(self, name: str) -> VariableOrder:
        return self.variables[name]

    def conclusion(self) -> str:
        """In plain words. Each variable's own conclusion gives the reasons."""
        orders = [f"{name} is {_ORDERS[one.order]}" for name, one in self.variables.items()]
        return f"At {100 * self.options['alpha']:g}%: {listed(orders, 'and')}."

    def to_dict(self) -> dict[str, Any]:
        """In types that JSON can carry."""
        return {
            "options": dict(self.options),
            "variables": [variable.to_dict() for variable in self.variables.values()],
            "problems": dict(self.problems),
            "conclusion": self.conclusion(),
        }

    def _exhibit(self) -> Exhibit:
        variables = list(self.variables.values())
        untested = (
            Note("not-tested", f"{name}: not tested: {why}.", True) for name, why in self.problems.items()
        )
        run = [test for test in LISTED if any(test in one.levels for one in variables)]
        works = tuple(dict.fromkeys(work for test in run for work in TESTS[test].about.references))
        return Exhibit(
            title="Order of integration of a panel",
            table=self._table(),
            facts=self._facts(),
            conclusion=self.conclusion(),
            notes=(*untested, *merged(list(self.variables), [one.notes for one in variables])),
            method=(
                f"We test each variable in levels, with {methods.TREND_WORDS[self.options['trend']]}, and in "
                f"first differences, with a constant, by {listed([TESTS[test].title for test in run], 'and')}"
                f"{methods.cited(works)}. Lags are {self._lags()}. The p-values are from {self._null()}."
            ),
            references=works,
        )

    def _table(self) -> Table:
        rows = [
            [
                variable.name,
                entry.label,
                entry.null,
                *_cells(variable.levels.get(test), entry),
                *_cells(variable.differences.get(test), entry),
                _ORDERS[variable.order] * (test == variable.believed),
            ]
            for variable in self.variables.values()
            for test, entry in LISTED.items()
            if test in variable.levels or test in variable.differences
        ]
        return Table(
            ["variable", "test", "null", "levels", "p", "differences", "p", "believe"],
            rows,
            notes=[variable.conclusion() for variable in self.variables.values()],
            keys=[
                "variable",
                "test",
                "null",
                "statistic",
                "pvalue",
                "diff_statistic",
                "diff_pvalue",
                "believe",
            ],
        )

    def _facts(self) -> list[Fact]:
        counts = sorted({variable.units for variable in self.variables.values()})
        return [
            Fact("Units", " to ".join(map(str, dict.fromkeys([counts[0], counts[-1]])))),
            Fact("Trend", f"{self.options['trend']} in levels, c in differences"),
            Fact("Lags", f"{self._lags()}; CD is of the ADF residuals, and Hadri has a bandwidth of 0"),
            Fact("Level", f"{100 * self.options['alpha']:g}%"),
            Fact("p-values", self._null()),
        ]

    def _lags(self) -> str:
        lags, most = self.options["lags"], self.options.get("max_lags")
        if isinstance(lags, int):
            return f"{lags} in every unit"
        return f"chosen by {lags.upper()} in each unit" + f", up to {most}" * (most is not None)

    def _null(self) -> str:
        if self.options["errors"] != "fitted":
            return "simulations of each test on independent Gaussian units of these lengths"
        draws, seed = self.options["replications"], self.options["seed"]
        return f"{draws:,} wild-bootstrap draws from a null fitted to the panel (seed {seed})"


def _cells(result: Result | None, entry: Listed) -> list[str]:
    if result is None:
        return [figure(None), p_figure(None)]
    value = result.details[entry.printed] if entry.printed else result.statistic
    return [figure(value, ".3f"), p_figure(result.pvalue)]

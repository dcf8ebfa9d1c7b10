"""How many cointegrating relations there are: the answer, and the tests behind it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from cvgen.core.arrays import Floats
from cvgen.core.text import p_equals
from cvgen.core.text_tables import Table
from cvgen.results.printout import as_html, as_text
from cvgen.results.result import Result


@dataclass(frozen=True, kw_only=True, repr=False)
class Johansen:
    """Johansen's procedure on several series. Get one from `cvgen.johansen`.

    `trace[r]` and `max_eigenvalue[r]` test rank r, and `rank` is the first that the trace does not reject.
    `vectors` has a column for each relation, and a row for each of `terms`; its top is the identity matrix.
    `loadings` has a row for each series: how much of each relation's gap it makes up in a period.
    """

    names: tuple[str, ...]
    rank: int
    alpha: float
    trace: tuple[Result, ...]
    max_eigenvalue: tuple[Result, ...]
    eigenvalues: tuple[float, ...]
    terms: tuple[str, ...]
    vectors: Floats = field(compare=False)
    loadings: Floats = field(compare=False)
    notes: tuple[str, ...]

    def conclusion(self) -> str:
        """In plain words."""
        if self.rank == len(self.names):
            meaning = "every series seems stationary, so there is no cointegration to speak of"
        elif self.rank:
            meaning = f"the evidence is for {self.rank} cointegrating relation{'s' * (self.rank > 1)}"
        else:
            meaning = "the null of no cointegration is not rejected"
        return f"Rank {self.rank} at {100 * self.alpha:g}%: {meaning}."

    def relations(self) -> list[str]:
        """Each stationary combination, written out."""
        labels = [f" {name}" for name in self.terms]
        if len(self.terms) > len(self.names) and self.terms[-1] == "constant":
            labels[-1] = ""
        return [
            self.terms[at]
            + "".join(
                f" {'-' if value < 0 else '+'} {abs(value):.4g}{label}"
                for value, label in zip(vector[self.rank :], labels[self.rank :], strict=True)
            )
            for at, vector in enumerate(self.vectors.T)
        ]

    def to_dict(self) -> dict[str, Any]:
        """In types that JSON can carry. Each test's decision is at `alpha`."""
        tests = {
            name: [
                result.to_dict() | {"decision": result.decision(self.alpha)} for result in getattr(self, name)
            ]
            for name in ("trace", "max_eigenvalue")
        }
        lists = {name: list(getattr(self, name)) for name in ("names", "eigenvalues", "terms", "notes")}
        matrices = {"vectors": self.vectors.tolist(), "loadings": self.loadings.tolist()}
        return (
            vars(self)
            | tests
            | lists
            | matrices
            | {"relations": self.relations(), "conclusion": self.conclusion()}
        )

    def _table(self) -> Table:
        rows = [
            [str(rank), f"{eigenvalue:.4f}", *(cell for test in tests for cell in _figures(test))]
            for rank, (eigenvalue, *tests) in enumerate(
                zip(self.eigenvalues, self.trace, self.max_eigenvalue, strict=True)
            )
        ]
        header = ["rank", "eigenvalue", "trace", "p", "max eigenvalue", "p"]
        return Table(header, rows, self._heading(), [self.conclusion(), *self.relations(), *self.notes])

    def __repr__(self) -> str:
        return as_text(self._heading(), self._rows(), self.conclusion(), self.notes)

    def _repr_html_(self) -> str:
        return as_html(self._heading(), self._rows(), self.conclusion(), self.notes)

    def _heading(self) -> str:
        first = self.trace[0]
        options = (
            f"case {first.options['case']}, lags {first.lags}, T = {first.nobs}, errors = {first.errors}"
        )
        return f"Johansen ({options}): {', '.join(self.names)}"

    def _rows(self) -> list[tuple[str, str]]:
        rows = [
            (
                f"Rank {rank}",
                "trace {:>9}, {}; max eigenvalue {:>9}, {}".format(*_figures(trace), *_figures(largest)),
            )
            for rank, (trace, largest) in enumerate(zip(self.trace, self.max_eigenvalue, strict=True))
        ]
        return rows + [("Relation", text) for text in self.relations() if self.rank < len(self.names)]


def _figures(result: Result) -> tuple[str, str]:
    return f"{result.statistic:.3f}", p_equals(result.pvalue)

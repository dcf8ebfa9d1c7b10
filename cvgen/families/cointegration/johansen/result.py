"""How many cointegrating relations there are: the answer, and the tests behind it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

from cvgen.core.arrays import Floats
from cvgen.core.notes import as_note
from cvgen.core.parsing import listed
from cvgen.core.registry import ROUTINES
from cvgen.core.text_tables import Table, figure, p_figure
from cvgen.results import methods
from cvgen.results.exhibits.exports import Exhibited
from cvgen.results.exhibits.model import Exhibit, Fact
from cvgen.results.result import Result

# These differ from rank to rank, or are said better.
_NOT_SHARED = ("Rank", "Variables", "Drift", "Fitted null")


@dataclass(frozen=True, kw_only=True, repr=False)
class Johansen(Exhibited):
    """Johansen's procedure on several series. Get one from `cvgen.johansen`.

    `trace[r]` and `max_eigenvalue[r]` test rank r, and `rank` is the first that the trace does not reject.
    `vectors` has a column for each relation, and a row for each of `terms`; its top is the identity matrix.
    `loadings` has a row for each series: how much of each relation's gap it makes up in a period.
    Both are at the rank found, unless the option `rank` chose another.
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
    # How the null treats the common trends' drift, in cases 3 and 5.
    drift: str | None = None

    def conclusion(self) -> str:
        """In plain words."""
        if len(self.names) == 1 and "weakly_exogenous" not in self.trace[0].options:
            meaning = (
                "the series is stationary around its breaks" if self.rank else "a unit root is not rejected"
            )
        elif self.rank == len(self.names) and "weakly_exogenous" not in self.trace[0].options:
            meaning = "every series seems stationary, so there is no cointegration to speak of"
        elif self.rank:
            meaning = f"the evidence is for {self.rank} cointegrating relation{'s' * (self.rank > 1)}"
        else:
            meaning = "the null of no cointegration is not rejected"
        return f"Rank {self.rank} at {100 * self.alpha:g}%: {meaning}."

    def relations(self) -> list[str]:
        """Each stationary combination, written out."""
        count = self.vectors.shape[1]
        labels = [
            f" {name}" * (name != "constant" or at < len(self.names)) for at, name in enumerate(self.terms)
        ]
        return [
            self.terms[at]
            + "".join(
                f" {'-' if value < 0 else '+'} {abs(value):.4g}{label}"
                for value, label in zip(vector[count:], labels[count:], strict=True)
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
        words = {
            "relations": self.relations(),
            "conclusion": self.conclusion(),
            "note_codes": [as_note(note).code for note in self.notes],
        }
        return vars(self) | tests | lists | matrices | words

    def _exhibit(self) -> Exhibit:
        first, about = self.trace[0], ROUTINES["johansen"].about
        rows = [row for row in first._rows() if row[0] not in _NOT_SHARED]
        if first.errors == "fitted":
            rows.insert(-1, ("Fitted null", "the error-correction model, estimated at each rank in turn"))
        if self.drift:
            rows.insert(-1, ("Drift in the null", self.drift))
        references = [*about.references[: 1 + (first.errors == "fitted")]]
        references += [work for option, work in FURTHER_WORKS.items() if option in first.options]
        terms = methods.with_clause(replace(first, options=_shared_options(first))._choices_in_prose())
        model = first.error_model and "the error-correction model at the rank tested"
        return Exhibit(
            title=f"Johansen's cointegrating rank: {', '.join(self.names)}",
            table=self._table(),
            facts=[Fact(*row) for row in rows],
            further=self._estimates(),
            conclusion=self.conclusion(),
            notes=self.notes,
            method=f"We test the cointegrating rank of {listed(self.names, 'and')} (T = {first.nobs}) by the "
            f"trace and the maximum eigenvalue{methods.cited(references)}{terms}. "
            + methods.null_in_prose(first.null, model, searched=bool(first.max_lags)),
            references=references,
        )

    def _table(self) -> Table:
        level = f"{100 * self.alpha:g}% value"
        rows = [
            [figure(rank, "d"), figure(eigenvalue), *self._figures(trace), *self._figures(largest)]
            for rank, (eigenvalue, trace, largest) in enumerate(
                zip(self.eigenvalues, self.trace, self.max_eigenvalue, strict=True)
            )
        ]
        header = ["rank", "eigenvalue", "trace", level, "p", "max eigenvalue", level, "p"]
        tests = ("trace", "max_eigenvalue")
        keys = [
            "rank",
            "eigenvalue",
            *(test + part for test in tests for part in ("", "_critical", "_pvalue")),
        ]
        return Table(header, rows, keys=keys)

    def _figures(self, result: Result) -> list[str]:
        critical = result.null.critical_value(self.alpha)
        return [figure(result.statistic, ".3f"), figure(critical, ".3f"), p_figure(result.pvalue)]

    def _estimates(self) -> list[Table]:
        """At full rank, with nothing else in the relations, they would say only that each series is one."""
        count = self.vectors.shape[1]
        if count in (0, len(self.terms)):
            return []
        header = [f"relation {at}" for at in range(1, count + 1)]
        return [
            Table(
                [heading, *header],
                [
                    [name, *(figure(value, ".5g") for value in row)]
                    for name, row in zip(names, values, strict=True)
                ],
                f"{title} at rank {count}",
            )
            for title, heading, names, values in (
                ("Normalised vectors", "term", self.terms, self.vectors),
                ("Loadings", "change in", self.names, self.loadings),
            )
        ]


FURTHER_WORKS = {
    "break_at": "Johansen, Mosconi and Nielsen (2000), Econometrics Journal 3, 216-249.",
    "weakly_exogenous": "Harbo, Johansen, Nielsen and Rahbek (1998), Journal of Business and Economic "
    "Statistics 16, 388-399.",
}


def _shared_options(result: Result) -> dict[str, Any]:
    return {name: value for name, value in result.options.items() if name not in ("rank", "drift")}

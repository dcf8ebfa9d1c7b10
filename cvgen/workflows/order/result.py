"""How often a series must be differenced: the answer, and the tests behind it."""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from typing import Any

from cvgen.core.notes import as_note
from cvgen.core.parsing import listed
from cvgen.core.registry import TESTS
from cvgen.core.text import p_equals
from cvgen.core.text_tables import Figure, Table, figure, p_figure
from cvgen.results.exhibits.exports import Exhibited
from cvgen.results.exhibits.model import Exhibit, Fact
from cvgen.results.methods import TREND_WORDS, cited
from cvgen.results.result import Result
from cvgen.version import VERSION
from cvgen.workflows.order.doubts import odds_in_words
from cvgen.workflows.order.rule import Question

_TIMES = {1: "once", 2: "twice"}
_FORMS = {0: "levels", 1: "first differences", 2: "second differences"}
_STATIONARY_AROUND = {"n": "zero", "c": "a constant", "ct": "a linear trend", "ctt": "a quadratic trend"}
_DOWNWARD = "Dickey and Pantula (1987), Journal of Business and Economic Statistics 5, 455-461."


@dataclass(frozen=True, kw_only=True, repr=False)
class Order(Exhibited):
    """The order of integration of one series. Get one from `cvgen.order`.

    `plausible` holds the orders that the sample leaves open, `order` among them. `evidence` are the tests
    that decided, and `steps` are ADF's down to the first unit root that it does not reject; both start with
    the most differenced series. `checks` are KPSS tests of the conclusion. `doubts` are the notes that give a
    reason to doubt it. With seasons, `seasonal` is their period, and `seasonal_roots` says whether `hegy`
    leaves their unit roots unrejected.
    """

    name: str | None
    order: int
    plausible: tuple[int, ...] = ()
    max_order: int
    alpha: float
    trend: str
    test: str = "adf"
    evidence: tuple[Result, ...] = ()
    steps: tuple[Result, ...]
    checks: tuple[Result, ...]
    doubts: tuple[str, ...]
    notes: tuple[str, ...]
    seasonal: int | None = None
    seasonal_roots: bool = False
    hegy: Result | None = None
    _questions: tuple[Question, ...] = field(default=(), compare=False)
    _span: str = ""

    @property
    def weak(self) -> bool:
        """Whether there is any doubt."""
        return bool(self.doubts)

    @property
    def log_odds(self) -> dict[int, float]:
        """By the number of differences: the logarithm of the odds that the series is then stationary."""
        return {one.differences: one.log_odds for one in self._questions if one.log_odds is not None}

    @property
    def label(self) -> str:
        """For a table: I(1); I(1)? with a doubt; or I(0) or I(1) where the sample cannot tell."""
        return self._open_orders() if len(self.plausible) > 1 else f"I({self.order}){'?' * self.weak}"

    def conclusion(self) -> str:
        """In plain words."""
        advice = self._seasonal_advice() if self.seasonal_roots else self._advice()
        if self.seasonal and not self.seasonal_roots:
            advice += f"; allow for seasons of period {self.seasonal} with dummies"
        return f"I({self.order}) at {100 * self.alpha:g}%{', on weak evidence' * self.weak}: {advice}."

    def to_dict(self) -> dict[str, Any]:
        """In types that JSON can carry. Each test's decision is at `alpha`."""
        plain = {member.name: getattr(self, member.name) for member in fields(self) if member.name[0] != "_"}
        tests = {
            name: [result.to_dict() | {"decision": result.decision(self.alpha)} for result in plain[name]]
            for name in ("evidence", "steps", "checks")
        }
        return (plain | tests) | {
            "plausible": list(self.plausible),
            "log_odds": {str(differences): value for differences, value in self.log_odds.items()},
            "doubts": list(map(str, self.doubts)),
            "notes": list(map(str, self.notes)),
            "note_codes": [as_note(note).code for note in self.notes],
            "conclusion": self.conclusion(),
            "weak": self.weak,
            "hegy": self.hegy and self.hegy.to_dict(),
        }

    def _advice(self) -> str:
        if len(self.plausible) > 1:
            forms = listed(
                [f"in {_FORMS.get(one, f'differences of order {one}')}" for one in self.plausible], "and"
            )
            return f"{self._cannot_tell()}, so check that your results hold {forms}"
        if self.order == 0:
            return f"stationary around {_STATIONARY_AROUND[self.trend]}, so it needs no differencing"
        return f"difference it {_TIMES.get(self.order, f'{self.order} times')}"

    def _seasonal_advice(self) -> str:
        """A seasonal difference removes one unit root at frequency zero too."""
        advice = f"its seasons wander, so take a seasonal difference over {self.seasonal} periods"
        further = {max(one - 1, 0) for one in self.plausible or [self.order]}
        if len(further) > 1:
            return f"{advice}; {self._cannot_tell()}, and so whether a first difference is wanted as well"
        if further == {0}:
            unsure = f"{self._cannot_tell()}, but either way " * (len(self.plausible) > 1)
            return f"{advice}; {unsure}that includes a first difference, so none is wanted as well"
        count = further.pop()
        return f"{advice}, and {'a first difference' if count == 1 else f'{count} first differences'} as well"

    def _cannot_tell(self) -> str:
        return f"the sample cannot tell whether it is {self._open_orders()}"

    def _open_orders(self) -> str:
        return listed([f"I({one})" for one in self.plausible], "or")

    def _seasons(self) -> str | None:
        return (
            f"{self.seasonal}, {'wandering' if self.seasonal_roots else 'fixed'}" if self.seasonal else None
        )

    def _exhibit(self) -> Exhibit:
        verdict = [figure(self.order, "d"), self._open_orders(), Figure("yes" * self.weak, self.weak)]
        table = Table(["order", "plausible", "weak", "seasons"], [[*verdict, self._seasons() or ""]])
        facts = [Fact("Observations", self._span), Fact("Trend", f"{self.trend}: {TREND_WORDS[self.trend]}")]
        facts += [Fact(f"Is {one.test.name} stationary?", self._answer(one), True) for one in self._questions]
        results = [
            *(one.test for one in self._questions),
            *self.steps,
            *self.checks,
            *filter(None, [self.hegy]),
        ]
        cited_works = (work for result in results for work in TESTS[result.test].about.references)
        return Exhibit(
            title="Order of integration" + ("" if self.name is None else f": {self.name}"),
            table=table,
            facts=facts,
            further=[self._tests_table()],
            conclusion=self.conclusion(),
            notes=self.notes,
            method=self._method(),
            references=list(dict.fromkeys([_DOWNWARD, *cited_works])),
        )

    def _answer(self, question: Question) -> str:
        word = "Cannot tell" if question.open else "Yes" if question.stationary else "No"
        pvalue = question.test.pvalue
        test = f"a unit root is {'rejected' if pvalue <= self.alpha else 'not rejected'} ({p_equals(pvalue)})"
        odds = "" if question.log_odds is None else f"; odds {odds_in_words(question.log_odds)}"
        return f"{word}: {test}{odds}"

    def _tests_table(self) -> Table:
        results = {
            (one.test, one.name): one
            for one in (*(q.test for q in self._questions), *self.steps, *self.checks)
        }
        rows = [
            [
                result.test.upper(),
                str(result.name),
                str(result.trend),
                figure(result.statistic, ".3f"),
                p_figure(result.pvalue),
                f"{'stationarity' if result.test == 'kpss' else 'unit root'} "
                f"{'rejected' if result.pvalue <= self.alpha else 'not rejected'}",
            ]
            for result in results.values()
        ]
        return Table(["test", "on", "trend", "statistic", "p", f"at {100 * self.alpha:g}%"], rows)

    def _method(self) -> str:
        names = {
            f"the {one.title} test{cited(TESTS[one.test].about.references)}": None for one in self.evidence
        }
        text = (
            f"We test {self.name or 'the series'} for unit roots from order {self.max_order} downward"
            f"{cited([_DOWNWARD])}, at the {100 * self.alpha:g}% level, by {listed(list(names), 'and')}, "
            f"with {TREND_WORDS[self.trend]} in the levels"
        )
        text += f" and dummies for seasons of period {self.seasonal}." if self.seasonal else "."
        if self.log_odds:
            text += (
                " Differences also count as stationary where the Bayes factor of stationary ARMA models"
                " against integrated ones exceeds one."
            )
        adf = self.steps[0]
        null = "Gaussian errors" if adf.errors == "gaussian" else f"a wild bootstrap with seed {adf.seed}"
        return f"{text} The p-values of ADF and KPSS are from {null} (cvgen {VERSION})."

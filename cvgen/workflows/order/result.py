"""How often a series must be differenced: the answer, and the tests behind it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from cvgen.core.text import p_equals
from cvgen.results.printout import as_html, as_text
from cvgen.results.result import Result

_TIMES = {1: "once", 2: "twice"}
_STATIONARY_AROUND = {"n": "zero", "c": "a constant", "ct": "a linear trend", "ctt": "a quadratic trend"}


@dataclass(frozen=True, kw_only=True, repr=False)
class Order:
    """The order of integration of one series. Get one from `cvgen.order`.

    `steps` are the ADF tests that decided it, from the most differenced series down. `checks` are KPSS
    tests of the same conclusion. `doubts` are the notes that give a reason to doubt it. With seasons,
    `seasonal` is their period, and `seasonal_roots` says whether `hegy` leaves their unit roots unrejected.
    """

    name: str | None
    order: int
    max_order: int
    alpha: float
    trend: str
    steps: tuple[Result, ...]
    checks: tuple[Result, ...]
    doubts: tuple[str, ...]
    notes: tuple[str, ...]
    seasonal: int | None = None
    seasonal_roots: bool = False
    hegy: Result | None = None

    @property
    def weak(self) -> bool:
        """Whether there is any doubt."""
        return bool(self.doubts)

    def conclusion(self) -> str:
        """In plain words."""
        if self.order == 0:
            advice = f"stationary around {_STATIONARY_AROUND[self.trend]}, so it needs no differencing"
        else:
            advice = f"difference it {_TIMES.get(self.order, f'{self.order} times')}"
        if self.seasonal_roots:
            ordinary = f", and {self.order - 1} ordinary" * (self.order > 1)
            advice = (
                f"its seasons wander, so take a seasonal difference over {self.seasonal} periods{ordinary}"
            )
        elif self.seasonal:
            advice += f"; allow for seasons of period {self.seasonal} with dummies"
        return f"I({self.order}) at {100 * self.alpha:g}%{', on weak evidence' * self.weak}: {advice}."

    def to_dict(self) -> dict[str, Any]:
        """In types that JSON can carry. Each test's decision is at `alpha`."""
        tests = {
            name: [result.to_dict() | {"decision": result.decision(self.alpha)} for result in results]
            for name, results in (("steps", self.steps), ("checks", self.checks))
        }
        words = {"doubts": list(self.doubts), "notes": list(self.notes), "conclusion": self.conclusion()}
        return vars(self) | tests | words | {"weak": self.weak, "hegy": self.hegy and self.hegy.to_dict()}

    def __repr__(self) -> str:
        return as_text(self._heading(), self._rows(), self.conclusion(), self.notes)

    def _repr_html_(self) -> str:
        return as_html(self._heading(), self._rows(), self.conclusion(), self.notes)

    def _heading(self) -> str:
        return "Order of integration" + ("" if self.name is None else f": {self.name}")

    def _rows(self) -> list[tuple[str, str]]:
        rows = []
        for results, test, null in ((self.steps, "ADF", "unit root"), (self.checks, "KPSS", "stationarity")):
            for result in results:
                verdict = "rejected" if result.pvalue <= self.alpha else "not rejected"
                figures = f"{result.statistic:7.3f}, {p_equals(result.pvalue)}"
                rows.append((f"{test} ({result.trend}) on {result.name}", f"{figures}: {null} {verdict}"))
        return rows

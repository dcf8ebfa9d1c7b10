"""One test on one stretch of a series: its result, or the reason that there is none."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from cvgen.core.errors import InputError
from cvgen.core.series import Series
from cvgen.inference.analysis import analyse
from cvgen.inference.backends import Backend
from cvgen.inference.result import Result
from cvgen.reporting.options import Settings

NOT_RUN, WITHHELD = "not run", "withheld"


@dataclass(frozen=True)
class Run:
    """`label` is the test's short name in tables. Without a result, `absence` and `reason` say why."""

    test: str
    label: str
    alpha: float
    result: Result | None = None
    absence: str = NOT_RUN
    reason: str | None = None

    @property
    def rejected(self) -> bool | None:
        return None if self.result is None else self.result.pvalue <= self.alpha

    @property
    def status(self) -> str:
        return self.absence if self.result is None else "rejected" if self.rejected else "not rejected"

    def to_dict(self) -> dict[str, Any]:
        result = self.result and self.result.to_dict() | {"decision": self.result.decision(self.alpha)}
        return {
            "test": self.test,
            "label": self.label,
            "status": self.status,
            "reason": self.reason,
            "result": result,
        }


@dataclass(frozen=True)
class Tester:
    settings: Settings
    backend: Backend

    def run(self, test: str, label: str, series: Series, **options: Any) -> Run:
        try:
            # The series' own notes are shown once, not under every test.
            result = analyse(test, replace(series, notes=()), options, self.backend)
        except InputError as refusal:
            return self.skip(test, label, str(refusal))
        return Run(test, label, self.settings.alpha, result)

    def skip(self, test: str, label: str, reason: str, absence: str = NOT_RUN) -> Run:
        return Run(test, label, self.settings.alpha, absence=absence, reason=reason)


def span_of(series: Series) -> dict[str, Any]:
    """Where a stretch lies, in the user's own labels."""
    return {"first": series.label(1), "last": series.label(len(series)), "nobs": len(series)}


def describe_span(series: Series) -> str:
    return f"{series.label(1)} to {series.label(len(series))}"

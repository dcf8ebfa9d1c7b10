"""One test on one stretch of a series: its result, or the reason that there is none."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from cvgen.core.errors import InputError
from cvgen.core.notes import caveats
from cvgen.core.null_options import DEFAULT_SEED
from cvgen.core.series import Series
from cvgen.engine.pipeline import Pipeline, specify_for
from cvgen.families.runner import Options
from cvgen.nulls.backends import Backend
from cvgen.nulls.sources import FittedNulls, GaussianNulls, NullSource
from cvgen.results.result import Result
from cvgen.results.trial import Trial
from cvgen.workflows.report.costs import draws_for
from cvgen.workflows.report.options import Settings

NOT_RUN, WITHHELD = "not run", "withheld"
# Two tests take the largest of several F statistics, so each is shown under what it tests.
_TITLES = {"fourier-kpss-f": "Fourier F"}
# What a fitted null changes in a result.
_FITTED_FIELDS = (
    "pvalue",
    "pvalue_se",
    "critical_values",
    "error_model",
    "replications",
    "seed",
    "notes",
    "pvalue_i0",
)


@dataclass(frozen=True, eq=False)
class Run:
    """`result` is by the tables, and `fitted` by the fitted null. `reason` says why either is missing."""

    test: str
    label: str
    alpha: float
    result: Result | None = None
    absence: str = NOT_RUN
    reason: str | None = None
    fitted: Result | None = None

    @property
    def title(self) -> str:
        return _TITLES.get(self.test, self.label)

    @property
    def deciding(self) -> Result | None:
        return self.fitted or self.result

    @property
    def rejected(self) -> bool | None:
        return None if self.deciding is None else self.deciding.pvalue <= self.alpha

    @property
    def status(self) -> str:
        return self.absence if self.result is None else "rejected" if self.rejected else "not rejected"

    @property
    def notes(self) -> tuple[str, ...]:
        if self.deciding is None:
            return (f"{self.status}, because {self.reason}.",)
        unfitted = [f"judged by the tables, because {self.reason}."] if self.reason else []
        return (*unfitted, *caveats(self.deciding.notes))

    def to_dict(self) -> dict[str, Any]:
        result, fitted = (
            each and each.to_dict() | {"decision": each.decision(self.alpha)}
            for each in (self.result, self.fitted)
        )
        return {
            "test": self.test,
            "label": self.label,
            "status": self.status,
            "reason": self.reason,
            "result": result,
            "fitted": fitted and {name: fitted[name] for name in (*_FITTED_FIELDS, "decision")},
        }


@dataclass(frozen=True)
class Tester:
    """For one series and its parts. A test that two sections want is run once."""

    settings: Settings
    backend: Backend
    _done: dict[Hashable, Run] = field(default_factory=dict)

    def run(self, test: str, label: str, series: Series, **options: Any) -> Run:
        try:
            spec = specify_for(test, series, options)
            if (key := (spec, series.skipped, series.transformations)) not in self._done:
                # The series' own notes are shown once, not under every test.
                judged_by = partial(self._answer, test, replace(series, notes=()), options, {})
                run = Run(test, label, self.settings.alpha, judged_by(GaussianNulls(self.backend)))
                self._done[key] = self._with_fitted(run, judged_by, draws_for(spec, self.settings))
        except InputError as refusal:
            return self.skip(test, label, str(refusal))
        return self._done[key]

    def skip(self, test: str, label: str, reason: str, absence: str = NOT_RUN) -> Run:
        return Run(test, label, self.settings.alpha, absence=absence, reason=reason)

    @staticmethod
    def _answer(
        test: str, series: Series, options: Options, trials: dict[Hashable, Trial], nulls: NullSource
    ) -> Any:
        return Pipeline(nulls, companions=False, declares_work=False, trials=trials).answer(
            test, series, options
        )

    def _with_fitted(self, run: Run, judged_by: Callable[[NullSource], Result], draws: int) -> Run:
        if self.settings.errors != "fitted":
            return run
        seed = DEFAULT_SEED if self.settings.seed is None else self.settings.seed
        try:
            fitted = judged_by(FittedNulls(self.backend, seed, draws))
            fitted.decision(run.alpha)  # refuses a level that the draws cannot reach
        except InputError as refusal:
            return replace(run, reason=str(refusal))
        return replace(run, fitted=fitted)


def span_of(series: Series) -> dict[str, Any]:
    """Where a stretch lies, in the user's own labels."""
    return {"first": series.label(1), "last": series.label(len(series)), "nobs": len(series)}


def describe_span(series: Series) -> str:
    return f"{series.label(1)} to {series.label(len(series))}"

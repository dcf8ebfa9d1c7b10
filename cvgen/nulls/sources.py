"""Where a statistic's null comes from. A source sees the specification and the data."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Protocol

from cvgen.core.notes import Note
from cvgen.core.null_options import Errors
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.families.draws import default_replications, fitted_seconds
from cvgen.families.validation import as_tabulated, without_searches
from cvgen.nulls.backends import Backend
from cvgen.nulls.checks.doubts import doubts, opposite_tail
from cvgen.nulls.fitted.null import FittedNull, beside_tables, fitted_nulls
from cvgen.results.distribution import DEFAULT_LEVELS, Distribution
from cvgen.results.trial import Judgement, Trial


class NullSource(Protocol):
    @property
    def backend(self) -> Backend: ...

    @property
    def errors(self) -> Errors: ...

    def judge(self, trials: Sequence[Trial]) -> list[Judgement]:
        """The trials share their data, their kernel and their null process."""

    def seconds(self, spec: Specification) -> float:
        """An estimate for the draws that judging will make, on one core."""


@dataclass(frozen=True)
class GaussianNulls:
    """The tables, embedded or on a server. With `only_pvalues` the data are not examined."""

    backend: Backend
    only_pvalues: bool = False
    errors: Errors = "gaussian"

    def judge(self, trials: Sequence[Trial]) -> list[Judgement]:
        return [self._judge(trial) for trial in trials]

    def seconds(self, spec: Specification) -> float:
        return 0.0

    def _judge(self, trial: Trial) -> Judgement:
        spec, outcome = trial.spec, trial.outcome
        null = self.backend.distribution(as_tabulated(spec, outcome))
        pvalue, version = null.pvalue(outcome.statistic), null.table_version
        bare = Judgement(
            null=null, errors="gaussian", pvalue_gaussian=pvalue, pvalue_fixed=None, table_version=version
        )
        if self.only_pvalues:
            return bare
        doubted = doubts(trial.values, spec, outcome)
        return replace(
            bare,
            pvalue_fixed=self.backend.distribution(without_searches(spec, outcome)).pvalue(outcome.statistic),
            doubtful=bool(doubted),
            notes=(*doubted, *opposite_tail(spec, pvalue), *_rough(null, pvalue)),
        )


def _rough(null: Distribution, pvalue: float) -> list[str]:
    """A note where a simulation was cut short, and that could change a decision at a usual level."""
    error = (max(pvalue, 0.01) * (1 - pvalue) / null.replications) ** 0.5
    close = any(abs(pvalue - level) < 3 * error for level in DEFAULT_LEVELS)
    note = Note(
        "few-replications",
        f"To save time the null has only {null.replications:,} replications, "
        "and p is within its error of a usual level.",
    )
    return [note] * (
        close and null.source == "simulation" and null.replications < TESTS[null.test].replications
    )


@dataclass(frozen=True)
class FittedNulls:
    """A bootstrap from a model of the series' own errors. The tables are quoted where they are ready."""

    backend: Backend
    seed: int
    replications: int | None = None
    errors: Errors = "fitted"

    def seconds(self, spec: Specification) -> float:
        return fitted_seconds(spec, self.replications or default_replications(spec))

    def judge(self, trials: Sequence[Trial]) -> list[Judgement]:
        first, outcomes = trials[0], {trial.spec: trial.outcome for trial in trials}
        effort = self.backend.effort(first.spec, self.seconds(first.spec))._asdict()
        nulls = fitted_nulls(
            first.values, outcomes, self.replications, self.seed, dates=first.dates, **effort
        )
        pairs = zip(trials, nulls, strict=True)
        return [self._judgement(trial, fitted, effort["workers"]) for trial, fitted in pairs]

    def _judgement(self, trial: Trial, fitted: FittedNull, workers: int | None) -> Judgement:
        spec, outcome, statistic = trial.spec, trial.outcome, trial.outcome.statistic
        tabulated, fixed = (
            self.backend.ready(view(spec, outcome)) for view in (as_tabulated, without_searches)
        )
        pvalue = fitted.distribution.pvalue(statistic)
        gaussian = tabulated.pvalue(statistic) if tabulated else None
        # An explosive series can pass its growth on to the fitted errors, so the tables have a say too.
        notes = (*fitted.notes, *opposite_tail(spec, max(pvalue, gaussian or 0)))
        if tabulated and trial.dates is None:  # a panel's unit is not the test that was asked for
            notes += beside_tables(fitted, trial, tabulated, workers)
        return Judgement(
            null=fitted.distribution,
            errors="fitted",
            pvalue_gaussian=gaussian,
            pvalue_fixed=fixed.pvalue(statistic) if fixed else None,
            table_version=next((null.table_version for null in (tabulated, fixed) if null), ""),
            error_model=fitted.error_model,
            draws=fitted.draws[0],
            source=fitted.sources[0],
            notes=notes,
        )


def source_for(null_options: Mapping[str, Any], backend: Backend) -> NullSource:
    """From `split_null_options`."""
    if null_options["errors"] == "gaussian":
        return GaussianNulls(backend)
    return FittedNulls(backend, null_options["seed"], null_options.get("replications"))

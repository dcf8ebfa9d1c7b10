"""Where a statistic's null comes from. A source sees the specification and the data."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Protocol

from cvgen.core.arrays import Floats, Integers
from cvgen.core.definition import Outcome
from cvgen.core.specification import Specification
from cvgen.families.registry import TESTS
from cvgen.families.validation import revised
from cvgen.inference.backends import Backend
from cvgen.inference.doubts import doubts, opposite_tail
from cvgen.inference.fitted import FittedNull, default_replications, fitted_null, fitted_seconds
from cvgen.inference.null_options import Errors
from cvgen.tables.distribution import DEFAULT_LEVELS, Distribution


@dataclass(frozen=True, eq=False)
class Trial:
    """A test as it was run on a series, and what came out."""

    values: Floats
    spec: Specification
    outcome: Outcome
    names: tuple[str, ...] = ()  # of several series
    dates: Integers | None = None  # of a panel's unit, as places in the panel's calendar

    @property
    def tabulated_as(self) -> Specification:
        """The procedure whose Gaussian null gives the p-value."""
        return self._at_chosen_frequency if TESTS[self.spec.test].conditions_on_frequency else self.spec

    @property
    def without_searches(self) -> Specification:
        """The conventional view, in which the chosen lags and frequency were given."""
        spec, lags = self._at_chosen_frequency, self.outcome.lags
        # An automatic bandwidth can end where no fixed one may be, and a panel's lags differ by unit.
        return spec if spec.is_panel or TESTS[spec.test].freedom(spec, lags) < 1 else revised(spec, lags=lags)

    @property
    def _at_chosen_frequency(self) -> Specification:
        return revised(self.spec, frequency=self.outcome.frequency)


@dataclass(frozen=True, kw_only=True)
class Judgement:
    """The null that decides, and what is to be said beside it."""

    null: Distribution
    errors: Errors
    pvalue_gaussian: float | None
    pvalue_fixed: float | None
    table_version: str
    error_model: str | None = None
    doubtful: bool | None = None
    notes: tuple[str, ...] = ()
    fitted: FittedNull | None = None


class NullSource(Protocol):
    def judge(self, trial: Trial) -> Judgement: ...


@dataclass(frozen=True)
class GaussianNulls:
    """The tables, embedded or on a server."""

    backend: Backend

    def judge(self, trial: Trial) -> Judgement:
        null, statistic = self.backend.distribution(trial.tabulated_as), trial.outcome.statistic
        pvalue, doubted = null.pvalue(statistic), doubts(trial.values, trial.spec, trial.outcome)
        return Judgement(
            null=null,
            errors="gaussian",
            pvalue_gaussian=pvalue,
            pvalue_fixed=self.backend.distribution(trial.without_searches).pvalue(statistic),
            table_version=null.table_version,
            doubtful=bool(doubted),
            notes=(*doubted, *opposite_tail(trial.spec, pvalue), *_rough(null, pvalue)),
        )


def _rough(null: Distribution, pvalue: float) -> list[str]:
    """A note where a simulation was cut short, and that could change a decision at a usual level."""
    error = (max(pvalue, 0.01) * (1 - pvalue) / null.replications) ** 0.5
    close = any(abs(pvalue - level) < 3 * error for level in DEFAULT_LEVELS)
    note = (
        f"To save time the null has only {null.replications:,} replications, "
        "and p is within its error of a usual level."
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

    def judge(self, trial: Trial) -> Judgement:
        spec, statistic = trial.spec, trial.outcome.statistic
        effort = self.backend.effort(
            spec, fitted_seconds(spec, self.replications or default_replications(spec))
        )
        tabulated, fixed = map(self.backend.ready, (trial.tabulated_as, trial.without_searches))
        fitted = fitted_null(
            trial.values,
            spec,
            trial.outcome,
            self.replications,
            self.seed,
            dates=trial.dates,
            **effort._asdict(),
        )
        pvalue = fitted.distribution.pvalue(statistic)
        gaussian = tabulated.pvalue(statistic) if tabulated else None
        return Judgement(
            null=fitted.distribution,
            errors="fitted",
            pvalue_gaussian=gaussian,
            pvalue_fixed=fixed.pvalue(statistic) if fixed else None,
            table_version=next((null.table_version for null in (tabulated, fixed) if null), ""),
            error_model=fitted.error_model,
            fitted=fitted,
            # An explosive series can pass its growth on to the fitted errors, so the tables have a say too.
            notes=(*fitted.notes, *opposite_tail(spec, max(pvalue, gaussian or 0))),
        )


def source_for(null_options: Mapping[str, Any], backend: Backend) -> NullSource:
    """From `split_null_options`."""
    if null_options["errors"] == "gaussian":
        return GaussianNulls(backend)
    return FittedNulls(backend, null_options["seed"], null_options.get("replications"))

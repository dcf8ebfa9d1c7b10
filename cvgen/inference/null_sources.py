"""Where a statistic's null comes from. A source sees the specification and the data."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Protocol

from cvgen.core.arrays import Floats
from cvgen.core.definition import Outcome
from cvgen.core.specification import Specification
from cvgen.families.registry import TESTS
from cvgen.families.validation import revised
from cvgen.inference.backends import Backend
from cvgen.tables.distribution import Distribution


@dataclass(frozen=True, eq=False)
class Trial:
    """A test as it was run on a series, and what came out."""

    values: Floats
    spec: Specification
    outcome: Outcome

    @property
    def tabulated_as(self) -> Specification:
        """The procedure whose Gaussian null gives the p-value."""
        return self._at_chosen_frequency if TESTS[self.spec.test].conditions_on_frequency else self.spec

    @property
    def without_searches(self) -> Specification:
        """The conventional view, in which the chosen lags and frequency were given."""
        spec, lags = self._at_chosen_frequency, self.outcome.lags
        # An automatic bandwidth can end where no fixed one may be.
        return revised(spec, lags=lags) if TESTS[spec.test].freedom(spec, lags) >= 1 else spec

    @property
    def _at_chosen_frequency(self) -> Specification:
        return revised(self.spec, frequency=self.outcome.frequency)


@dataclass(frozen=True, kw_only=True)
class Judgement:
    """The null that decides, and what is to be said beside it."""

    null: Distribution
    errors: str
    pvalue_gaussian: float | None
    pvalue_fixed: float | None
    error_model: str | None = None
    doubtful: bool | None = None
    notes: tuple[str, ...] = ()


class NullSource(Protocol):
    def judge(self, trial: Trial) -> Judgement: ...


@dataclass(frozen=True)
class GaussianNulls:
    """The tables, embedded or on a server."""

    backend: Backend

    def judge(self, trial: Trial) -> Judgement:
        null, statistic = self.backend.distribution(trial.tabulated_as), trial.outcome.statistic
        return Judgement(
            null=null,
            errors="gaussian",
            pvalue_gaussian=null.pvalue(statistic),
            pvalue_fixed=self.backend.distribution(trial.without_searches).pvalue(statistic),
        )

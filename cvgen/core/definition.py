"""What a test declares about itself. Everything else in cvgen derives from these."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from cvgen.core.arrays import Floats
from cvgen.core.specification import Specification
from cvgen.core.table_plan import TablePlan

Null = Literal["random-walk", "white-noise"]

SEARCH_RULES = ("aic", "bic", "t-stat")
UNIT_ROOT = "the series has a unit root"
# Entries of an outcome's details that are positions in the series.
DATED_DETAILS = frozenset({"dates_searched", "f_path_start"})

# Replications that keep a simulated p-value within 0.001 up to p = 0.1 (4.8 standard errors).
_REPLICATIONS_AT_FINEST = 2**21
_FINEST_TOLERANCE = 0.001


@dataclass(frozen=True)
class Outcome:
    """A statistic, with the choices that the data made. Break dates count from 1."""

    statistic: float
    rows: int
    lags: int = 0
    frequency: int | float | str | None = None
    break_dates: tuple[int, ...] = ()
    details: Mapping[str, Any] = field(default_factory=dict)  # free of the data's units
    notes: tuple[str, ...] = ()


def _accept(spec: Specification) -> None:
    """Most tests have no condition beyond their degrees of freedom."""


@dataclass(frozen=True, kw_only=True)
class Definition:
    """A registry entry. `CONTRIBUTING.md` walks through writing one."""

    id: str
    title: str
    tail: Literal["low", "high"]
    null_hypothesis: str
    alternative: str
    trends: tuple[str, ...]

    # The statistic of a series, which `regression.standardise` has put in standard units.
    compute: Callable[[Floats, Specification], Outcome]
    # Residual degrees of freedom with that many lags; a specification needs at least one.
    freedom: Callable[[Specification, int], int]
    # The family whose `kernel` module computes the same on simulated series.
    kernel: str
    tables: TablePlan

    # Options beyond nobs, trend and lags, with their look-up defaults; None means required.
    options: Mapping[str, Any] = field(default_factory=dict)
    # Where a test's options allow fewer values than the option itself does.
    choices: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    # Defaults for a test on a series; a function is given the other options.
    series_defaults: Mapping[str, Any] = field(default_factory=lambda: {"lags": "aic"})
    lag_rules: tuple[str, ...] = SEARCH_RULES
    # Raises InputError for a combination that the test cannot run. Also sees infinite nobs.
    check: Callable[[Specification], None] = _accept

    # With several, the p-value is the largest of theirs.
    nulls: tuple[Null, ...] = ("random-walk",)
    # The statistic cannot be negative.
    positive: bool = False
    # A searched frequency is judged by the distribution at the one chosen, not by the search's.
    conditions_on_frequency: bool = False
    # The F test for this test's Fourier terms.
    f_test: str | None = None

    # Promised error in p up to 0.1; twice this elsewhere.
    tolerance: float = _FINEST_TOLERANCE
    # Finite samples approach the limit as T to the power of minus this.
    convergence: float = 1.0
    # False where each lag has a limit of its own; surfaces are then fitted lag by lag.
    lags_fade: bool = True
    # Something that jumps with T and fades as it grows, such as a rounded trim; surfaces regress on it.
    irregularity: Callable[[Specification], float] | None = None
    # Far longer series are extrapolated from simulations at this length and a quarter of it.
    longest_simulated: int = 2000
    # Rough nanoseconds a replication on one core, for estimates made before anything runs.
    work: Callable[[Specification], float]
    # Raise it when the kernel's results change: stored results of other revisions are not served.
    revision: int = 1

    @property
    def function_name(self) -> str:
        return self.id.replace("-", "_")

    @property
    def default_trend(self) -> str:
        return "c" if "c" in self.trends else self.trends[0]

    @property
    def searches_lags(self) -> bool:
        return any(rule in SEARCH_RULES for rule in self.lag_rules)

    @property
    def option_names(self) -> tuple[str, ...]:
        """Every option that the test takes, apart from nobs."""
        names = ["trend", "lags", *(["max_lags"] if self.searches_lags else []), *self.options]
        if "frequency" in names:
            names.append("max_frequency")
        if "break_at" in names:
            names.append("break_fraction")
        return tuple(names)

    @property
    def replications(self) -> int:
        """Enough for one simulation to keep the promised tolerance."""
        return 1024 * math.ceil(_REPLICATIONS_AT_FINEST * (_FINEST_TOLERANCE / self.tolerance) ** 2 / 1024)


STATIONARY = "it is stationary around its deterministic terms"

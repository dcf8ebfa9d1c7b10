"""What a test declares about itself. Everything else in cvgen derives from these."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal

from cvgen.core.arrays import Floats
from cvgen.core.null_options import Errors
from cvgen.core.options import BREAK_AT, LAGS, SEARCH_RULES, SHARED_OPTIONS, Option
from cvgen.core.outcome import Design, Detail, Outcome
from cvgen.core.processes import Null, NullModel, SystemProcess
from cvgen.core.shapes import DataShape
from cvgen.core.specification import AUTO, Specification
from cvgen.core.table_plan import TablePlan
from cvgen.core.values import Wholes

UNIT_ROOT = "the series has a unit root"
STATIONARY = "it is stationary around its deterministic terms"
NO_COINTEGRATION, COINTEGRATION = "the series are not cointegrated", "they are cointegrated"

# Replications that keep a simulated p-value within 0.001 up to p = 0.1 (4.8 standard errors).
_REPLICATIONS_AT_FINEST = 2**21
_FINEST_TOLERANCE = 0.001


@dataclass(frozen=True)
class About:
    """The text of a test's docstring and help."""

    method: str
    references: tuple[str, ...]
    # Options for the docstring's example.
    example: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Arguments:
    """The options that a test takes."""

    trends: tuple[str, ...]
    # Options beyond nobs, trend and lags, with their look-up defaults. None means required, and a function
    # is given the other options; its docstring tells users what it does.
    options: Mapping[str, Any] = field(default_factory=dict)
    # The family's own among those, and shared ones that take fewer numbers here. Any other is optional.
    declares: tuple[Option, ...] = ()
    # Where a test's options allow fewer words than the option itself does.
    choices: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    # Defaults for a test on data; a function is given the other options.
    series_defaults: Mapping[str, Any] = field(default_factory=lambda: {"lags": "aic"})
    lag_rules: tuple[str, ...] = SEARCH_RULES
    # Where a lag search ends by default at this T, if the sample can afford it; None for Schwert's rule.
    search_length: Callable[[float], int] | None = None
    # Raises InputError for a combination that the test cannot run. Also sees infinite nobs.
    check: Callable[[Specification], None] = lambda spec: None
    # The test that answers in this one's place for these options, if any.
    stand_in: Callable[[Mapping[str, Any]], str | None] = lambda options: None


@dataclass(frozen=True, kw_only=True)
class Statistic:
    """How the statistic is computed on data, in numpy."""

    # Of a series, or of one in each row, in the units of `regression.standardise`.
    compute: Callable[[Floats, Specification], Outcome]
    # The regression behind an outcome, given the series scaled but not centred.
    design: Callable[[Floats, Specification, Outcome], Design] | None = None
    # Residual degrees of freedom with that many lags; a specification needs at least one.
    freedom: Callable[[Specification, int], int]
    # What its outcomes may report besides.
    details: Mapping[str, Detail] = field(default_factory=dict)
    # It cannot be negative.
    positive: bool = False
    # Its sign is ignored: the null is that of its absolute value.
    by_magnitude: bool = False
    # The trend that does not change it, where that is not the test's own.
    invariant_to: str | None = None
    # The observations before the regression's first row, given the options with a number for `lags`, where
    # the usual rule does not hold. It gives None where the data choose the rows.
    presample: Callable[[Mapping[str, Any]], int | None] | None = None


@dataclass(frozen=True, kw_only=True)
class NullProcess:
    """What the data look like when the null holds."""

    # With several, the p-value is the largest of theirs.
    kinds: tuple[Null, ...] = ("random-walk",)
    # The Gaussian process that is simulated, where it is not one series of those kinds.
    process: Callable[[Specification], SystemProcess] | None = None
    # The test's own fitted null, given what `compute` was; otherwise the errors' model is chosen for it.
    fit: Callable[[Floats, Specification, Outcome], NullModel] | None = None
    # Where the Gaussian null follows from other tests' and is never simulated: its Distribution, given a
    # function that looks theirs up, and the tables' version. None if one of theirs is not ready.
    derived: Callable[[Specification, Callable[[Specification], Any], str], Any] | None = None
    # The statistic is the same whatever the true effects of the user's columns.
    free_of_dummies: bool = False
    # The null is that the Fourier terms are zero.
    lacks_fourier_terms: bool = False
    # What a statistic far in the tail that does not reject suggests, where it is not the usual.
    opposite_tail: str | None = None
    # Its Gaussian null is the worst case over serial correlation and changing variance, which raise no doubt.
    worst_case: bool = False

    @property
    def conditions_on_frequency(self) -> bool:
        """Whether a searched frequency is judged by the distribution at the one that was chosen.

        Stationary data reveal their frequency, so a search simulated without one would reject far too often.
        """
        return self.kinds == ("white-noise",) and not self.lacks_fourier_terms


@dataclass(frozen=True, kw_only=True)
class Simulation:
    """How the kernel's draws become a distribution."""

    # Another family whose `kernel` module serves this test, such as "unit_root.dickey_fuller".
    kernel: str | None = None
    # Raise it when the kernel's results change: stored results of other revisions are not served.
    revision: int = 1
    # False where the kernel's search can miss the best candidate: by too little to move a p-value.
    kernel_is_exact: Callable[[Specification], bool] = lambda spec: True
    # Statistics of the same regression, this one among them, which are simulated together.
    siblings: Callable[[Specification], tuple[Specification, ...]] = lambda spec: (spec,)
    # Whether the kernel answers for several lags at the cost of the longest.
    lags_share_a_pass: bool = True
    # Promised error in p up to 0.1; twice this elsewhere.
    tolerance: float = _FINEST_TOLERANCE
    # Finite samples approach the limit as T to the power of minus this.
    convergence: float = 1.0
    # Far longer series are extrapolated from simulations at this length and a quarter of it.
    longest_simulated: int = 2000
    # Where the lags change even the limit, those shorter series keep their number, and not their share of T.
    keeps_lags: Callable[[Specification], bool] = lambda spec: False


@dataclass(frozen=True, kw_only=True)
class Cost:
    """`weight` and `patience` set the numbers of draws, and so are part of a seeded answer. Once released
    they never change. The others are estimates, which may be mended freely since no answer depends on them.
    """

    # Of one replication, in nominal nanoseconds.
    weight: Callable[[Specification], float]
    # The total weight, in nominal seconds, past which a simulation on the spot gives up precision instead.
    patience: Callable[[Specification], float] = lambda spec: math.inf
    # The time that a replication really takes, as a multiple of its weight.
    correction: Callable[[Specification], float] = lambda spec: 1.0
    # Rough nanoseconds that `compute` spends beyond its regressions, on a search with that many lags.
    search_work: Callable[[Specification, int], float] | None = None
    # Rough nanoseconds that `NullProcess.fit` takes, where the usual rule does not hold.
    fit_work: Callable[[Specification], float] | None = None
    # Rough nanoseconds that this process has yet to spend, once, before it can compute or simulate the test.
    setup_work: Callable[[Specification], float] = lambda spec: 0.0
    # Rough bytes that `compute`, and one thread of the kernel, hold beyond what their regressions do.
    search_memory: Callable[[Specification], float] = lambda spec: 0.0
    kernel_memory: Callable[[Specification], float] = lambda spec: 0.0

    def work(self, spec: Specification) -> float:
        """Rough nanoseconds a replication on one core, for estimates made before anything runs."""
        return self.weight(spec) * self.correction(spec)


@dataclass(frozen=True, kw_only=True)
class Routine(ABC):
    """Anything in the registry that runs on data."""

    id: str
    title: str
    about: About
    data: DataShape = field(default_factory=DataShape)
    # The null that it uses on data by default.
    errors: Errors = "gaussian"
    # Its folder under `cvgen.families`, such as "unit_root.kpss". The registry fills it in.
    family: str = ""

    @property
    def function_name(self) -> str:
        return self.id.replace("-", "_")

    @property
    @abstractmethod
    def option_names(self) -> tuple[str, ...]:
        """Every option that it takes on data."""

    @property
    @abstractmethod
    def options_on_data(self) -> Mapping[str, Option]:
        """Each with its default, unless that depends on other options."""


@dataclass(frozen=True, kw_only=True)
class Procedure(Routine):
    """Several tests run as one. It has no null of its own, so look-ups ask for one of its `tests`."""

    tests: tuple[str, ...]
    options: Mapping[str, Option]

    @property
    def option_names(self) -> tuple[str, ...]:
        return tuple(self.options)

    @property
    def options_on_data(self) -> Mapping[str, Option]:
        return self.options


@dataclass(frozen=True, kw_only=True)
class Definition(Routine):
    """One statistic and its null. `CONTRIBUTING.md` walks through writing one."""

    tail: Literal["low", "high"]
    null_hypothesis: str
    alternative: str
    arguments: Arguments
    statistic: Statistic
    null: NullProcess = NullProcess()
    simulation: Simulation = Simulation()
    cost: Cost
    tables: TablePlan

    @property
    def kernel(self) -> str:
        """The family whose `kernel` module computes the statistic on simulated series."""
        return self.simulation.kernel or self.family

    @property
    def default_trend(self) -> str:
        return "c" if "c" in self.arguments.trends else "".join(self.arguments.trends[:1])

    @property
    def searches_lags(self) -> bool:
        return any(rule in SEARCH_RULES for rule in self.arguments.lag_rules)

    @property
    def defaults(self) -> dict[str, Any]:
        """In a look-up."""
        trend = {"trend": self.default_trend} if self.arguments.trends else {}
        return {"nobs": None, **trend, "lags": LAGS.default, **self.arguments.options}

    @property
    def option_names(self) -> tuple[str, ...]:
        return tuple(name for name in self.accepted if name not in ("nobs", *self.data.lookup_only))

    @property
    def options_on_data(self) -> Mapping[str, Option]:
        defaults = self.defaults | dict(self.arguments.series_defaults)
        options = (self.accepted[name] for name in self.option_names)
        found = ((option, defaults.get(option.name, option.default)) for option in options)
        return {one.name: replace(one, default=None if callable(value) else value) for one, value in found}

    @cached_property
    def accepted(self) -> Mapping[str, Option]:
        """Nobs and every option that the test takes, each narrowed to the values that it allows."""
        arguments = self.arguments
        companions = {"lags": "max_lags"} if self.searches_lags else {}
        companions |= {"frequency": "max_frequency", "break_at": "break_fraction"}
        names = [name for main in self.defaults for name in (main, companions.get(main)) if name]
        names += [option.name for option in arguments.declares if option.name not in names]
        words = {"trend": arguments.trends, "lags": arguments.lag_rules, **arguments.choices}
        if arguments.options.get(BREAK_AT.name) != AUTO:
            words[BREAK_AT.name] = ()
        known = SHARED_OPTIONS | {"lags": self._lags} | {option.name: option for option in arguments.declares}
        return {name: replace(known[name], words=words.get(name, known[name].words)) for name in names}

    @property
    def _lags(self) -> Option:
        if not self.arguments.lag_rules:
            return replace(LAGS, numbers=Wholes(0, 0, reason="the test has no lags"))
        return LAGS if self.searches_lags else replace(LAGS, meaning="Bandwidth of the long-run variance")

    def promised_error(self, spec: Specification) -> float:
        """Of the tables, in p up to 0.1; twice this elsewhere."""
        return self.simulation.tolerance * self.tables.widening(spec)

    def process_of(self, spec: Specification) -> SystemProcess | None:
        return self.null.process(spec) if self.null.process else None

    @property
    def replications(self) -> int:
        """Enough for one simulation to keep the promised tolerance."""
        ratio = _FINEST_TOLERANCE / self.simulation.tolerance
        return 1024 * math.ceil(_REPLICATIONS_AT_FINEST * ratio**2 / 1024)

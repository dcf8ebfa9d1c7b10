"""What a test declares about itself. Everything else in cvgen derives from these."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple

from cvgen.core.arrays import Floats
from cvgen.core.options import BREAK_AT, LAGS, SEARCH_RULES, SHARED_OPTIONS, Option
from cvgen.core.specification import AUTO, Specification
from cvgen.core.table_plan import TablePlan
from cvgen.core.values import Wholes

Null = Literal["random-walk", "white-noise"]
# One series; a dependent series and its regressors; or several on an equal footing.
Takes = Literal["y", "y, x", "data"]

UNIT_ROOT = "the series has a unit root"
NO_COINTEGRATION, COINTEGRATION = "the series are not cointegrated", "they are cointegrated"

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


class SystemProcess(NamedTuple):
    """Independent Gaussian series: so many walks, then so many of white noise.

    The first walk's steps have the mean `drift`, or with `accelerates` a mean that rises to it from zero.
    With a `period` there is one series, which is a separate walk in each season.
    """

    walks: int
    noises: int = 0
    drift: float = 0.0
    accelerates: bool = False
    period: int = 0

    def __str__(self) -> str:
        if self.period:
            return f"a Gaussian seasonal random walk of period {self.period}"
        text = f"{self.walks} Gaussian random walk{'s' * (self.walks > 1)}"
        if self.drift:
            text += f" (one with a drift {'rising to' if self.accelerates else 'of'} {self.drift:g} s.d.)"
        text += f" and {self.noises} series of white noise" * bool(self.noises)
        return f"{text}, all independent"


class Autoregression(NamedTuple):
    """A fitted null in levels: y_t = path_t + x_t, where x_t = sum_k ar_k x_{t-k} + shocks_t from zero."""

    ar: Floats
    shocks: Floats
    path: Floats


class NullModel(NamedTuple):
    """An autoregression for each series, and the model in words."""

    series: tuple[Autoregression, ...]
    description: str
    notes: tuple[str, ...] = ()


class Pooling(NamedTuple):
    """A panel test that sums up its units' own tests."""

    test: str
    of: Literal["statistics", "pvalues"]


class Column(NamedTuple):
    """`power` is that of the data's units: 0 for a deterministic term."""

    values: Floats
    power: int = 0


class Design(NamedTuple):
    """The dependent variable is in the data's units, and its rows end at t = T."""

    explains: str
    dependent: Floats
    columns: dict[str, Column]


class Detail(NamedTuple):
    """An entry of an outcome's details. A `dated` one holds positions in the series."""

    meaning: str
    dated: bool = False


DATES_SEARCHED = {"dates_searched": Detail("The first and the last date that the search tried.", dated=True)}
WINDOW = {
    "window": Detail("The first and the last observation of the window that gave the statistic.", dated=True)
}


@dataclass(frozen=True)
class About:
    """The text of a test's docstring and help."""

    method: str
    references: tuple[str, ...]
    # Options for the docstring's example.
    example: Mapping[str, Any] = field(default_factory=dict)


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
    about: About

    # The statistic of a series, or of one in each row, in the units of `regression.standardise`.
    compute: Callable[[Floats, Specification], Outcome]
    # The regression behind an outcome, given the series scaled but not centred.
    design: Callable[[Floats, Specification, Outcome], Design] | None
    # Residual degrees of freedom with that many lags; a specification needs at least one.
    freedom: Callable[[Specification, int], int]
    # The family whose `kernel` module computes the same on simulated series.
    kernel: str
    tables: TablePlan
    # False where the kernel's search can miss the best candidate: by too little to move a p-value.
    kernel_is_exact: Callable[[Specification], bool] = lambda spec: True

    # Options beyond nobs, trend and lags, with their look-up defaults. None means required, and a function
    # is given the other options; its docstring tells users what it does.
    options: Mapping[str, Any] = field(default_factory=dict)
    # The family's own among those, and shared ones that take fewer numbers here. Any other is optional.
    declares: tuple[Option, ...] = ()
    # Where a test's options allow fewer words than the option itself does.
    choices: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    # Defaults for a test on a series; a function is given the other options.
    series_defaults: Mapping[str, Any] = field(default_factory=lambda: {"lags": "aic"})
    lag_rules: tuple[str, ...] = SEARCH_RULES
    # Where a lag search ends by default at this T, if the sample can afford it; None for Schwert's rule.
    search_length: Callable[[float], int] | None = None
    # Raises InputError for a combination that the test cannot run. Also sees infinite nobs.
    check: Callable[[Specification], None] = _accept

    # What its outcomes may report besides.
    details: Mapping[str, Detail] = field(default_factory=dict)

    takes: Takes = "y"
    pools: Pooling | None = None
    # The null that is simulated, where it is not one of `nulls`.
    process: Callable[[Specification], SystemProcess] | None = None
    # Options of a look-up that a test on data does not take, since the data settle them.
    lookup_only: tuple[str, ...] = ()
    # Given the data and the user's options, those that complete a specification.
    from_data: Callable[[Floats, Mapping[str, Any]], Mapping[str, Any]] | None = None
    # Given the data and that specification, better values for options that the user left open.
    suggested: Callable[[Floats, Specification], Mapping[str, Any]] | None = None

    # With several, the p-value is the largest of theirs.
    nulls: tuple[Null, ...] = ("random-walk",)
    # The test's own fitted null, given what `compute` was; otherwise the errors' model is chosen for it.
    null_model: Callable[[Floats, Specification, Outcome], NullModel] | None = None
    # The trend that changes no statistic, where that is not the test's own.
    invariant_to: str | None = None
    # What a statistic far in the tail that does not reject suggests, where it is not the usual.
    opposite_tail: str | None = None
    # The statistic cannot be negative.
    positive: bool = False
    # A value that the statistic can take exactly, with a positive probability.
    atom: Callable[[Specification], float | None] = lambda spec: None
    # A searched frequency is judged by the distribution at the one chosen, not by the search's.
    conditions_on_frequency: bool = False
    # The F test for this test's Fourier terms.
    f_test: str | None = None
    # The t test that must reject too.
    t_test: str | None = None
    # The test that answers in this one's place for these options, if any.
    stand_in: Callable[[Mapping[str, Any]], str | None] = lambda options: None
    # Statistics of the same regression, this one among them, which are simulated together.
    siblings: Callable[[Specification], tuple[Specification, ...]] = lambda spec: (spec,)

    # Promised error in p up to 0.1; twice this elsewhere.
    tolerance: float = _FINEST_TOLERANCE
    # Whether the kernel answers for several lags at the cost of the longest.
    lags_share_a_pass: bool = True
    # Estimated core-seconds past which a simulation on the spot gives up precision instead.
    patience: Callable[[Specification], float] = lambda spec: math.inf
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
    # Rough nanoseconds that `compute` spends beyond its regressions, on a search with that many lags.
    search_work: Callable[[Specification, int], float] | None = None
    # Raise it when the kernel's results change: stored results of other revisions are not served.
    revision: int = 1

    @property
    def function_name(self) -> str:
        return self.id.replace("-", "_")

    @property
    def default_trend(self) -> str:
        return "c" if "c" in self.trends else "".join(self.trends[:1])

    @property
    def searches_lags(self) -> bool:
        return any(rule in SEARCH_RULES for rule in self.lag_rules)

    @property
    def defaults(self) -> dict[str, Any]:
        """In a look-up."""
        trend = {"trend": self.default_trend} if self.trends else {}
        return {"nobs": None, **trend, "lags": LAGS.default, **self.options}

    @property
    def option_names(self) -> tuple[str, ...]:
        """Every option that the test takes on data."""
        return tuple(name for name in self.accepted if name not in ("nobs", *self.lookup_only))

    @cached_property
    def accepted(self) -> Mapping[str, Option]:
        """Nobs and every option that the test takes, each narrowed to the values that it allows."""
        companions = {"lags": "max_lags"} if self.searches_lags else {}
        companions |= {"frequency": "max_frequency", "break_at": "break_fraction"}
        names = [name for main in self.defaults for name in (main, companions.get(main)) if name]
        names += [option.name for option in self.declares if option.name not in names]
        words = {"trend": self.trends, "lags": self.lag_rules, **self.choices}
        if self.options.get(BREAK_AT.name) != AUTO:
            words[BREAK_AT.name] = ()
        known = SHARED_OPTIONS | {"lags": self._lags} | {option.name: option for option in self.declares}
        return {name: replace(known[name], words=words.get(name, known[name].words)) for name in names}

    @property
    def _lags(self) -> Option:
        if not self.lag_rules:
            return replace(LAGS, numbers=Wholes(0, 0, reason="the test has no lags"))
        return LAGS if self.searches_lags else replace(LAGS, meaning="Bandwidth of the long-run variance")

    @property
    def is_panel(self) -> bool:
        return "units" in self.options

    def promised_error(self, spec: Specification) -> float:
        """Of the tables, in p up to 0.1; twice this elsewhere."""
        return self.tolerance * self.tables.widening(spec)

    def process_of(self, spec: Specification) -> SystemProcess | None:
        return self.process(spec) if self.process else None

    @property
    def replications(self) -> int:
        """Enough for one simulation to keep the promised tolerance."""
        return 1024 * math.ceil(_REPLICATIONS_AT_FINEST * (_FINEST_TOLERANCE / self.tolerance) ** 2 / 1024)


STATIONARY = "it is stationary around its deterministic terms"

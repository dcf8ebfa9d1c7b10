"""What one task may use: a version of the tables, the cache, and its allowance of time and memory."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from cvgen.core.errors import InputError
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.nulls.backends import Effort, Work
from cvgen.results.distribution import Distribution
from cvgen.tables import on_the_spot
from cvgen.tables.cache import Cache
from cvgen.tables.catalogue import open_catalogue
from cvgen_service.costs import admit_memory, simulation_seconds
from cvgen_service.coverage import not_tabulated
from cvgen_service.problems import past_limit, rounded_seconds
from cvgen_service.settings import Settings
from cvgen_service.tasks.task import Progress


class NotQuickError(Exception):
    """Its argument is the task's estimated running time so far."""


class Context:
    def __init__(self, settings: Settings, report: Callable[[Progress], None], *, slow: bool) -> None:
        self.settings, self.catalogue = settings, open_catalogue(settings.db)
        self._report, self._slow = report, slow
        self._cache = Cache(settings.cache_dir, keep=settings.cached_simulations)
        self._simulated: dict[Specification, Distribution] = {}
        # Estimated core-seconds: of simulations begun, of those and the ones to come, and of other work.
        self._spent = self._foreseen = self._computing = 0.0

    def admit(self, work: Work) -> None:
        """Every limit is checked before a move to the slow lane, so that no refusal waits in a queue."""
        self._add_computing(work.computing, "series")
        if work.drawing:
            self._admit_draws(self._spent + work.drawing, "the draws from the fitted null")
        admit_memory(work.passing_bytes + work.kept_bytes, self.settings, "series", "computing this")
        simulating = self._simulating(work.lookups, self._spent + work.drawing)
        likely = self._simulating(work.likely_lookups if self.settings.simulate else (), simulating)
        self._foreseen = max(self._foreseen, likely)
        must_simulate = simulating > self._spent + work.drawing
        self._begin(self._computing + work.drawing, is_slow=must_simulate)

    def expect(self, seconds: float, field: str) -> None:
        """Declare the estimated cost of the task's own computing, before doing it."""
        self._add_computing(seconds, field)
        self._begin(seconds)

    def foresee_draws(self, seconds: float) -> None:
        """The estimate for several bootstraps to come, each of which still asks for its `effort`."""
        self._foreseen = max(self._foreseen, self._spent) + min(seconds, self.settings.max_simulation_seconds)
        if not self._slow and seconds > self.settings.quick_seconds:
            raise NotQuickError(self._seconds)

    def distribution(self, spec: Specification) -> Distribution:
        if found := self._known(spec):
            return found
        self._spent += simulation_seconds(spec, self.settings, spent=self._spent)
        if not self._slow:
            raise NotQuickError(self._seconds)
        step = f"simulating {spec}"
        self._progress(0.0, step)
        cell = on_the_spot.simulate_cell(
            spec, workers=self.settings.simulation_threads, progress=lambda done: self._progress(done, step)
        )
        self._simulated[spec] = self.catalogue.from_cell(spec, self._cache.add(cell), "simulation")
        return self._simulated[spec]

    def ready(self, spec: Specification) -> Distribution | None:
        return self._known(spec) if self.settings.simulate else self.catalogue.tabulated(spec)

    def effort(self, spec: Specification, seconds: float) -> Effort:
        """A bootstrap is a simulation, under the same limits."""
        limits, step = self.settings, f"drawing the fitted null of {spec}"
        self._spent += seconds
        self._admit_draws(self._spent, step)
        if not self._slow:
            if self._spent > limits.quick_seconds:
                raise NotQuickError(self._seconds)
            return Effort(1, lambda done: None)
        self._progress(0.0, step)
        return Effort(limits.simulation_threads, lambda done: self._progress(done, step))

    def _add_computing(self, seconds: float, field: str) -> None:
        self._computing += seconds
        if self._computing > self.settings.max_analysis_seconds:
            problem = f"computing this would take about {rounded_seconds(self._computing):,g} seconds"
            raise past_limit(self.settings, "max_analysis_seconds", field, None, problem)

    def _admit_draws(self, seconds: float, what: str) -> None:
        if not self.settings.simulate:
            problem = "a fitted null has to be simulated, and simulation is off"
            raise InputError("errors", "fitted", "gaussian on this server", problem=problem)
        if seconds > self.settings.max_simulation_seconds:
            total = rounded_seconds(seconds)
            problem = f"{what} would take this request to about {total:,g} seconds of simulation"
            raise past_limit(self.settings, "max_simulation_seconds", "replications", None, problem)

    def _simulating(self, specs: Iterable[Specification], spent: float) -> float:
        """`spent`, with the simulations that these need. Siblings come from one."""
        counted: set[Specification] = set()
        for spec in specs:
            if spec not in counted and self._known(spec) is None:
                spent += simulation_seconds(spec, self.settings, spent=spent)
                counted.update(TESTS[spec.test].simulation.siblings(spec))
        return spent

    def _begin(self, seconds: float, *, is_slow: bool = False) -> None:
        if self._slow:
            self._progress(0.0, "computing")
        elif is_slow or seconds > self.settings.quick_seconds:
            raise NotQuickError(self._seconds)

    @property
    def _seconds(self) -> float:
        return self._computing + max(self._spent, self._foreseen) / self.settings.simulation_threads

    def _progress(self, done: float, step: str) -> None:
        self._report(Progress(done, step, self._seconds))

    def _known(self, spec: Specification) -> Distribution | None:
        if found := self.catalogue.tabulated(spec) or self._simulated.get(spec):
            return found
        if not self.settings.simulate:
            raise not_tabulated(self.catalogue, spec, self.settings)
        if found := self.catalogue.cached(spec, self._cache):
            self._simulated[spec] = found
        return found

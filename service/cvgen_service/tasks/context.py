"""What one task may use: a version of the tables, the cache, and its allowance of time."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from cvgen.core.errors import InputError
from cvgen.core.specification import Specification
from cvgen.nulls.backends import Effort, Work
from cvgen.results.distribution import Distribution
from cvgen.tables import on_the_spot
from cvgen.tables.cache import Cache
from cvgen.tables.catalogue import open_catalogue
from cvgen_service.costs import simulation_seconds
from cvgen_service.coverage import not_tabulated
from cvgen_service.problems import past_limit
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
        self.expect(work.computing, "series")
        self.foresee(work.lookups)

    def expect(self, seconds: float, field: str) -> None:
        """Declare the estimated cost of the task's own computing, before doing it."""
        if seconds > self.settings.max_analysis_seconds:
            problem = f"computing this would take about {seconds:,.3g} seconds"
            raise past_limit(self.settings, "max_analysis_seconds", field, None, problem)
        self._computing += seconds
        if self._slow:
            self._progress(0.0, "computing")
        elif seconds > self.settings.quick_seconds:
            raise NotQuickError(self._seconds)

    def foresee(self, specs: Iterable[Specification]) -> None:
        """Refuse now what would be refused after the computing or the simulations before it."""
        spent = self._spent
        for spec in specs:
            if self._known(spec) is None:
                spent += simulation_seconds(spec, self.settings, spent=spent)
        self._foreseen = spent
        if spent > self._spent and not self._slow:
            raise NotQuickError(self._seconds)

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
        if not limits.simulate:
            problem = "a fitted null has to be simulated, and simulation is off"
            raise InputError("errors", "fitted", "gaussian on this server", problem=problem)
        self._spent += seconds
        if self._spent > limits.max_simulation_seconds:
            problem = f"{step} takes this request to about {self._spent:,.3g} seconds of simulation"
            raise past_limit(limits, "max_simulation_seconds", "replications", None, problem)
        if not self._slow:
            if self._spent > limits.quick_seconds:
                raise NotQuickError(self._seconds)
            return Effort(1, lambda done: None)
        self._progress(0.0, step)
        return Effort(limits.simulation_threads, lambda done: self._progress(done, step))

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

"""Find a specification's distribution: in the tables, in the cache, or by simulating it."""

from __future__ import annotations

import os
from functools import lru_cache
from pathlib import Path

from cvgen.core.errors import InputError, StoreError
from cvgen.core.forking import guard_forks
from cvgen.core.locations import draft_path, tables_path
from cvgen.core.registry import TESTS
from cvgen.core.specification import AUTO, Specification
from cvgen.results.distribution import Distribution, Source
from cvgen.tables import on_the_spot
from cvgen.tables.atoms import with_atom
from cvgen.tables.cache import Cache
from cvgen.tables.cell_keys import curve_of, family_of, place_of
from cvgen.tables.surfaces.blend import Blend, blend_for
from cvgen.tables.surfaces.surface import Surface
from cvgen_db.records import Cell, Family
from cvgen_db.store import Store

guard_forks()


class Catalogue:
    """One version of the tables. It goes on answering from that version if the file is replaced."""

    def __init__(self, path: Path) -> None:
        if not path.exists() and draft_path(path).exists():
            raise StoreError(
                f"the store at {path} is unfinished; run the same `cvgen generate` again to resume"
            )
        self.store = Store(path, error=StoreError)
        self.version = self.store.properties().get("table_version", "unpublished")
        self._seeds = self.store.families()
        self._surfaces = lru_cache(maxsize=None)(self._load_surfaces)
        #: The tables' answer, or None. Remembers a bounded number of them.
        self.tabulated = lru_cache(maxsize=1024)(self._look_up)
        self._simulated: dict[Specification, Distribution] = {}

    def cached(self, spec: Specification, cache: Cache) -> Distribution | None:
        """An earlier simulation's answer, or None."""
        cell = cache.find(spec)
        return None if cell is None else self.from_cell(spec, cell, "simulation")

    def distribution(self, spec: Specification) -> Distribution:
        """Simulates, and caches, what has to be."""
        if found := self.tabulated(spec) or self._simulated.get(spec):
            return found
        cache = Cache()
        found = self.cached(spec, cache) or self.from_cell(
            spec, cache.add(on_the_spot.simulate_cell(spec)), "simulation"
        )
        if len(self._simulated) >= 1024:
            self._simulated.clear()
        self._simulated[spec] = found
        return found

    def from_cell(self, spec: Specification, cell: Cell, source: Source) -> Distribution:
        return Distribution(
            spec,
            with_atom(spec, curve_of(cell)),
            replications=cell.replications,
            source=source,
            table_version=self.version,
            seed=cell.seed,
        )

    def surfaces(self, family: Family) -> tuple[Surface, ...]:
        return self._surfaces(family) if family in self._seeds else ()

    def blend_at(self, spec: Specification) -> Blend | None:
        """None outside the surfaces' regions, and in a corner that the cells hardly pin down."""
        if not TESTS[spec.test].tables.interpolates(spec):
            return None
        blend = blend_for(spec, self.surface_at)
        # A standard error at p = 0.1 within the promise; in a rough store, within twice its cells'.
        if blend is None or blend.precision * TESTS[spec.test].promised_error(spec) ** 2 >= 0.1 * 0.9:
            return blend
        fewest = min(self.store.replications(family_of(spec)).values())
        return blend if 4 * blend.precision >= fewest else None

    def surface_at(self, spec: Specification) -> Surface | None:
        return next(
            (surface for surface in self.surfaces(family_of(spec)) if surface.region.contains(spec)), None
        )

    def _load_surfaces(self, family: Family) -> tuple[Surface, ...]:
        return tuple(Surface.from_record(record) for record in self.store.surfaces(family))

    def _look_up(self, spec: Specification) -> Distribution | None:
        """The cell or the surface, whichever is the more precise."""
        if spec.frequency == AUTO and TESTS[spec.test].null.conditions_on_frequency:
            problem = f"{spec.test} with a searched frequency is judged at the frequency that was chosen"
            raise InputError("frequency", AUTO, "that frequency, as a number", problem=problem)
        if derived := TESTS[spec.test].null.derived:
            found: Distribution | None = derived(spec, self.tabulated, self.version)
            return found
        family = family_of(spec)
        if family not in self._seeds:
            return None
        cell = self.store.cell(family, place_of(spec))
        blend = self.blend_at(spec)
        if blend is None or (cell is not None and cell.replications >= blend.precision):
            return None if cell is None else self.from_cell(spec, cell, "table")
        return Distribution(
            spec,
            with_atom(spec, blend.curve()),
            replications=blend.precision,
            source="surface",
            table_version=self.version,
            seed=self._seeds[family],
        )


def open_catalogue(db: str | os.PathLike[str] | None = None) -> Catalogue:
    """The tables as they are now: the same object for as long as the file is the same."""
    path = tables_path(db)
    try:
        status = path.stat()
    except (OSError, ValueError):
        return Catalogue(path)  # says what is wrong
    return _open_version(path, (status.st_dev, status.st_ino, status.st_mtime_ns, status.st_size))


@lru_cache(maxsize=4)
def _open_version(path: Path, identity: tuple[int, ...]) -> Catalogue:
    return Catalogue(path)

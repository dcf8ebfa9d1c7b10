"""The user's own store of distributions that were simulated on the spot."""

from __future__ import annotations

import warnings
from contextlib import closing
from pathlib import Path

from cvgen.core.errors import StoreError
from cvgen.core.locations import cache_directory
from cvgen.core.specification import Specification
from cvgen.tables.cell_keys import family_of, place_of
from cvgen_db.records import Cell
from cvgen_db.store import Store

# About 10 MB, and days of simulation.
DEFAULT_CACHED_CELLS = 30_000


class Cache:
    """Any number of processes may share it. Cells from another revision of a kernel are never found."""

    def __init__(self, directory: Path | None = None, *, keep: int = DEFAULT_CACHED_CELLS) -> None:
        self.path, self._keep = (directory or cache_directory()) / "simulations.sqlite", keep

    def find(self, spec: Specification) -> Cell | None:
        if not self.path.is_file():
            return None
        try:
            # As a writer where possible, which also rolls back what a killed process left half done.
            store = Store(self.path, error=StoreError, writable=True)
        except StoreError:
            store = Store(self.path, error=StoreError)
        with closing(store):
            return store.cell(family_of(spec), place_of(spec))

    def add(self, cell: Cell) -> Cell:
        """Returns the cell as it will be read back, so that the first answer equals the later ones."""
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with closing(Store(self.path, error=StoreError, writable=True)) as store:
                store.cache_cell(cell, keep=self._keep)
        except (OSError, StoreError) as failure:
            warnings.warn(
                f"the simulation was not cached: {failure}; CVGEN_CACHE_DIR moves the cache", stacklevel=2
            )
        return Cell.from_row(cell.family, {**cell.row(), "seed": cell.seed})

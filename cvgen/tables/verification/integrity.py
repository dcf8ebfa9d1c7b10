"""Every record of a store is readable, and comes from today's kernels."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cvgen.simulation.revisions import generator_of
from cvgen.tables.catalogue import Catalogue
from cvgen.tables.cell_keys import family_options
from cvgen.tables.verification.findings import Finding


def check_integrity(catalogue: Catalogue, tests: Sequence[str]) -> Iterator[Finding]:
    """Reading a record checks its checksum, and raises StoreError if it is damaged."""
    store = catalogue.store
    families = [family for family in store.families() if family_options(family)[0] in tests]
    if not families:
        return
    records = sum(len(store.cells(family)) + len(store.surfaces(family)) for family in families)
    faults = [
        f"{f.name}, from an earlier kernel"
        for f in families
        if f.generator != generator_of(family_options(f)[0])
    ]
    if store.fingerprint() != catalogue.version:
        faults.append("the store's contents, which are not those that were published")
    yield Finding("integrity", "store", records, None, None, 2.0 * len(faults), "; ".join(faults[:3]))

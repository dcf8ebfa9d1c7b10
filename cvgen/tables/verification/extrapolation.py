"""No surface answers further past its longest cells than held-out cells show that it can."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from cvgen.simulation.revisions import generator_of
from cvgen.tables.catalogue import Catalogue
from cvgen.tables.cell_keys import family_options
from cvgen.tables.surfaces.reach import extrapolates, tested_region
from cvgen.tables.verification.findings import Finding


def check_reach(catalogue: Catalogue, tests: Sequence[str]) -> Iterator[Finding]:
    """Repeats, for every family, the test that `cvgen generate` ends its surfaces by."""
    cases: dict[str, int] = defaultdict(int)
    faults: dict[str, list[str]] = defaultdict(list)
    for family in catalogue.store.families():
        test = family_options(family)[0]
        if test not in tests or family.generator != generator_of(test):
            continue
        for surface in (each for each in catalogue.surfaces(family) if extrapolates(each.region)):
            cases[test] += 1
            tested = tested_region(surface, catalogue.store.cells(family), catalogue.surface_at)
            if tested != surface.region:
                faults[test].append(f"{family.name}, which is tested only up to T = {tested.last}")
    for test, count in cases.items():
        yield Finding("reach", test, count, None, None, 2.0 * len(faults[test]), "; ".join(faults[test][:3]))

"""Which queries between the planned cells a store cannot answer."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

from cvgen.core.errors import InputError
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.families.standard_plan import promised_lags
from cvgen.families.validation import specify
from cvgen.tables.catalogue import Catalogue
from cvgen.tables.cell_keys import family_of, family_options, options_at, place_of
from cvgen_db.records import Family, Place

_PROBED_SIZES = (
    *(*range(20, 61), 64, 70, 71, 77, 90, 100, 101, 120, 137, 138, 141, 160, 185, 186, 199),
    *(200, 201, 245, 300, 400, 500, 512, 700, 1000, 1130, 1500, 2001, 2500, 10_000, 10**6),
)


def uncovered(path: Path, tests: Iterable[str], sizes: Iterable[int] = _PROBED_SIZES) -> list[Specification]:
    """Probe each family at the least and the most lags that it promises, and at several break dates."""
    catalogue, tests, sizes = Catalogue(path), set(tests), tuple(sizes)
    stored = cache(catalogue.store.replications)
    return [
        spec
        for family in catalogue.store.families()
        if family_options(family)[0] in tests
        for spec in probes(family, sizes)
        if place_of(spec) not in stored(family_of(spec)) and catalogue.blend_at(spec) is None
    ]


def probes(family: Family, sizes: Iterable[int]) -> Iterator[Specification]:
    test, spelled = family_options(family)
    definition = TESTS[test]
    tables = definition.tables
    for nobs in sizes:
        if nobs < tables.sizes[0] or (nobs > tables.sizes[-1] and not tables.reaches_limit):
            continue
        grid_size = next((size for size in tables.sizes if size >= nobs), tables.sizes[-1])
        most = min(promised_lags(nobs), max(tables.lags(grid_size)) * max(1, nobs // grid_size))
        every_lag = (
            {0, most // 2, most} if spelled["lags"] == "fixed" and definition.arguments.lag_rules else {0}
        )
        dates = {round(nobs * share) for share in (0.05, 0.15, 0.3, 0.5, 0.85, 0.95)}
        for lags in every_lag:
            for date in dates if spelled.get("break_at") == "known" else [0]:
                options = options_at(family, Place(nobs, lags, date))[1] | {"max_lags": None}
                with suppress(InputError):
                    spec = specify(test, options)
                    if tables.interpolates(spec) and (tables.include is None or tables.include(spec)):
                        yield spec

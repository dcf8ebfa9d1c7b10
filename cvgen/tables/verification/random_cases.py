"""Specifications drawn at random from all that a store answers without simulating."""

from __future__ import annotations

import math
import zlib
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from itertools import cycle, islice

import numpy as np

from cvgen.core.errors import InputError
from cvgen.core.options import SEARCH_RULES
from cvgen.core.specification import Specification
from cvgen.families.standard_plan import promised_lags
from cvgen.families.validation import specify
from cvgen.simulation.revisions import generator_of
from cvgen.tables.catalogue import Catalogue
from cvgen.tables.cell_keys import family_options, options_at
from cvgen_db.records import Family, Place

SHORTEST, LONGEST = 20, 10_000
_ATTEMPTS = 50


def random_cases(catalogue: Catalogue, tests: Sequence[str], count: int, seed: int) -> list[Specification]:
    """The tests take turns. A test's cases are the same whichever others are checked, and however many."""
    families: dict[str, list[Family]] = defaultdict(list)
    for family, table_seed in catalogue.store.families().items():
        test = family_options(family)[0]
        if test in tests and family.generator == generator_of(test):
            if table_seed == seed:
                raise InputError("seed", seed, "another seed than the one that made the tables")
            families[test].append(family)
    turns = [sorted(families)[i] for i in np.random.default_rng(seed).permutation(len(families))]
    cases = []
    for number, test in enumerate(islice(cycle(turns), count)):
        rng = np.random.default_rng([seed, zlib.crc32(test.encode()), number // len(turns)])
        cases.append(_case(catalogue, families[test][rng.integers(len(families[test]))], rng))
    return cases


def _case(catalogue: Catalogue, family: Family, rng: np.random.Generator) -> Specification:
    for _ in range(_ATTEMPTS):
        with suppress(InputError):
            if catalogue.tabulated(spec := _anywhere(family, rng)):
                return spec
    # A family with few cells and no surface is hard to hit by chance.
    places = sorted(catalogue.store.replications(family))
    return specify(*options_at(family, places[rng.integers(len(places))]))


def _anywhere(family: Family, rng: np.random.Generator) -> Specification:
    """Short series and breaks near an end come up most, since distributions change fastest there."""
    nobs = round(SHORTEST * (LONGEST / SHORTEST) ** (rng.random() ** 1.5))
    spelled, date = family_options(family)[1], 0
    if spelled.get("break_at") == "known":
        date = round(1 + (nobs - 2) * math.sin(rng.random() * math.pi / 2) ** 2)
    # A little past the promise, where some surfaces still answer.
    lags = int(rng.integers(promised_lags(nobs) + 3))
    test, options = options_at(family, Place(nobs, lags if rng.random() < 0.75 else 0, date))
    if spelled["lags"] in SEARCH_RULES and rng.random() < 0.5:
        options["max_lags"] = None
    return specify(test, options)

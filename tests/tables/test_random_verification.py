"""`cvgen verify --random`: what it draws, what it catches, and what it spends."""

import json
import shutil
from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import norm

from cvgen.core.locations import SHIPPED_TABLES
from cvgen.core.registry import TESTS
from cvgen.families.validation import specify
from cvgen.numerics.curve import LEVELS, Curve
from cvgen.results.distribution import Distribution
from cvgen.tables.catalogue import open_catalogue
from cvgen.tables.generation.plan import SHIPPED_SEED
from cvgen.tables.verification.random_cases import random_cases
from cvgen.tables.verification.sequential import examine, standard_errors_allowed
from cvgen_db.store import Store

SPEC = specify("kss", {"nobs": 30})


def test_the_cases_are_seeded_tabulated_and_spread_over_everything():
    catalogue = open_catalogue()
    cases = random_cases(catalogue, list(TESTS), 150, seed=3)
    assert random_cases(catalogue, list(TESTS), 30, seed=3) == cases[:30]
    assert not set(random_cases(catalogue, list(TESTS), 30, seed=4)) >= set(cases[:30])
    assert all(catalogue.tabulated(spec) for spec in cases)
    assert {spec.test for spec in cases} == {test for test in TESTS if TESTS[test].tables.families}
    assert {spec.lags for spec in cases} > {0, 1, 2, "aic", "bic", "t-stat"}
    assert min(spec.nobs for spec in cases) < 25 < 5000 < max(spec.nobs for spec in cases) <= 10_000


def overstating(excess):
    """A distribution whose p-values near 0.1 are too high by about this."""
    true = open_catalogue().distribution(SPEC)
    curve = Curve(LEVELS, true.ppf(LEVELS - excess * LEVELS * (1 - LEVELS) / 0.09), positive=False)
    return Distribution(SPEC, curve, replications=1, source="table", table_version="", seed=0)


def test_a_true_table_passes_early_and_a_slightly_wrong_one_fails_late():
    right = [examine(SPEC, overstating(0), seed=seed, cases=300, workers=1) for seed in range(20)]
    assert all(case.comparison.share <= 1 for case in right)
    assert np.median([case.looks for case in right]) == 1
    wrong = [examine(SPEC, overstating(0.005), seed=seed, cases=300, workers=1) for seed in range(5)]
    assert all(case.comparison.share > 1 for case in wrong)
    assert max(case.looks for case in wrong) > 1


def test_the_allowance_covers_every_case_probe_and_look():
    assert 300 * 17 * 4 * norm.sf(standard_errors_allowed(300)) == pytest.approx(0.01)


@pytest.mark.parametrize(("factor", "status"), [(1, 0), (1.02, 1)])
def test_the_command_fails_on_wrong_tables_only(cli, tmp_path, factor, status):
    path = shutil.copy(SHIPPED_TABLES, tmp_path)
    with closing(Store(tmp_path / SHIPPED_TABLES.name, error=ValueError, writable=True)) as store:
        for family in (stored for stored in store.families() if stored.name.startswith("kss ")):
            short = [cell for cell in store.cells(family) if cell.place.nobs < 30]
            store.remove(family)
            store.put_cells([replace(cell, quantiles=factor * cell.quantiles) for cell in short])
    code, out, _ = cli("verify", "--db", path, "--test", "kss", "--random", 3, "--seed", 5, "--json")
    (finding,) = json.loads(out)
    assert (code, finding["check"], finding["cases"]) == (status, "random", 3)


@pytest.mark.parametrize(
    ("arguments", "field"),
    [(["--random", 0], "random"), (["--seed", 2], "seed"), (["--random", 1, "--seed", SHIPPED_SEED], "seed")],
)
def test_bad_arguments_are_named(cli, arguments, field):
    status, _, err = cli("verify", *arguments)
    assert status == 2
    assert field in err

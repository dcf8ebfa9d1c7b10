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
from cvgen.tables.verification import sequential
from cvgen.tables.verification.checkpoint import Checkpoint
from cvgen.tables.verification.random_cases import random_cases
from cvgen.tables.verification.sequential import examine, standard_errors_allowed
from cvgen_db.store import Store

SPEC = specify("kss", {"nobs": 30})


def test_the_cases_are_seeded_tabulated_and_spread_over_everything():
    catalogue = open_catalogue()
    cases = random_cases(catalogue, list(TESTS), 150, seed=3)
    assert random_cases(catalogue, list(TESTS), 30, seed=3) == cases[:30]
    assert not set(random_cases(catalogue, list(TESTS), 30, seed=4)) >= set(cases[:30])
    assert random_cases(catalogue, ["kss"], 2, seed=3) == [spec for spec in cases if spec.test == "kss"][:2]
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
    wrong = [examine(SPEC, overstating(0.0035), seed=seed, cases=300, workers=1) for seed in range(5)]
    assert all(case.comparison.share > 1 for case in wrong)
    assert max(case.looks for case in wrong) > 2


def test_a_costly_case_stops_early_and_is_named(monkeypatch):
    monkeypatch.setattr(sequential, "_MOST_SECONDS", 0)
    case = examine(SPEC, overstating(0.0035), seed=0, cases=300, workers=1)
    assert (case.looks, case.suspicious) == (1, True)
    assert "after look 1 of 4" in sequential._note([case])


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


def test_a_checkpoint_resumes_after_a_kill_and_serves_no_other_tables(cli, tmp_path, monkeypatch):
    path, simulated, rejections = tmp_path / "checkpoint", [], sequential._rejections
    monkeypatch.setattr(sequential, "_rejections", lambda *given: simulated.append(1) or rejections(*given))
    command = "verify", "--test", "kss", "--random", 3, "--json", "--checkpoint", path
    whole, needed = cli(*command)[:2], len(simulated)
    path.write_bytes(path.read_bytes()[:-9])
    assert (cli(*command)[:2], cli(*command)[:2], len(simulated)) == (whole, whole, needed + 1)
    shares = [
        examine(
            SPEC, overstating(excess), seed=1, cases=1, workers=1, saved=Checkpoint(path)
        ).comparison.share
        for excess in (0, 0.02)
    ]
    assert shares[0] <= 1 < shares[1]


def test_a_file_that_is_no_checkpoint_is_left_alone(cli, tmp_path):
    (path := tmp_path / "thesis.tex").write_text("years of work")
    status, _, err = cli("verify", "--test", "kss", "--random", 1, "--checkpoint", path)
    assert (status, "checkpoint" in err, path.read_text()) == (2, True, "years of work")


@pytest.mark.parametrize(
    ("arguments", "field"),
    [(["--random", 0], "random"), (["--seed", 2], "seed"), (["--random", 1, "--seed", SHIPPED_SEED], "seed")],
)
def test_bad_arguments_are_named(cli, arguments, field):
    status, _, err = cli("verify", *arguments)
    assert status == 2
    assert field in err

"""`cvgen generate`: choosing cells, resuming, and adding replications."""

import json
import shutil

import numpy as np
import pytest

import cvgen
from cvgen.core.locations import draft_path
from cvgen.families.validation import specify
from cvgen.numerics.curve import LEVELS
from cvgen.tables.catalogue import open_catalogue
from cvgen.tables.cell_keys import family_of, place_of
from tests.tables.generation.commands import SMALL, contents, drafted_cells, simulate_differently

ONE_CELL = ("--test", "adf", "--trend", "c", "--nobs", 30, "--lags", 0)


def generate(cli, path, *arguments):
    status, out, err = cli("generate", "--db", path, "--json", *arguments)
    assert status == 0, err
    return json.loads(out)


def test_a_chosen_part_answers_queries_and_a_second_run_does_nothing(cli, tmp_path):
    path = tmp_path / "new" / "tables.sqlite"
    first = generate(cli, path, *SMALL)
    assert (first["planned"], first["simulated"]) == (20, 20)
    null = cvgen.distribution("adf", nobs=70, lags=2, db=path)
    assert (null.source, null.table_version) == ("surface", first["table_version"])
    assert null.pvalue(-2.9) == pytest.approx(
        cvgen.pvalue("adf", -2.9, nobs=70, lags=2), abs=4 * null.pvalue_se(-2.9)
    )
    assert generate(cli, path, *SMALL) == first | {"simulated": 0}


@pytest.mark.parametrize(
    "options",
    [{"nobs": 151}, {"nobs": "inf"}, {"nobs": 29}, {"nobs": 70, "lags": 3}, {"nobs": 70, "lags": 1}],
)
def test_a_surface_is_not_used_outside_its_cells(cli, tmp_path, options):
    generate(cli, tmp_path / "t", *SMALL)
    assert open_catalogue(tmp_path / "t").tabulated(specify("adf", options)) is None


@pytest.mark.parametrize(
    ("test", "grid", "between"),
    [
        ("adf", {"nobs": "21,23,25,27,1000,1010,1020,1030", "lags": 0}, {"nobs": 60}),
        ("adf", {"nobs": "80,90,100,110", "lags": "aic", "max-lags": "2,12"}, {"lags": "aic", "max_lags": 6}),
        ("perron", {"nobs": "80,90,100,110", "lags": 0, "break-at": "5,75"}, {"break_at": 40}),
    ],
)
def test_a_surface_does_not_bridge_a_hole_among_its_cells(cli, tmp_path, test, grid, between):
    flags = [f"--{name}={value}" for name, value in grid.items()]
    generate(cli, tmp_path / "t", "--test", test, "--trend", "ct", "--replications", 10_000, *flags)
    spec = specify(test, {"nobs": 95, "trend": "ct", **between})
    assert open_catalogue(tmp_path / "t").tabulated(spec) is None


def test_what_is_skipped_is_said(cli, tmp_path):
    grid = ("--test", "adf,kpss", "--trend", "n,c", "--nobs", 30, "--lags", "0,40")
    status, _, err = cli("generate", "--db", tmp_path / "t", *grid, "--replications", 10_000)
    assert status == 0
    assert "adf: skipped 2 of the combinations, such as: lags = 40" in err
    assert "kpss: skipped 3 of" in err


def test_a_draft_of_other_tables_never_replaces_the_store(cli, tmp_path):
    path, cell = tmp_path / "t", (*ONE_CELL, "--replications", 10_000)
    generate(cli, path, *cell)
    shutil.copy(path, draft_path(path))
    generate(cli, tmp_path / "newer", *SMALL)
    (tmp_path / "newer").replace(path)
    before = contents(path)
    status, _, err = cli("generate", "--db", path, *cell)
    assert (status, contents(path)) == (2, before)
    assert "unfinished run on other tables" in err


def test_a_late_refusal_keeps_the_finished_cells(cli, tmp_path, monkeypatch):
    def refuse(store, workers):
        raise cvgen.InputError("workers", workers, "others")

    monkeypatch.setattr("cvgen.tables.generation.generate.fit_surfaces", refuse)
    assert cli("generate", "--db", tmp_path / "t", *ONE_CELL, "--replications", 10_000)[0] == 2
    assert drafted_cells(tmp_path / "t") == 1


def test_a_link_and_the_permissions_of_a_store_are_kept(cli, tmp_path):
    target, link = tmp_path / "t", tmp_path / "link"
    generate(cli, target, *ONE_CELL, "--replications", 10_000)
    target.chmod(0o640)
    link.symlink_to(target)
    generate(cli, link, *ONE_CELL, "--replications", 20_000)
    assert (link.is_symlink(), target.stat().st_mode & 0o777) == (True, 0o640)
    assert cvgen.distribution("adf", nobs=30, db=target).replications == 20_000


@pytest.mark.parametrize("more", [(), ("--dry-run",)])
def test_a_folder_is_no_store(cli, more):
    status, _, err = cli("generate", "--db", ".", *ONE_CELL, *more)
    assert (status, "not of a folder" in err) == (2, True)


def test_one_worker_and_two_give_the_same_tables(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("cvgen.tables.generation.surfacing._LEAST_SECONDS_A_PROCESS", 1e-3)
    for workers in (1, 2):
        generate(cli, tmp_path / str(workers), *SMALL, "--workers", workers)
    assert contents(tmp_path / "1") == contents(tmp_path / "2")


def test_the_seed_changes_the_tables_and_is_never_mixed(cli, tmp_path):
    for seed in (1, 2):
        generate(cli, tmp_path / str(seed), *ONE_CELL, "--replications", 10_000, "--seed", seed)
    before = contents(tmp_path / "1")
    assert before != contents(tmp_path / "2")
    assert cvgen.distribution("adf", nobs=30, db=tmp_path / "2").seed == 2
    status, _, err = cli("generate", "--db", tmp_path / "1", *ONE_CELL, "--seed", 2)
    assert (status, contents(tmp_path / "1")) == (2, before)
    assert "seed = 2" in err
    assert not draft_path(tmp_path / "1").exists()


def test_raising_the_replications_adds_to_what_is_stored(cli, tmp_path, monkeypatch):
    from cvgen.simulation import jobs

    generate(cli, tmp_path / "direct", *ONE_CELL, "--replications", 400_000)
    generate(cli, tmp_path / "raised", *ONE_CELL, "--replications", 100_000)
    batches, count = [], jobs.count
    monkeypatch.setattr(jobs, "count", lambda batch, binning: batches.append(batch) or count(batch, binning))
    generate(cli, tmp_path / "raised", *ONE_CELL, "--replications", 400_000)
    assert (min(batch.start for batch in batches), sum(map(len, batches))) == (100_000, 300_000)

    generate(cli, tmp_path / "raised", *ONE_CELL, "--replications", 20_000)  # asking for fewer loses nothing
    direct, raised = (cvgen.distribution("adf", nobs=30, db=tmp_path / name) for name in ("direct", "raised"))
    assert raised.replications == 400_000
    # Same draws, so only interpolation between the stored levels separates them.
    assert np.all(np.abs(raised.cdf(direct.ppf(LEVELS)) - LEVELS) < np.sqrt(LEVELS * (1 - LEVELS) / 400_000))


def test_a_corrected_kernel_is_neither_served_nor_added_to(cli, tmp_path, monkeypatch):
    generate(cli, tmp_path / "t", *ONE_CELL, "--replications", 20_000)
    simulate_differently(monkeypatch, "adf", revision=99)
    assert open_catalogue(tmp_path / "t").tabulated(specify("adf", {"nobs": 30})) is None
    assert cli("verify", "--db", tmp_path / "t", "--check", "integrity")[0] == 1
    assert generate(cli, tmp_path / "t", *ONE_CELL, "--replications", 10_000)["outdated"] == 1
    assert cvgen.distribution("adf", nobs=30, db=tmp_path / "t").replications == 10_000


def test_a_reader_keeps_one_version_while_the_store_is_replaced(cli, tmp_path):
    generate(cli, tmp_path / "t", *SMALL)
    old = open_catalogue(tmp_path / "t")
    generate(cli, tmp_path / "t", *SMALL, "--scale", 2)
    new, spec = open_catalogue(tmp_path / "t"), specify("kpss", {"nobs": 30})
    assert old.version != new.version
    stored = [tables.store.cell(family_of(spec), place_of(spec)).replications for tables in (old, new)]
    assert stored == [30_000, 60_000]
    assert old.tabulated(spec).table_version == old.version


def test_a_dry_run_prints_cells_time_and_size_and_writes_nothing(cli, tmp_path):
    status, out, _ = cli("generate", "--db", tmp_path / "t", *SMALL, "--dry-run")
    assert status == 0
    assert all(words in out for words in ("20 cells", "estimated time", "estimated size"))
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (("--test", "adff"), "adff"),
        (("--test", "adf", "--frequency", 1), "frequency"),
        (("--test", "adf", "--nobs", 10, "--lags", 9), "lags = 9"),
        (("--nobs", "inf"), "inf"),
        (("--scheduler", ""), "scheduler"),
        (("--replications", 5), "replications"),
        (("--test", "kpss", "--scale", 1e-9), "scale"),
    ],
)
def test_bad_choices_are_refused_before_anything_is_written(cli, tmp_path, arguments, named):
    status, _, err = cli("generate", "--db", tmp_path / "t", *arguments)
    assert (status, err.count("\n"), list(tmp_path.iterdir())) == (2, 1, [])
    assert named in err


def test_a_file_that_is_not_a_store_is_left_alone(cli, tmp_path):
    path = tmp_path / "thesis.tex"
    path.write_text("years of work\n" * 100)
    assert cli("generate", "--db", path, *SMALL)[0] == 2
    assert path.read_text() == "years of work\n" * 100

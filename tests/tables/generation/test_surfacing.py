"""Fitting a store's surfaces: the algebra, what happens when it fails, and what it is expected to cost."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import cvgen
from cvgen.families.validation import specify
from cvgen.tables.catalogue import open_catalogue
from cvgen.tables.cell_keys import family_of, place_of
from cvgen.tables.generation import surfacing
from cvgen.tables.surfaces.forms import Form
from cvgen.tables.surfaces.least_squares import LeastSquares
from cvgen.tables.surfaces.samples import Observation, quantile_sample
from tests.tables.generation.commands import SMALL


def shipped_sample():
    cells = open_catalogue().store.cells(family_of(specify("adf", {"nobs": 100})))
    chosen = [Observation(cell) for cell in cells if 40 <= cell.place.nobs <= 200]
    return quantile_sample(chosen, np.array([point.spec.nobs < 200 for point in chosen]))


# Fewer terms than a length has cells, and more.
@pytest.mark.parametrize("degrees", [(1, 1), (5, 9)])
def test_held_out_misses_are_those_of_fitting_again_without_each_length(degrees):
    sample, form = shipped_sample(), Form(1.0, 0, 0, 40.0, 0.3, *degrees, parity_degree=1)
    misses = LeastSquares(sample).fit(form).misses
    weights = (np.median(sample.sensitivities, axis=1) * np.sqrt(sample.replications))[:, None]
    design = form.design(sample.points)
    for nobs in np.unique(sample.points.nobs):
        rows = sample.points.nobs == nobs
        kept = ~(rows & sample.inside)
        slopes = np.linalg.lstsq((design * weights)[kept], (sample.responses * weights)[kept], rcond=1e-6)[0]
        expected = (design[rows] @ slopes - sample.responses[rows]) * sample.sensitivities[rows]
        np.testing.assert_allclose(misses[rows], expected, atol=1e-7)


def test_a_nearly_exact_regression_spoils_neither_its_cells_nor_the_surface(cli, tmp_path):
    options = {"trend": "ct", "frequency": "1-4"}
    grid = (
        "--trend=ct",
        "--frequency=1-4",
        "--nobs=35,37,40,44,50,60",
        "--lags=0,11",
        "--replications=10000",
    )
    status, _, err = cli("generate", "--db", tmp_path / "t", "--test", "fourier-adf-f", *grid)
    assert status == 0, err
    catalogue = open_catalogue(tmp_path / "t")
    for nobs in (35, 42):
        spec = specify("fourier-adf-f", {"nobs": nobs, **options})
        ours, critical = catalogue.tabulated(spec), open_catalogue().tabulated(spec).critical_value(0.05)
        assert ours.pvalue(critical) == pytest.approx(0.05, abs=4 * ours.pvalue_se(critical))
        assert 0.999 < ours.pvalue(0.01) <= 1


def test_a_stored_quantile_of_zero_gives_way_to_the_tail():
    spec = specify("fourier-adf-f", {"nobs": 35, "frequency": 1})
    cell = open_catalogue().store.cell(family_of(spec), place_of(spec))
    whole, spoilt = Observation(cell), Observation(replace(cell, quantiles=np.r_[0, cell.quantiles[1:]]))
    np.testing.assert_allclose(spoilt.quantiles[1:], whole.quantiles[1:], atol=1e-9)
    assert whole.curve.cdf(np.exp(spoilt.quantiles[:1])) == pytest.approx(1e-4, rel=0.5)


def test_a_family_that_cannot_be_fitted_is_named_and_stops_no_other(cli, tmp_path, monkeypatch):
    def fit_all_but_kpss(cells, fit=surfacing.fit_family):
        return (
            np.linalg.svd(np.full((3, 3), np.nan)) if cells[0].family.name.startswith("kpss") else fit(cells)
        )

    monkeypatch.setattr(surfacing, "fit_family", fit_all_but_kpss)
    status, out, _ = cli("generate", "--db", tmp_path / "t", *SMALL)
    assert status == 0
    assert "No surface for kpss lags=fixed trend=c: the fit failed: SVD did not converge" in out
    catalogue = open_catalogue(tmp_path / "t")
    assert catalogue.tabulated(specify("adf", {"nobs": 70})).source == "surface"
    assert catalogue.tabulated(specify("kpss", {"nobs": 70})) is None
    assert catalogue.tabulated(specify("kpss", {"nobs": 60})).source == "table"


def test_other_last_bits_in_a_fit_give_the_same_table_version(cli, tmp_path, monkeypatch):
    here = cli("generate", "--db", tmp_path / "here", *SMALL, "--json")[1]
    noise, eigh = np.random.default_rng(0), np.linalg.eigh
    monkeypatch.setattr(np.linalg, "eigh", lambda gram: eigh(gram * noise.normal(1, 1e-15, gram.shape)))
    assert cli("generate", "--db", tmp_path / "elsewhere", *SMALL, "--json")[1] == here


def test_a_store_that_cannot_be_replaced_is_explained_and_nothing_is_lost(cli, tmp_path, monkeypatch):
    def refuse(draft, path):
        raise PermissionError(13, "Access is denied")

    with monkeypatch.context() as windows:
        windows.setattr(Path, "replace", refuse)
        status, _, err = cli("generate", "--db", tmp_path / "t", *SMALL)
    assert (status, "another program has it open" in err) == (2, True)
    assert json.loads(cli("generate", "--db", tmp_path / "t", *SMALL, "--json")[1])["simulated"] == 0
    assert cvgen.distribution("adf", nobs=70, db=tmp_path / "t").source == "surface"


def test_a_dry_run_counts_the_fitting_that_is_left(cli, tmp_path):
    def forecast():
        return json.loads(cli("generate", "--db", tmp_path / "t", *SMALL, "--dry-run", "--json")[1])

    assert all(0 < part["fitting_seconds"] < part["core_seconds"] for part in forecast())
    cli("generate", "--db", tmp_path / "t", *SMALL)
    assert [part["core_seconds"] for part in forecast()] == [0, 0]

"""Queries outside the tables: simulated, accurate, cached."""

import numpy as np
import pytest

import cvgen
from cvgen.core.locations import SHIPPED_TABLES
from cvgen.families.validation import specify
from cvgen.tables import on_the_spot
from cvgen.tables.catalogue import Catalogue
from cvgen.tables.cell_keys import curve_of
from cvgen.tables.verification.exact import compare_exactly
from cvgen.tables.verification.findings import PROBES, Comparison
from tests.tables.generation.commands import simulate_differently

SHORT = specify("adf", {"nobs": 12})


@pytest.fixture
def simulations(monkeypatch, tmp_path):
    """An empty cache, and a list of what gets simulated."""
    monkeypatch.setenv("CVGEN_CACHE_DIR", str(tmp_path / "cache"))
    seen, simulate = [], on_the_spot.simulate_cell
    monkeypatch.setattr(on_the_spot, "simulate_cell", lambda spec: seen.append(spec) or simulate(spec))
    return seen


def in_a_new_process(spec):
    return Catalogue(SHIPPED_TABLES).distribution(spec)


@pytest.mark.parametrize(
    ("test", "options"),
    [
        ("fourier-kpss", {"nobs": 57, "trend": "ct", "frequency": 1.3, "lags": 3}),
        ("kpss", {"nobs": 12, "lags": 2}),
        ("kpss", {"nobs": 60, "lags": 35}),
        ("adf-z", {"nobs": 12, "trend": "ct"}),
    ],
)
def test_it_meets_the_tables_bounds_against_exact_values(test, options):
    null = cvgen.distribution(test, **options)
    assert null.source == "simulation"
    assert compare_exactly(specify(test, options), null).share <= 1


@pytest.mark.parametrize(
    ("test", "options"), [("kpss", {"nobs": 3000, "lags": 27}), ("adf", {"nobs": "inf"})]
)
def test_long_series_are_extrapolated_from_shorter_ones(monkeypatch, test, options):
    simulate_differently(monkeypatch, test, longest_simulated=600)
    spec = specify(test, options)
    simulated = curve_of(on_the_spot.simulate_cell(spec)).ppf(PROBES)
    reference = PROBES if test == "adf" else 1 - PROBES
    assert Comparison(spec, cvgen.pvalue(test, simulated, **options), reference).share <= 1


def test_a_break_too_early_for_a_shorter_series_is_still_simulated(monkeypatch):
    simulate_differently(monkeypatch, "perron", longest_simulated=100)
    spec = specify("perron", {"nobs": 300, "break_at": 10})
    simulated = curve_of(on_the_spot.simulate_cell(spec)).ppf(PROBES)
    assert Comparison(spec, cvgen.pvalue("perron", simulated, nobs=300, break_at=10), PROBES).share <= 1


@pytest.mark.parametrize(
    ("test", "options", "field"),
    [
        ("fourier-adf", {"nobs": "inf", "frequency": 1e308}, "frequency"),
        ("perron", {"nobs": 100, "break_fraction": 0.001}, "break_fraction"),
    ],
)
def test_extreme_options_are_refused_by_their_own_name(test, options, field):
    with pytest.raises(cvgen.InputError) as refusal:
        cvgen.pvalue(test, -3, **options)
    assert (refusal.value.field, refusal.value.value) == (field, options[field])


def test_the_cache_gives_the_first_answer_again(simulations):
    first, second = in_a_new_process(SHORT), in_a_new_process(SHORT)
    assert simulations == [SHORT]
    assert first.to_dict() == second.to_dict()


def test_the_answer_does_not_depend_on_the_workers():
    one, two = (on_the_spot.simulate_cell(SHORT, workers=workers) for workers in (1, 2))
    np.testing.assert_array_equal(one.quantiles, two.quantiles)


def test_results_of_a_since_corrected_kernel_are_not_served(simulations, monkeypatch):
    in_a_new_process(SHORT)
    simulate_differently(monkeypatch, "adf", revision=99)
    in_a_new_process(SHORT)
    assert simulations == [SHORT, SHORT]


def test_an_unwritable_cache_costs_a_warning_not_the_answer(simulations, tmp_path):
    (tmp_path / "cache").write_text("a file where the folder should be")
    with pytest.warns(UserWarning, match="not cached"):
        assert in_a_new_process(SHORT).source == "simulation"


def test_a_damaged_cache_is_named(simulations, tmp_path):
    (tmp_path / "cache").mkdir()
    (tmp_path / "cache" / "simulations.sqlite").write_text("junk" * 500)
    with pytest.raises(cvgen.StoreError, match=r"simulations\.sqlite is damaged"):
        in_a_new_process(SHORT)


@pytest.mark.filterwarnings("error::cvgen.SlowSimulationWarning")
def test_a_simulation_of_minutes_says_so_before_it_starts():
    with pytest.raises(cvgen.SlowSimulationWarning, match="will take about"):
        cvgen.pvalue("adf", -3.0, nobs=4000, lags=1000)

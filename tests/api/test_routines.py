"""Tests on users' series: input, invariance, searches, results and refusals."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest

import cvgen
from cvgen.core.registry import ONE_SERIES_TESTS
from tests.samples import SERIES_A, arma_walks, run, walk

Y = arma_walks()[1]


@pytest.mark.parametrize("test", [test for test in ONE_SERIES_TESTS if test.startswith("fourier")])
def test_a_pure_sine_is_a_perfect_fit(test):
    with pytest.raises(cvgen.SeriesError, match="perfectly"):
        run(test, 5 * np.sin(2 * np.pi * np.arange(1, 61) / 60))


def test_tiny_noise_on_a_steep_line_is_not_a_perfect_fit():
    line = 1e6 * np.arange(len(Y))
    assert cvgen.adf(line + Y, trend="ct").statistic == pytest.approx(
        cvgen.adf(Y, trend="ct").statistic, abs=1e-6
    )


@pytest.mark.parametrize("scale", [1e-320, 1e305])
def test_units_at_the_edge_of_floating_point_are_refused(scale):
    with pytest.raises(cvgen.SeriesError, match="units in which"):
        cvgen.report(scale * Y)


def test_too_many_lags_names_the_largest_feasible():
    with pytest.raises(cvgen.InputError, match=r"lags = 5 .* at most 1"):
        cvgen.adf([1, 3, 2, 5, 4, 7, 6], lags=5)


def test_lists_arrays_and_pandas_agree():
    dates = pd.period_range("2000Q1", periods=20, freq="Q")
    forms = [
        SERIES_A.astype(int).tolist(),
        tuple(SERIES_A),
        SERIES_A.astype(np.float32),
        SERIES_A[:, None],
        pd.Series(SERIES_A, dtype="Int64"),
        pd.Series(SERIES_A, index=dates)[::-1],
        pd.DataFrame({"a": SERIES_A}),
    ]
    assert {cvgen.adf(y, lags=1).statistic for y in forms} == {cvgen.adf(SERIES_A, lags=1).statistic}


def test_blanks_at_the_ends_are_trimmed_with_a_note_and_a_gap_is_refused():
    result = cvgen.adf([None, np.nan, *SERIES_A, np.nan], lags=1)
    assert (result.nobs, result.statistic) == (20, cvgen.adf(SERIES_A, lags=1).statistic)
    assert result.notes == (
        "2 missing values trimmed from the start.",
        "1 missing value trimmed from the end.",
    )
    for gapped in (
        np.where(np.arange(20) == 7, np.nan, SERIES_A),
        np.ma.masked_array(SERIES_A, np.arange(20) == 7),
    ):
        with pytest.raises(cvgen.SeriesError, match="missing value at position 8"):
            cvgen.adf(gapped)


@pytest.mark.parametrize(
    "y", ["1,2,3", [], 5.0, [[1, 2], [3, 4]], [[1], [2, 3]], [1, "x", 3], [1j, 2], {1: 2}, None]
)
def test_what_is_not_a_series_is_refused(y):
    with pytest.raises(cvgen.SeriesError):
        cvgen.adf(y)


@pytest.mark.parametrize(
    "options", [{"frequency": 1}, {"nobs": 80}, {"regression": "ct"}, {"client": "http://x"}]
)
def test_an_option_that_does_not_apply_is_refused(options):
    with pytest.raises(cvgen.InputError) as refusal:
        cvgen.adf(Y, **options)
    assert refusal.value.field in options


def test_the_p_value_allows_for_the_searches_and_the_fixed_one_does_not():
    result = cvgen.fourier_adf(Y, trend="ct")
    shared = {"nobs": len(Y), "trend": "ct"}
    assert result.pvalue == cvgen.pvalue(
        "fourier-adf", result.statistic, lags="aic", frequency="auto", **shared
    )
    chosen = {"lags": result.lags, "frequency": result.frequency}
    assert result.pvalue_fixed == cvgen.pvalue("fourier-adf", result.statistic, **chosen, **shared)
    assert cvgen.fourier_adf(Y, trend="ct", **chosen).pvalue == result.pvalue_fixed
    assert (result.lag_rule, result.max_lags, result.max_frequency) == ("aic", 12, 5)


def test_fourier_kpss_is_judged_at_the_chosen_frequency_and_reports_the_wave():
    wave = 3 * np.sin(2 * np.pi * 2 * np.arange(1, 101) / 100)
    result = cvgen.fourier_kpss(wave + 10 + np.diff(walk(101)))
    assert (result.frequency, result.lags, result.lag_rule) == (2, 4, "short")
    assert result.pvalue == cvgen.pvalue("fourier-kpss", result.statistic, nobs=100, frequency=2, lags=4)
    assert result.f_test.pvalue < 1e-4
    # Three fitted coefficients on 100 points of unit noise.
    assert np.abs(result.fitted_trend - wave - 10).max() < 4 * np.sqrt(3 / 100)


def test_a_break_is_named_and_reported_in_the_users_labels():
    y = pd.Series([np.nan, *Y], index=pd.period_range("1990Q1", periods=len(Y) + 1, freq="Q"))
    results = [cvgen.perron(y, break_at=date) for date in (41, "2000Q1", pd.Period("2000Q1"))]
    assert {(found.break_at, found.break_dates) for found in results} == {(41, (("2000Q1", "2000Q2"),))}
    assert results[0].statistic == cvgen.perron(Y, break_at=40).statistic
    assert cvgen.perron(pd.Series(Y, index=range(1901, 1981)), break_at=1940).break_at == 40
    with pytest.raises(cvgen.InputError, match="both a position and the label"):
        cvgen.perron(pd.Series(Y, index=range(11, 91)), break_at=40)


def test_every_position_counts_the_blanks_that_were_trimmed():
    padded = [None] * 5 + Y.tolist()
    chow = cvgen.chow_yamamoto(padded)
    assert chow.f_path[chow.break_at - chow.f_path_start] == chow.statistic
    assert cvgen.zivot_andrews(padded).dates_searched == [
        d + 5 for d in cvgen.zivot_andrews(Y).dates_searched
    ]
    with pytest.raises(cvgen.InputError, match="break_at = 85 is number 80 of the values tested"):
        cvgen.perron(padded, break_at=85)


def test_a_million_points_with_a_lag_search_need_little_memory(no_simulation):
    y = walk(10**6)
    tracemalloc.start()
    result = cvgen.adf(y)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result.max_lags == 120
    assert peak < 15 * y.nbytes  # the regressors alone would take 123 times

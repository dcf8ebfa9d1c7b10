"""`pvalue`, `critical_values` and `distribution` on the shipped tables."""

import math
import pickle

import numpy as np
import pytest

import cvgen
from cvgen.core.registry import ONE_SERIES_TESTS
from tests.samples import required_for_lookup


@pytest.mark.parametrize("test", [test for test, entry in ONE_SERIES_TESTS.items() if entry.tables.families])
@pytest.mark.parametrize("nobs", [36, 57, 333])
def test_p_is_monotone_and_the_inverse_of_the_critical_value(test, nobs):
    null = cvgen.distribution(test, nobs=nobs, **required_for_lookup(test))
    assert null.source in ("table", "surface")
    pvalues = null.pvalue(np.linspace(-50, 50, 20_001))
    assert np.all(np.diff(pvalues if null.rejects == "low" else pvalues[::-1]) >= 0)
    assert pvalues.min() >= 0
    assert pvalues.max() <= 1
    for alpha in (1e-7, 1e-4, 0.01, 0.037, 0.05, 0.5, 0.999):
        assert null.pvalue(null.critical_value(alpha)) == pytest.approx(alpha, rel=1e-9)
        assert null.cdf(null.ppf(alpha)) == pytest.approx(alpha, rel=1e-9)


def test_p_is_not_clipped_at_a_tables_edge():
    null = cvgen.distribution("kpss", nobs=100)
    assert 0.9999 < null.pvalue(0.005) <= 1
    assert 0 < null.pvalue(2.1) < 1e-4
    assert null.extrapolated([0.005, 0.3, 2.1]).tolist() == [True, False, True]


def test_numbers_give_floats_and_arrays_keep_their_shape():
    statistics = np.array([[-3.0, -2.0], [0.0, 1.0]])
    each = [[cvgen.pvalue("adf", value, nobs=80) for value in row] for row in statistics]
    np.testing.assert_allclose(cvgen.pvalue("adf", statistics, nobs=80), each, rtol=1e-12)
    assert {type(cvgen.pvalue("adf", value, nobs=80)) for value in (-3, -3.0, np.float32(-3))} == {float}
    assert cvgen.pvalue("adf", [], nobs=80).shape == (0,)


def test_spellings_of_one_option_agree():
    expected = cvgen.critical_values("fourier-adf", nobs=math.inf, trend="ct", frequency=1)
    assert list(expected) == [0.01, 0.05, 0.1]
    assert (
        cvgen.critical_values("Fourier-ADF", nobs="inf", trend=" CT", frequency="1-1", lags="aic") == expected
    )
    assert (
        cvgen.critical_values("fourier-adf", nobs="inf", trend="ct", frequency=1.0, lags=np.int64(7))
        == expected
    )


@pytest.mark.parametrize(
    ("test", "options", "resolved"),
    [
        ("kpss", {"nobs": 100, "lags": "short"}, {"lags": 4}),
        ("pp", {"nobs": 57, "lags": "long"}, {"lags": 10}),
        ("adf", {"nobs": 57, "lags": "aic"}, {"max_lags": 11}),
        ("adf", {"nobs": 20, "lags": "aic", "trend": "ct"}, {"max_lags": 4}),
        ("fourier-lm", {"nobs": 57, "frequency": "auto"}, {"trend": "ct", "max_frequency": 5}),
    ],
)
def test_defaults_are_resolved_and_reported(test, options, resolved):
    assert cvgen.distribution(test, **options).options.items() >= resolved.items()


def test_the_density_integrates_to_the_distribution():
    null = cvgen.distribution("adf", nobs=100, trend="ct")
    grid = np.linspace(-4, -1, 2001)
    assert np.trapezoid(null.pdf(grid), grid) == pytest.approx(null.cdf(-1.0) - null.cdf(-4.0), abs=0.002)


@pytest.mark.parametrize(
    ("test", "statistic", "options", "field", "words"),
    [
        ("adff", -3, {"nobs": 50}, "test", "adf, adf-z"),
        (["adf"], -3, {"nobs": 50}, "test", "adf, adf-z"),
        ("adf", -3, {}, "nobs", "required"),
        ("adf", -3, {"nobs": 50.5}, "nobs", "whole number"),
        ("adf", -3, {"nobs": True}, "nobs", "whole number"),
        ("adf", -3, {"nobs": [50]}, "nobs", "whole number"),
        ("adf", -3, {"nobs": 10**400}, "nobs", "whole number"),
        ("adf", -3, {"nobs": 3}, "nobs", "at least 4"),
        ("adf", math.nan, {"nobs": 50}, "statistic", "finite"),
        ("adf", [-3, math.inf], {"nobs": 50}, "statistic", "position 2"),
        ("adf", None, {"nobs": 50}, "statistic", "finite"),
        ("adf", 1j, {"nobs": 50}, "statistic", "finite"),
        ("adf", -3, {"nobs": 50, "frequency": 1}, "frequency", "takes no option"),
        ("adf", -3, {"nobs": 50, "colour": 1}, "colour", "takes no option"),
        ("adf", -3, {"nobs": 50, "lags": -1}, "lags", "at least 0"),
        ("adf", -3, {"nobs": 50, "lags": "short"}, "lags", "aic, bic, t-stat"),
        ("adf", -3, {"nobs": 7, "lags": 5}, "lags", "at most 1"),
        ("adf", -3, {"nobs": 50, "lags": "aic", "max_lags": 40}, "max_lags", "at most 23"),
        ("adf", -3, {"nobs": 50, "lags": 2, "max_lags": 4}, "max_lags", "only with"),
        ("kpss", 0.3, {"nobs": 50, "trend": "n"}, "trend", "c, ct"),
        ("kpss", 0.3, {"nobs": 50, "lags": 48}, "lags", "at most 47"),
        ("fourier-lm", -3, {"nobs": 50, "trend": "c", "frequency": 1}, "trend", "ct"),
        ("fourier-adf", -3, {"nobs": 50}, "frequency", "required"),
        ("fourier-adf", -3, {"nobs": 50, "frequency": 25}, "frequency", "below T/2 = 25"),
        ("fourier-adf", -3, {"nobs": 50, "frequency": 0}, "frequency", "at least 0.1"),
        ("fourier-adf", -3, {"nobs": 50, "frequency": "2-3"}, "frequency", "range from 1"),
        ("fourier-adf", -3, {"nobs": 10, "frequency": "auto"}, "max_frequency", "below T/2"),
        ("fourier-adf", -3, {"nobs": 50, "frequency": 1, "max_frequency": 3}, "max_frequency", "only with"),
        ("fourier-kpss", 0.1, {"nobs": 50, "frequency": "auto"}, "frequency", "that was chosen"),
        ("fourier-kpss-f", 3, {"nobs": 50, "frequency": 1, "lags": 2}, "lags", "no lags"),
    ],
)
def test_bad_input_names_the_field_and_what_is_allowed(test, statistic, options, field, words):
    with pytest.raises(cvgen.InputError, match=words) as refusal:
        cvgen.pvalue(test, statistic, **options)
    assert isinstance(refusal.value, ValueError)
    assert refusal.value.field == field
    assert str(pickle.loads(pickle.dumps(refusal.value))) == str(refusal.value)


def test_a_remembered_call_does_not_excuse_a_bad_one():
    assert 0 < cvgen.pvalue("adf", -3.0, nobs=50, lags=1) < 1
    with pytest.raises(cvgen.InputError):
        cvgen.pvalue("adf", -3.0, nobs=50, lags=True)


@pytest.mark.parametrize("level", [0, 1, 5, -0.05, math.nan, "low"])
def test_a_level_must_be_a_probability(level):
    with pytest.raises(cvgen.InputError, match="levels"):
        cvgen.critical_values("adf", nobs=50, levels=[level])


def test_cvgen_db_takes_effect_at_once(monkeypatch, tmp_path):
    cvgen.pvalue("adf", -3.0, nobs=50)
    monkeypatch.setenv("CVGEN_DB", str(tmp_path / "missing.sqlite"))
    with pytest.raises(cvgen.StoreError, match="no store"):
        cvgen.pvalue("adf", -3.0, nobs=50)

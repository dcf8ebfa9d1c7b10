"""The Fourier statistics against the papers' recipes, written out step by step with statsmodels."""

import numpy as np
import pytest
from statsmodels.api import OLS

from cvgen.core.errors import InputError
from cvgen.families.unit_root.dfgls.point_optimal import c_bar, derive_c_bar
from cvgen.families.validation import specify
from cvgen.numerics.terms import Terms
from cvgen.tables.cell_keys import family_of
from tests.samples import arma_walks, outcome, walk

T = 80
TIME = np.arange(1, T + 1)
Y = arma_walks()[1] + 4 * np.sin(2 * np.pi * 2 * TIME / T)
FREQUENCIES = {1: [1], 1.3: [1.3], "1-2": [1, 2]}


def waves(frequencies):
    return [wave(2 * np.pi * k * TIME / T) for k in frequencies for wave in (np.sin, np.cos)]


def difference(x):
    return np.diff(x, prepend=np.nan)


def lag(x, periods=1):
    return np.concatenate([np.full(periods, np.nan), x[:-periods]])


def regress(change, level, fixed, lags, skip=None):
    columns = [lag(level), *fixed, *(lag(difference(level), j) for j in range(1, lags + 1))]
    start = 1 + (lags if skip is None else skip)
    return OLS(change[start:], np.column_stack(columns)[start:]).fit()


def lm_level(frequencies):
    differenced = np.column_stack([np.ones(T), *map(difference, waves(frequencies))])[1:]
    return np.concatenate([[0], OLS(np.diff(Y), differenced).fit().resid.cumsum()])


@pytest.mark.parametrize("frequency", FREQUENCIES)
def test_adf_and_its_f(frequency):
    plain = [np.ones(T), TIME]
    full = regress(difference(Y), Y, plain + waves(FREQUENCIES[frequency]), 2)
    options = {"trend": "ct", "frequency": frequency, "lags": 2}
    assert outcome("fourier-adf", Y, **options).statistic == pytest.approx(full.tvalues[0], abs=1e-8)
    expected = full.compare_f_test(regress(difference(Y), Y, plain, 2))[0]
    assert outcome("fourier-adf-f", Y, **options).statistic == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize("frequency", FREQUENCIES)
def test_lm_and_its_f(frequency):
    fixed = [np.ones(T), *map(difference, waves(FREQUENCIES[frequency]))]
    expected = regress(difference(Y), lm_level(FREQUENCIES[frequency]), fixed, 2).tvalues[0]
    assert outcome("fourier-lm", Y, frequency=frequency, lags=2).statistic == pytest.approx(
        expected, abs=1e-8
    )
    full, restricted = (regress(difference(Y), lm_level([]), terms, 2) for terms in (fixed, fixed[:1]))
    expected = full.compare_f_test(restricted)[0]
    assert outcome("fourier-lm-f", Y, frequency=frequency, lags=2).statistic == pytest.approx(
        expected, abs=1e-8
    )


def test_gls():
    data = np.column_stack([Y, np.ones(T), TIME, *waves([1])])
    quasi = np.vstack([data[:1], data[1:] - (1 - 22 / T) * data[:-1]])
    detrended = Y - data[:, 1:] @ OLS(quasi[:, 0], quasi[:, 1:]).fit().params
    ours = outcome("fourier-gls", Y, trend="ct", frequency=1, lags=2)
    assert ours.statistic == pytest.approx(
        regress(difference(detrended), detrended, [], 2).tvalues[0], abs=1e-8
    )
    assert ours.details == {"c_bar": -22}


@pytest.mark.parametrize("frequency", FREQUENCIES)
def test_kpss_and_its_f(frequency):
    full = OLS(Y, np.column_stack([np.ones(T), *waves(FREQUENCIES[frequency])])).fit()
    e = full.resid
    variance = (e @ e + 2 * sum((1 - j / 4) * e[j:] @ e[:-j] for j in (1, 2, 3))) / T
    expected = np.sum(e.cumsum() ** 2) / T**2 / variance
    assert outcome("fourier-kpss", Y, frequency=frequency, lags=3).statistic == pytest.approx(
        expected, abs=1e-8
    )
    expected = full.compare_f_test(OLS(Y, np.ones(T)).fit())[0]
    assert outcome("fourier-kpss-f", Y, frequency=frequency).statistic == pytest.approx(expected, abs=1e-8)


UNIT_ROOT_TESTS = ["fourier-adf", "fourier-lm", "fourier-gls"]
FAST_WAVE = 10 * np.sin(2 * np.pi * 4 * np.arange(1, 101) / 100)


@pytest.mark.parametrize(("rule", "compared_at"), [(None, 0), ("no-lags", 0), ("max-lags", 6)])
def test_both_searches_choose_the_frequency_first(rule, compared_at):
    def fit(y, k, lags, skip=None):
        return regress(difference(y), y, [np.ones(T), *waves([k])], lags, skip)

    for y in (Y, *(walk(T, seed) for seed in range(8))):
        frequency = 1 + np.argmin([fit(y, k, compared_at).ssr for k in range(1, 6)])
        lags = np.argmin([fit(y, frequency, p, skip=6).aic for p in range(7)])
        ours = outcome("fourier-adf", y, max_lags=6, frequency_rule=rule)
        assert (ours.frequency, ours.lags) == (frequency, lags)
        assert ours.statistic == pytest.approx(fit(y, frequency, lags).tvalues[0], abs=1e-8)


@pytest.mark.parametrize("test", UNIT_ROOT_TESTS)
def test_lags_cannot_hide_a_strong_wave_from_the_default_search(test):
    outcomes = [outcome(test, walk(100, seed) + FAST_WAVE, trend="ct") for seed in range(20)]
    assert {(found.frequency, found.notes) for found in outcomes} == {(4, ())}


@pytest.mark.parametrize("test", UNIT_ROOT_TESTS)
def test_a_strong_wave_that_the_lags_hide_is_pointed_out(test):
    options = {"trend": "ct", "frequency_rule": "max-lags"}
    outcomes = [outcome(test, walk(100, seed) + FAST_WAVE, **options) for seed in range(20)]
    assert {found.frequency == 4 for found in outcomes} == {True, False}
    for found in outcomes:
        assert any("wave at frequency 4" in note for note in found.notes) == (found.frequency != 4)


@pytest.mark.parametrize(
    ("options", "rule", "named"),
    [
        ({"lags": "aic"}, "no-lags", True),
        ({"lags": "aic", "frequency_rule": "max-lags"}, "max-lags", False),
        ({"lags": 3}, "max-lags", False),
        ({"lags": 3, "frequency_rule": "no-lags"}, "no-lags", True),
        ({"lags": 0, "frequency_rule": "no-lags"}, "no-lags", False),
        ({"lags": "aic", "frequency": 2}, None, False),
    ],
)
def test_cells_that_name_no_rule_serve_only_the_search_at_the_most_lags(options, rule, named):
    spec = specify("fourier-lm", {"nobs": 60, "frequency": "auto", **options})
    assert spec.option("frequency_rule") == rule
    assert ("frequency_rule" in family_of(spec).name) == named


@pytest.mark.parametrize(("test", "frequency"), [("fourier-adf", 1), ("fourier-adf-f", "auto")])
def test_a_frequency_rule_is_refused_where_it_would_do_nothing(test, frequency):
    with pytest.raises(InputError, match="frequency_rule"):
        specify(test, {"nobs": 60, "frequency": frequency, "frequency_rule": "no-lags"})


@pytest.mark.parametrize("test", ["fourier-adf-f", "fourier-lm-f", "fourier-kpss-f"])
def test_a_searched_f_is_the_largest(test):
    each = [outcome(test, Y, frequency=k, lags=0).statistic for k in range(1, 6)]
    assert outcome(test, Y, lags=0).statistic == max(each)


@pytest.mark.parametrize("trend", ["c", "ct"])
@pytest.mark.parametrize("frequencies", [(), (1,), (2,), (5,)])
def test_the_derivation_of_c_bar_gives_the_published_values(trend, frequencies):
    # Those were found by simulation on a grid of 0.25. Power moves by 0.03 to 0.09 a unit of c,
    # so an error of 0.01 in a simulated power is one more step.
    assert derive_c_bar(Terms(trend, frequencies)) == pytest.approx(c_bar(Terms(trend, frequencies)), abs=0.5)


def test_c_bar_between_two_frequencies_lies_between_theirs():
    assert -22 < c_bar(Terms("ct", (1.3,))) < -16.25

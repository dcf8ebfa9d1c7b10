"""The regression that a result exposes."""

import numpy as np
import pytest
import statsmodels.api as sm
from statsmodels.tsa.stattools import adfuller

import cvgen
from cvgen.core.registry import ONE_SERIES_TESTS
from tests.samples import arma_walks, run

Y = 40 * arma_walks()[1] + 700
OTHER_STATISTICS = ("adf-z", "pp", "pp-z", "saikkonen-lutkepohl", "mza", "mzt", "msb", "mpt", "ers-pt", "ckp")
WITH_A_REGRESSION = {test: entry for test, entry in ONE_SERIES_TESTS.items() if entry.statistic.design}
T_TESTS = [
    test for test, entry in WITH_A_REGRESSION.items() if entry.tail == "low" and test not in OTHER_STATISTICS
]


def level_ratio(regression):
    (at,) = (
        index
        for index, name in enumerate(regression.names)
        if name.startswith(("lagged level", "level at zero"))
    )
    return regression.coefficients[at] / regression.standard_errors[at]


def test_adf_equals_statsmodels_in_the_datas_units():
    ours = cvgen.adf(Y, lags=2).regression
    theirs = adfuller(Y, maxlag=2, autolag=None, regresults=True, store=True)[-1].resols
    assert ours.names == ("constant", "lagged level", "lagged difference 1", "lagged difference 2")
    np.testing.assert_allclose(ours.coefficients, np.roll(theirs.params, 1), rtol=1e-9)
    np.testing.assert_allclose(ours.standard_errors, np.roll(theirs.bse, 1), rtol=1e-9)
    np.testing.assert_allclose(ours.residuals, theirs.resid, atol=1e-9)


def test_time_counts_from_the_first_observation():
    time = np.arange(1, len(Y) + 1)
    wave = 2 * np.pi * 2 * time / len(Y)
    theirs = sm.OLS(Y, np.column_stack([time**0, time, np.sin(wave), np.cos(wave)])).fit()
    ours = cvgen.fourier_kpss(Y, trend="ct", frequency=2).regression
    assert ours.names == ("constant", "trend", "sine 2", "cosine 2")
    np.testing.assert_allclose(
        [ours.coefficients, ours.standard_errors], [theirs.params, theirs.bse], rtol=1e-9
    )


@pytest.mark.parametrize("test", T_TESTS)
def test_the_levels_t_ratio_is_the_statistic(test, rough_simulation):
    words = (
        ONE_SERIES_TESTS[test].accepted["break_in"].words
        if "break_in" in ONE_SERIES_TESTS[test].arguments.options
        else [None]
    )
    for break_in in words:
        # With lags, Perron's model B would have to be simulated.
        lags = {"lags": 0} if (test, break_in) == ("perron", "trend") else {}
        result = run(test, Y, trend="ct", break_in=break_in, **lags)
        assert level_ratio(result.regression) == pytest.approx(result.statistic, rel=1e-8)
        assert len(result.regression.residuals) == result.nobs_used


def test_the_other_statistics_follow_from_their_regressions():
    shifted = cvgen.saikkonen_lutkepohl(Y, shift="rational")
    rows, terms = shifted.nobs_used, len(shifted.regression.names)
    assert level_ratio(shifted.regression) * (rows / (rows - terms)) ** 0.5 == pytest.approx(
        shifted.statistic
    )
    broken = cvgen.ckp(Y, form="dfgls", lags=1, errors="fitted", replications=99)
    assert level_ratio(broken.regression) * (78 / 76) ** 0.5 == pytest.approx(broken.statistic)
    assert level_ratio(cvgen.pp(Y).regression) == pytest.approx(cvgen.adf(Y, lags=0).statistic)

    residuals = cvgen.kpss(Y, lags=0).regression.residuals
    kpss = (residuals.cumsum() ** 2).sum() / (len(Y) * residuals @ residuals)
    assert kpss == pytest.approx(cvgen.kpss(Y, lags=0).statistic)

    wave, plain = cvgen.fourier_adf_f(Y, frequency=1, lags=1), cvgen.adf(Y, lags=1)
    full, restricted = (np.sum(result.regression.residuals**2) for result in (wave, plain))
    assert (restricted / full - 1) * (wave.nobs_used - 5) / 2 == pytest.approx(wave.statistic)


def test_chows_f_is_the_wald_test_of_its_regression():
    result = cvgen.chow_yamamoto(Y, lags=1)
    design = ONE_SERIES_TESTS[result.test].statistic.design(Y, result._trial.spec, result._trial.outcome)
    fit = sm.OLS(
        design.dependent, np.column_stack([column.values for column in design.columns.values()])
    ).fit()
    np.testing.assert_allclose(result.regression.residuals, fit.resid, atol=1e-7)
    tested = [
        not any(word in name for word in ("artificial", "extra")) for name in result.regression.names[:7]
    ]
    equal = np.hstack([np.eye(7), -np.eye(7)])[tested]
    assert fit.f_test(equal).fvalue == pytest.approx(result.statistic, rel=1e-6)


@pytest.mark.parametrize("test", WITH_A_REGRESSION)
@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_residuals_carry_the_units(test, scale, rough_simulation):
    expected, scaled = (run(test, factor * Y).regression for factor in (1, scale))
    np.testing.assert_allclose(scaled.residuals / scale, expected.residuals, atol=1e-5)


def test_a_high_level_costs_no_digits():
    whole = np.round(Y)
    low, high = (cvgen.adf(whole + level, trend="ct").regression for level in (0, 2.0**40))
    np.testing.assert_allclose(high.coefficients[1:], low.coefficients[1:], rtol=1e-5)
    assert high.coefficients[0] == pytest.approx(low.coefficients[0] - 2.0**40 * low.coefficients[2])


def test_the_printout_and_json_show_it(cli, tmp_path):
    result = cvgen.adf(Y, lags=3)
    assert f"{result.regression.coefficients[1]:.5g}" in str(result)
    assert "3 more terms" in str(result)
    assert "lagged difference 3" in str(result.regression)
    assert result.to_dict()["regression"]["residuals"] == result.regression.residuals.tolist()

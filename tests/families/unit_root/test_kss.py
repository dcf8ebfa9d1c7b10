import numpy as np
import pytest
from statsmodels.api import OLS
from statsmodels.tsa.tsatools import detrend, lagmat

from cvgen.core.errors import InputError, SeriesError
from tests.families.running import every_lag, noise, outcome, walk
from tests.families.twins import assert_twins, null_series

each_trend = pytest.mark.parametrize("trend", ["n", "c", "ct"])


def regression(y, trend, lags, first_row):
    u = y if trend == "n" else detrend(y, order=len(trend) - 1)
    lagged, change = lagmat(np.diff(u), first_row, trim="both", original="sep")
    return OLS(change, np.column_stack([u[first_row:-1] ** 3, lagged[:, :lags]])).fit()


@each_trend
@pytest.mark.parametrize("lags", [0, 1, 5])
def test_equals_a_plain_regression(trend, lags):
    y = 2 + walk(60, seed=lags)
    expected = regression(y, trend, lags, lags).tvalues[0]
    assert outcome("kss", y, trend=trend, lags=lags).statistic == pytest.approx(expected, abs=1e-9)


@each_trend
@pytest.mark.parametrize("rule", ["aic", "bic"])
def test_lags_are_compared_on_common_rows_and_then_refitted(trend, rule):
    for seed in range(4):
        y = np.convolve(noise(72, seed), [1, 0.6, 0.5], "valid").cumsum()
        lags = int(np.argmin([getattr(regression(y, trend, lags, 6), rule) for lags in range(7)]))
        assert outcome("kss", y, trend=trend, lags=rule, max_lags=6) == outcome(
            "kss", y, trend=trend, lags=lags
        )


@pytest.mark.parametrize("nobs", [6, 21, 150])
def test_kernel_equals_numpy(nobs):
    specs = [spec for trend in ("n", "c", "ct") for spec in every_lag("kss", nobs, trend=trend)]
    assert_twins(specs, null_series("random-walk", 20, nobs, seed=nobs))


def test_small_variation_about_a_steep_trend_is_not_taken_for_a_perfect_fit():
    y = walk(100, 1)
    steep = outcome("kss", y + 1e6 * np.arange(100), trend="ct")
    assert steep.statistic == pytest.approx(outcome("kss", y, trend="ct").statistic, abs=1e-6)


def test_refusals():
    with pytest.raises(SeriesError, match="perfectly"):
        outcome("kss", 3.0 * np.arange(30) + 2, trend="ct")
    with pytest.raises(InputError, match="at most 13"):
        outcome("kss", walk(30, 1), lags=14)

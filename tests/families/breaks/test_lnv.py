import numpy as np
import pytest
from arch.unitroot import ADF
from scipy.special import expit

from cvgen.core.errors import InputError, SeriesError
from tests.families.breaks.transition_recipe import best_residuals, residuals_at
from tests.families.running import every_lag, noise, outcome, walk
from tests.families.twins import assert_twins, null_series

each_model = pytest.mark.parametrize(
    "model",
    [
        {"trend": "c", "break_in": "intercept"},
        {"trend": "ct", "break_in": "intercept"},
        {"trend": "ct", "break_in": "both"},
    ],
    ids="ABC",
)


@each_model
@pytest.mark.parametrize("lags", [0, 3, "aic", "bic", "t-stat"])
def test_is_the_adf_statistic_of_the_reported_fit(model, lags):
    y = np.convolve(noise(82, seed=4), [1, 0.6, 0.5], "valid").cumsum()
    search = {"max_lags": 6} if isinstance(lags, str) else {}
    found = outcome("lnv", y, lags=lags, **search, **model)
    residuals = residuals_at(y, **model, **found.details)
    expected = ADF(residuals, trend="n", **({"method": lags, **search} if search else {"lags": lags}))
    assert (found.statistic, found.lags) == (pytest.approx(expected.stat, abs=1e-8), expected.lags)


@each_model
def test_the_fit_is_as_good_as_many_starts_of_scipy(model):
    for seed in range(3):
        y = walk(50, seed)
        ours, theirs = (
            residuals_at(y, **model, **outcome("lnv", y, **model).details),
            best_residuals(y, **model),
        )
        assert ours @ ours <= theirs @ theirs * (1 + 1e-8)


@each_model
@pytest.mark.parametrize("nobs", [10, 21, 64, 300])
def test_kernel_equals_numpy(model, nobs):
    assert_twins(every_lag("lnv", nobs, **model), null_series("random-walk", 20, nobs, seed=nobs))


@each_model
@pytest.mark.parametrize(("nobs", "speed"), [(100, 0.3), (100, 2.0), (6000, 0.01), (6000, 2.0)])
def test_a_planted_transition_is_recovered(model, nobs, speed):
    date = 2 * nobs // 5
    y = 1e4 * expit(speed * (np.arange(1, nobs + 1) - date - 0.5)) + noise(nobs, 1)
    found = outcome("lnv", y, **model)
    assert found.break_dates == (date,)
    assert found.details["speed"] == pytest.approx(speed, rel=0.01)
    assert found.notes == ()


def test_a_fit_that_only_bends_the_trend_says_so():
    found = outcome("lnv", np.exp(np.arange(60) / 10) + noise(60, 1))
    assert (found.break_dates, found.details["midpoint"]) == ((59,), 1)
    assert "does not date a break" in found.notes[0]


@each_model
def test_a_perfect_fit_is_refused(model):
    with pytest.raises(SeriesError, match="perfectly"):
        outcome("lnv", 5 + expit(0.4 * (np.arange(50) - 17.3)), **model)


@pytest.mark.parametrize(
    ("nobs", "options", "message"),
    [
        (40, {"break_in": "both"}, "both with trend = ct"),
        (40, {"break_in": "trend"}, "intercept, both"),
        (8, {"trend": "ct", "break_in": "both"}, "at least 9"),
    ],
)
def test_infeasible_options_are_refused(nobs, options, message):
    with pytest.raises(InputError, match=message):
        outcome("lnv", walk(nobs, 1), **options)

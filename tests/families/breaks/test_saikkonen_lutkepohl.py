import numpy as np
import pytest
from arch.unitroot import ADF
from scipy.special import expit

from cvgen.core.errors import InputError, SeriesError
from cvgen.families.breaks.saikkonen_lutkepohl.shifts import SHIFTS, shape_of
from tests.families.breaks import shift_recipe
from tests.families.running import every_lag, noise, outcome, walk
from tests.families.twins import assert_twins, null_series

TEST = "saikkonen-lutkepohl"
each_shift = pytest.mark.parametrize("shift", SHIFTS)
each_trend = pytest.mark.parametrize("trend", ["c", "ct"])


@each_shift
@each_trend
@pytest.mark.parametrize(("break_at", "lags"), [(4, 0), (22, 0), (41, 0), (4, 3), (22, 1), (22, 5), (41, 2)])
def test_equals_the_recipe_in_levels(shift, trend, break_at, lags):
    y = walk(45, seed=break_at + lags)
    found = outcome(TEST, y, trend=trend, shift=shift, break_at=break_at, lags=lags)
    assert found.statistic == pytest.approx(shift_recipe.statistic(y, trend, shift, break_at, lags), abs=1e-8)
    assert found.rows == 45 - lags - (4 if shift == "rational" else 2)


@each_trend
@pytest.mark.parametrize("shift", ["dummy", "exponential", "rational"])
def test_the_date_is_where_a_dummy_fits_best(shift, trend):
    for seed in range(5):
        y = walk(40, seed) + 0.5 * np.arange(40)
        date = shift_recipe.estimated_date(y, trend, range(7, 35))
        searched = outcome(TEST, y, trend=trend, shift=shift, lags=2)
        assert searched == outcome(TEST, y, trend=trend, shift=shift, lags=2, break_at=date)


@each_trend
def test_a_logistic_shift_is_dated_by_its_own_shape(trend):
    y = walk(40, seed=2) + 12 * expit(0.5 * (np.arange(1, 41) - 20.5))
    dates = range(7, 35)
    ssr = [
        min(
            shift_recipe.first_step_ssr(y, trend, "logistic", theta, 40, date)
            for theta in (0.25, 0.5, 1, 2, 6)
        )
        for date in dates
    ]
    assert outcome(TEST, y, trend=trend, shift="logistic").break_dates == (dates[np.argmin(ssr)],)


@pytest.mark.parametrize("rule", ["aic", "bic", "t-stat"])
def test_lags_are_those_that_arch_chooses_for_the_adjusted_series(rule):
    for seed in range(5):
        y = np.convolve(noise(82, seed), [1, 0.6, 0.5], "valid").cumsum() + 20 * (np.arange(80) >= 30)
        terms = shift_recipe.deterministic_part("ct", "dummy", None, 80, 30)
        lags = ADF(shift_recipe.adjusted_series(y, terms, 0)[0], trend="c", max_lags=6, method=rule).lags
        assert outcome(TEST, y, trend="ct", lags=rule, max_lags=6) == outcome(TEST, y, trend="ct", lags=lags)


@each_shift
@pytest.mark.parametrize("nobs", [12, 21, 64, 450])
def test_kernel_equals_numpy(shift, nobs):
    dates = [{}, {"trim": 0.02}, {"break_at": 3}, {"break_at": nobs // 2}, {"break_at": nobs - 4}]
    options = [{"trend": trend, **date} for trend, date in zip(("c", "ct") * 3, [{}, *dates], strict=True)]
    specs = [spec for choice in options for spec in every_lag(TEST, nobs, shift=shift, **choice)]
    assert_twins(specs, null_series("random-walk", 18 if nobs < 100 else 3, nobs, seed=nobs))


def test_kernel_skips_only_lags_that_no_replication_chose():
    for spec in every_lag(TEST, 60, trend="ct", shift="logistic"):
        assert_twins([spec], null_series("random-walk", 40, 60, seed=1))


@pytest.mark.parametrize(
    ("shift", "index"), [("dummy", 0), ("exponential", 60), ("rational", 50), ("logistic", 20)]
)
def test_a_planted_shift_is_found_and_removed(shift, index):
    theta = shape_of(shift).thetas[index]
    planted = shift_recipe.shift_functions(shift, theta, 120, 70)[0][0]
    small, large = (outcome(TEST, walk(120, 3) + size * planted, shift=shift, lags=2) for size in (1e4, -1e6))
    assert small.break_dates == large.break_dates == (70,)
    assert small.details == ({} if shift == "dummy" else {"theta": theta})
    assert small.statistic == pytest.approx(large.statistic, abs=1e-6)


def test_equal_jumps_give_the_first_date_in_any_units():
    y = np.cumsum([0, 1, -1, 2, 1, 0, -2, 5, 1, -1, 0, 2, -5, 1, 2, 5, -1, 0, 1, -2, 1, 0.0])
    assert {outcome(TEST, scale * y + 0.3).break_dates for scale in (0.1, 0.7, 1.3, 1e5 / 3)} == {(7,)}


def test_a_trim_that_cannot_be_met_is_noted():
    assert outcome(TEST, walk(40, 1)).notes == ()
    assert "observations 3 to 37" in outcome(TEST, walk(40, 1), trim=0.01).notes[0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"break_at": 2}, "3 to 37"),
        ({"break_at": 38}, "3 to 37"),
        ({"break_at": 37, "shift": "rational"}, "3 to 36"),
        ({"lags": 18}, "at most 17"),
        ({"trend": "n"}, "c, ct"),
    ],
)
def test_infeasible_options_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        outcome(TEST, walk(40, 1), **options)


@each_shift
def test_a_perfect_fit_is_refused(shift):
    y = np.arange(40) + 9 * shift_recipe.shift_functions(shift, shape_of(shift).thetas[-1], 40, 15)[0][0]
    with pytest.raises(SeriesError, match="perfectly"):
        outcome(TEST, y, trend="ct", shift=shift, lags=3)


def test_a_series_that_its_lags_fit_perfectly_is_refused():
    with pytest.raises(SeriesError, match="perfectly"):
        outcome(TEST, np.arange(40) % 2.0, lags=3)

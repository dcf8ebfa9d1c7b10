import json

import numpy as np
import pytest
import statsmodels.api as sm
from arch.unitroot import ADF
from scipy import stats

from cvgen.core.errors import InputError, SeriesError
from cvgen.core.registry import TESTS
from cvgen.families.breaks.chow_yamamoto.statistic import artificial_noise
from cvgen.families.validation import specify
from cvgen.numerics.regression import standardise
from tests.families.twins import assert_twins, null_series

NULLS = TESTS["chow-yamamoto"].null.kinds


def spec_for(nobs, **options):
    return specify("chow-yamamoto", {"nobs": nobs, **options})


def run(y, **options):
    return TESTS["chow-yamamoto"].statistic.compute(standardise(y, centre=True), spec_for(len(y), **options))


def plain_f_test(y, order, date):
    """Hayashi's equations (2.4) to (2.6) for an AR(order), on the detrended series."""
    time = np.arange(1, len(y) + 1)
    y = sm.OLS(y, sm.add_constant(time)).fit().resid
    t, dy = time[order + 1 :], np.diff(y, prepend=np.nan)
    first, second = len(y) ** -0.25 * artificial_noise(len(y))[t - 1].T
    tested = [t**0, t, y[t - 2], *(dy[t - i] for i in range(2, order + 1))]
    x = np.column_stack([*tested, 1 + first, t + second, y[t - order - 2]])
    old = (t <= date)[:, None]
    same = np.eye(len(tested), x.shape[1])
    return sm.OLS(dy[t - 1], np.hstack([x * old, x * ~old])).fit().f_test(np.hstack([same, -same]))


@pytest.mark.parametrize("null", NULLS)
@pytest.mark.parametrize(
    ("nobs", "lags", "first", "last"), [(16, 0, 9, 9), (40, 2, 13, 31), (70, 0, 11, 60), (70, 5, 19, 58)]
)
def test_path_equals_a_wald_test_at_each_date(null, nobs, lags, first, last):
    y = null_series(null, 1, nobs, nobs)[0]
    expected = [plain_f_test(y, lags + 1, date) for date in range(first, last + 1)]
    path, freedom = [test.fvalue for test in expected], [expected[0].df_num, expected[0].df_denom]
    outcome = run(y, lags=lags)
    np.testing.assert_allclose(outcome.details["f_path"], path, rtol=1e-6)
    assert outcome.details["f_path_start"] == first
    assert outcome.statistic == max(outcome.details["f_path"])
    assert outcome.break_dates == (first + np.argmax(path),)
    assert outcome.details["degrees_of_freedom"] == freedom
    assert outcome.details["pointwise_critical_values"] == pytest.approx(
        {level: stats.f.isf(level, *freedom) for level in (0.01, 0.05, 0.1)}
    )
    assert bool(outcome.notes) == ((nobs, lags) != (70, 0))
    json.dumps(outcome.details, allow_nan=False)


def test_long_series_are_searched_in_blocks():
    y = null_series("random-walk", 1, 9000, 1)[0]
    details = run(y, lags=8).details
    for date in (1351, 5000, 7650):
        expected = plain_f_test(y, 9, date).fvalue
        assert details["f_path"][date - details["f_path_start"]] == pytest.approx(expected, rel=1e-5)


def test_lags_are_those_of_the_adf_test():
    for noise in null_series("white-noise", 5, 121, 2):
        y = np.cumsum(noise[1:] + 0.7 * noise[:-1])
        assert run(y, lags="aic", max_lags=8).lags == ADF(y, trend="ct", max_lags=8).lags


def test_artificial_noise_is_balanced_and_never_changes():
    noise = artificial_noise(400)
    for rows in np.split(np.column_stack([noise, np.ones(400)]), 100):
        # Jitter moves an angle at most 2π/64 from its ideal, and a product by at most twice that.
        np.testing.assert_allclose(rows.T @ rows / 4, np.eye(3), atol=4 * np.pi / 64)
    np.testing.assert_array_equal(artificial_noise(50), noise[:50])
    # The shipped tables hold for these draws only.
    np.testing.assert_allclose(noise[-1], [-0.229150102, -1.395525074])


def test_ignores_units_level_and_drift():
    y = null_series("random-walk", 1, 90, 3)[0]
    expected = run(y, lags="aic").details["f_path"]
    for other in (1e-9 * y, 1e15 * y, y + 1e6, 5 * np.arange(90) - y):
        np.testing.assert_allclose(run(other, lags="aic").details["f_path"], expected, rtol=1e-6)


@pytest.mark.parametrize("null", NULLS)
def test_finds_a_planted_level_shift(null):
    for y in null_series(null, 5, 150, 4):
        assert run(y + 40 * (np.arange(1, 151) > 60)).break_dates == (60,)


def test_refuses_a_perfect_fit():
    with pytest.raises(SeriesError, match="fitted perfectly"):
        run(3.0 * np.arange(40) + 2)


@pytest.mark.parametrize(("flat", "date"), [(slice(30), 16), (slice(70, None), 71)])
def test_refuses_a_regime_without_variation(flat, date):
    y = null_series("random-walk", 1, 100, 5)[0]
    y[flat] = 1.0
    with pytest.raises(SeriesError, match=f"one side of observation {date}"):
        run(y)
    assert np.isfinite(run(y, trim=0.4).statistic)


@pytest.mark.parametrize(
    ("nobs", "options", "message"),
    [
        (15, {}, "at least 16"),
        (30, {"lags": 5}, "at most 4"),
        (50, {"trend": "c"}, "expected ct"),
        ("inf", {}, "a finite length"),
    ],
)
def test_refuses_infeasible_options(nobs, options, message):
    with pytest.raises(InputError, match=message):
        spec_for(nobs, **options)


@pytest.mark.parametrize("null", NULLS)
@pytest.mark.parametrize("nobs", [22, 41, 110])
def test_kernel_equals_numpy(null, nobs):
    specs = [
        spec_for(nobs, trim=trim, lags=lags)
        for trim in (0.02, 0.15)
        for lags in (0, 1, min((nobs - 16) // 3, 9), "aic", "bic", "t-stat")
    ]
    assert_twins(specs, null_series(null, 18, nobs, nobs))


@pytest.mark.parametrize("lags", [0, 4, "aic"])
def test_kernel_equals_numpy_for_one_specification(lags):
    assert_twins([spec_for(500, lags=lags)], null_series("random-walk", 18, 500, 6))

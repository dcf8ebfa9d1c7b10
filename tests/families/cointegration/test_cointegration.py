"""The cointegration statistics against other packages and plain regressions."""

import csv
from functools import cache
from itertools import product
from pathlib import Path

import numpy as np
import pytest
import statsmodels.api as sm
from statsmodels.tsa.stattools import adfuller

import cvgen
from cvgen.core.registry import TESTS
from cvgen.core.series import Series
from cvgen.families.validation import specify
from cvgen.numerics.regression import standardise
from tests.families.twins import assert_twins

# Printed by arch 9.0, statsmodels 0.15, urca 1.3-3 and gretl 2022c. gretl's p-values are MacKinnon's (1996).
with (Path(__file__).parent / "cointegration_peers.csv").open() as file:
    PEERS = list(csv.DictReader(file))


@cache
def data(name):
    if name == "macrodata":
        return np.log(sm.datasets.macrodata.load().data[["realgdp", "realcons", "realinv"]].to_numpy().T)
    return sm.datasets.danish_data.load().data[["lrm", "lry", "ibo", "ide"]].to_numpy().T


def spec_for(test, z, **options):
    needed = TESTS[test].data.from_data(Series(z), options)
    return specify(test, {"nobs": z.shape[1], **options, **needed})


def outcome(test, z, **options):
    spec = spec_for(test, z, **options)
    return TESTS[test].statistic.compute(standardise(z, centre=spec.has_constant), spec)


def options_of(row):
    return dict(word.split("=") for word in row["options"].split())


@pytest.mark.parametrize(("test", "package"), sorted({(row["test"], row["package"]) for row in PEERS}))
def test_statistics_equal_other_packages(test, package):
    for row in (row for row in PEERS if (row["test"], row["package"]) == (test, package)):
        found = outcome(test, data(row["data"]), **options_of(row)).statistic
        # gretl prints six digits of Engle-Granger.
        assert found == pytest.approx(float(row["statistic"]), rel=5e-6), row


def test_engle_granger_p_values_equal_mackinnons_finite_sample_ones():
    rows = [row for row in PEERS if row["pvalue"] and options_of(row)["trend"] != "ctt"]
    assert len(rows) >= 6
    for row in rows:
        z, expected = data(row["data"]), float(row["pvalue"])
        found = cvgen.engle_granger(z[0], z[1:].T, **options_of(row)).pvalue
        assert found == pytest.approx(expected, abs=0.002 if expected <= 0.1 else 0.004), row


@pytest.mark.parametrize(
    ("break_in", "trend"), [("intercept", "c"), ("intercept", "ct"), ("regime", "c"), ("regime-trend", "ct")]
)
def test_gregory_hansen_equals_a_loop_over_statsmodels(break_in, trend):
    z, time = data("denmark")[:3], np.arange(1.0, 56)
    fixed = np.column_stack([time**0, *([time] * (trend == "ct")), z[1:].T])
    breaking = {"intercept": fixed[:, :1], "regime": fixed, "regime-trend": fixed}[break_in]

    def t_ratio(date):
        residuals = sm.OLS(z[0], np.hstack([fixed, breaking * (time > date)[:, None]])).fit().resid
        return adfuller(residuals, 2, "n", None, result_object=False)[0]

    statistic, date = min((t_ratio(date), date) for date in range(8, 48))
    found = outcome("gregory-hansen", z, break_in=break_in, trend=trend, lags=2)
    assert (found.statistic, found.break_dates) == (pytest.approx(statistic), (date,))


def conditional_fit(z, lags, start, *extra):
    changes, end = np.diff(z, prepend=0), z.shape[1]
    lagged = [changes[i, start - lag : end - lag] for i in range(len(z)) for lag in range(not i, lags[i] + 1)]
    fixed = [np.ones(end - start), *(column[start:] for column in extra)]
    return sm.OLS(changes[0, start:], np.column_stack([*z[:, start - 1 : -1], *lagged, *fixed])).fit()


def test_fourier_adl_equals_a_plain_regression_at_the_frequency_with_the_least_ssr():
    z, angles = data("macrodata"), 2 * np.pi * np.arange(1, 204) / 203
    fits = [conditional_fit(z, [1, 1, 1], 2, np.sin(k * angles), np.cos(k * angles)) for k in range(1, 6)]
    best = int(np.argmin([fit.ssr for fit in fits]))
    found = outcome("fourier-adl", z, frequency="auto", lags=1)
    assert (found.statistic, found.frequency) == (pytest.approx(fits[best].tvalues[0]), best + 1)


def test_the_bounds_search_gives_each_series_its_own_lag():
    shocks = np.random.default_rng(4).standard_normal((3, 400))
    shocks[0, 3:] += 0.8 * shocks[1, :-3] + 0.8 * shocks[2, 2:-1]
    z = shocks.cumsum(axis=1)
    found = outcome("bounds-t", z, lags="bic", max_lags=4)
    best = min(product(range(5), repeat=3), key=lambda lags: conditional_fit(z, lags, 5).bic)
    assert tuple(found.details["lags_of_each"]) == best and best[0] < best[2] < best[1]
    assert found.statistic == pytest.approx(conditional_fit(z, best, 5).tvalues[0])


SEVERAL = [test for test in TESTS if TESTS[test].data.takes != "y" and not TESTS[test].data.several_units]


@pytest.mark.parametrize("test", SEVERAL)
def test_seasonal_dummies_absorb_any_fixed_pattern(test):
    z, options = data("denmark"), {"seasonal": 4, "lags": 1} | ({"frequency": 1} if "fourier" in test else {})
    patterned = z + np.resize([3.0, -1, 0, -2], 55) * np.arange(1, 5)[:, None]
    assert outcome(test, patterned, **options).statistic == pytest.approx(
        outcome(test, z, **options).statistic
    )


@pytest.mark.parametrize("test", SEVERAL)
def test_kernels_equal_the_statistics_for_twelve_series_and_every_case(test):
    definition, z = TESTS[test], np.random.default_rng(12).standard_normal((2, 12, 130)).cumsum(axis=2)
    terms = [{"case": case} for case in range(1, 6)] if "case" in definition.arguments.options else [{}]
    wave = {"frequency": "auto"} if "frequency" in definition.arguments.options else {}
    lags = ({"lags": 2, "seasonal": 4}, {"lags": definition.arguments.lag_rules[0]})
    assert_twins([spec_for(test, z[0], **each, **wave, **more) for each in terms for more in lags], z, 1e-6)


def test_a_johansen_look_up_names_its_null_and_needs_a_drift():
    with pytest.raises(cvgen.InputError, match="drift is required in case 3"):
        cvgen.distribution("johansen-trace", nobs=100, variables=2)
    with pytest.raises(cvgen.InputError, match="only with case = 3 or 5"):
        cvgen.distribution("johansen-trace", nobs=100, variables=2, case=2, drift="none")
    null = cvgen.distribution("johansen-trace", nobs="inf", variables=2, rank=1, drift="strong")
    assert "1 Gaussian random walk (one with a drift" in null.to_dict()["simulated"]
    # One drifting trend leaves a chi-square with one degree of freedom.
    assert null.pvalue(3.8415) == pytest.approx(0.05, abs=0.002)


def test_a_search_at_the_lower_bound_keeps_its_lags_in_long_series(monkeypatch):
    monkeypatch.setattr("cvgen.tables.on_the_spot._replications", lambda spec: 2**15)
    count, options = 2**13, {"variables": 2, "bound": "i0", "lags": "aic", "max_lags": 6}
    direct = cvgen.simulate("bounds-fx", nobs=3000, replications=count, **options)
    # Both lengths are near the limit for this number of lags.
    size = np.mean(cvgen.pvalue("bounds-fx", direct, nobs=100_001, **options) <= 0.05)
    assert size == pytest.approx(0.05, abs=3.5 * (0.05 * 0.95 * (1 / count + 2 / 2**15)) ** 0.5)
    with pytest.raises(cvgen.InputError, match="a finite nobs"):
        cvgen.distribution("bounds-f", nobs="inf", variables=2, bound="i0", lags="aic")

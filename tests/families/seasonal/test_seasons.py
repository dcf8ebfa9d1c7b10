"""HEGY, seasonal dummies in the classical tests, and seasons in the order of integration."""

import numpy as np
import pandas as pd
import pytest
from scipy.linalg import toeplitz
from scipy.signal import lfilter

import cvgen
from cvgen.core.registry import TESTS
from cvgen.families.seasonal.hegy.null_model import _without_moving_average
from cvgen.families.seasonal.hegy.procedure import differencing
from cvgen.families.validation import specify
from cvgen.nulls.fitted.null import fitted_null
from cvgen.reading.dates.periodicity import period_of_dates
from cvgen.reading.inputs import as_series
from cvgen.tables.verification.published import published_rows
from tests.families import recipes
from tests.samples import outcome, walk

NOISE = np.random.default_rng(8).standard_normal(160)
QUARTERS = pd.period_range("1980Q1", periods=160, freq="Q")
FIXED = walk(160, 1) + np.resize([4.0, -1, -5, 2], 160)
WANDERING = lfilter([1], [1, 0, 0, 0, -1], NOISE)


def dummies(period, nobs=160):
    return [np.arange(nobs) % period == season for season in range(period)]


def test_quarterly_statistics_by_the_articles_own_filters():
    y, t = FIXED, np.arange(6, 160)
    annual, half = lfilter([1, 1, 1, 1], 1, y), -lfilter([1, -1, 1, -1], 1, y)
    pair, change = -lfilter([1, 0, -1], 1, y), lfilter([1, 0, 0, 0, -1], 1, y)
    columns = [annual[t - 1], half[t - 1], pair[t - 2], pair[t - 1], change[t - 1], change[t - 2], t]
    columns += [column[t] for column in dummies(4)]
    ratios = recipes.ols(columns, change[t])[1]
    expected = {"zero": ratios[0], "pi": ratios[1]}
    for part, dropped in ((1, [2, 3]), ("seasonal", [1, 2, 3]), ("all", [0, 1, 2, 3])):
        expected[part] = recipes.nested_f(columns, dropped, change[t])
    found = {part: outcome_of(y, part) for part in expected}
    assert found == pytest.approx(expected)


def outcome_of(y, part):
    return outcome(
        "hegy" if part in ("zero", "pi") else "hegy-f", y, period=4, part=part, trend="ct", lags=2
    ).statistic


@pytest.mark.parametrize("period", [2, 5, 12])
def test_the_zero_frequency_is_adf_with_dummies_and_longer_lags(period):
    expected = recipes.dickey_fuller(FIXED, dummies(period), period)[1][0]
    assert outcome("hegy", FIXED, period=period, lags=1).statistic == pytest.approx(expected)
    assert outcome("adf", FIXED, seasonal=period, lags=period).statistic == pytest.approx(expected)


@pytest.mark.parametrize("errors", ["gaussian", "fitted"])
@pytest.mark.parametrize(("y", "filter_"), [(FIXED, "1 - L"), (WANDERING, "1 - L^4"), (NOISE, "1")])
def test_the_verdicts_and_the_differencing(y, filter_, errors):
    found = cvgen.hegy(pd.Series(y, QUARTERS), errors=errors)
    assert (found.period, found.differencing, list(found.parts)) == (
        4,
        filter_,
        ["1", "pi", "seasonal", "all"],
    )
    assert (
        "the cycle of 4 periods" in str(found) and "cycle of 2 periods" in found.parts["pi"].null_hypothesis
    )


def test_a_look_up_names_the_part(no_simulation):
    for name, part in cvgen.hegy(WANDERING, period=4, lags=1).parts.items():
        assert cvgen.pvalue("hegy", part.statistic, nobs=160, period=4, lags=1, part=name) == part.pvalue
    with pytest.raises(cvgen.InputError, match="one of zero, 1, 2, seasonal, all with period = 5"):
        cvgen.distribution("hegy", nobs=100, period=5, part="pi")


def test_another_period_is_simulated_once_for_all_its_parts(monkeypatch, rough_simulation):
    from cvgen.simulation import jobs

    runs, run = [], jobs.run
    monkeypatch.setattr(jobs, "run", lambda *given, **named: runs.append(1) or run(*given, **named))
    found = cvgen.hegy(NOISE[:50], period=5, lags=0)
    assert len(runs) == 1 and all(part.source == "simulation" for part in found.parts.values())


def test_a_filter_holds_each_standing_root():
    assert differencing(["zero", 1, 3, 4, "pi"], 12, dummies=True)[0] == (
        "(1 - L)(1 - 1.732 L + L^2)(1 + L^2)(1 + L + L^2)(1 + L)"
    )


@pytest.mark.parametrize(
    ("labels", "period"),
    [
        (pd.date_range("2000-01-31", periods=30, freq="ME"), 12),
        (pd.date_range("2000-01-01", periods=30, freq="QS"), 4),
        (pd.date_range("2000-01-01", periods=30, freq="MS").strftime("%d/%m/%Y"), 12),
        (pd.date_range("2000-01-01", periods=30), 7),
        (pd.bdate_range("2000-01-03", periods=30), 5),
        (pd.bdate_range("2000-01-03", periods=31).delete(11), None),
        (pd.date_range("2000-01-01", periods=30, freq="h"), 24),
        (np.round(2000 + np.arange(30) / 12, 2), 12),
        (np.arange(1990, 2020), None),
        ([f"wave {number}" for number in range(30)], None),
    ],
)
def test_the_period_that_dates_show(labels, period):
    assert period_of_dates(as_series(NOISE[:30], labels=list(labels))) == period


def test_without_dates_the_period_is_asked_for():
    with pytest.raises(cvgen.InputError, match="period is required"):
        cvgen.hegy(FIXED)


@pytest.mark.parametrize("errors", ["gaussian", "fitted"])
@pytest.mark.parametrize("test", [cvgen.adf, cvgen.pp, cvgen.kpss])
def test_dummies_make_fixed_seasons_irrelevant(test, errors, rough_simulation):
    plain, seasonal = (
        test(walk(48) + size * np.resize([1.0, -2, 4], 48), seasonal=3, lags=1, errors=errors)
        for size in (0, 9)
    )
    assert (seasonal.statistic, seasonal.pvalue) == pytest.approx((plain.statistic, plain.pvalue))
    assert "season 3" in seasonal.regression.names and "seasons" not in " ".join(seasonal.notes)


def test_a_test_without_dummies_advises_them():
    assert "seasonal=4" in cvgen.pp(FIXED).notes[-1]


@pytest.mark.parametrize(
    ("y", "period", "roots", "advice"),
    [
        (FIXED, 4, False, "dummies"),
        (WANDERING, 4, True, "seasonal difference"),
        (walk(160), None, False, "once"),
    ],
)
def test_order_notices_seasons(y, period, roots, advice):
    found = cvgen.order(pd.Series(y, QUARTERS), replications=999)
    assert (found.order, found.seasonal, found.seasonal_roots) == (1, period, roots)
    assert advice in found.conclusion() and found.steps[0].seasonal == period


def test_the_1990_t_tables_match_once_rescaled_to_degrees_of_freedom():
    rows = [
        row
        for row in published_rows()
        if row["source"].startswith("Hylleberg") and row["part"] in ("zero", "pi")
    ]
    assert len(rows) == 24
    for row in rows:
        nobs, alpha = int(row["nobs"]), float(row["alpha"])
        regressors = 8 + (row["trend"] == "ct")
        value = float(row["critical_value"]) * (1 - regressors / (nobs - 4)) ** 0.5
        null = cvgen.distribution("hegy", nobs=nobs, period=4, part=row["part"], trend=row["trend"])
        noise = 3.5 * (alpha * (1 - alpha) / 24_000) ** 0.5 + 0.005 * null.pdf(value)
        assert null.pvalue(value) == pytest.approx(alpha, abs=0.002 + noise), row


def test_the_fitted_null_finds_a_seasonal_moving_average_but_not_in_fixed_seasons():
    shocks = np.random.default_rng(12).standard_normal(240)
    airline, fixed = (
        lfilter([1, 0, 0, 0, -0.5], [1, 0, 0, 0, -1], shocks),
        shocks.cumsum() + np.tile([3, -1, 0, -2], 60),
    )
    found = [cvgen.hegy_f(y, period=4, errors="fitted", replications=199) for y in (airline, fixed)]
    assert ["moving average" in result.error_model for result in found] == [True, False]
    assert found[0].pvalue > 0.05 > found[1].pvalue


@pytest.mark.parametrize("average", [-0.3, -0.7])
def test_the_moving_average_is_removed_exactly(average):
    values = np.random.default_rng(3).standard_normal((23, 2))
    factor = np.linalg.cholesky(toeplitz([1 + average**2, 0, 0, 0, average, *[0] * 18]))
    innovations, log_determinant = _without_moving_average(values, average, 4)
    np.testing.assert_allclose(innovations, np.linalg.solve(factor, values))
    assert log_determinant == pytest.approx(2 * np.log(factor.diagonal()).sum())


def test_the_fitted_null_keeps_its_size_when_the_variance_drops():
    shocks = np.random.default_rng(4).standard_normal((200, 120)) * np.where(np.arange(120) < 24, 3, 1)
    spec = specify("hegy-f", {"nobs": 120, "period": 12, "lags": "aic"})
    pvalues = []
    for seed, y in enumerate(lfilter([1], [1, *[0] * 11, -1], shocks)):
        outcome = TESTS["hegy-f"].statistic.compute(y, spec)
        pvalues.append(fitted_null(y, spec, outcome, 39, seed).distribution.pvalue(outcome.statistic))
    assert np.mean(np.array(pvalues) <= 0.05) <= 0.05 + 3 * (0.05 * 0.95 / 200) ** 0.5


def test_order_doubts_seasonal_roots_in_a_few_years():
    found = cvgen.order(WANDERING[:32], seasonal=4, replications=199)
    assert found.seasonal_roots and "only 8 full cycles" in found.doubts[-1]

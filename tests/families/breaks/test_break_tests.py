"""sup-F, UDmax, HLT, the GLS test with a break and KPSS around a shift, against peers and plain recipes."""

import json
from itertools import combinations, pairwise
from pathlib import Path

import numpy as np
import pytest
from arch.unitroot import ADF

import cvgen
from cvgen.families.validation import specify
from cvgen.numerics.long_run_variance import long_run_variance
from cvgen.numerics.one_break import broken_trend
from cvgen.numerics.row_regressions import choose_lags
from cvgen.simulation.batches import statistics_of
from tests.families.twins import null_series, numpy_statistics
from tests.samples import arma_walks, outcome
from tests.workflows.breaks.samples import autoregression, step

PEERS = json.loads(Path(__file__).with_name("break_peers.json").read_text(encoding="utf-8"))
each_series = pytest.mark.parametrize("case", PEERS["series"], ids=lambda case: case["name"])


def residuals(y, columns):
    return y - columns @ np.linalg.lstsq(columns, y, rcond=None)[0]


@each_series
def test_bai_perron_equals_strucchange_and_mbreaks(case):
    y, trend = case["values"], case["trend"]
    assert outcome("sup-f", y, trend=trend).statistic == pytest.approx(case["sup_f"][0], rel=1e-8)
    result = cvgen.udmax(y, trend=trend, replications=199)
    assert result.sup_f == pytest.approx(case["sup_f"], rel=1e-8)
    assert result.statistic == max(result.sup_f)
    assert result.dates_by_count[2] == case["three_dates"]
    assert np.ravel(result.break_at).tolist() == (result.dates_by_count[result.count - 1])
    assert len(result.regression.names) == len(trend) * (1 + result.count)
    assert result.sequential[-1].breaks == result.count
    for breaks, statistic, _ in result.sequential:
        assert statistic == pytest.approx(case["sequential"][breaks], rel=1e-8)


@each_series
def test_hlt_equals_breaktest(case):
    found = [outcome("hlt", case["values"], break_in=kind).statistic for kind in ("trend", "both")]
    assert found == pytest.approx(case["hlt"], rel=1e-8)


def test_ckp_equals_a_separate_coding_of_tspdlibs_recipe():
    found = outcome("ckp", PEERS["series"][1]["values"], lags=1)
    assert list(found.details["forms"].values()) == pytest.approx(PEERS["ckp_of_kink"], rel=1e-8)
    assert found.break_dates == (18,)


@pytest.mark.parametrize("trend", ["c", "ct"])
def test_the_partitions_are_the_best_of_all(trend):
    y = autoregression(27, 0.6, 1)
    columns = np.vander(np.arange(27.0), len(trend))

    def ssr(dates):
        spans = [slice(*span) for span in pairwise((0, *dates, 27))]
        short = min(span.stop - span.start for span in spans) < 4
        return np.inf if short else sum(np.sum(residuals(y[span], columns[span]) ** 2) for span in spans)

    expected = [list(min(combinations(range(4, 24), count), key=ssr)) for count in (1, 2, 3)]
    assert outcome("udmax", y, trend=trend, breaks=3).details["dates_by_count"] == expected


def test_the_null_of_udmax_is_bai_and_perrons():
    """The limit's 5% point is 8.88, and 8.87 at T = 100. Four standard errors of the share are 0.006."""
    draws = statistics_of((specify("udmax", {"nobs": 100}),), null_series("white-noise", 20_000, 100, 1))
    assert np.mean(draws > 8.88) == pytest.approx(0.05, abs=0.006)


def test_a_long_draws_grid_of_dates_misses_little():
    spec, series = specify("udmax", {"nobs": 1500}), null_series("white-noise", 12, 1500, 2)
    shares = statistics_of((spec,), series)[0] / numpy_statistics(spec, series)
    assert 0.9 < shares.min() <= shares.max() < 1 + 1e-9


def test_adf_around_regimes_is_least_squares_within_them():
    y = autoregression(70, 0.7, 2) + 3 * step(70, 30)
    found = outcome("adf-breaks", y, breaks=2, lags=1)
    u = residuals(y, np.column_stack([step(70, date) for date in (0, *found.break_dates)]))
    within = ~np.isin(np.arange(1, 70), found.break_dates)
    levels, changes = u[:-1] * within, np.diff(u) * within
    columns = np.column_stack([levels[1:], changes[:-1]])
    coefficients, (ssr,), *_ = np.linalg.lstsq(columns, changes[1:], rcond=None)
    error = np.sqrt(ssr / 68 * np.linalg.inv(columns.T @ columns)[0, 0])
    assert found.statistic == pytest.approx(coefficients[0] / error)


@pytest.mark.parametrize("rule", ["aic", "bic", "t-stat"])
def test_lag_rules_on_rows_choose_as_arch_does(rule):
    for y in arma_walks():
        spec = specify("adf", {"nobs": len(y), "lags": rule, "max_lags": 5})
        expected = ADF(y, trend="n", max_lags=5, method=rule).lags
        assert choose_lags(y[None, :-1], np.diff(y)[None], spec) == [expected]


@pytest.mark.parametrize("break_in", ["intercept", "trend", "both"])
def test_kpss_around_a_shift_is_kpss_at_the_date_with_the_least_ssr(break_in):
    y = autoregression(60, 0.4, 3) + 2 * step(60, 25)
    fits = {date: residuals(y, broken_trend(60, date, break_in)) for date in range(6, 55)}
    date, left = min(fits.items(), key=lambda fit: fit[1] @ fit[1])
    found = outcome("kpss-break", y, trend="ct", break_in=break_in, lags=3)
    assert found.break_dates == (date,)
    assert found.statistic == pytest.approx(np.sum(left.cumsum() ** 2) / 3600 / long_run_variance(left, 3))


def test_a_logistic_shift_is_found_and_removed():
    noise = autoregression(200, 0, 4)
    found = outcome("kpss-break", noise + 30 / (1 + np.exp(-0.1 * (np.arange(200) - 80))), shift="logistic")
    # The speed's standard error is about 0.003, and the midpoint's is less.
    assert found.details == pytest.approx({"speed": 0.1, "midpoint": 0.4}, abs=0.012)
    assert found.statistic < outcome("kpss", noise).statistic


@pytest.mark.parametrize(
    ("test", "root", "shape", "kept"),
    [
        ("kpss-break", 0, 5 * step(100, 40), "the estimated shift"),
        ("ckp", 1, 2 * step(100, 40).cumsum() + 12 * step(100, 40), "a change of drift and a jump"),
    ],
)
def test_the_fitted_null_keeps_a_real_break_and_no_other(test, root, shape, kept):
    y, routine = autoregression(100, root, 5), getattr(cvgen, test.replace("-", "_"))
    plain, broken = (routine(series, errors="fitted", replications=1999) for series in (y, y + shape))
    assert "may be chance" in plain.error_model and kept in broken.error_model
    # A date that the draws share leaves the search less to find.
    assert abs(broken.critical_values[0.05]) < abs(plain.critical_values[0.05])


def test_a_huge_shift_is_not_imitated_by_the_null():
    result = cvgen.sup_f(autoregression(60, 0, 6) + 1e7 * step(60, 20), replications=199)
    assert (result.pvalue, result.break_at) == (0.005, 20)


@pytest.mark.parametrize(
    ("test", "options", "words"),
    [
        ("udmax", {"breaks": 4, "trim": 0.25}, "at most 3"),
        ("sup-f", {"trim": 0.01}, "too short"),
        ("kpss-break", {"break_in": "both"}, "both with trend = ct"),
        ("kpss-break", {"shift": "logistic", "trim": 0.2}, "only with shift = dummy"),
    ],
)
def test_refusals(test, options, words):
    with pytest.raises(cvgen.InputError, match=words):
        getattr(cvgen, test.replace("-", "_"))(autoregression(60, 0, 7), **options)

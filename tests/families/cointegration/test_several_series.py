"""Cointegration from the user's side: alignment, refusals, fitted nulls, the rank and the report."""

import json
from statistics import NormalDist

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter
from statsmodels.tsa.vector_ar.vecm import VECM

import cvgen
from cvgen_service.schema import answers
from tests.samples import US_MACRO

RNG = np.random.default_rng(7)
X = RNG.standard_normal((120, 2)).cumsum(axis=0)
Y = 5 + X @ [2.0, -1.0] + lfilter([1], [1, -0.3], RNG.standard_normal(120))
DATES = pd.period_range("1980Q1", periods=120, freq="Q")
FRAME = pd.DataFrame({"y": Y, "a": X[:, 0], "b": X[:, 1]}, DATES)


def test_series_are_aligned_by_date_and_never_by_position():
    found = cvgen.engle_granger(FRAME.y[8:], FRAME[["a", "b"]][:-5][::-1], lags=1)
    assert found.statistic == pytest.approx(cvgen.engle_granger(Y[8:-5], X[8:-5], lags=1).statistic)
    assert any("'y' has 112 values" in note and "1982Q1 to 2008Q3" in note for note in found.notes)


def test_holidays_that_differ_are_left_out_with_a_note():
    daily = FRAME.set_axis(pd.bdate_range("2020-01-01", periods=120))
    found = cvgen.engle_granger(daily.y.drop(daily.index[30]), daily.a.drop(daily.index[50]), lags=0)
    kept = np.delete(np.arange(120), [30, 50])
    assert found.statistic == pytest.approx(cvgen.engle_granger(Y[kept], X[kept, 0], lags=0).statistic)
    assert any("which some series lack" in note for note in found.notes)


def test_blanks_at_the_ends_keep_undated_series_in_step():
    found = cvgen.po(np.r_[np.nan, np.nan, Y[2:]], np.r_[X[:-3, 0], [np.nan] * 3])
    assert found.statistic == pytest.approx(cvgen.po(Y[2:-3], X[2:-3, 0]).statistic)


@pytest.mark.parametrize(
    ("y", "x", "words"),
    [
        (FRAME.y, FRAME[["a", "b"]].assign(c=FRAME.a - 3 * FRAME.b), "'c' is collinear with 'a' and 'b'"),
        (FRAME.y, FRAME[["a"]].assign(flat=2.5), "'flat' is constant"),
        (Y, X[:-1], "'y' has 120 values.*'x1' has 119"),
        (FRAME.y, FRAME.a.set_axis(DATES + 200), "dates do not match: 'y' .* 'a' has"),
        (Y[:5], X[:5], "y, x1, x2 are too short"),
        (Y, RNG.standard_normal((120, 12)), "13 series"),
        (X, Y, "y holds 2 series"),
    ],
)
def test_unusable_series_are_named(y, x, words):
    with pytest.raises(cvgen.SeriesError, match=words):
        cvgen.engle_granger(y, x)


def test_the_cointegrating_regression_is_in_the_users_names_and_units():
    fit = cvgen.engle_granger(FRAME.y * 1e6, FRAME[["a", "b"]].rename(columns={"a": "{a}"})).regression
    expected = np.linalg.lstsq(np.c_[np.ones(120), X], Y * 1e6, rcond=None)[0]
    assert (fit.dependent, fit.names) == ("y", ("constant", "{a}", "b"))
    np.testing.assert_allclose(fit.coefficients, expected)


@pytest.mark.parametrize(("case", "terms"), [(1, "n"), (2, "ci"), (3, "co"), (4, "coli"), (5, "colo")])
def test_johansens_vectors_and_loadings_equal_statsmodels(case, terms):
    z = FRAME.to_numpy() * [1, 1e3, 1e-2]
    found = cvgen.johansen(z, case=case, errors="gaussian", alpha=0.1 if case == 1 else 1e-4)
    fit = VECM(z, k_ar_diff=1, coint_rank=found.rank, deterministic=terms).fit()
    assert found.rank == 1
    np.testing.assert_allclose(found.vectors, np.vstack([fit.beta, fit.det_coef_coint]), rtol=1e-6)
    np.testing.assert_allclose(found.loadings, fit.alpha, rtol=1e-6)


def test_johansen_fits_its_null_by_default_whatever_the_units():
    found, rescaled = (
        cvgen.johansen(frame, replications=999) for frame in (FRAME, FRAME * [1e9, 1e-6, 3] + 7)
    )
    assert (found.rank, found.trace[1].source) == (1, "bootstrap")
    assert "rank 1" in found.trace[1].error_model
    assert [test.pvalue for test in found.trace] == [test.pvalue for test in rescaled.trace]


def test_the_bounds_test_can_be_inconclusive():
    walks = np.random.default_rng(0).standard_normal((200, 60, 3)).cumsum(axis=1)
    results = [cvgen.bounds(z[:, 0], z[:, 1:], lags=0) for z in walks]
    between = [result for result in results if result.pvalue_i0 <= 0.05 < result.pvalue]
    assert between and all(result.decision().startswith("Inconclusive") for result in between)
    lower = cvgen.pvalue("bounds-f", between[0].statistic, nobs=60, variables=3, bound="i0")
    assert between[0].pvalue_i0 == lower
    assert cvgen.bounds(Y, X, errors="fitted", replications=999).decision().startswith("Reject")


@pytest.mark.parametrize("test", [cvgen.po, cvgen.bounds_t])
def test_a_fitted_null_holds_its_size_where_the_tables_do_not(test):
    shocks = (
        np.random.default_rng(3).standard_normal((150, 80, 2)) * np.where(np.arange(80) < 16, 5, 1)[:, None]
    )
    results = [test(*z.cumsum(axis=0).T, lags=0, errors="fitted", replications=99) for z in shocks]
    limit = 0.05 + NormalDist().inv_cdf(0.999) * np.sqrt(0.05 * 0.95 / len(results))
    assert (
        np.mean([r.pvalue <= 0.05 for r in results])
        < limit
        < np.mean([r.pvalue_gaussian <= 0.05 for r in results])
    )
    assert test(*shocks[0].cumsum(axis=0).T, lags=0).errors_doubtful


def test_the_command_line_takes_the_first_column_as_y(cli):
    flags = US_MACRO, "--column", "realcons", "--column", "realgdp", "--log", "--json"
    y, x = (series.log() for series in cvgen.read_series(US_MACRO, columns=["realcons", "realgdp"]))
    assert json.loads(cli("test", "bounds", *flags)[1]) == cvgen.bounds(y, x).to_dict()
    assert json.loads(cli("test", "johansen", *flags)[1]) == cvgen.johansen([y, x]).to_dict()
    assert cli("test", "po", US_MACRO, "--column", "cpi")[0] == 2


def test_the_rank_over_http(http):
    series = [
        {"name": name, "values": FRAME[name].tolist(), "labels": list(map(str, DATES))} for name in FRAME
    ]
    response = http.post("/v1/tests/johansen", json={"series": series, "errors": "gaussian", "case": 2})
    assert response.json() == cvgen.johansen(FRAME, errors="gaussian", case=2).to_dict()
    assert answers.Johansen.model_validate_json(response.content).rank == 1


def test_one_series_tools_refuse_a_test_on_several():
    for call in (lambda: cvgen.screen("johansen-trace", X), lambda: cvgen.power("po", nobs=50)):
        with pytest.raises(cvgen.InputError, match="which take one series"):
            call()


def test_a_report_has_cointegration_on_request():
    options = {"errors": "gaussian", "max_breaks": 0}
    assert "cointegration" not in cvgen.report(FRAME, **options).to_dict()
    report = cvgen.report(FRAME, cointegration=True, **options)
    found = report.to_dict()["cointegration"]
    assert (
        found["tests"][0]["result"]["statistic"] == cvgen.engle_granger(FRAME.y, FRAME[["a", "b"]]).statistic
    )
    for format in ("text", "markdown", "latex", "html", "csv"):
        assert f"{found['johansen']['trace'][0]['statistic']:.3f}"[:5] in report.render(format)
    assert "at least two series" in " ".join(cvgen.report(Y, cointegration=True, **options).render().split())

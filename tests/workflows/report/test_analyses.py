"""What a report runs, and what it concludes."""

import re
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import stats

import cvgen
from cvgen.core.registry import TESTS
from cvgen.reading.inputs import as_series
from cvgen.tables.catalogue import open_catalogue
from cvgen.workflows.report import build_report


def only_series(data, errors="gaussian", **options):
    (found,) = cvgen.report(data, errors=errors, **options).to_dict()["series"]
    return found


def by_label(found):
    return {test["label"]: test for test in found["stationarity"]["tests"]}


def steps(levels, lengths, seed):
    return np.repeat(levels, lengths) + np.random.default_rng(seed).normal(size=sum(lengths))


def same_test(reported, result):
    return (reported["result"]["statistic"], reported["result"]["pvalue"]) == (
        result.statistic,
        result.pvalue,
    )


def test_hans_columns_are_the_public_routines(walk):
    tests = by_label(only_series(walk))
    expected = {
        "Fourier KPSS": cvgen.fourier_kpss(walk, trend="ct"),
        "Fourier LM": cvgen.fourier_lm(walk),
        "KPSS": cvgen.kpss(walk, trend="ct"),
        "DF-GLS": cvgen.dfgls(walk, trend="ct"),
        "LSTAR": cvgen.saikkonen_lutkepohl(walk, trend="ct", shift="logistic"),
        "Zivot-Andrews": cvgen.zivot_andrews(walk, trim=0.05),
    }
    assert [label for label, result in expected.items() if not same_test(tests[label], result)] == []


def test_options_reach_the_tests_that_take_them(walk):
    options = {
        "trend": "c",
        "frequency": "1-2",
        "lags": "1",
        "bandwidth": 2,
        "break_in": "both",
        "trim": "0.1",
    }
    found = only_series(walk, **options)
    tests = by_label(found)
    assert same_test(tests["Fourier KPSS"], cvgen.fourier_kpss(walk, trend="c", frequency="1-2", lags=2))
    assert same_test(tests["Fourier LM"], cvgen.fourier_lm(walk, frequency="1-2", lags=1))
    assert same_test(tests["Zivot-Andrews"], cvgen.zivot_andrews(walk, break_in="both", trim=0.1, lags=1))
    assert same_test(found["whole_sample"][0]["pp"], cvgen.pp_z(walk, trend="ct", lags=2))
    assert "F" in tests


def test_the_whole_sample_has_a_linear_and_a_quadratic_trend(walk):
    for pair, trend in zip(only_series(walk)["whole_sample"], ("ct", "ctt"), strict=True):
        assert same_test(pair["adf"], cvgen.adf(walk, trend=trend))
        assert same_test(pair["pp"], cvgen.pp_z(walk, trend=trend))


def test_max_f_is_given_when_stationarity_stands():
    y = 2 * np.sin(4 * np.pi * np.arange(1, 58) / 57) + np.random.default_rng(4).normal(size=57)
    tests = by_label(only_series(y))
    assert (tests["Fourier KPSS"]["points_to"], tests["Fourier KPSS"]["result"]["frequency"]) == ("I(0)", 2)
    assert same_test(tests["max F"], cvgen.fourier_kpss(y, trend="ct").f_test)
    assert tests["max F"]["points_to"] == "wave"


def test_max_f_appears_nowhere_when_stationarity_is_rejected(broken):
    broken_report = cvgen.report(broken, errors="gaussian")
    tests = by_label(broken_report.to_dict()["series"][0])
    assert (tests["Fourier KPSS"]["status"], tests["max F"]["status"]) == ("rejected", "withheld")
    hidden = str(cvgen.fourier_kpss(broken, trend="ct").f_test.statistic)[:6]
    assert hidden not in broken_report.render("json") + broken_report.render("text")


def test_a_planted_break_is_dated_in_the_users_labels(broken, broken_report):
    found = only_series(broken)
    assert found["breaks"] == broken_report.to_dict()["series"][0]["breaks"]
    assert found["breaks"] == [{"last_of_old": "1994Q4", "first_of_new": "1995Q1"}]
    assert found["whole_sample"][0]["verdict"] == "difference-stationary"
    for regime, values in zip(found["regimes"], np.split(broken.values, [60]), strict=True):
        assert same_test(regime["adf"], cvgen.adf(values, trend="ct"))
        assert same_test(regime["pp"], cvgen.pp_z(values, trend="ct"))
        assert regime["verdict"] == "trend-stationary"


def test_two_breaks_are_found_and_count_the_blanks_before_the_series():
    found = only_series([None] * 3 + steps([0, 15, 40], [57, 57, 57], seed=1).tolist(), lags=0)
    assert [entry["last_of_old"] for entry in found["breaks"]] == ["60", "117"]
    assert [(entry["first"], entry["nobs"]) for entry in found["regimes"]] == [
        ("4", 57),
        ("61", 57),
        ("118", 57),
    ]


def test_max_breaks_stops_the_splitting_and_says_so():
    found = only_series(steps([0, 15, 40], [57, 57, 57], seed=1), lags=0, max_breaks=1)
    assert len(found["breaks"]) == 1
    assert any("stopped at max_breaks" in sentence for sentence in found["summary"])


def test_a_short_regime_keeps_its_date_and_is_not_tested():
    first, second = only_series(steps([0, 20], [15, 42], seed=2), lags=0)["regimes"]
    assert (first["nobs"], first["verdict"], second["verdict"]) == (15, "not run", "trend-stationary")
    assert "fewer than min_regime = 20" in first["adf"]["reason"]


def test_the_pointwise_rule_is_shown_but_does_not_split():
    found = only_series(np.random.default_rng(9).normal(size=57).cumsum())
    (search,) = found["break_searches"]
    details = search["chow_yamamoto"]["result"]["details"]
    critical = stats.f.isf(0.01, *details["degrees_of_freedom"])
    assert search["pointwise_critical_value"] == pytest.approx(critical)
    assert search["dates_above_pointwise"] == sum(value > critical for value in details["f_path"]) > 0
    assert found["breaks"] == []
    assert any("pointwise rule would find one" in sentence for sentence in found["summary"])


def test_adf_against_pp_is_a_conflict_with_hayashis_verdict_beside_it(walk):
    between = (cvgen.adf(walk, trend="ct").pvalue + cvgen.pp_z(walk, trend="ct").pvalue) / 2
    found = only_series(walk, alpha=between, max_breaks=0)
    (regime,) = found["regimes"]
    assert (regime["verdict"], regime["hayashi_verdict"]) == ("tests conflict", "trend-stationary")
    assert re.search("rejects? a unit root, but .* not", " ".join(found["summary"]))


def test_hans_tests_conflict_when_only_some_allow_for_a_wave():
    y = 6 * np.sin(2 * np.pi * np.arange(1, 58) / 57) + np.random.default_rng(4).normal(size=57)
    found = only_series(y)
    sides = {label: test["points_to"] for label, test in by_label(found).items()}
    assert (sides["Fourier KPSS"], sides["Fourier LM"]) == ("I(0)", "I(0)")
    assert (sides["KPSS"], sides["DF-GLS"]) == ("I(1)", "I(1)")
    assert found["stationarity"]["conflict"]
    assert "wave: Fourier LM rejects a unit root; Fourier KPSS does not reject" in " ".join(found["summary"])


def test_a_series_that_cannot_be_tested_does_not_sink_the_others(walk):
    flat, fine = cvgen.report({"flat": [0.1] * 30, "fine": walk}, errors="gaussian").to_dict()["series"]
    assert {test["status"] for test in flat["stationarity"]["tests"]} == {"not run"}
    assert "constant" in by_label(flat)["KPSS"]["reason"]
    assert fine == only_series({"fine": walk})


def test_a_test_that_cannot_run_does_not_sink_the_others(walk):
    tests = by_label(only_series(walk, lags=56))
    assert "too many" in tests["DF-GLS"]["reason"]
    assert same_test(tests["KPSS"], cvgen.kpss(walk, trend="ct"))


@pytest.mark.parametrize("failure", [LookupError("start a job"), cvgen.StoreError("damaged")])
def test_other_failures_of_the_source_pass_through(walk, failure):
    def nulls(spec):
        raise failure

    with pytest.raises(type(failure)) as caught:
        build_report([as_series(walk)], {}, SimpleNamespace(distribution=nulls))
    assert caught.value is failure


def test_the_shipped_tables_answer_every_default_report():
    catalogue, generator = open_catalogue(), np.random.default_rng(6)

    def tables_only(spec):
        found = catalogue.tabulated(spec)
        assert found is not None, spec
        return found

    def no_draws(spec, seconds):
        raise cvgen.InputError("errors", "fitted", "gaussian")

    backend = SimpleNamespace(distribution=tables_only, effort=no_draws)
    lengths = [22, 33, 41, 57, 100, 173, 536, 2500, 9000, *[240] * 15]
    series = [as_series(generator.normal(size=n).cumsum() + 15 * (np.arange(n) > n / 3)) for n in lengths]
    found = build_report(series, {"errors": "gaussian"}, backend).to_dict()["series"]
    assert any(entry["breaks"] for entry in found)
    assert "not run" not in {test["status"] for entry in found for test in entry["stationarity"]["tests"]}


def test_no_breaks_are_sought_when_none_is_wanted(broken, monkeypatch):
    for test in ("chow-yamamoto", "adf-breaks"):
        never = replace(TESTS[test].statistic, compute=None)
        monkeypatch.setitem(TESTS, test, replace(TESTS[test], statistic=never))
    found = only_series(broken, max_breaks=0)
    assert found["break_searches"][0]["chow_yamamoto"]["reason"] == "max_breaks is 0"
    assert found["dated_breaks"]["reason"].startswith("max_breaks is 0")
    assert (found["breaks"], len(found["regimes"])) == ([], 1)

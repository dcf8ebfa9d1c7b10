"""The order of integration."""

import csv
import io
import json
from functools import partial

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter
from scipy.stats import binom

import cvgen
from cvgen.engine.pipeline import analyse
from cvgen.nulls.backends import backend_from
from cvgen.reading.inputs import as_series
from cvgen.workflows.order.rule import Rule
from cvgen.workflows.order.step_tests import StepTests
from cvgen.workflows.report import runs
from cvgen.workflows.report.integration import examine_integration
from cvgen.workflows.report.options import Settings
from cvgen_service.schema import answers
from tests.samples import US_MACRO, walk


def integrated(times, seed=0, nobs=200):
    y = lfilter([1], [1, -0.5], np.random.default_rng(seed).standard_normal(nobs))
    for _ in range(times):
        y = y.cumsum()
    return y


def rule_for(y, **settings):
    """With the tables in place of a bootstrap, which hundreds of series could not afford."""
    run = partial(analyse, backend=backend_from(None, None))
    return Rule(StepTests(as_series(y), {"trend": "ct", **settings}, run), 0.05, 2, by_likelihood=True)


@pytest.mark.parametrize(("times", "share"), [(0, 0.5), (1, 0.9), (2, 0.85)])
def test_the_order_of_short_series_is_found(times, share):
    count = 60
    rules = [rule_for(integrated(times, seed, nobs=60)) for seed in range(count)]
    assert sum(rule.order() == times for rule in rules) >= binom.ppf(0.001, count, share)
    assert sum(times in rule.plausible() for rule in rules) >= binom.ppf(0.001, count, 0.93)
    assert all(rule.order() in rule.plausible() for rule in rules)


def test_failing_to_reject_is_no_evidence_of_a_second_root():
    y = integrated(1, seed=0, nobs=30)
    found, by_adf = cvgen.order(y, replications=199), cvgen.order(y, replications=199, test="adf")
    assert (found.order, by_adf.order) == (1, 2)
    assert found.steps == by_adf.steps == by_adf.evidence and not by_adf.log_odds
    assert found.log_odds[1] > 0
    assert [one.pvalue for one in found.evidence] == [
        cvgen.lr(np.diff(y)).pvalue,
        cvgen.lr(y, trend="ct").pvalue,
    ]


@pytest.mark.parametrize(
    ("nobs", "options", "tests", "has_odds"),
    [
        (15, {}, "adf adf", True),
        (20, {}, "adf lr", True),
        (80, {"trend": "ctt"}, "lr adf", True),
        (80, {"trend": "n"}, "adf adf", True),
        (151, {}, "lr adf", True),
        (1001, {}, "adf adf", False),
    ],
)
def test_adf_decides_where_the_likelihood_ratio_has_no_table(nobs, options, tests, has_odds):
    found = cvgen.order(walk(nobs), errors="gaussian", **options)
    assert (found.order, [one.test for one in found.evidence], bool(found.log_odds)) == (
        1,
        tests.split(),
        has_odds,
    )


def test_a_rejection_that_long_lags_may_explain_is_not_final():
    shocks = np.random.default_rng(26).standard_normal(80)
    found = cvgen.order(lfilter([1], [1, 0, 0, 0, 0.5], shocks).cumsum(), errors="gaussian")
    assert found.evidence[-1].pvalue < 0.025 and "lag 4" in found.evidence[-1].notes[-1]
    assert (found.order, found.plausible) == (0, (0, 1))


@pytest.mark.parametrize(
    ("times", "advice"), [(0, "so none is wanted as well"), (1, "and a first difference as well")]
)
def test_seasonal_advice_says_whether_a_first_difference_is_wanted_too(times, advice):
    y = lfilter([1], [1, 0, 0, 0, -1], integrated(times, seed=1, nobs=160))
    found = cvgen.order(y, seasonal=4, replications=199)
    assert (found.order, found.seasonal_roots) == (times + 1, True)
    assert advice in found.conclusion()


def test_the_report_has_the_same_verdict_on_a_seasonal_series():
    y = lfilter([1], [1, 0, 0, 0, -1], integrated(0, seed=1, nobs=80))
    expected = cvgen.order(y, replications=99)
    found = examine_integration(
        as_series(y), runs.Tester(Settings(replications=99), backend_from(None, None))
    )
    assert expected.seasonal == 4 and found.order.conclusion() == expected.conclusion()


def test_a_frame_gives_an_answer_for_each_series():
    frame = pd.DataFrame({"noise": integrated(0), "flat": np.ones(200), "walk": walk(200)})
    found = cvgen.order(frame, errors="gaussian")
    assert found["walk"].to_dict() == cvgen.order(frame["walk"], errors="gaussian").to_dict()
    assert found.to_pandas().set_index("name")["order"].to_dict() == {"noise": 0, "walk": 1}
    assert "constant" in found.problems["flat"]
    assert cvgen.order(frame[["walk"]], errors="gaussian").order == 1


def test_steps_run_downward_and_equal_the_routine():
    y = integrated(0)
    found = cvgen.order(pd.Series(y, name="gdp"), max_order=3)
    assert [(step.name, step.trend) for step in found.steps] == [
        ("Δ² gdp", "c"),
        ("Δ gdp", "c"),
        ("gdp", "ct"),
    ]
    assert found.steps[1].pvalue == cvgen.adf(np.diff(y), errors="fitted").pvalue
    assert [(check.test, check.name) for check in found.checks] == [("kpss", "gdp")]
    assert "I(0) at 5%: stationary around a linear trend" in str(found)


def test_testing_stops_at_the_first_root_that_is_not_rejected():
    found = cvgen.order(integrated(2), errors="gaussian")
    assert (found.order, len(found.steps), found.steps[0].source) == (2, 1, "surface")
    assert "difference it twice" in found.conclusion()


def test_an_order_past_the_highest_is_not_passed_off_as_the_highest():
    found = cvgen.order(integrated(2), max_order=1)
    assert (found.order, found.weak) == (1, True)
    assert any("higher than max_order = 1" in note for note in found.notes)
    assert not cvgen.order(integrated(1), max_order=1).weak


def test_a_close_call_is_weak():
    y = integrated(1, nobs=80)
    found = cvgen.order(y, alpha=cvgen.lr(y, trend="ct").pvalue / 1.5, replications=199)
    assert found.weak and any("nearly rejected" in note for note in found.notes)


def test_kpss_disagrees_with_a_level_shift_called_stationary():
    y = np.random.default_rng(0).standard_normal(300) + 1.0 * (np.arange(300) > 150)
    found = cvgen.order(y, trend="c", lags=0, errors="gaussian")
    assert (found.order, found.weak) == (0, True)
    assert any(note.startswith("KPSS disagrees") for note in found.notes)


def test_a_sample_too_short_to_tell_says_so():
    y = lfilter([1], [1, -0.8], np.random.default_rng(0).standard_normal(40))
    found = cvgen.order(y, max_order=1)
    assert (found.order, found.plausible, found.label) == (1, (0, 1), "I(0) or I(1)")
    assert "order-undecided" in found.to_dict()["note_codes"]
    assert "cannot tell" in found.conclusion() and "difference it" not in found.conclusion()


@pytest.mark.parametrize(
    ("options", "field"),
    [
        ({"max_order": 0}, "max_order"),
        ({"test": "kpss"}, "test"),
        ({"alpha": 5}, "alpha"),
        ({"alpha": 0.001, "replications": 99}, "alpha"),
        ({"frequency": 1}, "frequency"),
        ({"errors": "gaussian", "seed": 3}, "seed"),
        ({"lags": 2, "max_lags": 3}, "max_lags"),
    ],
)
def test_bad_options_are_refused(options, field):
    with pytest.raises(cvgen.InputError) as refusal:
        cvgen.order(walk(80), **options)
    assert refusal.value.field == field


def test_a_refusal_says_which_differences_it_is_about():
    with pytest.raises(cvgen.SeriesError, match="after 1 difference, the series is constant"):
        cvgen.order(np.arange(50.0))


def test_every_surface_gives_the_same_answer(cli, simulating_http):
    (cpi,) = cvgen.read_series(US_MACRO, columns=["cpi"])
    expected = cvgen.order(cpi.log())
    printed = json.loads(cli("order", US_MACRO, "--column", "cpi", "--log", "--json")[1])
    assert printed == expected.to_dict()
    served = simulating_http.post(
        "/v1/order", json={"series": cpi.values.tolist(), "log": True, "name": "cpi"}
    )
    assert answers.Order.model_validate_json(served.content, strict=True).conclusion == expected.conclusion()
    assert served.json()["steps"][0]["pvalue"] == expected.steps[0].pvalue
    columns = [{"name": "cpi", "values": cpi.values.tolist()}, {"name": "flat", "values": [1] * 30}]
    first, second = simulating_http.post(
        "/v1/order", json={"series": columns, "log": True, "errors": "gaussian"}
    ).json()
    assert first["log_odds"] == printed["log_odds"] and "constant" in second["error"]

    rows = list(csv.DictReader(io.StringIO(cli("order", US_MACRO, "--log", "--format", "csv")[1])))
    (row,) = (row for row in rows if row["name"] == "log cpi")
    assert (len(rows), int(row["order"]), float(row["p Δ"])) == (7, expected.order, expected.steps[0].pvalue)

"""The order of integration."""

import csv
import io
import json

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import cvgen
from cvgen_service.schema import answers
from tests.samples import US_MACRO, walk


def integrated(times, seed=0, nobs=200):
    y = lfilter([1], [1, -0.5], np.random.default_rng(seed).standard_normal(nobs))
    for _ in range(times):
        y = y.cumsum()
    return y


@pytest.mark.parametrize("times", [0, 1, 2])
def test_the_order_is_found(times):
    found = [cvgen.order(integrated(times, seed), replications=99).order for seed in range(60)]
    # Right 95% of the time, a method gets fewer than 51 of 60 once in a thousand.
    assert found.count(times) >= 51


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


def test_testing_stops_at_the_first_root_that_stands():
    found = cvgen.order(integrated(2), errors="gaussian")
    assert (found.order, len(found.steps), found.steps[0].source) == (2, 1, "surface")
    assert "difference it twice" in found.conclusion()


def test_an_order_past_the_highest_is_not_passed_off_as_the_highest():
    found = cvgen.order(integrated(2), max_order=1)
    assert (found.order, found.weak) == (1, True)
    assert any("higher than max_order = 1" in note for note in found.notes)
    assert not cvgen.order(integrated(1), max_order=1).weak


def test_a_close_call_is_weak():
    y = integrated(1)
    pvalue = cvgen.order(y).steps[-1].pvalue
    found = cvgen.order(y, alpha=pvalue / 1.5)
    assert found.weak and any("nearly rejected" in note for note in found.notes)


def test_kpss_disagrees_with_a_level_shift_called_stationary():
    y = np.random.default_rng(0).standard_normal(300) + 1.0 * (np.arange(300) > 150)
    found = cvgen.order(y, trend="c", lags=0, errors="gaussian")
    assert (found.order, found.weak) == (0, True)
    assert any(note.startswith("KPSS disagrees") for note in found.notes)


def test_a_sample_too_short_to_tell_says_so():
    y = lfilter([1], [1, -0.8], np.random.default_rng(0).standard_normal(40))
    found = cvgen.order(y, max_order=1)
    assert found.order == 1
    assert any("cannot tell I(0) from I(1)" in note for note in found.notes)


@pytest.mark.parametrize(
    ("options", "field"),
    [
        ({"max_order": 0}, "max_order"),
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

    rows = list(csv.DictReader(io.StringIO(cli("order", US_MACRO, "--log", "--format", "csv")[1])))
    (row,) = (row for row in rows if row["name"] == "log cpi")
    assert (len(rows), int(row["order"]), float(row["p Δ"])) == (7, expected.order, expected.steps[0].pvalue)

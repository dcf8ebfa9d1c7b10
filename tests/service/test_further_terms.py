"""Dummies, named columns, units and files over HTTP are the library's."""

import io
import zipfile

import numpy as np
import pytest

import cvgen
from cvgen_service.schema import answers
from tests.service.applications import problem

Y, X, Z, W = 50 + np.random.default_rng(8).standard_normal((4, 60)).cumsum(axis=1)
STEP = (np.arange(60) >= 30) * 1.0
FITTED = {"errors": "fitted", "replications": 99, "lags": 1}


def listed(**columns):
    return [{"name": name, "values": values.tolist()} for name, values in columns.items()]


def test_a_named_column_is_held_fixed_and_is_not_transformed(simulating_http):
    body = {"series": listed(y=Y, war=STEP), "exog": ["war"], "log": True, **FITTED}
    answer = simulating_http.post("/v1/tests/adf", json=body).json()
    expected = cvgen.adf(np.log(Y), exog=STEP, **FITTED)
    assert (answer["statistic"], answer["pvalue"]) == pytest.approx((expected.statistic, expected.pvalue))


def test_a_list_option_may_be_joined_or_repeated_but_columns_are_refused(http):
    url = "/v1/pvalue?test=adf&nobs_used=59&statistic=-3"
    for dates in ("step_at=20,40", "step_at=40&step_at=20"):
        refusal = problem(http.get(f"{url}&{dates}"), 422, "options")
        assert refusal["value"] == "adf (nobs=60, trend=c, lags=0, step_at=(20, 40))"
    assert "POST /v1/tests" in problem(http.get(f"{url}&exog=war"), 422, "exog")["allowed"]


def test_each_unit_has_its_exhibit_and_its_row_in_a_table(http):
    series = [
        {"unit": unit, "variable": variable, "values": values.tolist()}
        for unit, variable, values in zip("aabb", "yxyx", (Y, X, Z, W), strict=True)
    ]
    found = http.post("/v1/tests/engle-granger", json={"series": series, "lags": 0, "exhibit": True}).json()
    assert [bool(one["exhibit"]["title"]) for one in found] == [True, True]
    table = http.post("/v1/tests/engle-granger", json={"series": series, "lags": 0, "format": "csv"})
    assert len(table.text.splitlines()) == 3


def test_a_result_comes_as_the_librarys_file(http):
    def ask(**fields):
        return http.post("/v1/tests/adf", json={"series": Y.tolist(), **fields})

    assert ask(format="latex").text == cvgen.adf(Y).to_latex() + "\n"
    assert "word/document.xml" in zipfile.ZipFile(io.BytesIO(ask(format="docx").content)).namelist()
    problem(ask(format="pdf"), 422, "format")
    problem(ask(format="csv", exhibit=True), 422, "exhibit")


def test_a_planted_break_is_dated(simulating_http):
    y = np.diff(Y, prepend=50) + 6 * STEP
    served = simulating_http.post("/v1/breaks", json={"series": y.tolist(), "replications": 99})
    found = answers.Breaks.model_validate_json(served.content, strict=True)
    assert found.break_at == [30]


def test_several_series_are_tested_one_by_one_and_one_may_fail(http):
    found = http.post("/v1/tests/adf", json={"series": listed(y=Y, flat=0 * Y, x=X)}).json()
    assert [one.get("pvalue") for one in found] == [cvgen.adf(Y).pvalue, None, cvgen.adf(X).pvalue]
    assert "constant" in found[1]["error"]


def test_a_panels_order_is_the_librarys(simulating_http):
    units = dict(zip("abcd", (Y, X, Z, W), strict=True))
    served = simulating_http.post("/v1/panel-order", json={"series": listed(**units), **FITTED})
    answers.PanelOrder.model_validate_json(served.content)
    assert served.json()["conclusion"] == cvgen.panel_order(units, **FITTED).conclusion()

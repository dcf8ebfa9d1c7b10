import json
import math
from statistics import NormalDist

import pytest

import cvgen
from cvgen.core.registry import TESTS
from tests.service.applications import ADF, problem

LOOKUP = "/v1/pvalue?test=adf&nobs=57&statistic=-3"


def test_a_pvalue_is_the_command_lines(http, cli):
    _, printed, _ = cli(
        "pvalue", "fourier-adf", -4.2, "--nobs", 57, "--trend", "ct", "--frequency", 1, "--json"
    )
    query = {**ADF, "test": "fourier-adf", "frequency": 1, "statistic": -4.2}
    assert http.get("/v1/pvalue", params=query).json() == json.loads(printed)


def test_the_five_percent_value_is_fullers(http):
    # Fuller's table has -3.50 at T = 50 and -3.45 at T = 100.
    answer = http.get("/v1/critical-values", params={**ADF, "levels": "0.05"}).json()
    assert answer["critical_values"] == {"0.05": pytest.approx(-3.49, abs=0.02)}


def test_chosen_levels_and_the_whole_curve_are_the_librarys(http):
    null = cvgen.distribution("kpss", nobs=57, lags=3)
    query = {"test": "kpss", "nobs": 57, "lags": 3}
    answer = http.get("/v1/critical-values", params={**query, "levels": "0.2,0.025"}).json()
    assert answer["critical_values"] == {"0.2": null.critical_value(0.2), "0.025": null.critical_value(0.025)}
    assert http.get("/v1/distribution", params=query).json() == null.to_dict()


@pytest.mark.parametrize(
    ("url", "status", "field", "value"),
    [
        ("/v1/pvalue?test=nope&nobs=57&statistic=1", 422, "test", "nope"),
        ("/v1/pvalue?test=adf&nobs=57", 422, "statistic", None),
        ("/v1/pvalue?test=adf&statistic=1", 422, "nobs", None),
        ("/v1/pvalue?test=adf&nobs=57&statistic=nan", 422, "statistic", "nan"),
        ("/v1/pvalue?test=adf&nobs=57&statistic=1e999", 422, "statistic", "1e999"),
        ("/v1/pvalue?test=kpss&nobs=57&statistic=1&trend=n", 422, "trend", "n"),
        ("/v1/pvalue?test=fourier-adf&nobs=20&statistic=1&frequency=10", 422, "frequency", 10),
        (f"{LOOKUP}&lags=40", 422, "lags", 40),
        (f"{LOOKUP}&lags=", 422, "lags", ""),
        (f"{LOOKUP}&lag=4", 422, "lag", "4"),
        (f"{LOOKUP}&frequency=1", 422, "frequency", "1"),
        (f"{LOOKUP}&db=other.sqlite", 422, "db", "other.sqlite"),
        (f"{LOOKUP}&nobs=58", 422, "nobs", "58"),
        (f"{LOOKUP}&simulate=maybe", 422, "simulate", "maybe"),
        ("/v1/pvalue?test=%ED%A0%80", 400, "query", "test=%ED%A0%80"),
        ("/v1/critical-values?test=adf&nobs=57&levels=0.05,5", 422, "levels", "5"),
        ("/v1/critical-values?test=adf&nobs=57&levels=1e-300", 422, "levels", 1e-300),
        ("/v1/distribution?test=adf&nobs=57&statistic=1", 422, "statistic", "1"),
        ("/v1/tests?test=adf", 422, "test", "adf"),
        ("/v1/nothing", 404, "path", "/v1/nothing"),
        ("/v1/jobs/x.task", 404, "id", "x.task"),
        (f"/v1/jobs/{'0' * 32}", 404, "id", "0" * 32),
        ("/v1/pvalues", 405, "method", "GET"),
    ],
)
def test_a_refusal_names_the_field_and_the_value(http, url, status, field, value):
    assert problem(http.get(url), status, field)["value"] == value


def test_a_wrong_method_is_told_the_right_one(http):
    assert http.post(LOOKUP).headers["allow"] == "GET"


def test_without_simulation_a_refusal_says_what_is_tabulated(http):
    document = problem(http.get("/v1/distribution", params={**ADF, "nobs": 12}), 422, "nobs")
    assert "not tabulated" in document["detail"] and document["allowed"].startswith("nobs 20")


def test_an_etag_carries_the_table_version_and_saves_the_body(http):
    first = http.get(LOOKUP)
    tag = first.headers["etag"]
    assert first.json()["table_version"] in tag and first.headers["cache-control"] == "public, max-age=300"
    again = http.get(LOOKUP, headers={"If-None-Match": f'"other", W/{tag}'})
    assert (again.status_code, again.content, again.headers["etag"]) == (304, b"", tag)
    assert http.get(f"{LOOKUP}.5", headers={"If-None-Match": tag}).status_code == 200
    assert http.get(f"{LOOKUP}x").headers["cache-control"] == "no-store"


def test_the_list_of_tests_follows_the_registry(http):
    listed = {entry["id"]: entry for entry in http.get("/v1/tests").json()["tests"]}
    assert list(listed) == list(TESTS)
    frequency = listed["fourier-adf"]["options"]["frequency"]
    assert (frequency["required"], frequency["series_default"]) == (True, "auto")
    assert listed["kpss"]["options"]["trend"]["choices"] == ["c", "ct"]
    assert listed["perron"]["options"]["break_at"]["series_required"]


def test_what_is_listed_as_tabulated_is_answered(http):
    (kpss,) = (entry for entry in http.get("/v1/tests").json()["tests"] if entry["id"] == "kpss")
    (family,) = (entry for entry in kpss["tabulated"] if entry["options"] == {"lags": "fixed", "trend": "c"})
    for first, last in family["nobs"]:
        for nobs in (first, last):
            assert http.get("/v1/distribution", params={"test": "kpss", "nobs": nobs}).status_code == 200


def test_a_batch_answers_or_refuses_each_item_in_order(http):
    kpss = {"test": "kpss", "nobs": 57, "lags": 1, "statistic": 0.3}
    items = [{**ADF, "statistic": -3}, kpss, {**kpss, "lags": True}, {**ADF, "statistic": math.nan}, 7]
    items += [{**kpss, "lags": [1]}, {**ADF, "nobs": 12, "statistic": 0}, {**ADF, "statistic": -40.0}]
    results = http.post("/v1/pvalues", content=json.dumps({"items": items})).json()["results"]
    assert [entry.get("field") for entry in results] == [
        None,
        None,
        "lags",
        "statistic",
        "item",
        "lags",
        "nobs",
        None,
    ]
    for place in (0, 1, 7):
        single = http.get("/v1/pvalue", params=items[place]).json()
        close = {name: pytest.approx(single[name], rel=1e-12, abs=0) for name in ("pvalue", "pvalue_se")}
        assert results[place] == single | close
    assert http.post("/v1/pvalues", content=json.dumps(items)).json()["results"] == results


def test_the_compact_batch_is_the_librarys_array(http):
    statistics = NormalDist(-2).samples(1000, seed=1)
    answer = http.post("/v1/pvalues", json={**ADF, "statistics": statistics}).json()
    assert answer["pvalue"] == cvgen.pvalue("adf", statistics, nobs=57, trend="ct").tolist()


def test_an_empty_batch_has_an_empty_answer(http):
    assert http.post("/v1/pvalues", json=[]).json() == {"results": []}
    assert http.post("/v1/pvalues", json={**ADF, "statistics": []}).json()["pvalue"] == []


@pytest.mark.parametrize(
    ("body", "status", "field"),
    [
        (b"", 400, "body"),
        (b'{"items": [', 400, "body"),
        (b'{"items": "\xff"}', 400, "body"),
        (rb'[{"test": "\ud800"}]', 400, "body"),
        (b"3", 422, "body"),
        (b"{}", 422, "items"),
        (b'{"items": {}}', 422, "items"),
        (b'{"items": [], "trend": "ct"}', 422, "trend"),
        (b'{"test": "adf", "nobs": 57, "nobs": 20, "statistics": [1]}', 422, "nobs"),
        (b'{"test": "adf", "nobs": 57, "statistics": [1.0, NaN]}', 422, "statistics"),
        (b'{"test": "adf", "nobs": 57, "statistics": [1.0, true]}', 422, "statistics"),
        (b'{"test": "adf", "nobs": 57, "statistics": [%b]}' % (b"9" * 400), 422, "statistics"),
    ],
)
def test_a_bad_body_is_refused(http, body, status, field):
    problem(http.post("/v1/pvalues", content=body), status, field)

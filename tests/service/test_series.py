import csv
import io
import json
import math

import numpy as np
import pytest

import cvgen
from tests.service.applications import WALK, problem

YEARS = list(range(1950, 2007))


def test_a_test_is_the_librarys(http):
    answer = http.post("/v1/tests/fourier-adf", json={"series": WALK, "trend": "ct"})
    expected = cvgen.fourier_adf(WALK, trend="ct").to_dict()
    assert answer.json() == json.loads(json.dumps(expected))


def test_transformations_and_options_reach_the_statistic(http):
    levels = np.exp(np.cumsum([0, *WALK]) / 100).tolist()
    body = {"series": levels, "log": True, "diff": True, "lags": 2}
    expected = cvgen.adf(WALK, lags=2).statistic
    assert http.post("/v1/tests/adf", json=body).json()["statistic"] == pytest.approx(expected, abs=1e-8)


def test_nulls_at_the_ends_are_trimmed_with_a_note(http):
    answer = http.post("/v1/tests/kpss", json={"series": [None, None, *WALK, None], "name": "a: b"}).json()
    assert (answer["nobs"], answer["name"]) == (57, "a: b")
    assert answer["notes"][:2] == [
        "2 missing values trimmed from the start.",
        "1 missing value trimmed from the end.",
    ]


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"series": None}, "series"),
        ({"series": "1,2,3"}, "series"),
        ({"series": []}, "series"),
        ({"series": [1.0] * 57}, "series"),
        ({"series": WALK[:3]}, "series"),
        ({"series": [*WALK, None, 1]}, "series"),
        ({"series": [*WALK, math.nan]}, "series"),
        ({"series": [*WALK, math.inf]}, "series"),
        ({"series": [*WALK, 10**400]}, "series"),
        ({"series": [*WALK, True]}, "series"),
        ({"series": [[value] for value in WALK]}, "series"),
        ({"labels": YEARS[1:]}, "labels"),
        ({"labels": [{}] * 57}, "labels"),
        ({"name": 3}, "name"),
        ({"series": [0, *WALK], "log": True}, "series"),
        ({"diff": -1}, "diff"),
        ({"diff": 1.5}, "diff"),
        ({"diff": 10**9}, "diff"),
        ({"nobs": 57}, "nobs"),
        ({"frequency": 1}, "frequency"),
        ({"client": "http://127.0.0.1:1"}, "client"),
    ],
)
def test_a_bad_series_or_option_is_refused(http, change, field):
    problem(http.post("/v1/tests/adf", content=json.dumps({"series": WALK, **change})), 422, field)


def test_an_unknown_test_and_an_option_in_the_query_are_refused(http):
    assert "adf" in problem(http.post("/v1/tests/nope", json={"series": WALK}), 404, "test")["allowed"]
    problem(http.post("/v1/tests/adf?trend=ct", json={"series": WALK}), 422, "trend")


def test_a_file_is_read_as_people_save_it(http):
    content = "Jahr;Größe;b;c\n2001;2,5;1;7\n2000;1,5;3;9\n".encode("utf-16")
    first, second = http.post("/v1/series?columns=Größe&columns=c", content=content).json()["series"]
    assert (first["name"], first["values"], first["labels"]) == ("Größe", [1.5, 2.5], ["2000", "2001"])
    assert second["values"] == [9, 7] and any("newest" in note for note in second["notes"])


def test_a_bad_file_or_reader_option_is_refused(http):
    gap = http.post("/v1/series", content=b"year,y\n2000,1\n2001,\n2002,3\n")
    assert gap.status_code == 422 and "row 3" in gap.json()["detail"]
    problem(http.post("/v1/series?max_cells=9", content=b"1\n2\n"), 422, "max_cells")
    problem(http.post("/v1/series?sheet=a&sheet=b", content=b"1\n2\n"), 422, "sheet")


def test_diff_may_be_a_count(http):
    body = {"series": np.cumsum(np.cumsum([0, 0, *WALK])).tolist(), "diff": 2, "lags": 0}
    expected = cvgen.adf(WALK, lags=0).statistic
    assert http.post("/v1/tests/adf", json=body).json()["statistic"] == pytest.approx(expected, abs=1e-8)


def test_layout_groups_and_codes_reach_the_reader(http):
    rows = "".join(f"{unit},{sex},{value}\n" for unit in "AB" for sex in "fm" for value in (-9, "x", 1, 2))
    query = "layout=long&group=unit&group=sex&missing=-9&missing=x"
    found = http.post(f"/v1/series?{query}", content=f"unit,sex,y\n{rows}").json()["series"]
    assert {series["name"]: series["values"] for series in found} == {
        name: [1, 2] for name in ("A, f", "A, m", "B, f", "B, m")
    }


def test_one_bad_series_stops_neither_the_file_nor_its_report(http):
    rows = "".join(
        f"{year},{50 + y},{'' if year == 1970 else 1},-1\n" for year, y in zip(YEARS, WALK, strict=True)
    )
    answer = http.post("/v1/series", content=f"year,y,holed,negative\n{rows}").json()
    assert [series["name"] for series in answer["series"]] == ["y", "negative"]
    (holed,) = answer["problems"]
    assert holed["name"] == "holed" and "row 22" in holed["error"]
    y, negative, unread = http.post("/v1/report", json={**answer, "log": True, "lags": 1}).json()["series"]
    assert y["whole_sample"] and "logarithms" in negative["error"] and unread == holed


def test_a_body_that_spells_a_path_is_not_opened(http, tmp_path):
    (path := tmp_path / "y.csv").write_text("y\n1.25\n2.5\n")
    assert http.post("/v1/series", content=str(path)).status_code == 422


def test_a_files_columns_go_straight_into_a_report(http):
    rows = "".join(f"{year},{value}\n" for year, value in zip(YEARS, WALK, strict=True))
    columns = http.post("/v1/series", content=f"year,y\n1949,NA\n{rows}").json()
    (found,) = http.post("/v1/report", json={**columns, "lags": 1}).json()["series"]
    assert (found["name"], found["first"], found["last"]) == ("y", "1950", "2006")
    assert "1 missing value trimmed from the start." in found["notes"]
    assert found["whole_sample"][0]["adf"]["result"]["pvalue"] == cvgen.adf(WALK, trend="ct", lags=1).pvalue


def test_a_name_of_html_or_a_formula_stays_text(http):
    name = r"=1+1<img src=x>\input{x}"

    def report(format):
        return http.post(f"/v1/report?format={format}", json={"series": [{"name": name, "values": WALK}]})

    page = report("html")
    assert "<img" not in page.text and "&lt;img" in page.text
    assert page.headers["content-security-policy"].startswith("sandbox; default-src 'none'")
    assert page.headers["x-content-type-options"] == "nosniff"
    assert {row["series"] for row in csv.DictReader(io.StringIO(report("csv").text))} == {
        f"'{name}",
        f"Δ {name}",
    }
    assert "<img" not in report("markdown").text.replace(r"\<", "")
    assert r"\input" not in report("latex").text
    assert report("json").json()["series"][0]["name"] == name


@pytest.mark.parametrize(
    ("query", "body", "field"),
    [
        ("?format=pdf", {"series": [{"values": WALK}]}, "format"),
        ("", {"series": []}, "series"),
        ("", {"series": WALK}, "series"),
        ("", {"series": [{"values": WALK, "log": True}]}, "log"),
        ("", {"series": [{"values": [1, "x"]}]}, "values"),
        ("", {"series": [{"values": WALK}], "alpha": 5}, "alpha"),
    ],
)
def test_a_bad_report_request_is_refused(http, query, body, field):
    problem(http.post(f"/v1/report{query}", json=body), 422, field)

"""What /v1/series reads keeps its shape and its warnings when it is sent on to a test."""

import pytest

import cvgen
from tests.reading.downloads import YEARS, A, B, text, walk
from tests.service.applications import problem

UNITS = {f"Land {at}": (walk(at, 52), walk(100 + at, 52)) for at in range(8)}
LONG = text(
    "country,year,y,x",
    *((unit, *row) for unit, own in UNITS.items() for row in zip(range(1990, 2042), *own, strict=True)),
)


def test_a_long_file_gives_an_answer_for_each_unit_or_variable(http):
    found = http.post("/v1/series?start=1992&exclude=Land 7", content=LONG).json()
    assert (found["series"][1]["unit"], found["series"][1]["variable"]) == ("Land 0", "x")
    kept = [(y[2:], x[2:]) for y, x in list(UNITS.values())[:7]]
    answers = http.post("/v1/tests/engle-granger", json={**found, "lags": 1}).json()
    expected = [cvgen.engle_granger(y, x, lags=1).statistic for y, x in kept]
    assert [answer["statistic"] for answer in answers] == pytest.approx(expected)
    answers = http.post("/v1/tests/ips", json={**found, "lags": 1}).json()
    expected = [cvgen.ips(dict(enumerate(own)), lags=1).statistic for own in zip(*kept, strict=True)]
    assert [answer["statistic"] for answer in answers] == pytest.approx(expected)


def test_a_form_holds_several_files(http):
    files = [
        ("file", (name, text("year,y", *zip(YEARS, y, strict=True))))
        for name, y in (("a.csv", A), ("é.csv", B))
    ]
    found = http.post("/v1/series", files=files).json()["series"]
    assert {one["name"]: one["values"] for one in found} == {"a y": A, "é y": B}
    problem(
        http.post("/v1/series", content=b"--x\r\nContent-Disposition: form-data\r\n\r\n1\r\n"), 400, "body"
    )


def test_a_warning_is_marked_and_reaches_the_report(http):
    found = http.post(
        "/v1/series", content=text("date,y", *((f"day {chr(65 + at)}", y) for at, y in enumerate(A)))
    ).json()
    (warning,) = found["series"][0]["warnings"]
    assert "--row-order" in warning and warning in found["series"][0]["notes"]
    report = http.post("/v1/report?format=text", json={**found, "errors": "gaussian", "max_breaks": 0}).text
    assert "tested backwards" in " ".join(report.split())

"""Look-ups for callers that read no JSON, and no body unless the status is 200."""

import csv
import io
import re

import pytest

import cvgen
from tests.service.applications import ADF, application, problem

PVALUE = "/v1/pvalue?test=adf&nobs=57&trend=ct"
NULL = cvgen.distribution(**ADF)


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_a_value_is_the_bare_number_with_every_digit(http):
    answer = http.get(f"{PVALUE}&statistic=-3.1&format=value")
    assert answer.text == repr(NULL.pvalue(-3.1)) and answer.headers["content-type"].startswith("text/plain")
    levels = http.get("/v1/critical-values", params={**ADF, "levels": "0.1,0.05,0.1", "format": "value"})
    assert list(map(float, levels.text.split("\n"))) == [NULL.critical_value(at) for at in (0.1, 0.05, 0.1)]


@pytest.mark.parametrize(
    "several", ["statistic=-3.1&statistic=2", "statistic=-3.1,2.0", "statistics=-3.1,2.0"]
)
def test_several_statistics_are_answered_in_order_in_every_format(http, several):
    expected = pytest.approx([NULL.pvalue(-3.1), NULL.pvalue(2.0)], rel=1e-12)
    json, table, lines = (http.get(f"{PVALUE}&{several}&format={one}") for one in ("json", "csv", "value"))
    assert json.json() == http.post("/v1/pvalues", json={**ADF, "statistics": [-3.1, 2]}).json()
    assert [float(row["pvalue"]) for row in rows(table.text)] == expected
    assert list(map(float, lines.text.split())) == expected


@pytest.mark.parametrize("text", ["-2,9", "1.234,5", "1,234.5", "-2,9,-3,1"])
def test_a_decimal_comma_is_never_taken_for_a_list(http, text):
    assert "decimal comma" in problem(http.get(f"{PVALUE}&statistic={text}"), 422, "statistic")["detail"]


@pytest.mark.parametrize(
    ("route", "own", "column"),
    [
        ("pvalue", {"statistic": -3.1}, "critical_value_5"),
        ("critical-values", {"levels": 0.05}, "critical_value"),
    ],
)
def test_csv_has_flat_names_and_is_the_command_lines(http, cli, route, own, column):
    query = {"test": "engle-granger", "variables": 2, "lags": 2, "nobs_used": 54, "format": "csv"}
    text = http.get(f"/v1/{route}", params=query | own).text
    (row,) = rows(text)
    expected = cvgen.critical_values("engle-granger", variables=2, lags=2, nobs=57)[0.05]
    assert float(row[column]) == pytest.approx(expected, rel=1e-12) and row["nobs"] == "57"
    assert all(re.fullmatch(r"[a-z][a-z_0-9]*", name) for name in row)
    flags = [
        word for name, value in list(query.items())[1:] for word in (f"--{name.replace('_', '-')}", value)
    ]
    assert (
        cli(route, "engle-granger", *([-3.1] if route == "pvalue" else ["--levels", 0.05]), *flags)[1] == text
    )


def test_the_whole_curve_comes_as_csv_but_is_no_single_value(http):
    curve = rows(http.get("/v1/distribution", params={**ADF, "format": "csv"}).text)
    assert [float(row["quantile"]) for row in curve] == NULL.to_dict()["quantiles"]
    problem(http.get("/v1/distribution", params={**ADF, "format": "value"}), 422, "format")


def test_a_batch_takes_the_rows_too(http):
    items = [{**ADF, "statistic": -3}, {"test": "adf", "trend": "ct", "nobs_used": 56, "statistic": -3}]
    first, second = http.post("/v1/pvalues", json=items).json()["results"]
    assert first == second


def test_the_printed_critical_values_have_their_null_on_a_line_of_its_own(cli):
    printed = cli("critical-values", "engle-granger", "--nobs", 57, "--variables", 2)[1]
    assert "\\n" not in printed and printed.splitlines()[-1].startswith("simulated on ")


@pytest.mark.parametrize(
    ("url", "status"),
    [
        (f"{PVALUE}&statistic=1&lags=40", 422),
        (f"{PVALUE}&statistic=1&wait=51", 422),
        (f"{PVALUE}&statistic=1&wait=nan", 422),
        (f"{PVALUE}&statistic=%FF", 400),
        (f"{PVALUE}&statistic={'1' * 9000}", 414),
        ("/v1/p-value?test=adf", 404),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_with_error_status_200_the_reason_arrives_as_text_and_is_not_cached(http, url, status):
    refusal = http.get(f"{url}&format=value")
    assert refusal.status_code == status
    json, table, value = (
        http.get(f"{url}&format={one}&error_status=200") for one in ("json", "csv", "value")
    )
    for answer in (json, table, value):
        assert (answer.status_code, answer.headers["cvgen-status"]) == (200, str(status))
        assert answer.headers["cache-control"] == "no-store"
    assert json.json()["status"] == status and "pvalue" not in json.json()
    start = f"error: {refusal.json()['detail'][:18]}"
    (row,) = rows(table.text)
    assert value.text.startswith(start) and list(row) == ["error"] and row["error"].startswith(start)


def test_a_plain_look_up_waits_for_its_simulation_unless_told_not_to(tmp_path):
    url = "/v1/pvalue?test=adf&nobs=13&statistic=-3&format=value"
    # A caller who waits is not one who has gone away, however soon the server would think so.
    with application(tmp_path, wait_seconds=0, abandoned_job_seconds=0.4, max_wait_seconds=240) as http:
        pending, as_200 = http.get(f"{url}&wait=0"), http.get(f"{url}&wait=0&error_status=200")
        assert (pending.status_code, as_200.status_code, as_200.headers["cvgen-status"]) == (202, 200, "202")
        assert pending.text.startswith("pending: ") and as_200.text.startswith("pending: ")
        assert float(http.get(url).text) == cvgen.pvalue("adf", -3, nobs=13)

"""Experiments whose decisions come from a null fitted to each series."""

import json

import pytest

import cvgen
from cvgen.core.errors import InputError

NEGATIVE_MA = {"nobs": 100, "trend": "ct", "lags": "short", "error_ma": -0.5, "replications": 800}


def test_both_kinds_of_errors_in_one_grid():
    grid = cvgen.power("pp", errors=["gaussian", "fitted"], **NEGATIVE_MA)
    tables, fitted = grid.rate
    assert tables == cvgen.power("pp", **NEGATIVE_MA).rate > 0.6
    assert abs(fitted - 0.05) < 4 * (0.05 * 0.95 / 800) ** 0.5
    assert grid.se[1] == pytest.approx((fitted * (1 - fitted) / 800) ** 0.5)
    assert [row.get("draws") for row in grid.rows] == [None, 199]


def test_a_rate_depends_on_neither_threads_nor_the_rest_of_the_grid():
    options = {"nobs": 60, "ar": 0.6, "errors": "fitted", "replications": 200}
    grid = cvgen.power(["adf", "pp"], alpha=[0.05, 0.005], workers=3, **options)
    assert [row["draws"] for row in grid.rows[:2]] == [199, 399]
    assert grid.rate[1, 0] == cvgen.power("pp", workers=1, **options).rate
    assert 0 < grid.rate[0, 1] < grid.rate[0, 0] < 1


def test_a_fitted_null_needs_a_longer_series():
    options = {"ar": 0.6, "trend": "ct", "replications": 400}
    fitted = cvgen.required_length("adf", errors="fitted", draws=39, **options)
    assert fitted.rate >= 0.8
    assert fitted.options["errors"] == "fitted"
    assert fitted.nobs > cvgen.required_length("adf", **options).nobs


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"errors": "wild"}, "one of gaussian, fitted"),
        ({"draws": 99}, "only with errors = fitted"),
        ({"errors": "fitted", "draws": 18}, "at least 19"),
        ({"errors": "fitted", "draws": 0}, "draws = 0"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        cvgen.power("adf", nobs=50, **options)


def test_the_command(cli):
    status, out, _ = cli("power", "adf", "--nobs", 30, "--errors", "fitted", "--draws", 19, "--json")
    answer = json.loads(out)
    assert (status, answer["replications"]) == (0, 2000)
    assert answer["rows"][0]["rate"] == cvgen.power("adf", nobs=30, errors="fitted", draws=19).rate

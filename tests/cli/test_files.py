"""The flags that commands share for reading a file, and series that fail among others."""

import json

import numpy as np
import pytest

import cvgen
from tests.reading.downloads import YEARS, A, B, text


@pytest.fixture
def file(tmp_path):
    columns = [A, [*B[:5], "", *B[6:]], [7] * 24, [y - 50 for y in A], B]
    (path := tmp_path / "data.csv").write_text(
        text("year,a,holed,flat,negative,b", *zip(YEARS, *columns, strict=True))
    )
    return path


def test_bad_series_keep_their_places_and_the_exit_status_is_2(cli, file):
    status, out, errors = cli("test", "adf", file, "--log", "--lags", 0, "--json")
    a, *failures, b = json.loads(out)
    assert status == 2
    assert [a["statistic"], b["statistic"]] == [cvgen.adf(np.log(y), lags=0).statistic for y in (A, B)]
    assert [failure["name"] for failure in failures] == ["holed", "flat", "negative"]
    for failure, line, word in zip(
        failures, errors.splitlines(), ["gap", "constant", "logarithms"], strict=True
    ):
        assert set(failure) == {"name", "error"}
        assert word in failure["error"] and word in line and failure["name"] in line


def test_a_wrong_option_is_said_once(cli, file):
    status, out, errors = cli("test", "adf", file, "--trend", "up", "--json")
    assert (status, out, len(errors.splitlines())) == (2, "", 1)


def test_diff_twice_and_a_negative_code(cli, file):
    file.write_text(text("y", [-999], *([y] for y in np.cumsum(np.cumsum([0, 0, *A])))))
    result = json.loads(
        cli("test", "adf", file, "--diff", "--diff", "--missing", -999, "--lags", 0, "--json")[1]
    )
    assert result["statistic"] == pytest.approx(cvgen.adf(A, lags=0).statistic)


@pytest.mark.parametrize(
    "flags", [["--log", "--log"], ["--json", "--json"], ["--layout=rows", "--layout", "long"]]
)
def test_no_repeated_flag_is_dropped(cli, file, flags):
    status, _, errors = cli("test", "adf", file, *flags)
    assert status == 2 and "is given 2 times" in errors

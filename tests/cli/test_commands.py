"""The look-up and test commands, against the library."""

import csv
import io
import json
import subprocess
import sys

import numpy as np
import pytest

import cvgen
from cvgen.core.text_tables import Table, render
from tests.samples import REAL_GDP, SERIES_A, US_MACRO


def test_pvalue_takes_a_negative_statistic_and_prints_the_librarys_fields(cli):
    options = ("--nobs", 57, "--trend", "ct", "--frequency", 1)
    answer = json.loads(cli("pvalue", "fourier-adf", "-4.2", *options, "--json")[1])
    null = cvgen.distribution("fourier-adf", nobs=57, trend="ct", frequency=1)
    assert (answer["pvalue"], answer["pvalue_se"]) == (null.pvalue(-4.2), null.pvalue_se(-4.2))
    assert (answer["critical_values"]["0.05"], answer["source"]) == (null.critical_value(0.05), "surface")
    assert f"p = {answer['pvalue']:.4f}" in cli("pvalue", *options, "fourier-adf", "-4.2e0")[1]
    assert "extrapolated" in cli("pvalue", "kpss", 2.1, "--nobs", "inf")[1]


def test_a_look_up_loads_nothing_slow():
    script = (
        "import sys; from cvgen.cli import main;"
        "assert main(['pvalue', 'fourier-gls', '-3', '--nobs', '57', '--frequency', '1-2']) == 0;"
        "print({'numba', 'scipy', 'alembic', 'fastapi', 'httpx', 'pandas'} & set(sys.modules))"
    )
    out = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert out.endswith("set()\n")


def test_critical_values_at_chosen_levels(cli):
    answer = json.loads(
        cli("critical-values", "kpss", "--nobs", 43, "--lags", 3, "--levels", "0.025,0.2", "--json")[1]
    )
    expected = cvgen.critical_values("kpss", nobs=43, lags=3, levels=[0.025, 0.2])
    assert answer["critical_values"] == {str(level): value for level, value in expected.items()}


@pytest.mark.parametrize("format", ["text", "csv", "markdown", "latex"])
def test_table_has_a_row_for_each_combination(cli, format):
    out = cli("table", "fourier-lm", "--nobs", "50,100,inf", "--frequency", "1,2", "--format", format)[1]
    for nobs in (50, 100, "inf"):
        for frequency in (1, 2):
            assert f"{-cvgen.critical_values('fourier-lm', nobs=nobs, frequency=frequency)[0.05]:.4f}" in out


def test_users_text_stays_text_in_every_format():
    hostile = "=cmd|<b>&_%\\x[1]\r\n"
    table = Table(["name", "value"], [[hostile, "-1.5"]])
    assert list(csv.reader(io.StringIO(render(table, "csv"), newline="")))[1] == ["'" + hostile, "-1.5"]
    assert r"=cmd\textbar{}\textless{}b\textgreater{}\&\_\%\textbackslash{}x{[}1{]}" in render(table, "latex")
    assert r"=cmd\|\<b\>\&\_%\\x\[1\]" in render(table, "markdown")
    assert len(render(table, "text").splitlines()) == 2


def test_test_on_one_column_or_all(cli):
    one = json.loads(
        cli("test", "adf", US_MACRO, "--column", "RealGDP", "--log", "--diff", "--trend", "ct", "--json")[1]
    )
    expected = cvgen.adf(np.diff(np.log(REAL_GDP)), trend="ct")
    assert (one["statistic"], one["pvalue"], one["nobs"]) == (expected.statistic, expected.pvalue, 202)
    every = json.loads(cli("test", "kpss", US_MACRO, "--json")[1])
    assert [entry["name"] for entry in every] == US_MACRO.read_text().splitlines()[0].split(",")[1:]


def test_test_reads_standard_input(cli, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO("\n".join(map(str, SERIES_A)).encode())))
    assert "-4.8990" in cli("test", "adf", "-", "--lags", 1, "--trend", "ct")[1]


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (("pvalue", "adff", "-3", "--nobs", 50), "adff"),
        (("pvalue", "adf", "nan", "--nobs", 50), "nan"),
        (("pvalue", "adf", "-3,2", "--nobs", 50), "-3,2"),
        (("pvalue", "adf", "-3"), "nobs"),
        (("pvalue", "adf", "--nobs", 50), "STATISTIC"),
        (("pvalue", "adf", "-3", "--nobs", 50, "--colour", "red"), "--colour"),
        (("pvalue", "adf", "-3", "--nobs", 50, "--frequency", 1), "frequency"),
        (("critical-values", "adf", "--nobs", 50, "--levels", 5), "levels"),
        (("table", "adf", "--nobs", "50,,100"), "nobs"),
        (("table", "adf", "--format", "word"), "word"),
        (("test", "adf", "no-such-file.csv"), "no-such-file.csv"),
        (("test", "adf", US_MACRO, "--column", "gdp"), "realgdp"),
        (("frobnicate",), "frobnicate"),
    ],
)
def test_bad_input_is_one_line_and_status_2(cli, arguments, named):
    status, out, err = cli(*arguments)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert named.lower() in err.lower()


def test_a_value_without_a_logarithm_is_named(cli, tmp_path):
    (tmp_path / "a.csv").write_text("year,x\n" + "".join(f"{1990 + i},{v}\n" for i, v in enumerate(SERIES_A)))
    status, _, err = cli("test", "adf", tmp_path / "a.csv", "--log")
    assert status == 2
    assert all(part in err for part in ("'x'", "value 0", "1990", "logarithms"))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("table", "adf", "--nobs", 50, "--nobs=100"), "--nobs is given 2 times"),
        (("power", "adf", "--nobs", 50, "--ar", 0.9, "--ar", 1), "--ar is given 2 times"),
        (("table", "adf", "--json", "--format", "csv"), "with --json"),
        (("power", "adf", "--nobs", 50, "--json", "--format", "csv"), "with --json"),
    ],
)
def test_no_flag_is_dropped_in_silence(cli, arguments, words):
    status, out, error = cli(*arguments)
    assert (status, out) == (2, "")
    assert words in error


def test_a_header_of_numbers_is_declared_with_a_flag(cli, tmp_path):
    path = tmp_path / "unnamed.csv"
    path.write_text("\n".join(map(str, [0, *SERIES_A])))
    answer = json.loads(cli("test", "adf", path, "--header", 1, "--lags", 1, "--json")[1])
    assert (answer["name"], answer["statistic"]) == ("0", cvgen.adf(SERIES_A, lags=1).statistic)


@pytest.mark.parametrize("flags", [[], ["--json"], ["--trend", "ct", "--lags", "aic"], ["--trend", "x"]])
def test_a_plain_look_up_answers_as_the_full_parser_does(cli, flags):
    """The spelling with an equals sign goes through typer."""
    plain = cli("pvalue", "adf", "-3", "--nobs", "57", "-2.5", *flags)
    assert plain == cli("pvalue", "adf", "-3", "--nobs=57", "-2.5", *flags)
    assert plain[1] or plain[2]


def test_a_plain_look_up_loads_no_slow_library():
    script = (
        "import sys; from cvgen.cli import main; main(['pvalue', 'adf', '-3', '--nobs', '57']); "
        "assert not {'typer', 'pydantic', 'sqlalchemy', 'scipy', 'numba'} & set(sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0

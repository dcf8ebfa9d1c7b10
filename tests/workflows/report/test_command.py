"""`cvgen report`."""

import json

import pytest

import cvgen
from cvgen.workflows.report import REPORT_OPTIONS


@pytest.fixture
def file(tmp_path, broken):
    rows = (
        f"{date};{value + 10:.6f};1".replace(".", ",")
        for date, value in zip(broken.labels, broken.values, strict=True)
    )
    path = tmp_path / "data.csv"
    path.write_text("\n".join(["date;output;flat", *rows]))
    return path


def test_json_is_the_librarys_report(cli, file):
    status, out, _ = cli("report", file, "--column", "output", "--log", "--alpha", "0.01", "--json")
    (series,) = cvgen.read_series(file, columns=["output"])
    assert (status, json.loads(out)) == (0, cvgen.report(series.log(), alpha=0.01).to_dict())


def test_the_terminal_gets_every_numeric_column(cli, file):
    status, out, _ = cli("report", file)
    assert status == 0
    assert "between 1994Q4 and 1995Q1" in out
    assert "flat: 1980Q1 to 2009Q4, T = 120" in out


def test_output_follows_the_extension_unless_a_format_is_named(cli, file, tmp_path):
    assert cli("report", file, "--output", tmp_path / "a.html")[:2] == (0, "")
    assert cli("report", file, "--output", tmp_path / "a.out", "--format", "markdown")[0] == 0
    assert (tmp_path / "a.html").read_text(encoding="utf-8").startswith("<!doctype html>")
    assert (tmp_path / "a.out").read_text(encoding="utf-8").startswith("# Unit roots")


def test_the_data_file_is_never_overwritten(cli, file):
    before = file.read_bytes()
    assert cli("report", file, "--output", file)[0] == 2
    assert file.read_bytes() == before


@pytest.mark.parametrize(
    ("flags", "named"),
    [
        (["--output", "report.pdf"], "output"),
        (["--format", "pdf"], "format"),
        (["--format", "csv", "--json"], "format"),
        (["--column", "missing"], "missing"),
        *(
            (["--" + name.replace("_", "-"), "nonsense"], f"{name} = 'nonsense'")
            for name in REPORT_OPTIONS
            if name != "cointegration"
        ),
    ],
)
def test_bad_flags_get_one_line(cli, file, flags, named):
    status, out, err = cli("report", file, *flags)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert named in err

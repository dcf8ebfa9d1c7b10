"""Every result in every format keeps its numbers, its specification, its warnings, and text as text."""

import csv
import io
import re
import shutil
import subprocess
from dataclasses import replace

import docx
import numpy as np
import pandas as pd
import pytest

import cvgen
from cvgen.core.notes import Note
from cvgen.core.series import Series
from cvgen.results.exhibits.exports import EXPORTS, exported

NAME = "=1+1 <b>|*a*\\input{x} & 5% _ {0} --" + "W" * 40
WARNING = Note("mine", "Mind the gap.", warns=True)
WALKS = np.random.default_rng(7).standard_normal((6, 144)).cumsum(axis=1)
WALKS[1] += WALKS[0] - WALKS[1] + np.diff(WALKS[5], prepend=0)
Y, *XS = (Series(row, name=f"{NAME}{at}", notes=(WARNING,) * (not at)) for at, row in enumerate(WALKS[:5]))
QUICK = {"errors": "fitted", "replications": 99}
KINDS = {
    "adf": lambda: cvgen.adf(Y, trend="ct"),
    "regression": lambda: cvgen.adf(Y, lags=3).regression,
    "hegy": lambda: cvgen.hegy(Y, period=12, lags=0, **QUICK),
    "bounds": lambda: cvgen.bounds(Y, XS, lags=1, x_lags=[0, 2, 1, 0], **QUICK),
    "johansen": lambda: cvgen.johansen([Y, *XS], case=4, rank=4, **QUICK),
    "gsadf": lambda: cvgen.gsadf(Y, **QUICK),
    "ips": lambda: cvgen.ips([Y, *XS], lags=0),
    "order": lambda: cvgen.order(Y),
    "screen": lambda: cvgen.screen("adf", [Y, *(replace(XS[0], name=f"x{at}") for at in range(120))]),
    "power": lambda: cvgen.power("adf", nobs=[50, 100], ar=0.9, replications=1000),
}


@pytest.fixture(scope="module")
def answers():
    return {kind: make() for kind, make in KINDS.items()}


def as_plain_text(exhibit, format):
    content = exported([exhibit], format)
    if format == "docx":
        document = docx.Document(io.BytesIO(content))
        cells = [cell for table in document.tables for row in table.rows for cell in row.cells]
        return " ".join(part.text for part in (*document.paragraphs, *cells))
    return content.replace("$-$", "-").replace(r"\textless{}", "<").replace("&lt;", "<").replace("\\<", "<")


@pytest.mark.parametrize("format", [format for format in EXPORTS if format not in ("csv", "text")])
@pytest.mark.parametrize("kind", KINDS)
def test_a_document_holds_every_figure_and_the_warning(answers, kind, format):
    exhibit = answers[kind]._exhibit()
    text = as_plain_text(exhibit, format)
    figures = [
        cell for table in exhibit.tables for row in table.rows for cell in row if hasattr(cell, "value")
    ]
    assert figures and [cell for cell in figures if cell not in text] == []
    assert ("Mind the gap." in text) == (kind not in ("regression", "power"))
    assert "<b>" not in text or format not in ("html", "markdown") or "&gt;" in text or "\\>" in text


@pytest.mark.parametrize("kind", KINDS)
def test_csv_has_distinct_columns_and_no_formula(answers, kind):
    header, *rows = csv.reader(io.StringIO(exported([answers[kind]._exhibit()], "csv")))
    assert len(set(header)) == len(header) and "specification" in header
    assert rows and not [cell for row in rows for cell in row if cell.startswith("=")]
    assert len(answers[kind].to_pandas()) == len(rows)
    assert "<b>" not in answers[kind]._repr_html_()


def test_frames_hold_exact_numbers_for_every_statistic(answers):
    johansen, hegy, bounds = (answers[kind] for kind in ("johansen", "hegy", "bounds"))
    assert johansen.to_pandas().trace_pvalue.tolist() == [result.pvalue for result in johansen.trace]
    assert set(hegy.to_pandas().statistic) == {result.statistic for result in (hegy, *hegy.parts.values())}
    assert hegy.to_pandas().statistic[0] == hegy.parts["seasonal"].statistic
    tests = (bounds, bounds.t_test, bounds.x_test)
    assert bounds.to_pandas().pvalue.tolist() == [p for one in tests for p in (one.pvalue_i0, one.pvalue)]
    assert "Lags: 1, 0, 2, 1, 0" in bounds.to_latex()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdfLaTeX")
def test_latex_compiles_and_fits_the_page(answers, tmp_path):
    tables = "\n\\clearpage\n".join(answer.to_latex() for answer in answers.values())
    source = f"\\documentclass{{article}}\\begin{{document}}\n{tables}\n\\end{{document}}"
    (tmp_path / "all.tex").write_text(source, encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "all.tex"]
    finished = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert finished.returncode == 0, finished.stdout[-2000:]
    assert re.findall(r"Overfull.*|Float too large.*", finished.stdout) == []


def test_the_method_names_the_choices_and_cites_the_sources():
    result = cvgen.adf(replace(Y, name="gdp"), trend="ct", lags="bic", max_lags=4)
    method = result.method()
    for words in (
        "gdp (T = 144)",
        "linear trend",
        "by BIC from 0 to 4",
        "(Dickey and Fuller 1979;",
        "74, 427-431",
    ):
        assert words in method
    ratios = dict(zip(result.regression.names, result.regression.t_ratios, strict=True))
    assert ratios["lagged level"] == pytest.approx(result.statistic)
    assert f"{result.statistic:.3f}" in repr(result).partition("t ratio")[2]


@pytest.mark.parametrize("extension", ["csv", "md", "tex", "html", "docx"])
def test_the_command_writes_each_series_seasonal_statistics(cli, tmp_path, extension):
    frame = pd.DataFrame(WALKS[:2].T, pd.period_range("1980Q1", periods=144, freq="Q"), ["a", "b"])
    frame.to_csv(data := tmp_path / "data.csv")
    output = tmp_path / f"hegy.{extension}"
    assert cli("test", "hegy", data, "--output", output)[:2] == (0, "")
    if extension == "docx":
        text = " ".join(cell.text for table in docx.Document(output).tables for cell in table._cells)
    else:
        text = output.read_text(encoding="utf-8")
    statistic = cvgen.hegy(frame.b).parts["seasonal"].statistic
    assert (repr(statistic)[:10] if extension == "csv" else f"{statistic:.4f}") in text


def test_an_output_never_replaces_the_data_or_guesses_a_format(cli, tmp_path):
    (data := tmp_path / "data.csv").write_text(content := "\n".join(map(str, WALKS[0])))
    assert "other than the data file's" in cli("test", "adf", data, "--output", data)[2]
    assert ".docx" in cli("test", "adf", data, "--output", tmp_path / "out.pdf")[2]
    assert data.read_text() == content

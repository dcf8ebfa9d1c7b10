"""Each format carries the same numbers, and keeps a user's text as text."""

import csv
import html
import io
import json
import re
import shutil
import subprocess
from dataclasses import replace
from html.parser import HTMLParser

import docx
import numpy as np
import pytest

import cvgen
from cvgen.core.notes import Note
from cvgen.core.text_tables import display_width
from cvgen.reading.inputs import as_series
from cvgen.workflows.report import REPORT_FORMATS

NAME = "=1+1 <script>alert(1)</script> | *a* \\input{x} & 5% \x1b[31m"


@pytest.fixture(scope="module")
def hostile(broken):
    return cvgen.report(replace(broken, name=NAME, labels=[f"<i>{label}" for label in broken.labels]))


def elements(page):
    found = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: found.append((tag, dict(attributes)))
    parser.feed(page)
    return found


@pytest.mark.parametrize("format", ["text", "markdown", "latex", "html"])
def test_documents_hold_every_statistic_and_pvalue(broken_report, format):
    document = broken_report.render(format).replace("$-$", "-")
    rows = [row for row in csv.DictReader(io.StringIO(broken_report.render("csv"))) if row["statistic"]]
    assert len(rows) >= 6 + 4 + 3 + 4 + 2
    for row in rows:
        assert f"{float(row['statistic']):.4f}" in document
        assert f"{max(float(row['pvalue']), 0.0001):.4f}" in document
        # The table of lr is a worst case, so it has no fitted null.
        assert row["test"] == "lr" or f"{float(row['pvalue_fitted']):.4f}" in document
    assert "1994Q4" in document


@pytest.mark.parametrize("format", REPORT_FORMATS)
def test_every_format_says_that_the_split_is_taken_as_given(broken_report, format):
    assert "take the split as given" in " ".join(broken_report.render(format).split())


@pytest.mark.parametrize("format", REPORT_FORMATS)
def test_every_format_gives_the_reason_that_a_test_was_not_run(format):
    assert "the series is constant" in " ".join(cvgen.report([0.1] * 30).render(format).split())


def test_csv_and_json_are_at_full_precision(broken, broken_report):
    expected = cvgen.dfgls(broken, trend="ct")
    (row,) = (
        row for row in csv.DictReader(io.StringIO(broken_report.render("csv"))) if row["test"] == "dfgls"
    )
    assert (float(row["statistic"]), float(row["pvalue"])) == (expected.statistic, expected.pvalue)
    assert json.loads(broken_report.render("json")) == broken_report.to_dict()


def test_a_name_stays_text(hostile):
    assert "\x1b" not in hostile.render("text")
    assert next(csv.DictReader(io.StringIO(hostile.render("csv"))))["series"] == "'" + NAME
    assert not re.search(r"(?<!\\)<(script|i)", hostile.render("markdown"))
    assert not re.search(r"\\input|5%", hostile.render("latex"))
    assert not {"script", "i"} & {tag for tag, _ in elements(hostile.render("html"))}
    assert "=1+1 <script>" in html.unescape(hostile.render("html"))


def test_the_page_is_self_contained_and_has_every_plot(broken_report):
    page = broken_report.render("html")
    found = elements(page)
    assert not [
        attributes
        for _, attributes in found
        if "src" in attributes or not attributes.get("href", "#").startswith("#")
    ]
    assert not re.search(r"url\(|@import|\bnan\b", page)
    plots = [
        attributes["aria-label"].split(",")[0][:12]
        for _, attributes in found
        if attributes.get("class") == "plot"
    ]
    tests = sum(bool(row["statistic"]) for row in csv.DictReader(io.StringIO(broken_report.render("csv"))))
    assert [plots.count(kind) for kind in ("The series", "Chow-Yamamot", "Null density")] == [1, 3, tests]


def test_a_notebook_gets_the_page_in_a_frame(hostile):
    ((tag, attributes),) = elements(hostile._repr_html_())
    assert (tag, attributes["srcdoc"]) == ("iframe", hostile.render("html"))


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdfLaTeX")
@pytest.mark.parametrize("main", ["report.tex", "paper.tex"])
def test_the_latex_compiles_alone_and_inside_a_paper(walk, tmp_path, main):
    series = as_series(np.exp(walk), name=NAME + " β_1 ü").log().diff().diff()
    cvgen.report([series] * 40, errors="gaussian", max_breaks=0).save(tmp_path / "report.tex")
    (tmp_path / "paper.tex").write_text(
        r"\documentclass{article}\begin{document}\input{report}Fin\end{document}"
    )
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-draftmode", main]
    finished = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert finished.returncode == 0, finished.stdout[-2000:]
    assert r"Overfull \vbox" not in finished.stdout


@pytest.mark.parametrize("width", [40, 60, 80, 120])
def test_text_fits_its_width_and_loses_no_number(broken, width):
    report = cvgen.report(replace(broken, name="国内総生産 " * 12), errors="gaussian")
    text = report.render(width=width)
    assert max(map(display_width, text.splitlines())) <= width
    assert set(re.findall(r"-?\d+\.\d{4}", report.render("markdown"))) <= set(
        re.findall(r"-?\d+\.\d{4}", text)
    )


def test_the_page_opens_with_its_table_and_folds_each_series(walk):
    page = cvgen.report({"a": walk, "b": walk[::-1]}, errors="gaussian").render("html")
    assert page.index("<table>") < page.index("<details")
    assert [("open" in attributes) for tag, attributes in elements(page) if tag == "details"] == [False] * 4


@pytest.mark.parametrize(
    ("name", "format"),
    [
        ("r.txt", "text"),
        ("r.json", "json"),
        ("r.csv", "csv"),
        ("r.md", "markdown"),
        ("r.tex", "latex"),
        ("R.HTML", "html"),
    ],
)
def test_save_chooses_the_format_by_extension(broken_report, tmp_path, name, format):
    broken_report.save(tmp_path / name)
    assert (tmp_path / name).read_text(encoding="utf-8") == broken_report.render(format) + "\n"


@pytest.mark.parametrize(("name", "message"), [("r.pdf", r"ending in \.csv"), ("no/r.html", "cannot write")])
def test_save_refuses_what_it_cannot_write(broken_report, tmp_path, name, message):
    with pytest.raises(cvgen.InputError, match=message):
        broken_report.save(tmp_path / name)


def test_word_and_pandas_hold_the_report(broken_report, tmp_path):
    broken_report.save(tmp_path / "report.docx")
    opening = docx.Document(tmp_path / "report.docx").tables[0]
    assert [cell.text for cell in opening.rows[1].cells][::7] == ["output", "1994Q4"]
    frame, rows = broken_report.to_pandas(), list(csv.DictReader(io.StringIO(broken_report.render("csv"))))
    assert frame["statistic"].dropna().tolist() == [
        float(row["statistic"]) for row in rows if row["statistic"]
    ]
    assert set(frame["dated_breaks"]) == {"1994Q4"}


def test_a_doubt_about_the_data_comes_before_the_opening_table(broken_report):
    (findings,), doubt = broken_report.findings, Note("doubt", "The rows may run backwards.", warns=True)
    doubted = replace(findings, series=replace(findings.series, notes=(doubt,)))
    report = replace(broken_report, findings=(doubted,))
    for format in ("text", "markdown", "latex", "html"):
        document = report.render(format)
        assert document.index("Warning: The rows may run backwards") < document.index("Order")
    assert report.to_dict()["warnings"] == [f"Warning: {doubt}"]

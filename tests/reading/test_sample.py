"""Choosing the dates, the table and the files."""

import json
import shlex

import numpy as np
import pandas as pd
import pytest

import cvgen
from cvgen.core.shapes import DataShape
from cvgen.reading.alignment import aligned
from cvgen.reading.units import arranged
from tests.reading.downloads import YEARS, A, B, C, read_all, text, values_by_name

MONTHS = pd.period_range("2000-01", periods=24, freq="M")


def dated(labels, values=A, heading="date,y"):
    return text(heading, *zip(labels, values, strict=True))


LAYOUTS = {
    "columns": dated(MONTHS),
    "newest first": dated(MONTHS[::-1], A[::-1]),
    "day first": dated(MONTHS.strftime("%d/%m/%y")),
    "digits": dated(MONTHS.strftime("%Y%m")),
    "rows": text(["name", *MONTHS], ["y", *A]),
    "long": text("id,date,y", *((unit, *row) for unit in "ab" for row in zip(MONTHS, A, strict=True))),
    "calendar": text(["year", *MONTHS[:12].strftime("%b")], [2000, *A[:12]], [2001, *A[12:]]),
    "frame": pd.DataFrame({"y": A}, MONTHS.to_timestamp()),
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(
    ("start", "end", "kept"),
    [
        ("2000-03", "2001M02", slice(2, 14)),
        ("2000Q2", "2001Q2", slice(3, 18)),
        (None, 2000, slice(12)),
        (1990, pd.Timestamp("2000-06-30"), slice(6)),
        (5, 20, slice(4, 20)),
    ],
)
def test_a_sample_in_every_layout(layout, start, end, kept):
    series = read_all(LAYOUTS[layout], start=start, end=end)[0]
    assert series.values.tolist() == A[kept]
    assert "sample" in [note.code for note in series.notes]


@pytest.mark.parametrize("spelling", ["{}Q{}", "{}:{}", "{}.{}"])
@pytest.mark.parametrize(
    ("start", "end"), [("2000:3", "2002:2"), ("2000Q3", "2002-06"), ("2000.3", "2002.2")]
)
def test_a_quarter_is_the_same_however_the_file_and_the_user_spell_it(read, spelling, start, end):
    content = dated(spelling.format(2000 + t // 4, t % 4 + 1) for t in range(24))
    assert read(content, start=start, end=end).values.tolist() == A[2:10]


def test_without_dates_a_sample_counts_rows_and_keeps_their_numbers(read, refusal):
    series = read(text("y", *map(str, A)), start=5, end=20)
    assert (series.values.tolist(), series.label(1)) == (A[4:20], "5")
    assert "a position from 1 to 24" in refusal(text("y", *map(str, A)), start=1990)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"start": "soon"}, "'soon' is not among the dates"),
        ({"end": "2000-13"}, "'2000-13' is not among the dates"),
        ({"start": 2001, "end": 2000}, "a wider sample"),
        ({"table": 2}, "the file has 1 table"),
    ],
)
@pytest.mark.parametrize("layout", ["columns", "rows", "long"])
def test_a_bad_choice_is_refused(refusal, layout, options, words):
    assert words in refusal(LAYOUTS[layout], **options)


def test_faults_outside_the_sample_do_not_matter(read):
    assert read(dated([1900, *YEARS[1:]], [A[0], "oops", *A[2:]]), start=1992).values.tolist() == A[2:]


def test_one_start_is_named_for_all_the_units_with_gaps(cli, tmp_path):
    rows = [
        (unit, year, y)
        for unit, first, own in (("A", 0, A), ("B", 3, B), ("C", 1, C))
        for year, y in [(1800, 1), *zip(YEARS[first:], own[first:], strict=True)]
    ]
    (path := tmp_path / "data.csv").write_text(text("country,year,y", *rows))
    for test in ("adf", "ips"):
        status, _, errors = cli("test", test, path, "--lags", 0)
        assert status == 2 and errors.strip().endswith("--start 1993")
    _, out, _ = cli("test", "adf", path, "--lags", 0, "--start", 1993, "--json")
    assert [one["statistic"] for one in json.loads(out)] == [
        cvgen.adf(y[3:], lags=0).statistic for y in (A, B, C)
    ]


def test_an_unbalanced_panel_is_refused_with_flags_that_balance_it():
    frame = pd.DataFrame({"a": A, "b": B, "c d": [np.nan, *C[1:-2], np.nan, np.nan]}, YEARS)
    with pytest.raises(cvgen.SeriesError) as caught:
        arranged(DataShape(several_units=True), read_all(frame))
    assert shlex.split(caught.value.allowed.replace(";", ""))[-8:] == [
        *("or", "--start", "1991", "--end", "2011"),
        *("or", "--exclude", "c d"),
    ]


def test_a_total_is_a_series_but_no_unit():
    content = text(["country", *YEARS], ["a", *A], ["b", *B], ["Total", *np.add(A, B).round(2)])
    (panel,) = arranged(DataShape(several_units=True), found := read_all(content))
    assert (len(found), panel.names) == (3, ("a", "b"))
    assert panel.notes[0].warns and "'Total'" in panel.notes[0]


@pytest.mark.parametrize(
    "content",
    [
        f"Monthly\n{dated(MONTHS)}\nAnnual\n{dated(YEARS, B)}\nEnd of file\n",
        dated(MONTHS) + dated(MONTHS, B),
        text(["name", *YEARS], ["y", *A], "", "Rebased", ["name", *range(1950, 1974)], ["y", *B]),
    ],
)
def test_stacked_tables(read, refusal, content):
    first, second = read(content), read(content, table=2)
    assert (first.values.tolist(), second.values.tolist()) == (A, B)
    assert first.notes[0].warns and "--table 2" in first.notes[0] and not second.notes[0].warns
    assert "the file has 2 tables" in refusal(content, table=3)


def test_a_header_repeated_on_each_page_does_not_end_the_table(read):
    assert read(dated(MONTHS[:12], A[:12]) + dated(MONTHS[12:], A[12:])).values.tolist() == A


def test_several_files_are_aligned_by_date_however_they_spell_it(cli, tmp_path):
    one, two = tmp_path / "one.csv", tmp_path / "two.csv"
    one.write_text(dated(MONTHS.strftime("%d/%m/%Y")))
    two.write_text(dated((MONTHS + 2).to_timestamp().date, B))
    system = aligned(cvgen.read_series([one, two]))
    assert (system.names, system.values.tolist()) == (("one y", "two y"), [A[2:], B[:-2]])
    assert list(values_by_name([one, two], columns=["two y", "one y"])) == ["two y", "one y"]
    _, out, _ = cli("test", "adf", one, two, "--column", "y", "--lags", 0, "--json")
    assert [each["statistic"] for each in json.loads(out)] == [cvgen.adf(y, lags=0).statistic for y in (A, B)]


def test_a_name_need_only_be_in_one_of_the_files():
    files = {"a": text("year,u,v", *zip(YEARS, A, B, strict=True)).encode(), "b": dated(YEARS, C).encode()}
    assert list(values_by_name(files, columns=["y", "v"]).items()) == [("y", C), ("v", B)]
    assert list(values_by_name(files, exclude="u")) == ["v", "y"]
    with pytest.raises(cvgen.FileError, match="no series is named 'w'"):
        read_all(files, columns=["y", "v", "w"])


def test_a_file_for_each_variable_makes_a_panel_of_both():
    files = {
        name: text(["country", *YEARS], ["a", *y], ["b", *C]).encode() for name, y in (("gdp", A), ("cpi", B))
    }
    places = [(one.unit, one.variable) for one in read_all(files)]
    assert places == [("a", "gdp"), ("b", "gdp"), ("a", "cpi"), ("b", "cpi")]

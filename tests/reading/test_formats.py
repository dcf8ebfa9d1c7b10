import datetime
import io
import random
import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from cvgen.core.errors import FileError
from cvgen.reading import read_series

EXAMPLE = Path(__file__).parents[2] / "examples" / "us_macro.csv"
TEXT = b'Title\ndate;y;z\n31/01/2000;"1,5";2\n29/02/2000;2,5;3\n31/03/2000;1.234,5;NA\n'


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def stata(dates, unit="tq", version=118):
    frame = pd.DataFrame({"when": pd.to_datetime(dates), "y": pd.array([1.1, 1.234, None], "float32")})
    file = io.BytesIO()
    frame.to_stata(file, convert_dates={"when": unit}, write_index=False, version=version)
    return file.getvalue()


QUARTERS = ["1959-10-01", "1960-01-01", "1960-04-01"]
SHEET = [["Title"], [], [None, "date", "y"]] + [
    [None, datetime.datetime(2000, month, 1), value] for month, value in ((3, 1.234), (2, "2,5"), (1, 987))
]


@pytest.mark.parametrize("name", ["macrodata.csv", "macrodata.dta"])
def test_example_equals_its_source(name):
    from statsmodels.datasets import macrodata

    source = Path(macrodata.__file__).with_name(name)
    expected = pd.read_csv(source.with_suffix(".csv"), dtype=str)
    example = read_series(EXAMPLE)
    assert len(example) == 7
    for ours, theirs in zip(example, read_series(source, columns=[s.name for s in example]), strict=True):
        assert ours.values.tolist() == list(map(float, expected[ours.name]))
        assert theirs.values == pytest.approx(ours.values, rel=2**-23)  # Stata's float has 24 bits
        assert ours.labels == theirs.labels


def test_workbook(read, refusal):
    content = workbook(About=[["Made in", 2009]], Data=SHEET, Other=[["x"], [1]])
    series = read(content)
    assert (series.labels[0], series.values.tolist()) == ("2000-01-01", [987, 2.5, 1.234])
    assert "Sheet 'Data'" in series.notes[0]
    assert read(content, sheet=" other").name == read(content, sheet="3").name == "x"
    assert "'About', 'Data', 'Other'" in refusal(content, sheet="nope")
    assert refusal(workbook(S=[["x"], [1], [None], [2], [3]])).startswith("row 3 ")
    assert refusal(workbook(S=[["x"], [1], [True], [2]])).startswith("row 3 ")


@pytest.mark.parametrize("version", [114, 117, 118])
@pytest.mark.parametrize(
    ("unit", "dates", "labels"),
    [
        ("tq", QUARTERS, ["1959q4", "1960q1"]),
        ("tm", ["1959-12-01", "1960-01-01", "1960-02-01"], ["1959m12", "1960m1"]),
        ("ty", ["1959-01-01", "1960-01-01", "1961-01-01"], ["1959", "1960"]),
        ("td", ["2009-12-30", "2009-12-31", "2010-01-04"], ["2009-12-30", "2009-12-31"]),
    ],
)
def test_stata(read, unit, dates, labels, version):
    series = read(stata(dates, unit, version))
    assert (series.labels, series.values.tolist()) == (labels, [1.1, 1.234])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \n\n", "empty"),
        (b"date,y\n", "no rows of numbers"),
        (bytes(range(256)), "binary"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", ".xls"),
        (b"PK\x03\x04junk", "damaged"),
        (b"<stata_dta>junk", "damaged"),
        (b"<!DOCTYPE html>\n1\n", "HTML"),
    ],
)
def test_not_a_table(refusal, content, message):
    assert message in refusal(content)


def test_bad_paths(tmp_path):
    for path in (tmp_path, tmp_path / "absent.csv", "a\0b"):
        with pytest.raises(FileError, match="cannot read"):
            read_series(path)


@pytest.mark.parametrize("option", ["delimiter", "decimal", "date_order", "sheet", "date_column"])
def test_bad_options(refusal, option):
    assert "--" + option.replace("_", "-") in refusal(TEXT, **{option: "wrong"})


def test_size_limit():
    bomb = io.BytesIO()
    with zipfile.ZipFile(bomb, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * 3_000_000)
    ordinary = [TEXT, b"1 5.5\n2 6.5\n3 4.5\n", workbook(S=SHEET), stata(QUARTERS)]
    for content in [*ordinary, bomb.getvalue()]:
        with pytest.raises(FileError) as caught:
            read_series(content, max_cells=5)
        assert caught.value.field == "max_cells"
    for content in ordinary:
        assert (
            read_series(content, max_cells=30)[0].values.tolist() == read_series(content)[0].values.tolist()
        )


def test_damage_raises_only_file_errors():
    generator = random.Random(1)
    refused = 0
    for content, trials in ((TEXT, 600), (workbook(S=SHEET), 40), (stata(QUARTERS, version=114), 60)):
        for _ in range(trials):
            damaged = bytearray(content)
            at = generator.randrange(len(damaged))
            damaged[at : at + generator.randrange(3)] = generator.choices(b'019,.;"\n -/Q\xe9\0', k=2)
            try:
                read_series(bytes(damaged), max_cells=1000)
            except FileError as error:
                refused += 1
                assert "\n" not in str(error)
    assert refused > 100


def test_text_needs_no_extra_and_the_rest_say_how_to_get_it():
    script = f"""
import sys
sys.modules.update(dict.fromkeys("pandas openpyxl python_calamine pyreadstat pyarrow rdata xlrd".split()))
from cvgen.reading import read_series
print(len(read_series({str(EXAMPLE)!r})))
xlsx = {workbook(S=SHEET)!r}
for content in (xlsx, b"\\xd0\\xcf\\x11\\xe0", b"<stata_dta>", b"PAR1\\x15", b"X\\n\\0\\0\\0\\3"):
    try:
        read_series(content)
    except ValueError as error:
        print(error)
"""
    output = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert output.startswith("7\n") and output.count('".[spreadsheets]"') == 5

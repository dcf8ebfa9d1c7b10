"""Archives, other workbooks, Parquet, SPSS and R, and the traps in spreadsheets and Stata's clocks."""

import bz2
import datetime
import gzip
import io
import lzma
import re
import struct
import zipfile

import openpyxl
import pandas as pd
import polars as pl
import pyreadstat
import pytest
import xlwt

from cvgen import FileError
from cvgen.reading.formats import archives
from tests.reading.downloads import YEARS, A, B, read_all, text, values_by_name

ROWS = [("year", "y"), *zip(YEARS, A, strict=True)]
CSV = text(*ROWS).encode()
MONTHS = pd.date_range("2000-01-01", periods=24, freq="MS")


def zipped(files):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


def written(write):
    write(file := io.BytesIO())
    return file.getvalue()


def xls(rows):
    sheet = (book := xlwt.Workbook()).add_sheet("Data")
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            sheet.write(row + 1, column + 1, cell)
    return written(book.save)


def xlsx(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return written(book.save)


def ods(rows, repeated=1):
    def cell(value):
        if not isinstance(value, str):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        if value.startswith("="):
            return f'<table:table-cell table:formula="of:{value}"/>'
        return f'<table:table-cell office:value-type="string"><text:p>{value}</text:p></table:table-cell>'

    row = f'<table:table-row table:number-rows-repeated="{repeated}">{{}}</table:table-row>'
    body = "".join(row.format("".join(map(cell, cells))) for cells in rows)
    spaces = (
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text")
    )
    content = (
        f"<office:document-content {' '.join(spaces)}><office:body><office:spreadsheet>"
        f'<table:table table:name="Data">{body}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})


def r_object(values, **attributes):
    """R's serialization of a vector, as "R Internals" lays it out."""
    kind = {float: 14, int: 13, str: 16, bytes: 19}[type(values[0])]
    spell = {
        14: lambda value: struct.pack(">d", value),
        13: lambda value: struct.pack(">i", value),
        16: lambda value: struct.pack(">ii", 0x40009, len(value)) + value.encode(),
        19: bytes,
    }
    flags = kind | 0x100 * ("class" in attributes) | 0x200 * bool(attributes)
    pairs = (struct.pack(">ii", 0x402, 1) + spell[16](name) + value for name, value in attributes.items())
    tail = b"".join(pairs) + struct.pack(">i", 254) * bool(attributes)
    return struct.pack(">ii", flags, len(values)) + b"".join(map(spell[kind], values)) + tail


def rds(content):
    return gzip.compress(b"X\n" + struct.pack(">iii", 2, 0x40300, 0x20300) + content)


def classed(values, *classes, **attributes):
    return r_object(values, **attributes, **{"class": r_object(classes)})


DAYS = [float((month - pd.Timestamp("1970")).days) for month in MONTHS]
FRAME = {"names": r_object(["date", "y"]), "row.names": r_object([-(2**31), -24])}
FILES = {
    "gzip": (gzip.compress(CSV), "1990"),
    "bzip2": (bz2.compress(CSV), "1990"),
    "xz": (lzma.compress(CSV), "1990"),
    "zip": (zipped({"Metadata_Country.csv": "a,b", "API_data.csv": CSV, "__MACOSX/._x": "x"}), "1990"),
    "zipped workbook": (zipped({"data.xlsx": xlsx(ROWS)}), "1990"),
    "xls": (xls(ROWS), "1990"),
    "ods": (ods(ROWS), "1990"),
    "parquet": (written(pl.DataFrame({"day": list(MONTHS.date), "y": A}).write_parquet), "2000-01-01"),
    "parquet, single": (written(pd.DataFrame({"y": A}, YEARS, dtype="float32").to_parquet), "1990"),
    "parquet, periods": (written(pd.DataFrame({"y": A}, MONTHS.to_period())[::-1].to_parquet), "2000-01"),
    "R data frame": (rds(classed([classed(DAYS, "Date"), r_object(A)], "data.frame", **FRAME)), "2000-01-01"),
    "R ts": (rds(classed(A, "ts", tsp=r_object([2000.25, 2006.0, 4.0]))), "2000Q2"),
    "R zoo": (rds(classed(A, "zoo", index=classed(DAYS, "Date"))), "2000-01-01"),
    "R xts": (
        rds(classed(A, "xts", "zoo", dim=r_object([24, 1]), index=r_object([86400 * day for day in DAYS]))),
        "2000-01-01",
    ),
    "R vector": (rds(r_object(A)), "1"),
}


@pytest.mark.parametrize(("content", "first"), FILES.values(), ids=FILES)
def test_same_series_in_any_format(read, content, first):
    series = read(content, max_cells=1000)
    assert (series.values.tolist(), series.label(1)) == (A, first)
    with pytest.raises(FileError) as caught:
        read(content, max_cells=20)
    assert caught.value.field == "max_cells"
    with pytest.raises(FileError, match="damaged"):
        read(content[: len(content) // 2])


def test_an_spss_panel_with_named_units_quarters_and_its_own_missing_code(tmp_path):
    quarters = pd.date_range("2000-01-01", periods=24, freq="QS").date
    frame = pd.DataFrame({"land": [1] * 24 + [2] * 24, "when": [*quarters] * 2, "y": [*A, -1, *B[1:]]})
    pyreadstat.write_sav(
        frame,
        str(path := tmp_path / "panel.sav"),
        variable_value_labels={"land": {1: "North", 2: "South"}},
        variable_format={"when": "QYR8"},
        missing_ranges={"y": [-1]},
    )
    assert values_by_name(path.read_bytes()) == {"North": A, "South": B[1:]}
    assert read_all(path.read_bytes())[1].label(1) == "2000Q2"


def test_unpacking_stops_at_a_limit(refusal, monkeypatch):
    monkeypatch.setattr(archives, "LARGEST_UNPACKED", 2**20)
    lines = b"1\n" * 2**20
    for content in (gzip.compress(lines), zipped({"y.csv": lines}), zipped({"xl/sheet.xml": lines})):
        assert "too large when unpacked" in refusal(content)
    assert "too large" in refusal(ods([[1.5] * 100], repeated=10**6))


@pytest.mark.parametrize("workbook", [xlsx, ods])
def test_formulas_without_saved_values_are_refused(refusal, workbook):
    message = refusal(workbook([*ROWS, (2014, "=B25*2"), (2015, "=B26*2")]))
    assert message.startswith("row 26 has '=B25*2' in column 'y', a formula with no saved value")
    assert "no saved value" in refusal(workbook([["y"], *([y] for y in A), ["=A25*2"]]))
    assert "no saved value" in refusal(workbook([*ROWS[:2], *(("=A2+1", y) for y in A)]))
    failures = []
    beside = workbook([("year", "y", "twice"), *((*row, "=B2*2") for row in ROWS[1:])])
    assert values_by_name(beside, failures=failures) == {"y": A}
    assert [failure.name for failure in failures] == ["twice"]


def test_formulas_with_saved_values_are_read(read, refusal):
    def saved(first, second):
        with zipfile.ZipFile(io.BytesIO(xlsx([*ROWS, (2014, "=B25*2"), (2015, "=B26*2")]))) as book:
            parts = {name: book.read(name).decode() for name in book.namelist()}
        name = "xl/worksheets/sheet1.xml"
        for place, (kind, value) in (("B26", first), ("B27", second)):
            cell = f'<c r="{place}" t="{kind}"><f>B2</f><v>{value}</v></c>'
            parts[name] = re.sub(f'<c r="{place}".*?</c>', cell, parts[name])
        return zipped(parts)

    assert read(saved(("n", 7.5), ("str", ""))).values.tolist() == [*A, 7.5]
    assert read(saved(("n", 7.5), ("n", 0))).values.tolist() == [*A, 7.5, 0]
    # XlsxWriter's placeholder, in a workbook that asks to be calculated when it is opened.
    assert "no saved value" in refusal(saved(("n", 0), ("n", 0)))


@pytest.mark.parametrize(
    ("moment", "leap_seconds"),
    [
        ("1970-05-01 10:00:00", 0),
        ("2000-01-01 00:00:01", 22),
        ("2016-12-31 23:59:59", 26),
        ("2020-06-01 09:30:00", 27),
    ],
)
def test_statas_clock_with_leap_seconds(read, tmp_path, moment, leap_seconds):
    """TAI - UTC was 10 s when leap seconds began, 32 s in 2000 and 37 s from 2017."""
    elapsed = (datetime.datetime.fromisoformat(moment) - datetime.datetime(1960, 1, 1)).total_seconds()
    for clock, extra in (("%tc", 0), ("%tC", leap_seconds)):
        frame = pd.DataFrame({"when": [1000 * (elapsed + extra + step) for step in (0, 3600)], "y": A[:2]})
        pyreadstat.write_dta(frame, str(path := tmp_path / "clock.dta"), variable_format={"when": clock})
        assert read(path.read_bytes()).label(1) == moment

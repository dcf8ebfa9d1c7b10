"""Headers, numbers, encodings and formats as particular offices and programs write them."""

import gzip
import io
import json
import struct
import tracemalloc
import zipfile

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pyreadstat
import pytest
import xarray as xr
import xlwt

from cvgen import FileError
from tests.reading.downloads import YEARS, A, B, read_all, text, values_by_name
from tests.reading.test_more_formats import (
    DAYS,
    FRAME,
    MONTHS,
    ROWS,
    classed,
    r_object,
    rds,
    written,
    xlsx,
    zipped,
)

DATES = list(map(str, MONTHS.date))


def test_metadata_under_the_header():
    above = [
        "Title,Biscuits",
        "Code,000123",
        "Last update,04/02/2021 08:45",
        "Next release,Unknown",
        "Period,",
    ]
    for dates in (DATES, [f"crop of {year}" for year in YEARS]):
        assert values_by_name(text(*above, *zip(dates, A, strict=True))) == {"Biscuits": A}


def test_names_wrapped_over_rows_borrow_no_words():
    header = [",Retail,,Gross,Net", ",Price,Real,Farm,Farm", "Date,Index,Wage,Income,Income"]
    found = values_by_name(text(*header, *zip(DATES, A, B, A, A, strict=True)))
    assert list(found) == ["Retail Price Index", "Real Wage", "Gross Farm Income", "Net Farm Income"]
    content = text(",Price,Real", "Date,Index,Wage", *zip(DATES, A, B, strict=True))
    assert list(values_by_name(content, columns=["Real Wage"]).values()) == [B]


def test_suffixes_and_markers(read, refusal):
    cells = ["[x]", "950", "725.00K", "1K", "4.291M", "3M", "1.5B", "[z]"]
    series = read(text("year,v", *zip(YEARS, cells, strict=False)))
    assert series.values.tolist() == [950, 725e3, 1e3, 4.291e6, 3e6, 1.5e9]
    assert "not a number" in refusal(text("year,v", *zip(YEARS, [*A[:9], "50.3 B", *A[10:]], strict=True)))
    assert values_by_name(text("3M,6M", *zip(A, B, strict=True))) == {"3M": A, "6M": B}


def test_a_no_break_space_makes_no_second_unit():
    rows = [
        (unit, *row) for unit, own in (("Land A", A), ("Land B", B)) for row in zip(YEARS, own, strict=True)
    ]
    assert values_by_name(text("country,year,y", *rows).replace(" ", "\xa0", 1)) == {"Land A": A, "Land B": B}


@pytest.mark.parametrize(
    ("encoding", "heading", "name"),
    [
        ("shift_jis", "データコード", "コールレート"),
        ("shift_jis", "年", "消費者物価"),
        ("euc_jp", "日付", "為替レート"),
        ("euc_kr", "날짜", "종가"),
        ("euc_kr", "시점", "소비자물가"),
    ],
)
def test_east_asian_encodings(encoding, heading, name):
    assert values_by_name(text([heading, name], *zip(YEARS, A, strict=True)).encode(encoding)) == {name: A}


def test_an_old_stata_file_takes_an_encoding():
    frame = pd.DataFrame(
        [(unit, *row) for unit in ("aaaa", "bbbb") for row in zip(YEARS, A, strict=True)],
        columns=["city", "year", "y"],
    )
    content = written(lambda file: frame.to_stata(file, write_index=False, version=114))
    content = content.replace(b"aaaa", "北京".encode("gbk")).replace(b"bbbb", "上海".encode("gbk"))
    assert values_by_name(content, encoding="gbk") == values_by_name(content) == {"北京": A, "上海": A}


def world_bank(lands, total):
    records = [
        {"indicator": {"id": "NY", "value": "GDP"}, "country": {"id": land[:2], "value": land}}
        | {"date": str(year), "value": y, "unit": "", "decimal": 0}
        for land, own in lands.items()
        for year, y in [(2014, None), *list(zip(YEARS, own, strict=True))[::-1]]
    ]
    return json.dumps([{"page": 1, "total": total}, records])


def gdt(attributes, *, label=""):
    rows = "".join(f"<obs{label.format(day)}>{y} </obs>\n" for day, y in zip(DATES, A, strict=True))
    return (
        f'<?xml version="1.0"?>\n<!DOCTYPE gretldata SYSTEM "gretldata.dtd">\n<gretldata {attributes}>'
        f'<variables><variable name="y"/></variables><observations>{rows}</observations></gretldata>'
    ).encode()


def workspace(**objects):
    pairs = (
        struct.pack(">iiii", 0x402, 1, 0x40009, len(name)) + name.encode() + one
        for name, one in objects.items()
    )
    return gzip.compress(b"RDX2\n" + gzip.decompress(rds(b"".join(pairs) + struct.pack(">i", 254))))


def r_frame(y):
    return classed([classed(DAYS, "Date"), y], "data.frame", **FRAME)


def strict(content):
    with zipfile.ZipFile(io.BytesIO(content)) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    for kind in (b"spreadsheetml", b"officeDocument"):
        usual, own = b"schemas.openxmlformats.org/%s/2006" % kind, b"purl.oclc.org/ooxml/%s" % kind
        parts = {name: part.replace(usual, own) for name, part in parts.items()}
    return zipped(parts)


def delta(file):
    pq.write_table(
        pa.table({"date": DATES, "y": A}),
        file,
        use_dictionary=False,
        column_encoding={"date": "DELTA_BYTE_ARRAY"},
    )


FRED = {
    "count": 24,
    "observations": [
        {"realtime_start": "2024-01-01", "date": day, "value": str(y)}
        for day, y in zip(DATES, A, strict=True)
    ],
}
TOKYO = r_object([86400 * day - 9 * 3600 for day in DAYS], tzone=r_object(["Asia/Tokyo"]))
PARTS = {"sec": [0] * 24, "min": [0] * 24, "hour": [0] * 24, "mday": [1] * 24}
PARTS |= {"mon": [t % 12 for t in range(24)], "year": [100 + t // 12 for t in range(24)]}
POSIXLT = classed(list(map(r_object, PARTS.values())), "POSIXlt", "POSIXt", names=r_object(list(PARTS)))
SOURCES = {
    "FRED": (json.dumps(FRED), "2000-01-01"),
    "JSON copied from Markdown": (f"```json\n{json.dumps(FRED, indent=1)}\n```\n", "2000-01-01"),
    "World Bank": (world_bank({"Aland": A}, 25), "1990"),
    "pandas' JSON": (pd.DataFrame({"y": A}, MONTHS).to_json(date_format="iso"), "2000-01-01T00:00:00.000"),
    "JSON lines": (pd.DataFrame({"year": YEARS, "y": A}).to_json(orient="records", lines=True), "1990"),
    "gretl": (gdt('frequency="4" startobs="2000:2" type="time-series"'), "2000Q2"),
    "gretl, daily": (
        gzip.compress(gdt('frequency="5" startobs="2021-01-04" type="time-series"')),
        "2021-01-04",
    ),
    "gretl, labels": (gdt('type="cross-section"', label=' label="{}"'), "2000-01-01"),
    "R workspace": (workspace(n=r_object([3]), macro=r_frame(r_object(A))), "2000-01-01"),
    "R years as row names": (
        rds(
            classed(
                [r_object(A[::-1])],
                "data.frame",
                names=r_object(["y"]),
                **{"row.names": r_object(YEARS[::-1])},
            )
        ),
        "1990",
    ),
    "R scaled": (rds(r_frame(r_object(A, dim=r_object([24, 1])))), "2000-01-01"),
    "R POSIXlt": (rds(classed([POSIXLT, r_object(A)], "data.frame", **FRAME)), "2000-01-01"),
    "R xts in a zone": (rds(classed(A, "xts", "zoo", dim=r_object([24, 1]), index=TOKYO)), "2000-01-01"),
    "Strict Open XML": (strict(xlsx(ROWS)), "1990"),
    "Parquet, delta": (written(delta), "2000-01-01"),
    "Parquet, durations": (written(pd.DataFrame({"y": A}, pd.to_timedelta(range(24), "D")).to_parquet), "0"),
    "polars, nested": (pl.DataFrame({"year": YEARS, "y": A, "about": [{"a": 1, "b": 2}] * 24}), "1990"),
    "xarray, edges": (
        xr.Dataset(
            {"y": ("time", A), "time_bnds": (("time", "bnds"), np.c_[MONTHS, MONTHS])}, {"time": MONTHS}
        ),
        "2000-01-01",
    ),
}


@pytest.mark.parametrize(("content", "first"), SOURCES.values(), ids=SOURCES)
def test_the_same_series_from_any_source(read, content, first):
    series = read(content)
    assert (series.values.tolist(), series.label(1)) == (A, first)
    assert not any(note.warns for note in series.notes)


def test_the_world_banks_panel_and_its_pages():
    assert values_by_name(world_bank({"Aland": A, "Bland": B}, 50)) == {"Aland": A, "Bland": B}
    (series,) = read_all(world_bank({"Aland": A}, 64))
    assert series.name == "GDP" and series.notes[0].warns and "25 of the source's 64" in series.notes[0]


def test_a_gretl_panel():
    about = b'<panel-info time-frequency="4" time-start="2000.2"/></gretldata>'
    found = read_all(gdt('frequency="12" type="stacked-time-series"').replace(b"</gretldata>", about))
    assert [(one.values.tolist(), one.label(1)) for one in found] == [(A[:12], "2000Q2"), (A[12:], "2000Q2")]


def test_r_keeps_missing_codes_large_integers_and_equal_names(read):
    coded = classed([98765.0, *A[1:]], "haven_labelled_spss", na_values=r_object([98765.0]))
    assert read(rds(r_frame(coded))).values.tolist() == A[1:]
    large = (10**9 * np.array(A)).astype(np.int64)
    assert (
        read(rds(r_frame(classed(large.view(float).tolist(), "integer64")))).values.tolist() == large.tolist()
    )
    twice = classed([r_object(A), r_object(B)], "data.frame", **FRAME | {"names": r_object(["y", "y"])})
    assert list(values_by_name(rds(twice)).values()) == [A, B]


def test_a_workspace_of_several_objects_needs_a_choice(read, refusal):
    content = workspace(one=r_frame(r_object(A)), two=r_frame(r_object(B)))
    assert "--sheet with one of 'one', 'two'" in refusal(content)
    assert read(content, sheet="two").values.tolist() == B


def test_spss_dates_and_times_in_two_columns(read, tmp_path):
    moments = pd.date_range("2020", periods=24, freq="6h")
    pyreadstat.write_sav(
        pd.DataFrame({"date": moments.date, "time": moments.time, "y": A}), tmp_path / "a.sav"
    )
    assert read(tmp_path / "a.sav").label(2) == "2020-01-01 06:00:00"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"New MicroTSP Workfile\0\0\0", "an EViews workfile; expected its series saved from EViews"),
        (b"EViews File V01\0", "an EViews workfile"),
        (zipped({"[Content_Types].xml": "", "word/document.xml": ""}), "a Word or PowerPoint document"),
        (b'{"a": {"b": 1}}', "the JSON holds no table"),
    ],
)
def test_a_sound_file_that_cannot_be_read_is_named(refusal, content, words):
    assert words in refusal(content)


def stray_xls(file):
    book = xlwt.Workbook()
    sheet = book.add_sheet("data")
    sheet.write(0, 0, 1), sheet.write(65535, 255, 1)
    book.save(file)


def long_texts(file):
    notes = pa.DictionaryArray.from_arrays(np.zeros(20_000, np.int32), ["word " * 4000])
    pq.write_table(pa.table({"note": notes, "y": np.arange(20_000.0)}), file)


# A row's record and a number's, at the last row and column of an .xlsb sheet.
FAR_CELL = b"\0\4" + struct.pack("<I", 2**20 - 1) + b"\5\x10" + struct.pack("<IId", 2**14 - 1, 0, 1.0)


@pytest.mark.parametrize(
    ("content", "max_cells"),
    [
        (written(stray_xls), None),
        (zipped({"xl/workbook.bin": b"", "xl/worksheets/sheet1.bin": FAR_CELL}), None),
        (written(long_texts), None),
        (rds(r_object(["a"] * 100_000)), 10_000),
    ],
    ids=["xls", "xlsb", "parquet", "rds"],
)
def test_a_small_file_is_refused_as_too_large_in_little_memory(content, max_cells):
    import rdata  # noqa: F401 - loading them is not the file's cost

    tracemalloc.start()
    try:
        with pytest.raises(FileError, match="too large"):
            read_all(content, max_cells=max_cells)
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()

import pytest

from cvgen.reading import read_series

ROWS = "2000,1.5\n2001,2.5\n2002,4\n"


@pytest.mark.parametrize(
    "text",
    [
        "year,gdp\n" + ROWS,
        ("year,gdp\n" + ROWS).replace("\n", "\r"),
        ("year,gdp\n" + ROWS).replace("\n", "\r\r\n"),
        ("year,gdp\n" + ROWS).replace("\n", "\n\n"),
        ("year,gdp\n" + ROWS).replace(",", "\t"),
        ("year,gdp\n" + ROWS).replace(",", "|"),
        ("year,gdp\n" + ROWS).replace(",", " , "),
        ("# year,gdp\n" + ROWS).replace(",", "   "),
        ("year,gdp\n" + ROWS).replace(",", " ").replace(".", ","),
        (",year,gdp\n" + ROWS).replace("\n", ",,\n,"),
        "sep=;\nyear;gdp\n2000;1,5\n2001;2,5\n2002;4\n",
        "US output, annual\n\nyear,gdp\n" + ROWS + "\nSource: BEA, 2009\n1) provisional\n",
        "Table 1,\n2009,\nBase year,2015\nyear,gdp\n" + ROWS + "Total,8\n",
        "2009\nyear,gdp\n" + ROWS + "1,Revised in May\n",
        "year,gdp\n,bn $\n" + ROWS,
        "year,gdp\n----,---\n" + ROWS,
        "year,gdp\n,-\n" + ROWS,
        "Series,gdp\nFrequency,Annual\nUnit,Dollars\n" + ROWS,
        "date gdp\nJan 1996 1.5\nFeb 1996 2.5\nMar 1996 4\n",
        "label,gdp\nIndia,1.5\nIn Peru,2.5\nIndex,4\n",
        "when,gdp\n2000,4\n1995,2.5\n1990,1.5\n",
        "date,gdp\n1956/57,4\n1955/56,2.5\n1954/55,1.5\n",
        "date,time,gdp\n2020-01-02,9:00,4\n2020-01-01,11:00,2.5\n2020-01-01,9:00,1.5\n",
        "year,gdp\nTransform:,5\n" + ROWS,
        "year,gdp\n,2015=100\n" + ROWS,
        ",gdp\n" + ROWS,
        ",gdp\n0,1.5\n1,2.5\n2,4\n",
        ",year,gdp\n0,2000,1.5\n1,2001,2.5\n2,2002,4\n",
        '"gdp"\n"1" 1.5\n"2" 2.5\n"3" 4\n',
        "country,year,gdp\n" + ROWS.replace("200", "United States of America,200") + "Total,,8\n",
        'year,gdp,note\n2000,1.5,"a\nb"\n2001,2.5\n2002,4,x;y\n',
        "year,gdp\n1999,NA\n" + ROWS + ",\n2003,#N/A\n2004,.\n2005\n",
        "gdp\n1.5\n2.5\n4",
        "gdp\n1,5\n2,5\n4\n",
        'gdp\n"1,5"\n"2,5"\n"4,0"\n',
        "US output\ngdp\n(billions)\nNA\n1,5\n2,5\n4,0\n.\n\nSource: BEA\n",
        "t,gdp\n3,4\n2,2.5\n1,1.5\n",
    ],
)
def test_same_series_in_any_layout(read, text):
    series = read(text)
    assert (series.name, series.values.tolist()) == ("gdp", [1.5, 2.5, 4])


@pytest.mark.parametrize(
    "text", [ROWS, "1.5\n2.5\n4\n", "1,5\n2,5\n4\n", "1 1.5\n2 2.5\n3 4\n", ",0\n0,1.5\n1,2.5\n2,4\n"]
)
def test_no_names(read, text):
    assert read(text).values.tolist() == [1.5, 2.5, 4]


@pytest.mark.parametrize(
    ("text", "row"),
    [
        ("year,gdp\n2000,1.5x\n2001,2\n2002,3\n", 2),
        ("year,gdp\n2000,1\n2001,2\n2002,oops\n", 4),
        ("year,gdp\n2000,oops\n2001,2\n2002,3\n", 2),
        ("2000,oops\n2001,2\n2002,3\n2003,4\n", 1),
        ("gdp\n1.5x\n2\n3\n", 2),
        ("1.5x\n2\n3\n", 1),
        ("gdp\n1\n2\n3..5\n", 4),
        ("gdp\n1\n2\n3.5 (m)\n", 4),
        ("gdp\n1\n2\ninf\n", 4),
        ("gdp\ninf\n1\n2\n", 2),
        ("gdp\nabout 1.5\n2.5\n3.5\n4.5\n", 2),
        ("gdp\n1\n2\ntbd\n", 4),
        ("gdp\n1\n2\nabout 3.5\n", 4),
        ("gdp\n1\n2\n1e999\n", 4),
        ("a,b\nx,5\n7,2\n3,9\n", 2),
        ("sep=;\nTitle\n\nyear;gdp\n2000;1\n2001;NA\n2002;3\n", 6),
        ('year,gdp,note\n2000,1,"a\nb"\n2001,,\n2002,3,\n', 4),
        ("gdp\n1\n\n2\n3\n", 3),
        ("a,b\n5,1\n,\n2,7\n3,3\n", 3),
        ("year,gdp\n2000,1\n2001,1,234\n2002,3\n", 3),
        ("year a b\n2000 1 2\n2001 3\n2002 4 5\n", 3),
        ('year,gdp,note\n2000,1,"oops\n2001,2,\n2002,3,\n', 2),
        ("date,gdp\n200Q1,1\n2000Q2,2\n2000Q3,3\n2000Q4,4\n", 2),
        ("date,gdp\nOct 2009,1\nNov 2009,2\nDecmber 2009,3\n", 4),
        ("12,5\n17,3\n11,9\n", 1),
    ],
)
def test_faults_name_their_row(refusal, text, row):
    assert refusal(text).startswith(f"row {row} ")


def test_one_column_or_two_can_be_settled(read):
    text = "12,5\n17,3\n11,9\n"
    assert read(text, delimiter="none").values.tolist() == [12.5, 17.3, 11.9]
    assert read(text, decimal=",").values.tolist() == [12.5, 17.3, 11.9]
    assert read(text, delimiter="comma", columns=["column 2"]).values.tolist() == [5, 3, 9]


def test_all_that_was_done_is_noted(read):
    notes = read("Title\nyear,gdp,who\n2002,NA,a\n2001,2,b\n\n2000,1,c\nSource: x\n").notes
    assert notes == (
        "Row 1 skipped above the data: 'Title'.",
        "Row 7 skipped below the data: 'Source: x'.",
        "Row 5 skipped: empty.",
        "Dates were taken from column 'year'.",
        "The rows ran newest first and were sorted by date.",
        "Left out (not numbers): 'who'.",
        "1 missing value trimmed from the end.",
    )


def test_choosing_columns(read, refusal):
    text = "year, Real  GDP ,bad,x,x\n2000,1,1,5,6\n2001,2,?,7,8\n2002,3,3,9,9\n"
    assert read(text, columns=["real gdp"]).values.tolist() == [1, 2, 3]
    assert read(text, columns=["x (column 5)"]).values.tolist() == [6, 8, 9]
    assert "'Real GDP', 'bad'" in refusal(text, columns=["gnp"])
    assert "'x (column 4)', 'x (column 5)'" in refusal(text, columns=["X"])
    assert "row 3 has '?' in column 'bad'" in refusal(text)


@pytest.mark.parametrize("names", [["3m", "10y"], ["2019", "2020"], ["index", "rate"], ["x1", "inf"]])
def test_headings_that_resemble_data_or_units(names):
    series = read_series(f"date,{','.join(names)}\n2000Q1,101,5\n2000Q2,107,4\n2000Q3,103,6\n".encode())
    assert [(s.name, len(s)) for s in series] == [(name, 3) for name in names]


@pytest.mark.parametrize("names", [["0", "1"], ["1", "10"], ["600519", "000001"]])
def test_a_header_of_numbers_is_never_taken_for_values(refusal, names):
    rows = [f"{t + 0.5},{t * t + 0.25}" for t in range(12)]
    text = "\n".join([",".join(names), *rows])
    assert "--header 1 or --header none" in refusal(text)
    assert [(s.name, len(s)) for s in read_series(text.encode(), header=1)] == [(name, 12) for name in names]
    assert [s.values[0] for s in read_series(text.encode(), header="none")] == list(map(float, names))


def test_a_declared_header(read, refusal):
    series = read("Title\n\n0\n1.5\n2.5\nSource: x\n", header=3)
    assert (series.name, series.values.tolist()) == ("0", [1.5, 2.5])
    assert "Row 1 was read as data" in read("0\n1.5\n2.5\n").notes[0]
    for header in (0, 2, 5, "top", 1.0):
        assert "the number of a filled row above the data" in refusal("Title\n\n0\n1.5\n2.5\n", header=header)


def test_a_marked_last_row_is_not_dropped_as_a_footnote(read, refusal):
    for mark in "*†":
        assert read(f"year,gdp\n{ROWS}{mark}2003,5\n").values.tolist() == [1.5, 2.5, 4, 5]
    assert refusal("gdp\n1\n2\n3\n*4.5\n").startswith("row 5 ")

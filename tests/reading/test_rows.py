"""Time across the top, and calendars."""

import pytest

from tests.reading.downloads import LANDS, MONTHS, YEARS, A, B, notes_of, read_all, text, values_by_name, walk

QUARTERS = [(2000 + t // 4, t % 4 + 1) for t in range(24)]
HEADINGS = {
    "years": YEARS,
    "DataBank": [f"{year} [YR{year}]" for year in YEARS],
    "R": [f"X{year}" for year in YEARS],
    "Stata": [f"gdp{year}" for year in YEARS],
    "floats": [f"{year}.0" for year in YEARS],
    "provisional": [*YEARS[:-2], "2012*", "2013 (p)"],
    "fiscal": [f"{year}/{(year + 1) % 100:02}" for year in YEARS],
    "FY": [f"FY{year}" for year in YEARS],
    "five-yearly": range(1900, 2020, 5),
    "quarters": [f"{year}-Q{quarter}" for year, quarter in QUARTERS],
    "months": [f"{2000 + t // 12}M{t % 12 + 1:02}" for t in range(24)],
    "month numbers": [f"{2000 + t // 12}{t % 12 + 1:02}" for t in range(24)],
    "month names": [f"{MONTHS[t % 12]}-{t // 12 + 10}" for t in range(24)],
    "days": [f"3/{day}/20" for day in range(1, 25)],
    "counted": [f"t{t}" for t in range(1, 25)],
}


def wide(headings, lands=LANDS):
    return text(["country", *headings], *([name, *values] for name, values in lands.items()))


@pytest.mark.parametrize("headings", HEADINGS.values(), ids=HEADINGS)
def test_each_row_is_a_series(headings):
    assert values_by_name(wide(headings)) == LANDS
    assert "Time runs across" in notes_of(wide(headings))


@pytest.mark.parametrize("name", sorted(HEADINGS.keys() - {"counted"}))
def test_newest_first_is_sorted(name):
    backwards = {land: values[::-1] for land, values in LANDS.items()}
    assert values_by_name(wide(list(HEADINGS[name])[::-1], backwards)) == LANDS


def test_world_bank():
    content = text(
        '"Data Source","Made-up indicators",',
        "",
        '"Last Updated Date","2020-07-01",',
        ["Country Name", "Country Code", "Indicator Name", 1989, *YEARS, ""],
        ["Nowhere", "NOW", "GDP (2015 US$)", *[""] * 26],
        ["Total", "TOT", "GDP (2015 US$)", "..", *A, ""],
        ["Namibia", "NA", "GDP (2015 US$)", 1, *B, ""],
        ["Namibia", "NA", "Prices", 1, *A[:5], "..", *A[6:], ""],
        ",,,",
        "Last Updated: 07/01/2020,,,",
    )
    failures = []
    total, namibia = read_all(content, failures=failures)
    assert (total.name, total.values.tolist(), total.label(1)) == ("Total, GDP (2015 US$)", A, "1990")
    assert namibia.values.tolist() == [1, *B]
    assert "Left out (no values): 'Nowhere, GDP (2015 US$)'." in total.notes
    assert [failure.name for failure in failures] == ["Namibia, Prices"]
    assert "row 8 has '..' in column '1995'" in str(failures[0].error)
    assert list(values_by_name(content, columns=["tot"]).values()) == [A]


def test_eurostat():
    periods = [f"{year}-Q{quarter} " for year, quarter in QUARTERS]
    flagged = [": c", ": ", f"{A[2]} b", *A[3:-1], f"{A[-1]} ep"]
    content = text(["freq,geo\\TIME_PERIOD", *periods], ["Q,XA", *flagged], ["Q,XB", *B], by="\t")
    assert values_by_name(content) == {"Q,XA": A[2:], "Q,XB": B}
    assert "'b', 'ep'. A 'b' usually marks a break" in notes_of(content, columns=["XA"])


def test_imf_with_several_frequencies_and_a_column_after_the_years():
    headings = [name for year in range(2000, 2006) for name in (year, *(f"{year}Q{q}" for q in range(1, 5)))]
    cells = [cell for t in range(6) for cell in (B[t], *A[4 * t : 4 * t + 4])]
    content = text(["Code", "Country", *headings, "Base Year"], [111, "Land", *cells, 2010])
    assert values_by_name(content) == {"Land (annual)": B[:6], "Land (quarterly)": A}


def test_columns_of_flags_beside_the_years():
    fao = [name for year in YEARS for name in (f"Y{year}", f"Y{year}F")]
    shared = [year for year in YEARS for _ in "vf"]
    for headings in (fao, shared):
        rows = (
            [name, *(cell for value in values for cell in (value, "E"))] for name, values in LANDS.items()
        )
        assert values_by_name(text(["Area", *headings], *rows)) == LANDS


def test_several_variables_across():
    headings = [f"{stem}_{year}" for stem in ("gdp", "pop") for year in YEARS]
    assert values_by_name(wide(headings, {"Land": A + B})) == {"Land gdp": A, "Land pop": B}


def test_years_above_quarters():
    years = [year if quarter == 1 else "" for year, quarter in QUARTERS]
    content = text(
        "Table 1.1", ["Line", "", *years], ["", "", *(f"Q{q}" for _, q in QUARTERS)], [1, "GDP", *A]
    )
    (series,) = read_all(content)
    assert (series.name, series.values.tolist(), series.label(5)) == ("GDP", A, "2001 Q1")


def test_a_missing_or_repeated_period_is_refused(refusal):
    assert "has a gap" in refusal(wide([*range(1989, 1995), *YEARS[6:]], {"Land": A}))
    assert "repeats" in refusal(wide([*YEARS, *YEARS], {"Land": A + B}))


def test_one_row_under_years_and_rows_without_dates():
    assert list(values_by_name(text(YEARS, A)).values()) == [A]
    assert values_by_name(text(["a", *A], ["b", *B]), layout="rows") == {"a": A, "b": B}


@pytest.mark.parametrize(
    "headings",
    [[f"x{n}" for n in range(1985, 1995)], [2330, 2317, 1301, 1303, 2454, 2412, 1216, 2002, 2881, 2882]],
)
def test_names_that_resemble_years_above_dates_stay_columns(headings):
    rows = ([f"2020-01-{day:02}", *(walk(seed)[day] for seed in range(10))] for day in range(1, 24))
    assert list(values_by_name(text(["date", *headings], *rows))) == list(map(str, headings))


def test_values_that_resemble_years_are_no_header():
    rows = [[2000 + t, 2001 + t, 2002 + t] for t in range(12)]
    assert [len(series) for series in read_all(text("a,b,c", *rows), date_column="none")] == [12] * 3


def calendar(headings, years=(2000, 2001), extra=()):
    size = 24 // len(years)
    rows = ([year, *A[size * at : size * at + size], *[0.5] * len(extra)] for at, year in enumerate(years))
    return text(["Year", *headings, *extra], *rows)


@pytest.mark.parametrize(
    ("content", "second"),
    [
        (calendar(MONTHS), "2000M02"),
        ("Land-Ocean: Global Means\n" + calendar(MONTHS, extra=["J-D", "DJF"]), "2000M02"),
        (calendar([month.upper() for month in MONTHS], extra=["ANN"]).replace(",", "  "), "2000M02"),
        (calendar([f"M{month:02}" for month in range(1, 13)], extra=["M13"]), "2000M02"),
        (calendar(["Q1", "Q2", "Q3", "Q4"], range(2000, 2006), ["Annual"]), "2000Q2"),
        (calendar(MONTHS[6:] + MONTHS[:6], ["2000/01", "2001/02"]), "2000/01 Aug"),
        (text(["Year", *MONTHS], [2001, *A[12:]], [2000, *A[:12]]), "2000M02"),
        (text(["Year", *MONTHS], [2000, *A[:12]], ["Year", *MONTHS], [2001, *A[12:]]), "2000M02"),
        (text(["Year", *MONTHS[::-1]], [2000, *A[11::-1]], [2001, *A[:11:-1]]), "2000M02"),
        (text(["", *range(2000, 2006)], *([f"Q{q + 1}", *A[q::4]] for q in range(4))), "2000Q2"),
    ],
)
def test_a_calendar_is_one_series(read, content, second):
    series = read(content)
    assert (series.values.tolist(), series.label(2)) == (A, second)
    assert "Read as a calendar" in " ".join(series.notes)


def test_a_calendars_last_months_its_gaps_and_its_columns(read, refusal):
    rows = [["Year", *MONTHS], [2000, *A[:12]], [2001, *A[12:20], *["***"] * 4]]
    assert read(text(*rows)).values.tolist() == A[:20]
    assert "row 3 has '***' in column 'Sep'" in refusal(text(*rows, [2002, *B[:12]]))
    assert "has a gap" in refusal(text(rows[0], [1998, *B[:12]], *rows[1:]))
    assert read(text(*rows), columns=["Feb"]).values.tolist() == [A[1], A[13]]


def test_a_calendar_for_each_station():
    rows = (
        [name, 2000 + year, *values[12 * year :][:12]] for name, values in LANDS.items() for year in (0, 1)
    )
    assert values_by_name(text(["station", "year", *MONTHS], *rows)) == LANDS


def test_quintiles_are_no_quarters():
    rows = ([year, *(values[t] for values in LANDS.values())] for t, year in enumerate(YEARS))
    assert list(values_by_name(text("year,Q1,Q2,Q3,Q4,Q5", *rows)).values()) == list(LANDS.values())

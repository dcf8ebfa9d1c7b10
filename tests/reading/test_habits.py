"""What publishers do within a table: holidays, clock changes, comments, flags and codes."""

import datetime

import pandas as pd
import pytest

import cvgen
from tests.reading.downloads import MONTHS, YEARS, A, B, notes_of, read_all, text, values_by_name, walk

Y = walk(3, 60)


def daily(blanks, frequency="B", code=""):
    days = pd.date_range("2023-01-02", periods=60, freq=frequency).date
    return text("DATE,y", *((day, code if t in blanks else Y[t]) for t, day in enumerate(days)))


@pytest.mark.parametrize("code", ["", ".", "ND", "null", "#N/A"])
def test_holidays_are_skipped_with_a_note(read, code):
    series = read(daily({0, 10, 34, 35}, code=code))
    assert series.values.tolist() == [y for t, y in enumerate(Y) if t not in (0, 10, 34, 35)]
    assert (series.label(9), series.label(10)) == ("2023-01-13", "2023-01-17")
    assert "3 blank days skipped, taken for holidays: '2023-01-16'" in series.notes[0]


def test_holidays_newest_first_and_blank_weekends(read):
    header, *rows = daily({10}).splitlines()
    assert read(text(header, *rows[::-1])).labels == read(daily({10})).labels
    weekends = {t for t in range(60) if t % 7 > 4}
    assert read(daily(weekends | {9}, "D")).values.tolist() == [
        y for t, y in enumerate(Y) if t not in weekends | {9}
    ]


@pytest.mark.parametrize(
    "content", [daily(range(20, 32)), daily({20}, "D"), daily({20}, "W"), daily(range(1, 60, 3))]
)
def test_other_blanks_are_gaps(refusal, content):
    assert "a gap inside the series" in refusal(content)


def test_a_quarterly_series_among_monthly_ones():
    months = pd.period_range("2000-01", periods=60, freq="M")
    content = text("date,m,q", *((month, Y[t], "" if t % 3 else Y[t]) for t, month in enumerate(months)))
    assert values_by_name(content) == {"m": Y, "q": Y[::3]}
    assert "The values are quarterly" in notes_of(content, columns=["q"])


@pytest.mark.parametrize(
    ("start", "zone", "step"),
    [
        ("2022-10-29", "Europe/Berlin", "h"),
        ("2022-10-29 20:00", "Europe/London", "15min"),
        ("2021-11-06 12:00", "America/Chicago", "30min"),
        ("2023-04-01", "Australia/Sydney", "h"),
        ("2022-03-26", "Europe/Berlin", "h"),
    ],
)
def test_a_clock_change(read, start, zone, step):
    times = pd.date_range(start, periods=60, freq=step, tz=zone).tz_localize(None)
    rows = list(zip(times, Y, strict=True))
    for ordered in (rows, rows[::-1]):
        series = read(text("time,load", *ordered))
        assert series.values.tolist() == Y and "clock changed" in series.notes[0]
    assert values_by_name(text("zone,time,load", *((unit, *row) for unit in "ab" for row in rows))) == {
        "a": Y,
        "b": Y,
    }


def test_an_hour_repeated_on_another_night_is_refused(refusal):
    times = list(pd.date_range("2022-10-18", periods=59, freq="h"))
    assert "repeats" in refusal(text("time,y", *zip([*times[:27], *times[26:]], Y, strict=True)))


@pytest.mark.parametrize(
    ("header", "form", "minutes"),
    [
        ("year,month,day,hour", "%Y,%m,%d,%H", 60),
        ("YEAR,MO,DY,HR", "%Y,%m,%d,%H", 60),
        ("#YY,MM,DD,hh,mm", "%Y,%m,%d,%H,%M", 10),
        ("date,hour,minute", "%F,%H,%M", 30),
        ("Date,Hour", "%m/%d/%Y,%H%M", 30),
        ("time,date", "%H:%M,%F", 60),
        ("YEAR,DOY", "%Y,%j", 1440),
        ("year,week", "%G,%V", 10080),
    ],
)
def test_dates_in_many_columns(read, refusal, header, form, minutes):
    times = [datetime.datetime(2020, 12, 31, 20) + datetime.timedelta(minutes=minutes * t) for t in range(60)]
    rows = [(time.strftime(form), y) for time, y in zip(times, Y, strict=True)]
    assert read(text(f"{header},y", *rows[::-1])).values.tolist() == Y
    assert "repeats" in refusal(text(f"{header},y", *rows[:30], *rows[29:]))


def test_hours_and_minima_that_are_series_stay_series():
    rows = [(f"2020-01-{t + 1:02}", 8 + t % 3, t % 5) for t in range(24)]
    assert list(values_by_name(text("date,hour,min", *rows))) == ["hour", "min"]


@pytest.mark.parametrize(
    "labels",
    [
        [*YEARS[:-2], "2012*", "2013**"],
        [*YEARS[:-2], "2012 (p)", "2013e"],
        [f"FY{year}" for year in YEARS],
        [f"FY{year % 100:02}" for year in YEARS],
        [f"{year}-{year + 1}" for year in YEARS],
        [f"{year}–{(year + 1) % 100:02}" for year in YEARS],
        [f"FY {year}/{(year + 1) % 100:02}" for year in YEARS],
        [f"{2000 + t // 4}/{t // 4 + 1:02} Q{t % 4 + 1}" for t in range(24)],
        [f"{2000 + t // 4}Q{t % 4 + 1}" + "*" * (t > 21) for t in range(24)],
    ],
    ids=lambda labels: labels[-1],
)
@pytest.mark.parametrize("heading", ["year", "when"])
def test_provisional_and_fiscal_dates(read, refusal, labels, heading):
    rows = list(zip(labels, A, strict=True))
    series = read(text(f"{heading},y", *rows[::-1]))
    assert (series.values.tolist(), series.label(24)) == (A, labels[-1])
    assert "has a gap" in refusal(text(f"{heading},y", *rows[:9], *rows[10:]))


def test_month_names_under_any_heading(read):
    rows = ((2000 + t // 12, MONTHS[t % 12], y) for t, y in enumerate(A))
    assert read(text("year,name,y", *rows)).values.tolist() == A


NOAA = [f" {2001 + t // 12}  {t % 12 + 1:3}  {2001 + (t + 0.5) / 12:.4f}  {y:10.2f}" for t, y in enumerate(A)]


@pytest.mark.parametrize(
    ("comments", "name"),
    [
        (
            ["# Monthly means, 2001 to 2002", '# a stray " mark', "#", "#  the decimal     mean level"],
            "column 4",
        ),
        (["# Issued: Mon Jan 4 2021", "# year month decimal level"], "level"),
        (["% Made-up means", "%"], "column 4"),
        (["# 1 2 3 4", "# see the site"], "column 4"),
    ],
)
def test_comments(comments, name):
    content = text(*comments, *NOAA[:9], "# instrument replaced in 2001", *NOAA[9:])
    assert values_by_name(content) == {name: A}


def test_marks_that_start_no_comment(read):
    assert read("y\n#N/A\n1.5\n# checked\n2.5\n").values.tolist() == [1.5, 2.5]
    assert read("# of flights,year\n7,2000\n9,2001\n").name == "# of flights"
    assert list(values_by_name(text(["item", *YEARS], ["level", *A], ["% change", *B]))) == [
        "level",
        "% change",
    ]


@pytest.mark.parametrize(
    "header",
    [
        ["Price,Close,Close,Open,Open", "Ticker,AAA,BBB,AAA,BBB", "Date,,,,"],
        [",Close,,Open,", "Date,AAA,BBB,AAA,BBB"],
        ["Prices in 2020", "Date,Close,,Open,", ",AAA,BBB,AAA,BBB"],
    ],
)
def test_several_header_rows(header):
    content = text(*header, *((f"2020-01-{t + 1:02}", A[t], B[t], B[t], A[t]) for t in range(24)))
    assert values_by_name(content) == {"Close AAA": A, "Close BBB": B, "Open AAA": B, "Open BBB": A}
    assert values_by_name(content, columns=["close"]) == {"Close AAA": A, "Close BBB": B}
    assert values_by_name(content, columns=["Open BBB"], date_column="Date") == {"Open BBB": A}


@pytest.mark.parametrize("flag", [" p", " be", "*", " (r)", "[e]", "p", " E", "†"])
def test_flags_are_dropped_with_a_note(read, flag):
    series = read(f"y\n1.5{flag}\n2.5\n-4{flag}\n")
    assert series.values.tolist() == [1.5, 2.5, -4] and f"dropped: '{flag.strip()}'" in series.notes[0]


@pytest.mark.parametrize("suffix", ["k", " m", " bn", " B", " (M)", "e"])
def test_a_magnitude_is_no_flag(refusal, suffix):
    assert refusal(f"y\n900\n1.5{suffix}\n950\n").startswith("row 3 ")


@pytest.mark.parametrize("code", [-99.99, -999, -9999, -9.99, 9999.9, 99999, -99, 1e20])
def test_codes_never_pass_in_silence(read, refusal, code):
    content = text("y", *([y] for y in (code, code, *A, code)))
    assert f"--missing {code:.15g}" in refusal(content)
    assert (
        read(content, missing=code).values.tolist() == read(content, missing=[str(code)]).values.tolist() == A
    )
    assert len(read(content, missing="none")) == 27
    assert "occurs once" in read(text("y", *([y] for y in (*A, code)))).notes[0]
    assert "occurs 2 times" in cvgen.adf([*A[:9], code, code, *A[9:]], lags=0).notes[0]


@pytest.mark.parametrize(
    "values",
    [[95, 97, 99, 99, 96, 98], [79.99, 99.99, 99.99, 89.99, 79.99], [-9, -9, -4, 3, 8, -7], [0, 0, 9, 0, 0]],
)
def test_values_that_only_resemble_codes(read, values):
    assert read(text("y", *([y] for y in values))).notes == ()


def test_other_codes(read):
    assert "The value 0 occurs 2 times" in read(text("y", *([y + 500] for y in A), [0], [0])).notes[0]
    assert read("year;y\n2000;-99,9\n2001;x\n2002;1,5\n", missing=["-99,9", "X"]).values.tolist() == [1.5]


@pytest.mark.parametrize(
    "line",
    [
        *(separator.join(["1.5", "-2.25", "4", "3.5"]) for separator in (" ", ",", ", ", ";", "\t")),
        "1,5 -2,25 4 3,5",
        "1,5; -2,25; 4; 3,5;",
        "[1.5, -2.25,\n 4, 3.5]",
        "y <- c(NA, 1.5, -2.25, 4, 3.5)",
        "gdp\n1.5 -2.25 4 3.5\n",
        "gdp,1.5,-2.25,4,3.5",
    ],
)
def test_numbers_on_one_line(line):
    (series,) = read_all(line)
    assert series.values.tolist() == [1.5, -2.25, 4, 3.5]

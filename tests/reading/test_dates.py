import datetime
import re

import pytest

from cvgen.reading import read_series
from cvgen.reading.dates.dating import SORTED
from cvgen.reading.dates.source import respelled
from cvgen.reading.dates.timeline import is_counter


def dated(labels):
    return "date;y\n" + "".join(f"{label};{i}.5\n" for i, label in enumerate(labels))


MONTHS = [datetime.date(1999 + i // 12, i % 12 + 1, 1) for i in range(9, 16)]
MONTH_ENDS = [day - datetime.timedelta(1) for day in MONTHS]
QUARTERS = [(1955 + i // 4, i % 4 + 1) for i in range(7)]
CALENDARS = [
    *([f"{year}{suffix}" for year in range(1955, 1962)] for suffix in ("", ".0", "年", "-01-01")),
    *(
        [form.format(*quarter) for quarter in QUARTERS]
        for form in ("{}Q{}", "{}:{}", "{}:0{}", "{}-Q{}", "{} q{}", "Q{1} {0}", "{}.{}", "{}年第{}季度")
    ),
    *(
        [day.strftime(form) for day in MONTHS]
        for form in ("%YM%m", "%Y-%m", "%Y:%m", "%Y%m", "%Y.%m", "%m/%Y", "%b %Y", "%b-%y", "%B %Y", "%Y %b")
    ),
    *(
        [day.strftime(form) for day in MONTH_ENDS]
        for form in ("%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%Y%m%d", "%d%b%Y", "%b %d, %Y", "%F 00:00:00")
    ),
    [str(1955 + i / 4) for i in range(7)],
]


@pytest.mark.parametrize("labels", CALENDARS, ids=lambda labels: labels[1])
def test_every_calendar_is_ordered_and_checked(read, refusal, labels):
    assert read(dated(labels)).labels == labels
    backwards = read(dated(labels[::-1]))
    assert (backwards.labels, backwards.values[0]) == (labels, 6.5)
    for order, row, fault in (
        ("012456", 5, "gap"),
        ("0123345", 6, "repeats"),
    ):
        message = refusal(dated(labels[int(i)] for i in order))
        assert message.startswith(f"row {row} ") and fault in message
    shuffled = dated(labels[int(i)] for i in "0124356")
    if re.search(r"\d{4}", labels[0]) and not is_counter(respelled(labels) or labels):
        series = read(shuffled)
        assert (series.labels, series.values[3]) == (labels, 4.5) and SORTED in series.notes
    else:
        assert "row 6 has" in refusal(shuffled) and "out of order" in refusal(shuffled)


def test_business_days_are_no_gap(read):
    days = [datetime.date(2024, 1, 2) + datetime.timedelta(i) for i in range(60)]
    series = read(dated(day for day in days if day.weekday() < 5 and day.day != 15))
    assert (len(series), series.notes) == (42, ())


def test_a_long_break_in_weeks_is_noted(read):
    days = [datetime.date(2024, 1, 2) + datetime.timedelta(7 * i) for i in (0, 1, 2, 4, 5)]
    assert "before row 5" in read(dated(days)).notes[0]


@pytest.mark.parametrize(
    "labels",
    [
        ["2024-10-27T02:30:00+02:00", "2024-10-27T02:00:00+01:00", "2024-10-27T01:30:00Z"],
        ["1/13/2024 12:30 AM", "1/13/2024 11:00 AM", "1/13/2024 1:00 PM"],
        ["Nov-68", "Dec-68", "Jan-69"],
        ["1999w51", "1999w52", "2000w1"],
        ["Okt 2009", "Nov 2009", "Dez 2009"],
    ],
)
def test_order_within_other_spellings(read, labels):
    assert read(dated(labels[::-1])).labels == labels


def test_day_or_month_first(read, refusal):
    monthly = [f"{day:%d/%m/%Y}" for day in MONTHS]
    assert read(dated(monthly)).labels == monthly
    holed = dated(monthly[:4] + monthly[5:])
    assert "--date-order" in refusal(holed)
    assert "gap" in refusal(holed, date_order="dmy")
    text = dated(["01/02/2024", "02/01/2024"])
    assert "--date-order" in refusal(text)
    assert read(text, date_order="mdy").values.tolist() == [0.5, 1.5]
    assert read(text, date_order="dmy").values.tolist() == [1.5, 0.5]


@pytest.mark.parametrize(
    "labels",
    [
        ["2023-02-27", "2023-02-28", "2023-02-29"],
        ["2000M11", "2000M12", "2000M13"],
        ["2000Q3", "2000Q4", "2000"],
        ["2000Q3", "2000Q4", ""],
        ["2000", "2001", "2OO2"],
        ["30/01/2000", "31/01/2000", "02/13/2000"],
    ],
)
def test_bad_dates(refusal, labels):
    assert refusal(dated(labels)).startswith("row 4 ")


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("year,quarter,y\n1959,4,1\n1960,1,2\n,2,3\n", ["1959Q4", "1960Q1", "1960Q2"]),
        ("Month,Year,y\n12,1959,1\n1,1960,2\n", ["1959M12", "1960M01"]),
        ("year,month,y\n1959,Dec,1\n1960,Jan,2\n", ["1959 Dec", "1960 Jan"]),
        ("year,month,day,y\n1959,12,31,1\n1960,1,4,2\n", ["1959-12-31", "1960-01-04"]),
        ("year,date,y\n1959,1959Q4,1\n1960,1960Q1,2\n", ["1959Q4", "1960Q1"]),
    ],
)
def test_dates_in_parts(read, text, labels):
    assert read(text).labels == labels


def test_a_gap_outside_the_series_does_not_matter(read):
    assert read("year,y\n1990,\n2000,1\n2001,2\n2002,3\n").labels == ["2000", "2001", "2002"]


def test_dates_can_be_named_or_ignored(read):
    text = "y,when\n5,2003\n6,2001\n7,2000\n"
    assert read(text.replace("2003", "2002"), date_column="WHEN").values.tolist() == [7, 6, 5]
    assert read(text, date_column="none", columns=["y"]).labels is None


def test_values_that_look_like_years_stay_values(read):
    assert read("a,b\n1950,1\n1987,2\n1962,5\n", columns=["a"]).values.tolist() == [1950, 1987, 1962]


def dated_file(heading, row, periods):
    return "\n".join([f"{heading},x", *(f"{row(t)},{t + 0.5}" for t in periods)])


@pytest.mark.parametrize(
    ("heading", "row"),
    [
        ("country,Fiscal Year", lambda t: f"US,{1990 + t}"),
        ("country,when", lambda t: f"US,{1990 + t}"),
        ("地区,年份（年）", lambda t: f"北京,{1990 + t}"),
        ("ticker,datadate", lambda t: f"A,{1990 + t}1231"),
        ("firm,fyearq,fqtr", lambda t: f"A,{1990 + t // 4},{t % 4 + 1}"),
    ],
)
def test_dates_under_any_heading_and_in_any_column(read, refusal, heading, row):
    assert read(dated_file(heading, row, range(19, -1, -1))).values.tolist() == [t + 0.5 for t in range(20)]
    assert "has a gap" in refusal(dated_file(heading, row, [*range(7), *range(8, 20)]))
    assert "repeats that of row 2" in refusal(dated_file(heading, row, [*range(20), *range(20)]))


def test_a_series_named_for_a_span_of_time_stays_a_series():
    text = "10 year,3 month\n" + "".join(f"{4 + t % 7 / 10},{2 + t % 5 / 10}\n" for t in range(30))
    assert [series.name for series in read_series(text.encode())] == ["10 year", "3 month"]


@pytest.mark.parametrize("spelling", ["YR{}", "crop of {}"])
def test_an_unknown_spelling_under_an_unknown_heading_earns_a_note(read, spelling):
    series = read(dated_file("vintage", lambda t: spelling.format(1990 + t), range(12)))
    assert "order and gaps were not checked" in " ".join(series.notes)
    assert series.label(1) == spelling.format(1990)

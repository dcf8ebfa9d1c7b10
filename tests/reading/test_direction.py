"""No spelling of dates lets a series be tested backwards in silence."""

import datetime

import numpy as np
import pandas as pd
import pytest
from babel.dates import format_date

import cvgen
from cvgen.reading.dates.periodicity import period_of_dates
from cvgen.reading.dates.spellings import _by_spelling
from tests.reading.downloads import A, B, read_all, shuffled, text, values_by_name

MONTHS = [datetime.date(2018 + t // 12, t % 12 + 1, 13) for t in range(24)]
LANGUAGES = [
    "de",
    "fr",
    "es",
    "pt",
    "it",
    "nl",
    "sv",
    "fi",
    "pl",
    "cs",
    "hr",
    "hu",
    "ro",
    "ru",
    "uk",
    "el",
    "tr",
    "id",
    "vi",
    "th",
    "hi",
    "ar",
    "zh",
    "ja",
    "ko",
]


def newest_first(labels, heading="x", by="\t"):
    return text([heading, "y"], *list(zip(labels, A, strict=True))[::-1], by=by)


def spelled(pattern, language):
    return [format_date(day, pattern, locale=language) for day in MONTHS]


SPELLINGS = {
    **{f"{pattern} {code}": spelled(pattern, code) for code in LANGUAGES for pattern in ("LLL y", "y MMMM")},
    **{
        f"long {code}": spelled("long", code)
        for code in ["de", "fr", "es", "pt", "pl", "cs", "hu", "ru", "uk", "tr", "zh", "ja", "ko"]
    },
    **{f"full {code}": spelled("full", code) for code in ["en", "de", "es", "it", "ja", "ko"]},
    **{
        pattern: spelled(pattern, "en")
        for pattern in ("y. M. d.", "y- MM- dd", "y / MM", "y.MM", "y'M'MM'D'dd")
    },
    "October as 2018.1": [str(float(label)) for label in spelled("y.MM", "en")],
    "eras": [f"平成{day.year - 1988}年{day.month}月" for day in MONTHS[:16]]
    + [f"令和元年{month}月" for month in range(5, 13)],
    "initials of eras": [f"H{day.year - 1998}.{day.month}.1" for day in MONTHS],
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_months_in_any_language_are_read(read, spelling):
    series = read(newest_first(SPELLINGS[spelling]))
    assert (series.values.tolist(), period_of_dates(series)) == (A, 12)


@pytest.mark.parametrize(
    "spelling", ["{y}-T{q}", "{y}K{q}", "{q}. Quartal {y}", "{y}년 {q}분기", "{y}.{q}/4"]
)
def test_quarters_in_other_languages(read, spelling):
    series = read(newest_first([spelling.format(y=2000 + t // 4, q=t % 4 + 1) for t in range(24)]))
    assert (series.values.tolist(), period_of_dates(series)) == (A, 4)


@pytest.mark.parametrize("language", ["pt", "hr", "ru", "ko", "th"])
@pytest.mark.parametrize("years", [(2018, 2019), ("98年", "99年")])
def test_months_across_the_top(read, language, years):
    content = text(["x", *spelled("LLLL", language)[:12]], [years[1], *A[12:]], [years[0], *A[:12]], by="\t")
    assert read(content).values.tolist() == A


@pytest.mark.parametrize(
    "pattern", ["%d%m%Y", "%m%d%Y", "%y%m%d", "%Y%m%d%H", "%Y%m%d 0930", "%d/%m", "serial"]
)
def test_days_written_in_digits_alone(read, pattern):
    days = pd.bdate_range("2019-03-20", periods=24)
    labels = (days - pd.Timestamp("1899-12-30")).days if pattern == "serial" else days.strftime(pattern)
    assert read(newest_first(labels)).values.tolist() == A


def test_periods_across_the_top_that_pass_for_numbers_or_cannot_be_read(read, refusal):
    assert read(text(["x", *spelled("y.MM", "en")[::-1]], ["y", *A[::-1]])).values.tolist() == A
    unread = text(["x", *spelled("M~y", "en")[::-1]], ["y", *A[::-1]])
    assert "--layout rows" in refusal(unread)
    assert read(unread, layout="rows").values.tolist() == A


@pytest.mark.parametrize("scale", [1, 10**3, 10**6, 10**9])
@pytest.mark.parametrize("step", [300, 86400])
def test_unix_times_under_any_heading(read, scale, step):
    times = [(1_700_006_400 + step * t) * scale for t in range(24)]
    for source in (newest_first(times), pd.DataFrame({"x": times, "y": A})[::-1].reset_index(drop=True)):
        series = read(source)
        assert (series.values.tolist(), series.label(1)[:10]) == (A, "2023-11-15")


def test_a_second_column_of_times_is_no_series_and_a_population_is_no_time():
    opens = 1_700_006_400_000 + 60_000 * np.arange(24)
    assert values_by_name(text("open_time,y,close_time", *zip(opens, A, opens + 59_999, strict=True))) == {
        "y": A
    }
    people = (1.1e9 + 1e5 * np.cumsum(B)).round(-3).astype(int).tolist()
    assert values_by_name(text("pop,y", *zip(people, A, strict=True))) == {"pop": people, "y": A}


@pytest.mark.parametrize("spelling", ["moon {m} of {y}", "{y}~{m}~1"])
def test_unread_dates_show_their_direction_by_their_years(read, spelling):
    labels = [spelling.format(y=day.year, m=day.month) for day in MONTHS]
    series = read(newest_first(labels))
    assert series.values.tolist() == A and series.notes[0].warns
    # Years that fall while their months rise show no direction.
    series = read(newest_first(labels[11::-1] + labels[:11:-1]))
    assert "tested backwards" in series.notes[0]


def test_otherwise_a_warning_comes_first_and_its_way_out_works(read):
    content = newest_first([f"day {chr(65 + t)}" for t in range(24)], "date")
    first_line = str(cvgen.adf(read(content), lags=0)).splitlines()[0]
    assert first_line.startswith("Warning: Column 'date' was not read as dates")
    series = read(content, row_order="newest-first")
    assert series.values.tolist() == A and not any(note.warns for note in series.notes)
    with pytest.raises(cvgen.FileError, match="the dates show that the rows do not run oldest first"):
        read(newest_first(MONTHS), row_order="oldest-first")


def test_shuffled_dates_are_sorted_unless_a_spreadsheet_exchanged_days_and_months(read, refusal):
    days = [datetime.date(2020, 1, 1) + datetime.timedelta(3 * t) for t in range(24)]
    assert read(text("date,y", *shuffled(list(zip(days, A, strict=True))))).values.tolist() == A
    exchanged = [day.replace(month=day.day, day=day.month) if day.day <= 12 else day for day in days]
    assert "out of order" in refusal(text("date,y", *zip(exchanged, A, strict=True)))


def test_an_ordinary_file_loads_no_language(monkeypatch, pytestconfig):
    monkeypatch.setattr("cvgen.reading.dates.names._names", None)
    _by_spelling.cache_clear()
    assert len(cvgen.read_series(pytestconfig.rootpath / "examples" / "us_macro.csv")[0]) == 203


def test_a_panel_with_unread_dates_is_turned_round_too():
    rows = [
        (unit, f"crop of {1990 + t}", own[t]) for unit, own in (("A", A), ("B", B)) for t in range(23, -1, -1)
    ]
    assert [one.values.tolist() for one in read_all(text("country,date,y", *rows))] == [A, B]

"""A pandas index is held to the rules for a file's dates."""

import datetime

import numpy as np
import pandas as pd
import pytest

import cvgen
from cvgen.reading.inputs import as_series
from tests.samples import walk

Y = walk(48)
MONTHS = pd.date_range("1960-01-01", periods=48, freq="MS")
INDEXES = {
    "years": pd.Index(range(1901, 1949), name="year"),
    "float years": pd.Index(np.arange(1901.0, 1949)),
    "quarters": pd.period_range("1990Q1", periods=48, freq="Q"),
    "months": MONTHS,
    "months in a zone": MONTHS.tz_localize("Europe/London"),
    "dates": pd.Index(MONTHS.date),
    "text": pd.Index(MONTHS.strftime("%Y-%m")),
    "year and quarter": pd.MultiIndex.from_product(
        [range(1990, 2002), [1, 2, 3, 4]], names=["year", "quarter"]
    ),
    "panel": pd.MultiIndex.from_product([["US"], range(1901, 1949)], names=["country", "year"]),
}


@pytest.mark.parametrize("index", INDEXES.values(), ids=INDEXES)
def test_order_gaps_and_repeats(index):
    y = pd.Series(Y, index=index)
    assert as_series(y).notes == ()
    for backwards in (y.iloc[::-1], y.iloc[list(range(47, -1, -1))]):
        series = as_series(backwards)
        assert series.values.tolist() == Y.tolist()
        assert "newest first" in series.notes[0]
    for rows, words in (
        ([*range(9), *range(10, 48)], "row 10 .* has a gap"),
        ([*range(48), *range(48)], "row 49 .* repeats that of row 1"),
    ):
        with pytest.raises(cvgen.SeriesError, match=f"in the index, {words}"):
            as_series(y.iloc[rows])


def test_a_period_skipped_among_the_trimmed_blanks_is_no_gap():
    assert len(as_series(pd.Series([np.nan, *Y], index=[1880, *range(1901, 1949)]))) == 48


@pytest.mark.parametrize("frequency", ["B", "W"])
def test_skipped_days_and_weeks_are_noted(frequency):
    days = pd.date_range("2020-01-01", periods=58, freq=frequency).delete(range(20, 30))
    for index in (days, days.to_period("W" if frequency == "W" else "D")):
        assert "unevenly spaced, most widely before row 21" in as_series(pd.Series(Y, index=index)).notes[0]


def test_row_numbers_say_nothing_about_time():
    y = pd.Series(Y)
    for own in (y[::-1], y.sample(frac=1, random_state=1), pd.concat([y, y])):
        assert as_series(own).values.tolist() == own.tolist()
    with pytest.raises(cvgen.SeriesError, match="years or row numbers"):
        as_series(pd.Series(Y, index=range(1948, 1900, -1)))


def test_a_missing_date_is_refused():
    with pytest.raises(cvgen.SeriesError, match="row 48"):
        as_series(pd.Series(Y, index=MONTHS[:47].insert(47, pd.NaT)))


def test_pandas_blanks_are_trimmed_wherever_they_come_from():
    assert len(as_series([pd.NA, *Y])) == len(as_series(pd.Series([*Y, pd.NA], dtype=object))) == 48


@pytest.mark.parametrize(
    ("index", "date"),
    [
        ("months", "1961-08"),
        ("months", "1961-08-01"),
        ("months", datetime.datetime(1961, 8, 1)),
        ("months", datetime.date(1961, 8, 1)),
        ("months", np.datetime64("1961-08-01")),
        ("dates", pd.Timestamp("1961-08-01")),
        ("float years", 1920),
        ("years", 1920.0),
        ("year and quarter", (1994, 4)),
    ],
)
def test_ways_to_name_a_break(index, date):
    assert cvgen.perron(pd.Series(Y, index=INDEXES[index]), break_at=date, lags=0).break_at == 20


def test_a_year_of_months_names_no_single_date():
    with pytest.raises(cvgen.InputError, match="a label from 1960-01-01 to 1963-12-01"):
        cvgen.perron(pd.Series(Y, index=MONTHS), break_at="1961")

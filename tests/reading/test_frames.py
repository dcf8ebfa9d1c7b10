"""pandas, polars and xarray objects are read as files are."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr

import cvgen
from cvgen.core.series import FailedSeries
from cvgen.reading.inputs import as_series, split_series
from tests.reading.downloads import LANDS, YEARS, A, B, walk

MONTHS = pd.date_range("2000-01-01", periods=24, freq="MS")
PANEL = pd.DataFrame(
    [(name, year, y) for name, values in LANDS.items() for year, y in zip(YEARS, values, strict=True)],
    columns=["country", "year", "y"],
)
LIBRARIES = {
    "pandas": lambda frame: frame,
    "polars": pl.from_pandas,
    "lazy": lambda f: pl.from_pandas(f).lazy(),
}
libraries = pytest.mark.parametrize("convert", LIBRARIES.values(), ids=LIBRARIES)


def values_by_name(data):
    return {series.name: series.values.tolist() for series in split_series(data)}


@libraries
@pytest.mark.parametrize(
    ("dates", "first"),
    [
        ({"year": YEARS}, "1990"),
        ({"when": YEARS}, "1990"),
        ({"stamp": MONTHS}, "2000-01-01"),
        ({"stamp": MONTHS.tz_localize("Europe/Berlin")}, "2000-01-01"),
        ({"date": MONTHS.date}, "2000-01-01"),
        ({"date": MONTHS.strftime("%Y-%m")}, "2000-01"),
        ({"year": MONTHS.year, "month": MONTHS.month}, "2000M01"),
    ],
)
def test_a_column_of_dates(convert, dates, first):
    frame = pd.DataFrame({**dates, "y": A, "remark": "text"})
    series = as_series(convert(frame[::-1]))
    assert (series.name, series.values.tolist(), series.label(1)) == ("y", A, first)
    with pytest.raises(cvgen.SeriesError, match="has a gap"):
        as_series(convert(frame.drop(9)))


@libraries
def test_panels_and_time_across(convert):
    assert values_by_name(convert(PANEL.sample(frac=1, random_state=1))) == LANDS
    wide = PANEL.pivot(index="country", columns="year", values="y").rename(columns=str).reset_index()
    assert values_by_name(convert(wide)) == LANDS
    with pytest.raises(cvgen.SeriesError, match=r"5 series .*cvgen\.screen"):
        cvgen.adf(convert(PANEL))


@pytest.mark.parametrize("levels", [["country", "year"], ["year", "country"]])
def test_a_multiindex_is_a_panel(levels):
    indexed = PANEL.set_index(levels).sort_index()
    for data in (indexed, indexed["y"], indexed.rename_axis([None, None]), indexed.to_xarray()):
        assert values_by_name(data) == LANDS
    assert values_by_name(indexed["y"].unstack()) == values_by_name(indexed["y"].unstack().T) == LANDS


def test_a_bad_column_keeps_its_place():
    holed = [*B[:5], None, *B[6:]]
    columns = {"a": A, "holed": holed, "b": B}
    array = np.array([A, holed, B], float).T
    for data in (columns, pd.DataFrame(columns), pl.DataFrame(columns), {"year": YEARS, **columns}, array):
        first, failure, last = split_series(data)
        assert (first.values.tolist(), last.values.tolist()) == (A, B)
        assert isinstance(failure, FailedSeries) and "missing value at position 6" in str(failure.error)


def test_a_polars_series_keeps_its_name():
    series = as_series(pl.Series("y", [None, *A]))
    assert (series.name, series.values.tolist()) == ("y", A)


def test_xarrays_time_coordinate():
    array = xr.DataArray(A, coords={"time": MONTHS}, name="y")
    aside = xr.DataArray(A, dims="obs", coords={"valid": ("obs", MONTHS)})
    for data in (array[::-1], array[::-1].expand_dims(lat=[50.0]), aside[::-1], array.to_dataset()):
        series = as_series(data)
        assert (series.values.tolist(), series.label(1)) == (A, "2000-01-01")
    assert as_series(xr.DataArray(A)).labels is None
    with pytest.raises(cvgen.SeriesError, match="has a gap"):
        as_series(array.drop_isel(time=9))


@pytest.mark.parametrize(
    "rows", [range(1200, 1176, -1), [*range(1001, 1010), *range(1015, 1030)], range(2500, 2476, -1)]
)
def test_row_numbers_left_by_a_groupby_are_not_years(rows):
    assert as_series(pd.Series(A, index=list(rows))).values.tolist() == A


def test_a_year_column_outranks_row_numbers_that_could_be_years():
    frame = pd.DataFrame({"year": YEARS, "y": A}, index=range(1999, 1975, -1))
    assert as_series(frame).values.tolist() == as_series(frame[::-1]).values.tolist() == A


def test_holidays_under_a_datetime_index():
    y = pd.Series(A, index=pd.bdate_range("2023-01-02", periods=24)).mask(lambda y: y.index == "2023-01-16")
    series = as_series(y)
    assert (series.values.tolist(), series.label(11)) == (y.dropna().tolist(), "2023-01-17")


def test_numbered_columns_are_not_years():
    frame = pd.DataFrame(np.array([walk(seed, 10) for seed in range(3)] * 700).T)
    assert [series.name for series in split_series(frame)] == list(map(str, range(2100)))


def test_advice_for_a_frame_names_arguments_that_work():
    undated = PANEL.drop(columns="year")
    with pytest.raises(cvgen.SeriesError, match=r"group='country' .* cvgen\.read_series"):
        split_series(undated)
    assert {s.name: s.values.tolist() for s in cvgen.read_series(undated, group="country")} == LANDS


def test_the_name_shown_says_what_was_done():
    series = as_series(A, name="cpi")
    twice = series.transformed(log=True, diff=2)
    assert [each.display_name for each in (series, series.log().diff(), twice)] == [
        "cpi",
        "Δ log cpi",
        "Δ² log cpi",
    ]
    assert (twice.name, twice.notes[-1], twice.section(2, 5).differences) == (
        "cpi",
        "Second differences taken.",
        2,
    )

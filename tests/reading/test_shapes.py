"""Data keep their shape: a test runs once for each unit or variable that it does not take."""

import numpy as np
import pandas as pd
import pytest

import cvgen
from cvgen.core.errors import InputError
from cvgen.core.shapes import PANEL, Y_AND_X, DataShape
from cvgen.reading import read_series
from cvgen.reading.alignment import members_of
from cvgen.reading.units import arranged, name_of

UNITS, VARIABLES, YEARS = ["A", "B", "C"], ["gdp", "cpi"], range(1981, 2011)
WALKS = np.random.default_rng(20).normal(size=(3, 2, 30)).cumsum(axis=2).round(3)
TIDY = pd.DataFrame(
    [
        (unit, variable, year, WALKS[i, j, t])
        for i, unit in enumerate(UNITS)
        for j, variable in enumerate(VARIABLES)
        for t, year in enumerate(YEARS)
    ],
    columns=["country", "indicator", "year", "value"],
)
LONG = TIDY.pivot(index=["country", "year"], columns="indicator", values="value")[VARIABLES]
CROSSED = LONG.unstack("country")
BOTH = DataShape(takes="y, x", several_units=True, several_variables=True)
LAYOUTS = {
    "a column for each variable": LONG.to_csv().encode(),
    "a key for the variables": TIDY.to_csv(index=False).encode(),
    "keys that no heading explains": TIDY.rename(columns={"country": "a", "indicator": "b"}),
    "time across": TIDY.pivot_table("value", ["country", "indicator"], "year", sort=False).to_csv().encode(),
    "two header rows": CROSSED.to_csv().encode(),
    "a frame's index": LONG,
    "a frame's two levels of columns": CROSSED,
    "xarray": LONG.to_xarray(),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_a_panel_for_each_variable_and_a_system_for_each_unit(layout):
    found = read_series(LAYOUTS[layout])
    panels, systems = arranged(PANEL, found), arranged(Y_AND_X, found)
    assert [(name_of(one), list(one.names)) for one in panels] == [(name, UNITS) for name in VARIABLES]
    assert [(name_of(one), list(one.names)) for one in systems] == [(name, VARIABLES) for name in UNITS]
    assert np.array_equal([one.values for one in panels], WALKS.swapaxes(0, 1))
    assert np.array_equal([one.values for one in systems], WALKS)
    (both,) = arranged(BOTH, found)
    assert np.array_equal([one.values for one in both.members], WALKS)


def test_a_routine_answers_for_each_variable():
    answers = cvgen.ips(LONG, lags=1)
    for at, name in enumerate(VARIABLES):
        assert answers[name].statistic == pytest.approx(cvgen.ips(WALKS[:, at].T, lags=1).statistic)


def test_one_variable_is_compared_across_units_but_one_units_variables_are_no_panel():
    (system,) = arranged(Y_AND_X, read_series(LONG, columns=["gdp"]))
    assert list(system.names) == UNITS
    with pytest.raises(InputError, match="at least two units with the same variable"):
        arranged(PANEL, read_series(LONG, columns=["A"]))


@pytest.mark.parametrize("spelled", [str, lambda period: str(period.start_time.date())])
def test_frequencies_are_never_pooled(spelled):
    rows = [
        f"{unit}{frequency},{spelled(period)},{value}"
        for frequency in "YQ"
        for unit, walk in zip(UNITS, WALKS[:, 0], strict=True)
        for period, value in zip(pd.period_range("1990", periods=30, freq=frequency), walk, strict=True)
    ]
    found = read_series("\n".join(["country,date,gdp", *rows]).encode())
    panels = arranged(DataShape(several_units=True, balanced=False), found)
    assert [(name_of(one), len(one.members)) for one in panels] == [
        ("gdp (annual)", 3),
        ("gdp (quarterly)", 3),
    ]


def test_a_refusal_names_every_bad_unit_and_the_flags_that_leave_them_out():
    wide = CROSSED["gdp"].assign(D=7.0, E=np.where(np.arange(30) == 9, np.nan, WALKS[0, 1]))
    with pytest.raises(InputError, match=r"'D' and 'E'.*--exclude D --exclude E"):
        cvgen.ips(wide)
    found = read_series(wide, exclude=["D", "e"])
    assert [one.name for one in found] == UNITS
    assert "Left out (as asked): 'D', 'e'." in found[0].notes
    with pytest.raises(InputError, match="no series is named 'F'; expected --exclude with one of"):
        read_series(wide.to_csv().encode(), exclude="F")


def test_a_unit_or_a_variable_is_excluded_whole():
    assert [one.name for one in read_series(LONG, exclude=["B", "cpi"])] == ["A gdp", "C gdp"]


def test_the_units_of_y_and_x_are_matched_by_name():
    y, x = CROSSED["gdp"], CROSSED["cpi"]
    (panel,) = arranged(BOTH, members_of(y, [x[UNITS[::-1]]], by_unit=True))
    assert np.array_equal([one.values for one in panel.members], WALKS)
    with pytest.raises(InputError, match="the same units in y and in each x"):
        members_of(y, x.rename(columns={"C": "D"}), by_unit=True)

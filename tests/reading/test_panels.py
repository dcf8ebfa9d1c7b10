"""Long panels: a row for each unit and date."""

import pytest

from tests.reading.downloads import (
    LANDS,
    MONTHS,
    YEARS,
    A,
    B,
    notes_of,
    read_all,
    shuffled,
    text,
    values_by_name,
    walk,
)

ORDERS = {
    "by unit": list,
    "backwards": lambda rows: rows[::-1],
    "by date": lambda rows: sorted(rows, key=lambda row: row[0]),
    "shuffled": shuffled,
}
DATES = {
    "year": lambda t: 1990 + t,
    "when": lambda t: 1990 + t,
    "t": lambda t: t + 1,
    "TIME_PERIOD": lambda t: f"{2000 + t // 4}-Q{t % 4 + 1}",
    "stamp": lambda t: f"{2000 + t // 12}-{t % 12 + 1:02}-01",
    "date": lambda t: f"{t + 1:02}/03/2020",
    "yyyymm": lambda t: f"{2000 + t // 12}{t % 12 + 1:02}",
    "year,month": lambda t: f"{2000 + t // 12},{t % 12 + 1}",
    "year,period": lambda t: f"{2000 + t // 12},M{t % 12 + 1:02}",
    "month": lambda t: f"{MONTHS[t % 12]}-{(68 + t // 12)}",
}


def long(header, rows, order=list):
    """Each row starts with its place in time, which is not written."""
    return text(header, *(row[1:] for row in order(rows)))


@pytest.mark.parametrize("order", ORDERS.values(), ids=ORDERS)
@pytest.mark.parametrize("heading", DATES)
def test_any_dates_in_any_order(heading, order):
    rows = [(t, name, DATES[heading](t), y) for name, values in LANDS.items() for t, y in enumerate(values)]
    content = long(f"country,{heading},income", rows, order)
    assert values_by_name(content) == LANDS
    assert "long panel: a series of 'income' for each 'country' (5 units)" in notes_of(content)


@pytest.mark.parametrize("order", ORDERS.values(), ids=ORDERS)
@pytest.mark.parametrize(("unit", "first"), [("id", 1), ("firm", 1001), ("gvkey", 1990), ("k", 7)])
@pytest.mark.parametrize("heading", ["year", "t"])
def test_numbered_units_of_unequal_lengths(heading, unit, first, order):
    units = {first + n: walk(n)[n % 5 :] for n in range(30)}
    rows = [
        (t, number, DATES[heading](t), y)
        for number, values in units.items()
        for t, y in enumerate(values, 24 - len(values))
    ]
    expected = {f"{unit} {number}": values for number, values in units.items()}
    assert values_by_name(long(f"{unit},{heading},y", rows, order)) == expected


def test_many_units_sorted_by_date():
    rows = [(unit, t, unit + t / 10) for t in range(1, 7) for unit in range(1, 251)]
    found = values_by_name(text("id,time,y", *rows))
    assert (len(found), found["id 7"]) == (250, [7.1, 7.2, 7.3, 7.4, 7.5, 7.6])


def test_oecd_with_two_keys_among_labels_flags_and_constants():
    expected = {
        f"{area}, {measure}": walk(len(area + measure))
        for area in ("AUS", "FR")
        for measure in ("CPI", "PRODUCT")
    }
    rows = [
        ("FLOW", *name.split(", "), f"Name of {name[:2]}", "A", year, y, "E" if year > 2010 else "A", 6)
        for name, values in expected.items()
        for year, y in zip(YEARS, values, strict=True)
    ]
    content = text(
        "STRUCTURE,REF_AREA,MEASURE,Area,FREQ,TIME_PERIOD,OBS_VALUE,OBS_STATUS,UNIT_MULT", *shuffled(rows)
    )
    assert values_by_name(content) == expected
    assert list(values_by_name(content, columns=["Name of FR"])) in (
        ["FR, CPI", "FR, PRODUCT"],
        ["FR, PRODUCT", "FR, CPI"],
    )


PENN = text(
    "countrycode,country,year,rgdp,pop",
    *(("ABW", "Aruba", year, a, "") for year, a in zip(YEARS, A, strict=True)),
    *(("NAM", "Namibia", year, b, a) for year, a, b in zip(YEARS, A, B, strict=True)),
)


def test_several_variables_and_the_ways_to_choose():
    assert values_by_name(PENN) == {"ABW rgdp": A, "NAM rgdp": B, "NAM pop": A}
    assert "Left out (no values): 'ABW pop'" in notes_of(PENN)
    assert values_by_name(PENN, columns=["rgdp"], group="country") == {"Aruba": A, "Namibia": B}
    assert values_by_name(PENN, columns=["Namibia"]) == {"NAM rgdp": B, "NAM pop": A}
    assert values_by_name(PENN, columns=["rgdp", "NAM"]) == {"NAM": B}
    assert values_by_name(PENN, columns=["NAM pop"]) == {"NAM pop": A}


def test_a_fault_in_one_unit_spares_the_others():
    rows = [[name, year, y] for name, values in LANDS.items() for year, y in zip(YEARS, values, strict=True)]
    rows[5][2], rows[30][1], rows[60][1] = "oops", 1995, "19x9"
    del rows[80]
    failures = []
    assert values_by_name(text("country,year,y", *rows), failures=failures) == {"Land E": LANDS["Land E"]}
    for failure, words in zip(
        failures, ["row 7 has 'oops'", "repeats", "not a date", "has a gap"], strict=True
    ):
        assert words in str(failure.error)


@pytest.mark.parametrize("order", ORDERS.values(), ids=ORDERS)
def test_a_unit_called_total_is_no_footnote(order):
    units = {"Farms": A, "Unit 2": B, "Total": walk(2)}
    rows = [(t, name, 1990 + t, y) for name, values in units.items() for t, y in enumerate(values)]
    assert values_by_name(long("sector,year,y", rows, order)) == units


def test_a_unit_named_only_in_its_first_row():
    rows = [(name * (t == 0), 1990 + t, y) for name, values in LANDS.items() for t, y in enumerate(values)]
    assert values_by_name(text("country,year,y", *rows)) == LANDS


def test_annual_and_quarterly_rows_together():
    rows = [(unit, f"{2000 + t // 4}-Q{t % 4 + 1}", y) for unit in "ab" for t, y in enumerate(A)]
    rows += [(unit, year, y) for unit in "ab" for year, y in zip(YEARS, B, strict=True)]
    found = values_by_name(text("area,time,y", *rows))
    assert found == {"a (quarterly)": A, "b (quarterly)": A, "a (annual)": B, "b (annual)": B}


def test_a_repeated_date_or_a_count_makes_no_panel(refusal):
    rows = [(year, "final", y) for year, y in zip(YEARS, A, strict=True)]
    assert "repeats that of row 25" in refusal(text("year,status,y", *rows, (2013, "revised", 1.5)))
    counts = [
        (year, int(y) % 7, y) for values in LANDS.values() for year, y in zip(YEARS, values, strict=True)
    ]
    assert "repeats that of row 2" in refusal(text("year,strikes,y", *counts))


def test_labels_of_eras_leave_one_series():
    rows = [(year, "early" if year < 2000 else "late", y) for year, y in zip(YEARS, A, strict=True)]
    assert values_by_name(text("year,era,y", *rows)) == {"y": A}
    (undated,) = read_all(text("era,y", *(row[1:] for row in rows)))
    assert undated.values.tolist() == A and "--group 'era'" in undated.notes[0]


def test_ignoring_the_dates_does_not_splice_the_units(refusal):
    assert "--group 'countrycode'" in refusal(PENN, columns=["rgdp"], date_column="none")

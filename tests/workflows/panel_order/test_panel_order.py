"""The table of a panel's orders of integration."""

import json

import pytest

import cvgen
from cvgen.reading.inputs import split_series
from cvgen.workflows.panel_order.search import suits_panel
from tests.families.panel.samples import long_frame, panel, unbalanced

SIZE = {"units": 6, "nobs": 40}
OPTIONS = {"trend": "c", "lags": 0, "replications": 99}


@pytest.fixture(scope="module")
def table():
    frame = long_frame(
        walk=panel(**SIZE),
        noise=panel(root=0.3, seed=1, **SIZE),
        shared=panel(loading=2.0, seed=2, **SIZE),
        smooth=panel(seed=3, **SIZE).cumsum(),
        hidden=panel(root=0.3, seed=4, **SIZE).add(3 * panel(seed=5, **SIZE)["land 0"], axis=0),
    )
    return cvgen.panel_order(frame, **OPTIONS)


def test_each_variable_gets_its_order_from_the_test_that_suits_it(table):
    found = {name: (one.order, one.believed) for name, one in table.variables.items() if name != "smooth"}
    assert found == {"walk": (1, "ips"), "noise": (0, "ips"), "shared": (1, "cips"), "hidden": (0, "cips")}
    assert table["smooth"].order is None
    assert "would make them all I(1)" in table["hidden"].conclusion()


def test_the_table_holds_the_routines_own_results(table):
    alone = cvgen.llc(panel(**SIZE).diff().iloc[1:], errors="fitted", **OPTIONS)
    rows = table.to_pandas().set_index(["variable", "test"])
    assert len(rows) == 5 * 6
    assert rows.loc["walk", "Levin-Lin-Chu"][["diff_statistic", "diff_pvalue"]].tolist() == pytest.approx(
        [alone.statistic, alone.pvalue]
    )
    assert rows.loc["walk", "IPS W"]["statistic"] == table["walk"].levels["ips"].w
    assert json.loads(json.dumps(table.to_dict(), allow_nan=False))["variables"][0]["order"] == 1


def test_an_unbalanced_panel_says_which_tests_it_lacks():
    found = cvgen.panel_order(unbalanced(panel(**SIZE)), **OPTIONS)
    assert list(found["series"].levels) == ["cd", "ips", "cips", "hadri"]
    assert "Levin-Lin-Chu and Breitung not run: this test needs a balanced panel" in str(found)


def test_only_named_units_and_the_tables_own_options_make_it_the_default():
    named, wide = split_series(long_frame(y=panel(**SIZE))), split_series(panel(**SIZE))
    assert suits_panel(named, {"lags": "2", "max_order": None})
    assert not any([suits_panel(wide, {}), suits_panel(named[:4], {}), suits_panel(named, {"max_order": 3})])
    with pytest.raises(cvgen.InputError, match="trend"):
        cvgen.panel_order(panel(**SIZE), trend="n")


def test_the_command_prints_the_table_for_a_long_file_and_keeps_its_rows_for_programs(cli, tmp_path):
    data = panel(units=5, nobs=30)
    long_frame(income=data).to_csv(path := tmp_path / "a.csv", index=False)
    flags = "order", path, "--trend", "c", "--lags", "0", "--replications", "99"
    expected = cvgen.panel_order(data, **OPTIONS)["series"]
    status, out, _ = cli(*flags)
    assert status == 0 and f"{expected.levels['cips'].statistic:.3f}" in out and "income is I(1)" in out
    assert json.loads(cli(*flags, "--panel", "--json")[1])["variables"][0]["believed"] == expected.believed
    assert len(json.loads(cli(*flags, "--json")[1])) == 5
    long_frame(income=data.assign(flat=1.0)).to_csv(path, index=False)
    _, out, error = cli(*flags)
    assert "one by one" in error and "--exclude flat" in error and "land 4" in out
